//! Paths into a value, such as `balances.*.1`.

use crate::{
    Error, MAX_DEPTH, Result, Type, Value, find_name, quoted, same_name,
    types::{Field, Shape},
};
use num_bigint::BigInt;

const EVERY: &str = "*";

/// Field names, variant names, list indexes and map keys. An `Option` or an `Ok` needs no part.
#[derive(Clone, Debug, Default)]
pub struct ValuePath(Vec<String>);

impl ValuePath {
    /// Reads a path, and refuses one that no value of `ty` has.
    pub fn parse(text: &str, ty: Type) -> Result<Self> {
        let parts: Vec<_> = text.split('.').map(|part| part.trim().to_owned()).collect();
        if parts.iter().any(String::is_empty) {
            return Err(Error::new(format!("{} has an empty part", quoted(text))));
        }
        // A type may contain itself, and `*` takes each of its fields.
        Follower { budget: 10_000 }.follow(ty, &parts, 0)?;
        Ok(Self(parts))
    }

    /// Whether it can match several values.
    pub fn has_wildcard(&self) -> bool {
        self.0.iter().any(|part| part == EVERY)
    }

    /// What it matches in `value`. A `None`, another variant or a missing item matches nothing.
    pub fn find<'v>(&self, value: &'v Value) -> Vec<&'v Value> {
        let mut found = Vec::new();
        gather(value, &self.0, &mut found);
        found
    }
}

fn gather<'v>(value: &'v Value, path: &[String], found: &mut Vec<&'v Value>) {
    if let Value::Option(inner) = value {
        return inner.iter().for_each(|inner| gather(inner, path, found));
    }
    let Some((part, rest)) = path.split_first() else { return found.push(value) };
    let every = part == EVERY;
    let mut descend = |inner| gather(inner, rest, found);
    match value {
        Value::List { items, .. } if every => items.iter().for_each(descend),
        Value::List { items, .. } => part
            .parse()
            .ok()
            .and_then(|index: usize| items.get(index))
            .into_iter()
            .for_each(descend),
        Value::Map(entries) => {
            let named = entries.iter().filter(|(key, _)| every || is_key(key, part));
            named.for_each(|(_, inner)| descend(inner));
        }
        Value::Struct(fields) => {
            let named = fields.iter().filter(|(name, _)| every || same_name(name, part));
            named.for_each(|(_, inner)| descend(inner));
        }
        Value::Variant { name, fields, .. } if same_name(name, part) => {
            descend(fields.as_deref().unwrap_or(value))
        }
        Value::Variant { name, fields: Some(inner), .. } if name == "Ok" => {
            gather(inner, path, found)
        }
        _ => {}
    }
}

fn is_key(key: &Value, part: &str) -> bool {
    match key {
        Value::Text(text) => text == part,
        Value::Integer(number, _) => {
            crate::scalars::big_integer(part).is_ok_and(|it| it == *number)
        }
        Value::Bytes { bytes, .. } => {
            let address = || crate::scalars::address(part).map(|id| id.into_bytes().into());
            address().or_else(|_| crate::scalars::bytes(part)).is_ok_and(|typed| typed == *bytes)
        }
        _ => key.variant().is_some_and(|(name, _)| same_name(name, part)),
    }
}

struct Follower {
    budget: usize,
}

impl Follower {
    fn follow(&mut self, ty: Type, path: &[String], depth: usize) -> Result<()> {
        let Some((part, rest)) = path.split_first() else { return Ok(()) };
        if depth > MAX_DEPTH || self.budget == 0 {
            return Err(Error::new("the path goes too deep"));
        }
        self.budget -= 1;
        let depth = depth + 1;
        match ty.shape()? {
            Shape::Option(inner) => self.follow(inner, path, depth),
            Shape::Map { value, .. } => self.follow(value, rest, depth),
            Shape::List { item, len } => {
                indexes(part, len.unwrap_or(usize::MAX))?;
                self.follow(item, rest, depth)
            }
            Shape::Tuple(items) => indexes(part, items.len())?
                .try_for_each(|index| self.follow(items[index], rest, depth)),
            Shape::Struct(fields) => self.follow_fields(ty, fields, path, depth),
            Shape::Enum(variants) => {
                let names: Vec<_> = variants.iter().map(|variant| &*variant.name).collect();
                match (find_name("variant", part, &names), names.first()) {
                    (Ok(index), _) => self.follow_fields(ty, &variants[index].fields, rest, depth),
                    (_, Some(&"Ok")) => self.follow_fields(ty, &variants[0].fields, path, depth),
                    (Err(error), _) => Err(error),
                }
            }
            _ => Err(Error::new(format!("a single value has no {}", quoted(part)))),
        }
    }

    fn follow_fields(
        &mut self,
        owner: Type,
        fields: &[Field],
        path: &[String],
        depth: usize,
    ) -> Result<()> {
        let Some((part, rest)) = path.split_first() else { return Ok(()) };
        if let Some(inner) = owner.newtype(fields) {
            return self.follow(inner, path, depth);
        }
        let names: Vec<_> = fields.iter().filter_map(|field| field.name.as_deref()).collect();
        let mut chosen = match names.is_empty() || part == EVERY {
            true => indexes(part, fields.len())?,
            false => find_name("field", part, &names).map(|index| index..index + 1)?,
        };
        chosen.try_for_each(|index| self.follow(owner.with_id(fields[index].ty.id), rest, depth))
    }
}

fn indexes(part: &str, count: usize) -> Result<std::ops::Range<usize>> {
    match part.parse::<usize>() {
        _ if part == EVERY => Ok(0..count),
        Ok(index) if index < count => Ok(index..index + 1),
        Ok(_) => Err(Error::new(format!("{count} items have no {}", quoted(part)))),
        Err(_) => Err(Error::new(format!("expected an index or `*`, found {}", quoted(part)))),
    }
}

impl Value {
    /// The integer that this is, or that a reply such as `{BalanceOf: 5}` wraps. `None` is 0.
    pub fn number(&self) -> Option<BigInt> {
        match self {
            Self::Integer(number, _) => Some(number.clone()),
            Self::Option(None) => Some(BigInt::ZERO),
            Self::Variant { name, .. } if name == "Err" => None,
            Self::Option(Some(inner)) | Self::Variant { fields: Some(inner), .. } => inner.number(),
            _ => None,
        }
    }
}
