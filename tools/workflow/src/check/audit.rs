//! Playing one branch, and holding it against the rules.

use super::{
    BuiltIn,
    moves::{MUCH_LATER, Move, Shot},
    stage::{Fate, Landed, Stage},
};
use crate::{invariants::Auditor, report::with_commas};
use anyhow::Result;
use gearkit_chain::{
    Chain, Failure, Gas, Local,
    engine::{End, Engine, Execution},
};
use gearkit_codec::Slot;
use std::{
    hash::{DefaultHasher, Hash, Hasher},
    mem::discriminant,
    slice,
};

/// Five weeks, and the most that one `advance` takes.
const FOR_EVER: u32 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rule {
    /// The invariant at this place in the file.
    Stated(usize),
    BuiltIn(BuiltIn),
}

#[derive(Clone)]
pub struct Breach {
    pub rule: Rule,
    /// The move after which it is broken.
    pub at: usize,
    /// The message in that move which broke a built-in rule.
    pub shot: usize,
    pub how: String,
    pub proof: Proof,
}

/// What a workflow needs in order to show a breach.
#[derive(Clone, Copy)]
pub enum Proof {
    Plain,
    /// The most that the program should hold.
    Balance(u128),
    /// The view that differs from what it would show after these blocks with no message.
    View {
        index: usize,
        blocks: u32,
    },
}

/// What a branch showed.
#[derive(Default)]
pub struct Played {
    /// The first breach of each rule.
    pub breaches: Vec<Breach>,
    /// Stands for the replies and the paths through code that it reached, each with its move.
    pub marks: Vec<(usize, u64)>,
    /// What came of the messages, by their steps.
    pub fates: Vec<(usize, Fate)>,
    /// The moves that are one message, which succeeded. Only those have an estimate.
    pub taken: Vec<usize>,
}

/// Which rules a branch is held against.
#[derive(Clone, Copy)]
pub struct Scrutiny<'a> {
    pub without: &'a [BuiltIn],
    pub depth: Depth,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// No estimates, and invariants only after the moves that the file does not have, and the last.
    Quick,
    /// Invariants after every move.
    Invariants,
    /// Also an estimate of the last move, which takes several runs of it.
    Estimate,
    /// Only that estimate, for a branch that has passed the rest.
    EstimateAlone,
}

/// The moves that a branch shares with the file are not judged again, but its last one always is.
pub fn play(stage: &Stage, moves: &[Move], scrutiny: Scrutiny) -> Result<Played> {
    let last = moves.len().saturating_sub(1);
    let (chain, start) = stage.fast_forward(&moves[..last]);
    let mut audit =
        Audit { stage, moves, scrutiny, chain, at: start, last, played: Played::default() };
    for (at, next) in moves.iter().enumerate().skip(start) {
        audit.at = at;
        let has_changed = audit.make(next)?;
        // A twist that changed nothing leaves the file's own ending, which is played elsewhere.
        let is_only_twist = || at == start && stage.ends_with(&moves[at + 1..]);
        if scrutiny.depth == Depth::Quick && !has_changed && !stage.has(next) && is_only_twist() {
            break;
        }
    }
    let is_stated = |breach: &Breach| matches!(breach.rule, Rule::Stated(_));
    if scrutiny.depth == Depth::Quick && audit.played.breaches.iter().any(is_stated) {
        return play(stage, moves, Scrutiny { depth: Depth::Invariants, ..scrutiny });
    }
    Ok(audit.played)
}

struct Audit<'a> {
    stage: &'a Stage,
    moves: &'a [Move],
    scrutiny: Scrutiny<'a>,
    chain: Local,
    at: usize,
    last: usize,
    played: Played,
}

fn copy(engine: &Engine) -> Local {
    engine.clone().into()
}

fn has_written(run: &Execution) -> bool {
    run.pages_written > 0 && !matches!(run.end, End::Trapped(_))
}

fn mark(of: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    of.hash(&mut hasher);
    hasher.finish()
}

impl Audit<'_> {
    fn is_open(&self, rule: Rule) -> bool {
        !self.played.breaches.iter().any(|breach| breach.rule == rule)
    }

    fn watches(&self, rule: BuiltIn) -> bool {
        !self.scrutiny.without.contains(&rule) && self.is_open(Rule::BuiltIn(rule))
    }

    fn breach(&mut self, rule: BuiltIn, shot: usize, how: String, proof: Proof) {
        let (rule, at) = (Rule::BuiltIn(rule), self.at);
        self.played.breaches.push(Breach { rule, at, shot, how, proof });
    }

    /// Tells whether the move can have changed a program.
    fn make(&mut self, next: &Move) -> Result<bool> {
        let stage = self.stage;
        let mut starved = None;
        if let Move::Starve(shot, gas) = next {
            let fresh = self.chain.engine().clone();
            let landed = stage.send(&mut self.chain, next.shots(), Some(Gas::Limit(*gas)))?;
            self.note(next.shots(), &landed);
            starved = (landed.landings[0].fate == Fate::OutOfGas).then_some((shot, fresh));
        }
        let (shots, before) = (next.shots(), self.chain.engine().clone());
        let landed = match shots {
            [] => stage.make(&mut self.chain, next)?,
            _ => stage.send(&mut self.chain, shots, None)?,
        };
        self.note(shots, &landed);
        self.value(shots, &landed)?;
        self.wait(shots, &landed)?;
        match (shots, landed.landings.first().map(|landing| &landing.fate), starved) {
            (_, Some(Fate::Refused(kind)), Some((shot, fresh))) => {
                self.retry(shot, kind, &fresh, &before)?
            }
            ([shot], Some(Fate::Refused(_)), _) => self.state(shot, &landed, &before)?,
            ([shot], Some(Fate::Taken(_)), None) => self.estimate(shot, &before)?,
            _ => {}
        }
        let is_due = match self.scrutiny.depth {
            Depth::Quick => self.at == self.last || !stage.has(next),
            depth => depth != Depth::EstimateAlone,
        };
        if is_due {
            self.invariants()?;
        }
        Ok(!matches!(next, Move::Send(_)) || landed.executions.kept.iter().any(has_written))
    }

    /// No wasm tells which of its code has run, but other code burns other gas.
    fn note(&mut self, shots: &[Shot], landed: &Landed) {
        let first = shots.first().map(|shot| shot.payload.first());
        for Execution { program, entry, end, gas, .. } in &landed.executions.kept {
            let size = ((*gas as f64 + 1.0).ln() * 50.0) as u32;
            let path = mark((program, first, discriminant(entry), discriminant(end), size));
            self.played.marks.push((self.at, path));
        }
        for (shot, landing) in shots.iter().zip(&landed.landings) {
            if !matches!(landing.fate, Fate::NotSent(_)) {
                self.played.marks.push((self.at, mark((shot.step, &landing.fate))));
                self.played.fates.push((shot.step, landing.fate.clone()));
            }
        }
    }

    fn invariants(&mut self) -> Result<()> {
        let Self { stage, moves, chain, at, played, .. } = self;
        let mut auditor = Auditor::new(chain, &stage.names);
        for (index, stated) in stage.workflow.invariants.iter().enumerate() {
            let rule = Rule::Stated(index);
            if !played.breaches.iter().any(|breach| breach.rule == rule)
                && stage.is_due(stated, &moves[..=*at])
                && let Some(invariant) = stated.ready()
                && let Some(how) = auditor.objection(invariant)?
            {
                played.breaches.push(Breach { rule, at: *at, shot: 0, how, proof: Proof::Plain });
            }
        }
        Ok(())
    }

    /// A message that runs out of gas after a wait has to leave its value, so that is no refusal.
    /// Nor is `Unfinished`, by which a program says that the operation is still open.
    fn value(&mut self, shots: &[Shot], landed: &Landed) -> Result<()> {
        let is_refused = |index: &usize| match &landed.landings[*index].fate {
            Fate::Refused(kind) => !kind.split(' ').any(|word| word == "Unfinished"),
            _ => false,
        };
        let refused = || (0..shots.len()).filter(is_refused);
        for index in refused().filter(|index| shots[*index].value > 0) {
            let from = shots[index].from;
            let own = refused().map(|index| &shots[index]).filter(|shot| shot.from == from);
            let attached: u128 = own.map(|shot| shot.value).sum();
            let sent = landed.executions.kept.iter().flat_map(|execution| &execution.sent);
            let returned = sent.filter(|sent| sent.to == from).map(|sent| sent.value).sum();
            if let kept @ 1.. = attached.saturating_sub(returned)
                && self.watches(BuiltIn::Value)
            {
                let held = self.chain.balance(self.stage.address_of(&shots[index]))?;
                let how = format!("it is refused, and {kept} of its value does not come back");
                self.breach(BuiltIn::Value, index, how, Proof::Balance(held.saturating_sub(kept)));
            }
        }
        Ok(())
    }

    fn state(&mut self, shot: &Shot, landed: &Landed, before: &Engine) -> Result<()> {
        let (program, runs) = (self.stage.address_of(shot), &landed.executions.kept);
        let state = self.chain.engine().state().clone();
        // One that sent something and waited has called a user, or an address that nobody has.
        let waited = runs.iter().any(|run| run.resumed);
        let mut calls = runs.iter().flat_map(|run| &run.sent).filter(|it| it.reply_code.is_none());
        let called = calls.any(|sent| waited || state.is_actor(sent.to));
        if !self.watches(BuiltIn::State) || called || !runs.iter().any(has_written) {
            return Ok(());
        }
        // A state may show the time, and timers go on, so it is held against the same blocks without it.
        let (mut without, blocks) = (copy(before), state.height() - before.state().height());
        without.advance(blocks)?;
        let views = self.stage.views.iter().enumerate().filter(|(_, view)| view.address == program);
        for (index, view) in views {
            if let (Ok(changed), Ok(unchanged)) = (view.fetch(&self.chain), view.fetch(&without))
                && changed != unchanged
            {
                let how = format!("it is refused, but {} has changed", view.program.name);
                self.breach(BuiltIn::State, 0, how, Proof::View { index, blocks });
                break;
            }
        }
        Ok(())
    }

    fn wait(&mut self, shots: &[Shot], landed: &Landed) -> Result<()> {
        for (index, (shot, landing)) in shots.iter().zip(&landed.landings).enumerate() {
            if let (Fate::Unanswered, Some(id)) = (&landing.fate, landing.id)
                && self.watches(BuiltIn::Wait)
            {
                let mut later = copy(self.chain.engine());
                later.advance(FOR_EVER)?;
                if later.engine().state().is_waiting(self.stage.address_of(shot), id) {
                    let how =
                        format!("it still waits after {} blocks", with_commas(FOR_EVER.into()));
                    self.breach(BuiltIn::Wait, index, how, Proof::Plain);
                }
            }
        }
        Ok(())
    }

    fn estimate(&mut self, shot: &Shot, before: &Engine) -> Result<()> {
        self.played.taken.push(self.at);
        let is_deep = matches!(self.scrutiny.depth, Depth::Estimate | Depth::EstimateAlone);
        if !is_deep || self.at != self.last || !self.watches(BuiltIn::Estimate) {
            return Ok(());
        }
        let ty = self.stage.program_of(shot).slot(Slot::Action);
        let gas = Gas::Estimated { stated: ty.and_then(|ty| ty.stated_gas(&shot.payload)) };
        let how = match self.try_on(&mut copy(before), shot, Some(gas))? {
            Fate::Taken(_) => return Ok(()),
            // An estimate runs at the last block's time, at which the message may be too early.
            Fate::NotSent(cause) if Failure::panic_in(&cause).is_some() => return Ok(()),
            Fate::NotSent(cause) => cause,
            Fate::Refused(kind) => format!("with that gas it is refused: {kind}"),
            Fate::OutOfGas => "it runs out of that gas".into(),
            Fate::Unanswered => "with that gas it gets no reply".into(),
        };
        self.breach(BuiltIn::Estimate, 0, how, Proof::Plain);
        Ok(())
    }

    /// A retry is rightly refused if the first try took effect, or if it is too late by now.
    fn retry(&mut self, shot: &Shot, kind: &str, fresh: &Engine, starved: &Engine) -> Result<()> {
        let refusal = Fate::Refused(kind.into());
        if !self.watches(BuiltIn::Retry) {
            return Ok(());
        }
        let mut later = copy(starved);
        later.advance(MUCH_LATER)?;
        if self.try_on(&mut later, shot, None)? != refusal
            || self.try_on(&mut later, shot, None)? != refusal
        {
            return Ok(());
        }
        let blocks = starved.state().height() - fresh.state().height() + MUCH_LATER;
        let (mut first_try, mut repeat) = (copy(fresh), copy(fresh));
        first_try.advance(blocks)?;
        self.try_on(&mut repeat, shot, None)?;
        repeat.advance(MUCH_LATER)?;
        if self.try_on(&mut first_try, shot, None)?.is_taken()
            && self.try_on(&mut repeat, shot, None)? != refusal
        {
            let how = format!("a day later it is still refused with {kind}");
            self.breach(BuiltIn::Retry, 0, how, Proof::Plain);
        }
        Ok(())
    }

    fn try_on(&self, chain: &mut Local, shot: &Shot, gas: Option<Gas>) -> Result<Fate> {
        Ok(self.stage.send(chain, slice::from_ref(shot), gas)?.landings.swap_remove(0).fate)
    }
}
