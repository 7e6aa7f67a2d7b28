//! Running the checked steps.

use crate::{
    Report, Trace, Workflow,
    expectation::{Answer, raw},
    secrets::without_keys,
    step::{Action, Send, Step},
    steps,
    trace::Own,
};
use anyhow::{Context, Result};
use gearkit_chain::{Activity, Chain, Event, MessageId, Outcome, Target};
use gearkit_codec::{Slot, Value};
use serde_json::{Value as Json, json};
use std::collections::HashMap;

struct Done {
    /// What the step gave, or why its reply could not be read.
    answer: std::result::Result<Answer, String>,
    activity: Activity,
    /// The message that it sent.
    message: Option<MessageId>,
}

/// The chain's number for each snapshot, by its name.
type Snapshots = HashMap<String, u64>;

impl Workflow {
    /// Runs the steps and reports each, up to the first that fails unexpectedly.
    pub fn run(&self, chain: &mut dyn Chain, mut report: impl FnMut(Report)) -> Result<()> {
        self.run_traced(chain, |judged, _| report(judged))
    }

    /// Does what [`run`](Self::run) does, and gives each step's trace too, on a chain that tells.
    pub fn run_traced(
        &self,
        chain: &mut dyn Chain,
        mut report: impl FnMut(Report, Option<Trace>),
    ) -> Result<()> {
        for signer in self.declared.accounts.values() {
            chain.open_account(signer.account.address())?;
        }
        for (payer, to, value) in &self.declared.funding {
            chain
                .transfer(&payer.account, *to, *value)
                .with_context(|| format!("fund_accounts: {to}"))?;
        }
        let joins_next =
            |step: &Step, _: &Step| matches!(&step.action, Action::Send(send) if send.same_block);
        let mut snapshots = Snapshots::new();
        for block in self.steps.chunk_by(joins_next) {
            let complete = |step| steps::complete(step, &self.declared, &self.scope, &self.folder);
            let completed: Vec<_> =
                block.iter().map(complete).collect::<Result<_>>().map_err(without_keys)?;
            let block: Vec<_> = block
                .iter()
                .zip(&completed)
                .map(|(step, again)| again.as_ref().unwrap_or(step))
                .collect();
            let done = perform(&block, chain, &mut snapshots)
                .with_context(|| format!("step {} ({})", block[0].number, block[0].kind))?;
            let executions = chain.take_executions();
            // Every step of the block has run, so each is reported even after one has failed.
            let mut failed = false;
            for (step, done) in block.iter().zip(done) {
                let is_advance = matches!(step.action, Action::Advance(_));
                let own = if is_advance { Own::All } else { Own::Of(done.message) };
                let declared = &self.declared;
                let trace =
                    executions.as_ref().map(|executions| Trace { declared, executions, own });
                let mut judged = self.judge(step, done);
                judged.gas = judged.gas.filter(|_| chain.measures_gas());
                failed |= judged.stops_run;
                if let Some(name) = &step.save {
                    self.scope.results.save(name, Some(judged.result.clone()));
                }
                report(judged, trace);
            }
            if failed {
                break;
            }
        }
        Ok(())
    }

    fn judge(&self, step: &Step, Done { answer, activity, .. }: Done) -> Report {
        let objection = answer
            .as_ref()
            .map_or_else(|error| Some(error.clone()), |answer| step.expectation.objection(answer));
        let Answer { result, refusal } = answer.unwrap_or_default();
        let result = match (&step.action, result) {
            (_, Some(value)) => value.to_json(),
            (Action::Send(send), None) if refusal.is_none() => match send.message.target {
                Target::New { .. } => json!(send.program.address.to_string()),
                Target::Program(_) => {
                    if send.reply.is_none() {
                        json!("0x")
                    } else {
                        Json::Null
                    }
                }
            },
            _ => Json::Null,
        };
        Report {
            step: step.number,
            kind: step.kind,
            summary: step.summary.clone(),
            result,
            stops_run: objection.is_some(),
            error: objection.or(refusal.map(|refusal| refusal.text)),
            gas: Some(activity.gas),
            events: activity.events.into_iter().map(|event| self.describe(event)).collect(),
        }
    }

    /// Decodes an event with its program's metadata, as an event or else as a reply.
    fn describe(&self, event: Event) -> Json {
        let program = self.declared.program_at(event.program);
        let decode = |slot| program?.slot(slot)?.decode(&event.payload).ok();
        let payload = decode(Slot::Event)
            .or_else(|| decode(Slot::Reply))
            .unwrap_or_else(|| raw(event.payload.clone()));
        json!({"program": event.program.to_string(), "to": event.to.to_string(), "payload": payload.to_json()})
    }
}

/// Performs one step, or several messages that share a block.
fn perform(block: &[&Step], chain: &mut dyn Chain, snapshots: &mut Snapshots) -> Result<Vec<Done>> {
    let read = |bytes: Result<Vec<u8>>, ty| match bytes {
        Ok(bytes) => Answer::decoded(ty, bytes),
        Err(error) => Ok(Answer::failed(format!("{error:#}"))),
    };
    let mut activity = Activity::default();
    let answer = match &block[0].action {
        Action::Send(_) => return send_together(block, chain),
        Action::Advance(blocks) => {
            activity = chain.advance(*blocks)?;
            Ok(Answer::default())
        }
        Action::Snapshot(name) => {
            snapshots.insert(name.clone(), chain.snapshot()?);
            Ok(Answer::default())
        }
        Action::Revert(name) => {
            chain.revert(snapshots[name])?;
            Ok(Answer::default())
        }
        Action::Balance(address) => Ok(Answer::of(Value::from(chain.balance(*address)?))),
        Action::UploadCode { from, code } => {
            let stored = chain.upload_code(&from.account, code.wasm.as_deref().unwrap_or_default());
            read(stored.map(|id| id.into_bytes().into()), None)
        }
        Action::Query { program, query, bare } => {
            // The `All` reply is one byte for the variant, then the bare state.
            let bytes = chain.read_state(program.address, query);
            read(
                bytes.map(|bytes| bytes.into_iter().skip(usize::from(*bare)).collect()),
                program.state_type(*bare),
            )
        }
        Action::Function { program, query, metawasm, name, argument } => {
            let bytes =
                chain.read_state_using_wasm(program.address, query, &metawasm.code, name, argument);
            read(bytes, metawasm.functions.find(name)?.output)
        }
    };
    Ok(vec![Done { answer, activity, message: None }])
}

fn send_together(block: &[&Step], chain: &mut dyn Chain) -> Result<Vec<Done>> {
    let sends: Vec<_> = block
        .iter()
        .filter_map(|step| match &step.action {
            Action::Send(send) => Some(send),
            _ => None,
        })
        .collect();
    let messages: Vec<_> = sends.iter().map(|send| (&send.from.account, &send.message)).collect();
    let done = |(send, outcome): (&Send, Outcome)| {
        let answer = match outcome.reply {
            Ok(bytes) => {
                Answer::decoded(send.reply.and_then(|slot| send.program.slot(slot)), bytes)
            }
            Err(failure) => Ok(Answer::failed(failure.to_string())),
        };
        Done { answer, activity: outcome.activity, message: outcome.message }
    };
    Ok(sends.iter().copied().zip(chain.send(&messages)?).map(done).collect())
}
