//! Running the checked steps.

use crate::{
    Record, Report, Trace, Workflow,
    invariants::{self, Auditor, Stated},
    judge,
    perform::{Performer, Witness},
    record::{Choices, Judged},
    secrets::without_keys,
    step::{Action, Done, Mail, Step},
    steps,
    trace::{Own, Seen},
};
use anyhow::{Context, Result, bail};
use gearkit_chain::{Chain, Local};
use std::collections::HashMap;

/// How a run differs from a plain one.
#[derive(Default)]
pub struct Settings<'a> {
    /// Gets each step that is done. What it holds already is not done again.
    pub record: Option<&'a Record>,
    /// Which accounts get a starting balance, on a chain that gives one.
    pub funds: Funds,
    /// Is told who signs what, before it is sent.
    pub witness: Option<Witness<'a>>,
    /// Gives a copy of the chain, on which to trace a message that trapped in its estimate. It is
    /// told whether that failure stops the run.
    pub understudy: Option<&'a dyn Fn(bool) -> Option<Local>>,
}

/// Which of the listed accounts get a starting balance.
#[derive(Clone, Copy, Default)]
#[allow(missing_docs)]
pub enum Funds {
    #[default]
    All,
    /// Those that hold nothing.
    Empty,
    None,
}

/// A step that has ended.
pub struct Progress<'a> {
    /// What came of it.
    pub report: Report,
    /// Its executions, on a chain that tells.
    pub trace: Option<Trace<'a>>,
    /// Whether an earlier run did it, and this one only read the record.
    pub is_recorded: bool,
}

/// The steps of one block with their results and times filled in, and what came of them.
struct Ended {
    completed: Vec<Option<Step>>,
    done: Vec<Done>,
    is_recorded: bool,
}

fn filled<'s>(block: &'s [Step], completed: &'s [Option<Step>]) -> Vec<&'s Step> {
    block.iter().zip(completed).map(|(step, again)| again.as_ref().unwrap_or(step)).collect()
}

impl Workflow {
    /// Runs the steps and reports each, up to the first that fails unexpectedly.
    pub fn run(&self, chain: &mut dyn Chain, mut report: impl FnMut(Report)) -> Result<()> {
        self.run_with(chain, Settings::default(), |progress| report(progress.report))
    }

    /// Does what [`run`](Self::run) does, with more to choose and more to tell.
    pub fn run_with(
        &self,
        chain: &mut dyn Chain,
        Settings { record, funds, witness, understudy }: Settings,
        mut progress: impl FnMut(Progress),
    ) -> Result<()> {
        self.open_accounts(chain, funds)?;
        let mut performer = Performer { chain, witness, snapshots: HashMap::new() };
        let mut is_exempt = false;
        for block in self.blocks() {
            let listed =
                self.declared.programs.values().filter_map(|program| program.address.get());
            listed.for_each(|program| performer.chain.follow(program));
            let ended = match record.map(|record| self.recall(block, record)).transpose()?.flatten()
            {
                Some(ended) => ended,
                None => self.perform(block, &mut performer, record)?,
            };
            let seen = performer.chain.take_executions().map(Seen::Run);
            let seen = seen.or_else(|| performer.chain.take_traces().map(Seen::Told));
            let steps = filled(block, &ended.completed);
            let mut judged = self.judge(&steps, &ended.done, &mut performer.snapshots);
            let mut written = match record {
                Some(record) if !ended.is_recorded => record.write(&judged, &self.declared),
                _ => Ok(()),
            };
            if block.iter().any(Step::acts) {
                is_exempt = block.iter().any(|step| step.skips_invariants);
            }
            // The chain is past the record's steps, so only the last of them can be held against it.
            let is_past = ended.is_recorded && record.is_some_and(|it| it.next_time().is_some());
            let has_failed = judged.iter().any(|judged| judged.report.stops_run);
            if let Some(Judged { step, report, .. }) = judged.last_mut().filter(|_| !has_failed) {
                written = written.and_then(|()| self.complete_invariants(block));
                if !is_exempt && !is_past && step.number > 0 {
                    written = written.and_then(|()| self.audit(report, performer.chain));
                }
            }
            let failure = judged.iter().find(|judged| judged.report.stops_run);
            let failure = failure.map(|judged| judged.report.error.clone().unwrap_or_default());
            // Every step of the block has run, so each is reported even after one has failed.
            for Judged { step, done, report, .. } in
                judged.into_iter().filter(|it| it.step.number > 0)
            {
                let own = match step.action {
                    Action::Advance(_) | Action::Mail(Mail { answer: None, .. }) => Own::All,
                    _ => Own::Of(done.message),
                };
                let seen = seen.as_ref().filter(|_| !ended.is_recorded);
                let is_unsent = done.message.is_none() && done.reply.is_err() && !ended.is_recorded;
                let tried = understudy.filter(|_| is_unsent).and_then(|copy| {
                    let (from, post) = (&step.signer()?.account, step.post()?);
                    let mut copy = copy(report.stops_run)?;
                    let message = copy.post(&[(from, post)]).ok()?.pop()?.message;
                    Some((Seen::Run(copy.take_executions()?), Own::Of(message)))
                });
                let seen = tried.as_ref().map(|(seen, own)| (seen, *own)).or(seen.zip(Some(own)));
                let trace = seen.map(|(seen, own)| Trace { declared: &self.declared, seen, own });
                progress(Progress { report, trace, is_recorded: ended.is_recorded });
            }
            written?;
            match failure {
                Some(error) if block[0].number == 0 => bail!("{}: {error}", block[0].label()),
                Some(_) => return Ok(()),
                None => {}
            }
        }
        record.map_or(Ok(()), Record::check_all_read)?;
        invariants::ensure_all_checked(&self.invariants)
    }

    /// Plays the file as it stands, but for its invariants. Each step then has the results and the
    /// time that it used written into it.
    pub(crate) fn rehearse(&mut self, chain: &mut dyn Chain) -> Result<()> {
        self.open_accounts(chain, Funds::All)?;
        let mut performer = Performer { chain, witness: None, snapshots: HashMap::new() };
        let mut completed = Vec::new();
        for block in self.blocks() {
            let ended = self.perform(block, &mut performer, None)?;
            performer.chain.take_executions();
            let steps = filled(block, &ended.completed);
            let judged = self.judge(&steps, &ended.done, &mut performer.snapshots);
            if let Some(Judged { step, report, .. }) = judged.iter().find(|it| it.report.stops_run)
            {
                bail!("{}: {}", step.label(), report.error.as_deref().unwrap_or_default());
            }
            self.complete_invariants(block)?;
            completed.extend(ended.completed);
        }
        for (step, again) in self.funding.iter_mut().chain(&mut self.steps).zip(completed) {
            again.into_iter().for_each(|again| *step = again);
        }
        Ok(())
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = &[Step]> {
        self.funding.chunks(1).chain(self.steps.chunk_by(|step, _| step.joins_next()))
    }

    /// Fails a step after which an invariant does not hold.
    fn audit(&self, report: &mut Report, chain: &dyn Chain) -> Result<()> {
        let names = self.names();
        let mut auditor = Auditor::new(chain, &names);
        for invariant in self.invariants.iter().filter_map(Stated::ready) {
            if let Some(how) = auditor.objection(invariant)? {
                report.error = Some(format!("the invariant `{}` is broken: {how}", invariant.name));
                report.stops_run = true;
                break;
            }
        }
        Ok(())
    }

    fn complete_invariants(&self, block: &[Step]) -> Result<()> {
        let saving = block.iter().rfind(|step| step.save.is_some());
        let complete = |step: &Step| {
            self.invariants.iter().try_for_each(|it| it.complete(step.number, self.setting()))
        };
        saving.map_or(Ok(()), complete).map_err(without_keys)
    }

    pub(crate) fn open_accounts(&self, chain: &mut dyn Chain, funds: Funds) -> Result<()> {
        for account in self.declared.accounts.values().map(|signer| &signer.account) {
            let is_due = match funds {
                Funds::All => true,
                Funds::Empty => chain.balance(account.address())? == 0,
                Funds::None => false,
            };
            if is_due {
                chain.open_account(account.address())?;
            }
        }
        Ok(())
    }

    fn complete(&self, block: &[Step], now: Option<u64>) -> Result<Vec<Option<Step>>> {
        self.scope.now.set(now.unwrap_or(self.scope.now.get()));
        let complete = |step| steps::complete(step, &self.declared, &self.scope, &self.folder);
        block.iter().map(complete).collect::<Result<_>>().map_err(without_keys)
    }

    /// What the record says of these steps, unless they are still to do.
    fn recall(&self, block: &[Step], record: &Record) -> Result<Option<Ended>> {
        let Some(now) = record.next_time() else { return Ok(None) };
        let completed = self.complete(block, now)?;
        let done = record.replay(&filled(block, &completed))?;
        Ok(done.map(|done| Ended { completed, done, is_recorded: true }))
    }

    fn perform(
        &self,
        block: &[Step],
        performer: &mut Performer,
        record: Option<&Record>,
    ) -> Result<Ended> {
        let label = || block[0].label();
        // A step that may have been sent is asked for again as it was then.
        let earlier = record.and_then(Record::choices_underway);
        let uses_time = block.iter().flat_map(|step| &step.draft).any(|draft| draft.uses_time);
        let now = match earlier {
            Some(choices) => choices.now,
            None => uses_time.then(|| performer.chain.time()).transpose().with_context(label)?,
        };
        let completed = self.complete(block, now)?;
        let steps = filled(block, &completed);
        let mail = match earlier {
            Some(choices) => choices.mail,
            None => performer.find_mail(steps[0]).with_context(label)?,
        };
        if let Some(record) = record {
            record.begin(&steps, Choices { now, mail })?;
        }
        let done = performer.perform(&steps, mail).with_context(label)?;
        Ok(Ended { completed, done, is_recorded: false })
    }

    /// Saves the results first, because one may be the address of a program that has sent an event.
    fn judge<'s>(
        &self,
        steps: &[&'s Step],
        done: &'s [Done],
        snapshots: &mut HashMap<String, u64>,
    ) -> Vec<Judged<'s>> {
        let mut judged = Vec::new();
        for (&step, done) in steps.iter().zip(done) {
            let answer = judge::answer(step, done);
            if let Some(name) = &step.save {
                self.scope.results.save(name, Some(judge::result(step, &answer)));
                self.declared.locate_programs(&self.scope);
            }
            if let Action::Snapshot(name) = &step.action {
                snapshots.insert(name.clone(), done.number() as u64);
            }
            let effect = judge::effect(step, done, &answer);
            let report = judge::report(step, done, &answer, &self.declared);
            judged.push(Judged { step, done, report, effect });
        }
        judged
    }
}
