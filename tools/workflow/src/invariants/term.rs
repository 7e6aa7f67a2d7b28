//! One side of an invariant, and its value on a chain.

use crate::{
    answer::Answer,
    declarations::find,
    fields::Fields,
    perform::settled,
    reader::Reader,
    setting::Setting,
    step::{Action, Read, Way},
};
use anyhow::{Context, Result, bail};
use gearkit_chain::{ActorId, Chain, Presence};
use gearkit_codec::{Error, Kind, Node, Value, ValuePath, quoted, scalars};
use num_bigint::BigInt;
use serde_json::Value as Json;
use std::collections::HashMap;

const READ_KEYS: [&str; 7] =
    ["program", "account", "query", "function", "args", "path_to_state", "path"];

pub enum Term {
    Fixed(Amount),
    Balance { holder: ActorId, is_program: bool },
    Read(Read, ValuePath),
    Count(Read, ValuePath),
    Sum(Vec<Term>),
}

#[derive(Clone, PartialEq)]
pub enum Amount {
    Number(BigInt),
    /// An address, a name or a whole struct, which can only be equal or not.
    Other(Json),
}

impl Amount {
    /// Anything else is a mistake in the file, and no fault of the program.
    pub fn number(&self) -> Result<&BigInt> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Other(json) => bail!("{} is not a number", quoted(&json.to_string())),
        }
    }
}

impl Term {
    pub fn read(node: &Node, reader: &mut Reader, setting: Setting) -> Result<Self> {
        let Kind::Map(_) = node.kind else { return fixed(node, setting) };
        let fields = Fields::of(node, &[&["sum", "count", "balance"][..], &READ_KEYS].concat())?;
        let own = ["sum", "count", "balance"]
            .into_iter()
            .find_map(|key| fields.stated(key).map(|inner| (key, inner)));
        let Some((key, inner)) = own else {
            return state(node, reader, setting).map(|(read, path)| Self::Read(read, path));
        };
        Fields::of(node, &[key])?;
        let term = match key {
            "count" => state(inner, reader, setting).map(|(read, path)| Self::Count(read, path)),
            "balance" => balance(inner, reader, setting),
            _ => {
                let parts = inner.items("a list of terms").context(key)?.iter();
                let parts = parts.map(|node| Self::read(node, reader, setting));
                parts.collect::<Result<_>>().map(Self::Sum)
            }
        };
        term.context(key)
    }

    /// Whether it stands for each of several values.
    pub fn is_many(&self) -> bool {
        matches!(self, Self::Read(_, path) if path.has_wildcard())
    }

    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Sum(parts) => parts.iter().flat_map(Self::leaves).collect(),
            _ => vec![self],
        }
    }

    pub fn state_read(&self) -> Option<&Read> {
        match self {
            Self::Read(read, _) | Self::Count(read, _) => Some(read),
            _ => None,
        }
    }

    pub fn program(&self) -> Option<ActorId> {
        match self {
            Self::Balance { holder, is_program } => is_program.then_some(*holder),
            _ => self.state_read().map(|read| read.address),
        }
    }
}

/// A number, or an address.
fn fixed(node: &Node, Setting { scope, .. }: Setting) -> Result<Term> {
    let node = scope.substitute(node)?;
    if node.is_unknown() {
        return Ok(Term::Fixed(Amount::Number(BigInt::ZERO)));
    }
    let text = node.text("a number, a state read, `balance`, `count` or `sum`")?;
    let amount = match scalars::address(text) {
        Ok(address) => Amount::Other(address.to_string().into()),
        _ => Amount::Number(scalars::integer(text).map_err(|error| error.on_line(node.line))?),
    };
    Ok(Term::Fixed(amount))
}

fn state(node: &Node, reader: &mut Reader, setting: Setting) -> Result<(Read, ValuePath)> {
    let fields = Fields::of(node, &READ_KEYS)?;
    let (_, Action::Read(read), _) = reader.read_state(&fields)? else {
        bail!(node.error("expected a state read"));
    };
    let untyped = || Error::new("the result has no type; give the program's `path_to_meta`");
    let path = |text: &str| ValuePath::parse(text, read.result_type().ok_or_else(untyped)?);
    let path = fields.scalar("path", setting.scope, path)?.unwrap_or_default();
    Ok((read, path))
}

/// `{program: ID}` or `{account: NAME}`, as in a step, or the name, id or address alone.
fn balance(node: &Node, reader: &mut Reader, setting: Setting) -> Result<Term> {
    let Setting { declared, scope, .. } = setting;
    let holder = if let Kind::Map(_) = node.kind {
        let (_, Action::Balance(holder), _) =
            reader.balance(&Fields::of(node, &["account", "program"])?)?
        else {
            bail!(node.error("expected an account or a program"));
        };
        holder
    } else {
        let text = scope.expand(node.text("an account, a program or an address")?)?;
        match (declared.holder(&text), find("program", &declared.programs, &text)) {
            (Ok(_), Ok(_)) => {
                bail!(node.error("an account and a program have this name; write {program: …}"))
            }
            (Ok((_, holder)), _) => holder,
            (_, Ok(program)) => program.locate(scope)?,
            (Err(error), _) => bail!(error.on_line(node.line)),
        }
    };
    Ok(Term::Balance { holder, is_program: declared.program_at(holder).is_some() })
}

/// A value, or why the chain's state has none.
type Measured<T> = Result<Result<T, String>>;

/// Measures terms on one state of a chain.
pub struct Gauge<'a> {
    chain: &'a dyn Chain,
    states: HashMap<(ActorId, Vec<u8>, Way), Result<Value, String>>,
    presences: HashMap<ActorId, Presence>,
}

impl<'a> Gauge<'a> {
    pub fn new(chain: &'a dyn Chain) -> Self {
        Self { chain, states: HashMap::new(), presences: HashMap::new() }
    }

    pub fn presence(&mut self, program: ActorId) -> Result<Presence> {
        if !self.presences.contains_key(&program) {
            self.presences.insert(program, self.chain.presence(program)?);
        }
        Ok(self.presences[&program])
    }

    pub fn measure(&mut self, term: &Term) -> Measured<Vec<Amount>> {
        let one = |number: BigInt| vec![Amount::Number(number)];
        Ok(match term {
            Term::Fixed(amount) => Ok(vec![amount.clone()]),
            Term::Balance { holder, .. } => Ok(one(self.chain.balance(*holder)?.into())),
            Term::Count(read, path) => self.state(read)?.map(|state| {
                let found = path.find(state);
                one(match (&found[..], path.has_wildcard()) {
                    ([Value::List { items, counted: true }], false) => items.len().into(),
                    ([Value::Map(entries)], false) => entries.len().into(),
                    _ => found.len().into(),
                })
            }),
            Term::Read(read, path) => self.state(read)?.map(|state| match &path.find(state)[..] {
                [] if !path.has_wildcard() => one(BigInt::ZERO),
                found => found.iter().copied().map(amount).collect(),
            }),
            Term::Sum(parts) => self.sum(parts)?.map(one),
        })
    }

    fn sum(&mut self, parts: &[Term]) -> Measured<BigInt> {
        let mut total = BigInt::ZERO;
        for part in parts {
            let amounts = match self.measure(part)? {
                Ok(amounts) => amounts,
                Err(cause) => return Ok(Err(cause)),
            };
            for amount in amounts {
                total += amount.number()?;
            }
        }
        Ok(Ok(total))
    }

    fn state(&mut self, read: &Read) -> Measured<&Value> {
        // A program that has exited holds nothing, and owes nothing.
        if self.presence(read.address)? == Presence::Exited {
            return Ok(Ok(&Value::Option(None)));
        }
        let key = (read.address, read.query.clone(), read.way.clone());
        if !self.states.contains_key(&key) {
            let state = settled(read.fetch(self.chain))?
                .and_then(|bytes| Answer::decoded(read.result_type(), bytes))
                .and_then(|answer| answer.result.ok_or_else(|| "it gives nothing".into()))
                .map_err(|cause| format!("{} cannot be read: {cause}", read.program.name));
            self.states.insert(key.clone(), state);
        }
        Ok(self.states[&key].as_ref().map_err(String::clone))
    }
}

fn amount(value: &Value) -> Amount {
    value.number().map_or_else(|| Amount::Other(value.to_json()), Amount::Number)
}
