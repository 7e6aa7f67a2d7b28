//! Running one message from the queue.

use super::Transition;
use crate::{
    builtins::{self, Surroundings},
    error::Fault,
    event::Entry,
    executor::{self, Observed},
    layout::{CODE_METADATA, EXECUTIONS, Lineage, Program, WAITING},
    messages::Parcel,
    random::Randomness,
    trace::{End, Execution, Outgoing},
};
use core_processor::{
    ContextCharged, ProcessExecutionContext,
    common::{
        DispatchOutcome, DispatchResult, ExecutableActorData, JournalNote,
        SuccessfulDispatchResultKind,
    },
    configs::BlockConfig,
};
use gear_core::{
    code::{InstrumentedCodeAndMetadata, SyscallKind},
    message::{DispatchKind, IncomingDispatch, StoredDispatch},
    program::ProgramState,
};
use gprimitives::ActorId;
use std::sync::Arc;

/// What is the same for every message of a block.
pub struct Setting<'a> {
    pub config: Arc<BlockConfig>,
    pub randomness: &'a dyn Randomness,
}

/// A message that has run, and whose journal is still to be applied.
pub struct Prepared {
    /// None if the block had no room for it.
    pub execution: Option<Execution>,
    pub journal: Vec<JournalNote>,
}

impl Transition {
    /// Runs a message and applies its journal. Returns nothing if it went back to the queue.
    pub fn execute(
        &mut self,
        parcel: Parcel,
        setting: &Setting,
    ) -> Result<Option<Execution>, Fault> {
        let Prepared { mut execution, journal } = self.prepare(parcel, setting)?;
        self.apply_all(journal)?;
        if let Some(execution) = &mut execution
            && let Some(held) =
                WAITING.get(&self.state.storage, (execution.program, execution.message))
        {
            execution.end = End::Waits(held.until);
        }
        Ok(execution)
    }

    pub fn prepare(&mut self, parcel: Parcel, setting: &Setting) -> Result<Prepared, Fault> {
        let gas_limit = self.state.gas_limit(parcel.dispatch.id().into())?;
        let mut execution = self.begin(&parcel, gas_limit);
        let (journal, observed) = self.run(parcel.dispatch, gas_limit, setting)?;
        if matches!(journal[..], [JournalNote::StopProcessing { .. }]) {
            self.lineage = parcel.lineage;
            return Ok(Prepared { execution: None, journal });
        }
        EXECUTIONS.set(&mut self.state.storage, (), &(execution.number + 1));
        self.lineage = Lineage { parent: Some(execution.number), ..parcel.lineage };
        execution.pages_read = observed.pages.read;
        execution.pages_written = observed.pages.written;
        execution.debug = observed.debug;
        journal.iter().for_each(|note| record(&mut execution, note));
        Ok(Prepared { execution: Some(execution), journal })
    }

    fn begin(&self, Parcel { dispatch, lineage }: &Parcel, gas_limit: u64) -> Execution {
        let reply = dispatch.reply_details();
        let signal = dispatch.details().and_then(|details| details.to_signal_details());
        Execution {
            number: EXECUTIONS.get(&self.state.storage, ()).unwrap_or(0),
            parent: lineage.parent,
            origin: lineage.origin,
            block: self.height(),
            message: dispatch.id(),
            source: dispatch.source(),
            program: dispatch.destination(),
            entry: match (dispatch.kind(), reply) {
                (_, Some(reply)) => Entry::Reply(reply.to_message_id()),
                (DispatchKind::Init, _) => Entry::Init,
                (DispatchKind::Signal, _) => Entry::Signal,
                _ => Entry::Handle,
            },
            resumed: dispatch.context().is_some(),
            payload: dispatch.payload_bytes().to_vec(),
            value: dispatch.value(),
            reply_code: reply.map(|reply| reply.to_reply_code()),
            signal_code: signal.map(|signal| signal.to_signal_code()),
            gas_limit,
            gas: 0,
            pages_read: 0,
            pages_written: 0,
            debug: Vec::new(),
            sent: Vec::new(),
            end: End::Done,
        }
    }

    fn run(
        &mut self,
        dispatch: StoredDispatch,
        gas_limit: u64,
        setting: &Setting,
    ) -> Result<(Vec<JournalNote>, Observed), Fault> {
        let (id, to, height) = (dispatch.id(), dispatch.destination(), self.height());
        let dispatch = dispatch.into_incoming(gas_limit);
        if let Some(builtin) = builtins::at(to) {
            let (storage, events) = (&mut self.state.storage, &mut self.events);
            let chain = Surroundings { height, allowance: self.allowance, storage, events };
            return Ok((builtin.run(to, dispatch, chain), Observed::default()));
        }
        match self.load(to, dispatch, &setting.config) {
            Ok(context) => {
                let seed = setting.randomness.seed(height, id);
                executor::process(setting.config.clone(), context, seed, self.state.storage.clone())
            }
            Err(journal) => Ok((journal, Observed::default())),
        }
    }

    /// Charges for each thing that is read, in Vara's order. `Err` is the journal of a message that
    /// ends before any wasm runs.
    fn load(
        &mut self,
        to: ActorId,
        dispatch: IncomingDispatch,
        config: &BlockConfig,
    ) -> Result<ProcessExecutionContext, Vec<JournalNote>> {
        let (id, kind) = (dispatch.id(), dispatch.kind());
        let charged =
            ContextCharged::new(to, dispatch, self.allowance).charge_for_program(config)?;
        let program = match self.state.program(to) {
            Some(Program::Active(program)) => program,
            Some(Program::Exited(heir)) => {
                return Err(core_processor::process_program_exited(charged, heir));
            }
            Some(Program::Terminated(_)) => {
                return Err(core_processor::process_failed_init(charged));
            }
            None => return Err(core_processor::process_code_not_exists(charged)),
        };
        let code_id = program.code_id;
        let metadata = CODE_METADATA.get(&self.state.storage, code_id);
        let Some(metadata) = metadata.or_else(|| Some(self.state.meter_again(code_id)?.1)) else {
            return Err(core_processor::process_code_not_exists(charged));
        };
        // Until its init has ended, a program takes only the replies that the init may wait for.
        if let ProgramState::Uninitialized { message_id: init } = program.state
            && id != init
            && kind != DispatchKind::Reply
        {
            return Err(core_processor::process_uninitialized(charged));
        }

        let charged = charged.charge_for_code_metadata(config)?;
        if !metadata.exports().contains(&kind) {
            let (_, dispatch, gas, _) = charged.into_parts();
            let result = DispatchResult::success(&dispatch, to, gas.to_amount());
            let done = SuccessfulDispatchResultKind::Success;
            return Err(core_processor::process_success(done, result, dispatch));
        }
        let (charged, (code, metadata)) = match self.state.metered(code_id, &metadata) {
            Some(code) => {
                let bytes = code.bytes().len() as u32;
                (charged.charge_for_instrumented_code(config, bytes)?, (code, metadata))
            }
            None => {
                let bytes = metadata.original_code_len();
                let charged = charged
                    .charge_for_original_code(config, bytes)?
                    .charge_for_instrumentation(config, bytes)?;
                match self.state.meter_again(code_id) {
                    Some(code) => (charged, code),
                    None => return Err(core_processor::process_reinstrumentation_error(charged)),
                }
            }
        };
        let actor = ExecutableActorData {
            allocations: self.state.allocations(to),
            memory_infix: program.memory_infix,
            gas_reservation_map: program.gas_reservation_map,
        };
        let sizes = code.instantiated_section_sizes();
        let charged = charged
            .charge_for_allocations(config, program.allocations_tree_len)?
            .charge_for_module_instantiation(config, actor, sizes, &metadata)?;
        let code = InstrumentedCodeAndMetadata { instrumented_code: code, metadata };
        let spendable = self.state.account(to).spendable(false);
        Ok(ProcessExecutionContext::new(charged, code, spendable, SyscallKind::Vara))
    }
}

fn record(execution: &mut Execution, note: &JournalNote) {
    match note {
        JournalNote::GasBurned { amount, .. } => execution.gas += amount,
        JournalNote::SendDispatch { dispatch, delay, .. } => execution.sent.push(Outgoing {
            id: dispatch.id(),
            to: dispatch.destination(),
            payload: dispatch.payload_bytes().to_vec(),
            value: dispatch.value(),
            delay: *delay,
            reply_code: dispatch.reply_details().map(|reply| reply.to_reply_code()),
        }),
        JournalNote::ExitDispatch { value_destination, .. } => {
            execution.end = End::Exited(*value_destination);
        }
        JournalNote::MessageDispatched { outcome, .. } => match outcome {
            DispatchOutcome::MessageTrap { trap: words, .. }
            | DispatchOutcome::InitFailure { reason: words, .. } => {
                execution.end = End::Trapped(words.clone());
            }
            DispatchOutcome::NoExecution => execution.end = End::NotRun,
            _ => {}
        },
        _ => {}
    }
}
