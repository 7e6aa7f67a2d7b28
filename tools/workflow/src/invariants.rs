//! The `invariants` list: what must be true of the chain after every step.

mod term;

use crate::{fields::Fields, reader::Reader, report::show, setting::Setting, step::Read};
use anyhow::{Context, Result, bail, ensure};
use gearkit_chain::{ActorId, Chain, Presence};
use gearkit_codec::Node;
use std::{
    cell::{Cell, OnceCell},
    collections::HashMap,
};
use term::{Amount, Gauge, Term};

const EQUAL: &str = "equal";
const AT_LEAST: &str = "at_least";

/// An invariant as the file has it. One that uses a result is read again when that is known.
pub struct Stated {
    pub node: Node,
    /// The step that saves the last of the results that it uses, once that has run.
    pub since: Cell<usize>,
    ready: OnceCell<Invariant>,
}

pub struct Invariant {
    pub name: String,
    is_equality: bool,
    terms: Vec<Term>,
    was_checked: Cell<bool>,
}

pub fn read_all(list: Option<&Node>, setting: Setting) -> Result<Vec<Stated>> {
    let nodes = list.map(|list| list.items("a list of invariants")).transpose();
    let (mut all, mut names) = (Vec::new(), Vec::new());
    for (number, node) in (1..).zip(nodes.context("invariants")?.unwrap_or_default()) {
        let (invariant, is_ready) =
            read(node, setting).with_context(|| format!("invariant {number}"))?;
        let twice = format!("two invariants are named `{}`", invariant.name);
        ensure!(!names.contains(&invariant.name), node.error(twice));
        names.push(invariant.name.clone());
        let ready = if is_ready { invariant.into() } else { OnceCell::new() };
        all.push(Stated { node: node.clone(), since: Cell::new(0), ready });
    }
    Ok(all)
}

/// Also tells whether all the results that it uses are known.
fn read(node: &Node, setting: Setting) -> Result<(Invariant, bool)> {
    let Setting { declared, scope, folder } = setting;
    let (stand_ins, clock_reads) = (scope.results.stand_ins(), scope.clock_reads.get());
    let fields = Fields::of(node, &["name", EQUAL, AT_LEAST])?;
    let name = fields.required_scalar("name", scope, |name| Ok(name.to_owned()))?;
    let comparison = fields.one_of(EQUAL, AT_LEAST)?;
    let list = fields.required(comparison)?;
    let nodes = list.items("a list of terms").context(comparison)?;
    ensure!(nodes.len() >= 2, list.error(format!("`{comparison}` needs two terms or more")));

    let mut reader = Reader::with_all_uploaded(declared, scope, folder);
    let terms = nodes.iter().map(|node| Term::read(node, &mut reader, setting));
    let terms = terms.collect::<Result<_>>().context(comparison)?;
    ensure!(scope.clock_reads.get() == clock_reads, node.error("`$now` is only for steps"));
    let invariant =
        Invariant { name, is_equality: comparison == EQUAL, terms, was_checked: false.into() };
    Ok((invariant, scope.results.stand_ins() == stand_ins))
}

impl Stated {
    /// Reads it again if it waits for a result, now that `step` has run.
    pub fn complete(&self, step: usize, setting: Setting) -> Result<()> {
        if self.ready.get().is_none()
            && let (invariant, true) = read(&self.node, setting)?
        {
            self.ready.get_or_init(|| invariant);
            self.since.set(step);
        }
        Ok(())
    }

    /// The invariant, unless it uses the result of a step that has yet to run.
    pub fn ready(&self) -> Option<&Invariant> {
        self.ready.get()
    }
}

/// An invariant that was never looked at must not pass for one that held.
pub fn ensure_all_checked(all: &[Stated]) -> Result<()> {
    let is_checked = |stated: &&Stated| stated.ready().is_some_and(|it| it.was_checked.get());
    let Some(stated) = all.iter().find(|stated| !is_checked(stated)) else { return Ok(()) };
    let why = "one of its programs never exists, or every step has `skip_invariants`";
    bail!(stated.node.error(format!("an invariant is never checked: {why}")))
}

/// Holds invariants against one state of a chain, and reads each part of it once.
pub struct Auditor<'a> {
    gauge: Gauge<'a>,
    names: &'a HashMap<String, String>,
}

impl<'a> Auditor<'a> {
    pub fn new(chain: &'a dyn Chain, names: &'a HashMap<String, String>) -> Self {
        Self { gauge: Gauge::new(chain), names }
    }

    /// How `invariant` is broken, if it is. It holds until all of its programs exist.
    pub fn objection(&mut self, invariant: &Invariant) -> Result<Option<String>> {
        for program in invariant.programs() {
            if self.gauge.presence(program)? == Presence::Absent {
                return Ok(None);
            }
        }
        invariant.was_checked.set(true);
        self.judge(invariant).with_context(|| format!("the invariant `{}`", invariant.name))
    }

    fn judge(&mut self, invariant: &Invariant) -> Result<Option<String>> {
        let mut sides = Vec::new();
        for term in &invariant.terms {
            match self.gauge.measure(term)? {
                Ok(amounts) => sides.push((amounts, term.is_many())),
                Err(cause) => return Ok(Some(cause)),
            }
        }
        if !invariant.is_equality {
            sides.iter().flat_map(|side| &side.0).try_for_each(|it| it.number().map(drop))?;
        }
        Ok(sides.windows(2).find_map(|pair| self.compare(invariant, &pair[0], &pair[1])))
    }

    /// A single amount is held against each of many, and two lists against each other in order.
    fn compare(
        &self,
        invariant: &Invariant,
        (left, left_is_many): &(Vec<Amount>, bool),
        (right, right_is_many): &(Vec<Amount>, bool),
    ) -> Option<String> {
        if *left_is_many && *right_is_many && left.len() != right.len() {
            return Some(format!("{} items stand against {}", left.len(), right.len()));
        }
        let count = if *left_is_many { left.len() } else { right.len() };
        let shown = |amount: &Amount| match amount {
            Amount::Number(number) => number.to_string(),
            Amount::Other(json) => show(json, self.names),
        };
        let mut pairs = left.iter().cycle().zip(right.iter().cycle()).take(count);
        pairs.find_map(|pair| {
            let relation = match pair {
                (Amount::Number(a), Amount::Number(b)) if !invariant.is_equality => {
                    (a < b).then_some("is less than")
                }
                (a, b) => (a != b).then_some("is not"),
            };
            Some(format!("{} {} {}", shown(pair.0), relation?, shown(pair.1)))
        })
    }
}

impl Invariant {
    /// The state reads among its terms.
    pub fn reads(&self) -> impl Iterator<Item = &Read> {
        self.terms.iter().flat_map(Term::leaves).filter_map(Term::state_read)
    }

    fn programs(&self) -> impl Iterator<Item = ActorId> {
        self.terms.iter().flat_map(Term::leaves).filter_map(Term::program)
    }
}
