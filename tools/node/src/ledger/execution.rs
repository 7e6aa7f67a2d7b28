//! Running a block's messages, and the events that come of it.

use super::Ledger;
use crate::{
    events, journal,
    runtime::{
        same_id,
        types::{
            gear_common::event::{DispatchStatus, ProgramChangeKind},
            gear_core::program::Program,
        },
    },
    storage::{self, NEVER},
};
use anyhow::Result;
use gearkit_chain::{ActorId, CodeId};
use gsdk::ext::gear_core::program::ProgramState;
use std::collections::{BTreeMap, BTreeSet};

impl Ledger {
    pub fn run_block(&mut self) -> Result<()> {
        let borrowers = self.lend_deposits();
        let result = self.next_block();
        let journal = journal::take();
        self.repay_vouchers(&journal, borrowers);
        let block = result?;
        let now = block.block_info.height;
        self.expire_mail(now);
        self.report_bridge_queue(now, &journal);
        for log in &block.log {
            self.deliver(log, journal.sent.get(&log.id()).copied().unwrap_or_default(), now);
        }
        for execution in &journal.executions {
            let has_started = execution.is_init && block.succeed.contains(&execution.message);
            self.update_program(execution.program, has_started);
        }
        // An init that is dropped from the wait list ends its program without running.
        for failure in
            block.log.iter().filter(|log| log.reply_code().is_some_and(|code| code.is_error()))
        {
            self.update_program(failure.source(), false);
        }
        if block.total_processed > 0 {
            let ends = [
                (&block.succeed, DispatchStatus::Success),
                (&block.failed, DispatchStatus::Failed),
                (&block.not_executed, DispatchStatus::NotExecuted),
            ];
            let ends =
                ends.iter().flat_map(|(ids, status)| ids.iter().map(|id| (*id, status.clone())));
            let statuses: BTreeMap<_, _> =
                ends.filter(|(id, _)| self.unfinished.remove(id)).collect();
            let ran = journal.executions.iter().filter(|run| {
                !block.failed.contains(&run.message) && !block.not_executed.contains(&run.message)
            });
            let programs: BTreeSet<_> = ran.map(|run| run.program).collect();
            self.events.push(events::dispatched(block.total_processed, statuses, programs));
        }
        Ok(())
    }

    /// Brings the entry of a program that has just run up to date.
    fn update_program(&mut self, id: ActorId, has_started: bool) {
        let system = self.chain.system();
        let code_id = match self.storage.program(id) {
            Some(Program::Active(program)) => same_id(program.code_id),
            // gtest does not tell from which code a program has created another.
            None if system.get_program(id).is_some() => CodeId::zero(),
            _ => return,
        };
        let (program, change) = if let Some(heir) = system.inheritor_of(id) {
            (Program::Exited(same_id(heir)), ProgramChangeKind::Inactive)
        } else if !system.is_active_program(id) {
            (Program::Terminated(same_id(id)), ProgramChangeKind::Terminated)
        } else if has_started {
            let program = storage::active(code_id, ProgramState::Initialized);
            // An init that waits runs twice in one block.
            if self.storage.program(id).as_ref() == Some(&program) {
                return;
            }
            (program, ProgramChangeKind::Active { expiration: NEVER })
        } else {
            return;
        };
        self.storage.set_program(id, &program);
        self.events.push(events::program_changed(id, change));
    }
}
