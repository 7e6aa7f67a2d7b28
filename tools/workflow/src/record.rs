//! What a run has done on a node, so that another can go on from there.
//!
//! A later run reads the whole workflow again, and takes the replies of the steps that are done from
//! here. Each extrinsic is noted before it leaves, so a step that was cut off is found on the chain.

mod format;
mod store;

use crate::{
    Report,
    declarations::Declarations,
    judge::Effect,
    step::{Action, Done, Step},
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use format::{Contents, Entry, Hex, Text, Underway, VERSION};
use gearkit_chain::{Gas, Journal, MessageId};
use serde_json::{Value as Json, json};
use std::{
    fmt::{self, Display},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard},
};
use store::Store;

/// The file of `gearkit run --record`.
pub struct Record {
    path: PathBuf,
    state: Mutex<State>,
}

struct State {
    contents: Contents,
    /// How many of its steps this run has passed.
    position: usize,
    /// A rehearsal has none.
    store: Option<Store>,
}

/// The workflow no longer asks for what the record says was done. Nothing has been sent.
#[derive(Debug)]
pub struct Changed(String);

impl Display for Changed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}; resume with the workflow, wasm and arguments of that run", self.0)
    }
}

impl std::error::Error for Changed {}

/// What a step took from the chain before it was sent.
#[derive(Clone, Copy)]
pub struct Choices {
    pub now: Option<u64>,
    pub mail: Option<(MessageId, u128)>,
}

pub struct Judged<'a> {
    pub step: &'a Step,
    pub done: &'a Done,
    pub report: Report,
    pub effect: Effect,
}

fn gas_terms(step: &Step) -> String {
    match step.post().map(|post| post.gas) {
        Some(Gas::Limit(limit)) => format!("gas_limit {limit}"),
        Some(Gas::Auto { margin } | Gas::Stated { margin, .. }) => format!("increase_gas {margin}"),
        Some(Gas::Estimated { .. }) => "gas_limit estimate".into(),
        None => String::new(),
    }
}

impl Record {
    /// Starts a record of a run on the chain with this first block, whose salts begin with `salt`.
    pub fn create(path: &Path, genesis: [u8; 32], salt: String) -> Result<Self> {
        let create = || {
            let store = Store::lock(path)?;
            ensure!(!path.exists(), "exists; go on with --resume, or record to another file");
            let chain = Hex(genesis.into()).to_string();
            let contents = Contents { gearkit_record: VERSION, chain, salt, ..Contents::default() };
            Ok(State { contents, position: 0, store: Some(store) })
        };
        let record = Self::of(path, create())?;
        record.save(&record.state())?;
        Ok(record)
    }

    /// Opens the record of an earlier run on the chain with this first block.
    pub fn open(path: &Path, genesis: [u8; 32]) -> Result<Self> {
        let open = || {
            ensure!(path.exists(), "does not exist; start a run with --record");
            let store = Store::lock(path)?;
            let contents = Contents::parse(&store.read()?)?;
            ensure!(
                contents.chain == Hex(genesis.into()).to_string(),
                "is of another chain, or of a node that has since started anew"
            );
            Ok(State { contents, position: 0, store: Some(store) })
        };
        Self::of(path, open())
    }

    fn of(path: &Path, state: Result<State>) -> Result<Self> {
        let state = state.map_err(|error| anyhow!("{} {error:#}", path.display()))?;
        Ok(Self { path: path.into(), state: state.into() })
    }

    /// The same record for a run on a fork, which leaves the file as it is.
    pub fn rehearsal(self) -> Result<Self> {
        let mut state = self.state();
        if let Some(underway) = state.underway() {
            bail!("step {} may have been sent, which only a real run finds out", underway.step);
        }
        state.store = None;
        drop(state);
        Ok(self)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("no holder panics")
    }

    fn save(&self, state: &State) -> Result<()> {
        let Some(store) = &state.store else { return Ok(()) };
        let text = serde_json::to_string_pretty(&state.contents)? + "\n";
        store
            .write(text.as_bytes())
            .with_context(|| format!("cannot write {}", self.path.display()))
    }

    pub(crate) fn salt(&self) -> String {
        self.state().contents.salt.clone()
    }

    /// If the next step is done, the time that it was given, if any.
    pub(crate) fn next_time(&self) -> Option<Option<u64>> {
        let state = self.state();
        state.contents.steps.get(state.position).map(|entry| entry.now)
    }

    /// What came of these steps. Ones that trapped and have been changed since are to be done anew.
    pub(crate) fn replay(&self, block: &[&Step]) -> Result<Option<Vec<Done>>> {
        let state = &mut *self.state();
        let rest = &state.contents.steps[state.position..];
        let is_same = |(step, entry): &(&&Step, &Entry)| {
            step.number == entry.step && step.request() == entry.request
        };
        let matching = block.iter().zip(rest).take_while(is_same).count();
        let has_same_gas = |(step, entry): (&&Step, &Entry)| {
            entry.trapped_with.as_ref().is_none_or(|terms| *terms == gas_terms(step))
        };
        let is_open = rest.len() == block.len()
            && rest.iter().all(|entry| entry.trapped_with.is_some())
            && state.underway().is_none();
        if is_open && (matching < block.len() || !block.iter().zip(rest).all(has_same_gas)) {
            state.contents.steps.truncate(state.position);
            return Ok(None);
        }
        if let Some(step) = block.get(matching) {
            bail!(Changed(format!(
                "{} is not what {} has done",
                step.label(),
                self.path.display()
            )));
        }
        let done = rest[..matching].iter().map(Entry::done).collect();
        state.position += matching;
        Ok(Some(done))
    }

    pub(crate) fn choices_underway(&self) -> Option<Choices> {
        let state = self.state();
        let Underway { now, mail, .. } = state.underway()?;
        Some(Choices { now: *now, mail: mail.map(|(id, value)| (id.0, value.0)) })
    }

    /// Takes the chain's notes from now on as about these steps.
    pub(crate) fn begin(&self, block: &[&Step], Choices { now, mail }: Choices) -> Result<()> {
        let (mut state, step) = (self.state(), block[0].number);
        let requests: Vec<_> = block.iter().map(|step| step.request()).collect();
        match state.underway() {
            Some(underway) if underway.requests == requests => {}
            Some(_) => {
                bail!(Changed(format!("{} may have been sent, and has changed", block[0].label())))
            }
            None => {
                let mail = mail.map(|(id, value)| (Text(id), Text(value)));
                let notes = Default::default();
                state.contents.underway = Some(Underway { step, requests, now, mail, notes });
            }
        }
        Ok(())
    }

    /// Adds the steps of a block, unless they stop the run and had no effect: those are still to do.
    pub(crate) fn write(&self, block: &[Judged], declared: &Declarations) -> Result<()> {
        let state = &mut *self.state();
        let now = state.contents.underway.as_ref().and_then(|underway| underway.now);
        let stops = block.iter().any(|judged| judged.report.stops_run);
        let effect = block.iter().map(|judged| judged.effect).max().unwrap_or(Effect::None);
        let is_done = !stops || effect > Effect::None;
        // The notes of a step that was not sent are of extrinsics that could still arrive.
        let is_sent = block.iter().any(|judged| judged.done.message.is_some());
        if is_done || is_sent || state.underway().is_none() {
            state.contents.underway = None;
        }
        let contents = &mut state.contents;
        for Judged { step, done, report, .. } in block.iter().filter(|_| is_done) {
            contents.steps.push(Entry {
                step: step.number,
                kind: step.kind.into(),
                summary: step.summary.clone(),
                result: report.result.clone(),
                error: report.error.clone(),
                request: step.request(),
                now,
                trapped_with: (stops && effect == Effect::Unknown).then(|| gas_terms(step)),
                message: done.message.map(Text),
                reply: done.reply.clone().map(|bytes| Text(Hex(bytes))),
                gas: done.gas,
                events: done.events.iter().map(Into::into).collect(),
            });
            if let (Action::UploadCode { code, .. }, Ok(_)) = (&step.action, &done.reply) {
                let listed = json!({"name": code.name, "hash": code.hash.to_string()});
                contents.codes.insert(code.id.clone(), listed);
            }
            let created = step.post().filter(|post| post.creates() && done.reply.is_ok());
            let created = created.and_then(|post| post.program());
            for program in declared.programs.values() {
                let is_there = program.saved_as.is_some() || program.address.get() == created;
                if let Some(address) = program.address.get().filter(|_| is_there) {
                    let listed = json!({"name": program.name, "address": address.to_string()});
                    contents.programs.insert(program.id.clone(), listed);
                }
            }
        }
        state.position = state.contents.steps.len();
        self.save(state)
    }

    pub(crate) fn check_all_read(&self) -> Result<()> {
        let state = self.state();
        let is_read = state.position == state.contents.steps.len() && state.underway().is_none();
        ensure!(is_read, Changed(format!("{} has more steps", self.path.display())));
        Ok(())
    }
}

impl State {
    /// The steps that may have been sent.
    fn underway(&self) -> Option<&Underway> {
        self.contents.underway.as_ref().filter(|underway| !underway.notes.is_empty())
    }
}

impl Journal for Record {
    fn recall(&self, key: &str) -> Option<Json> {
        self.state().underway()?.notes.get(key).cloned()
    }

    fn remember(&self, key: &str, note: Option<Json>) -> Result<()> {
        let mut state = self.state();
        let notes = &mut state.contents.underway.as_mut().context("no step has begun")?.notes;
        if notes.get(key) == note.as_ref() {
            return Ok(());
        }
        match note {
            Some(note) => notes.insert(key.into(), note),
            None => notes.remove(key),
        };
        self.save(&state)
    }
}
