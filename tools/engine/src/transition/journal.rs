//! Applying what the executor says that a message did.

use super::Transition;
use crate::{
    error::Fault,
    event::{ProgramChange, Status},
    layout::Program,
    messages::Parcel,
    rules::TREASURY,
};
use core_processor::common::{DispatchOutcome, JournalNote};
use gprimitives::{ActorId, MessageId};

impl Transition {
    /// An exit comes last, because the other notes need the program alive.
    pub fn apply_all(&mut self, journal: Vec<JournalNote>) -> Result<(), Fault> {
        let is_exit = |note: &JournalNote| matches!(note, JournalNote::ExitDispatch { .. });
        let (exit, rest): (Vec<_>, Vec<_>) = journal.into_iter().partition(is_exit);
        rest.into_iter().chain(exit).try_for_each(|note| self.apply(note))
    }

    pub fn apply(&mut self, note: JournalNote) -> Result<(), Fault> {
        use JournalNote::*;
        match note {
            GasBurned { message_id, amount, .. } => {
                self.allowance = self.allowance.saturating_sub(amount);
                self.spend(message_id.into(), amount, TREASURY)
            }
            MessageDispatched { message_id, source, outcome } => {
                self.conclude(message_id, source, outcome)
            }
            MessageConsumed(message) => self.consume(message.into()),
            SendValue { from, to, value, locked: true } => self.rebook(from, to, value),
            SendValue { from, to, value, locked: false } => self.deliver(from, to, value),
            SendDispatch { message_id, dispatch, delay, reservation } => {
                self.send(message_id, dispatch, delay, reservation)
            }
            SendSignal { message_id, destination, code } => {
                self.signal(message_id, destination, code)
            }
            WaitDispatch { dispatch, duration, waited_type } => {
                self.wait(dispatch, duration, waited_type)
            }
            WakeMessage { program_id, awakening_id, delay, .. } => {
                self.wake_after(program_id, awakening_id, delay)
            }
            UpdatePage { program_id, page_number, data } => {
                self.set_page(program_id, page_number, &data)
            }
            UpdateAllocations { program_id, allocations } => {
                self.set_allocations(program_id, allocations)
            }
            StoreNewPrograms { program_id, code_id, candidates } => {
                self.create_children(program_id, code_id, candidates)
            }
            ExitDispatch { id_exited, value_destination: heir } => {
                self.end_program(id_exited, heir, Program::Exited(heir))
            }
            ReserveGas { message_id, reservation_id, program_id, amount, duration } => {
                self.reserve(message_id, (program_id, reservation_id), amount, duration)
            }
            UnreserveGas { reservation_id, program_id, .. } => {
                self.end_reservation(program_id, reservation_id)
            }
            UpdateGasReservations { program_id, reserver } => {
                self.list_reservations(program_id, reserver)
            }
            SystemReserveGas { message_id, amount } => {
                self.state.reserve_for_signal(message_id, amount)
            }
            SystemUnreserveGas { message_id } => {
                self.state.unreserve_for_signal(message_id).map(drop)
            }
            ReplyDeposit { message_id, future_reply_id, amount } => {
                self.state.deposit_gas(message_id, future_reply_id, amount)
            }
            StopProcessing { dispatch, gas_burned } => {
                self.allowance = self.allowance.saturating_sub(gas_burned);
                self.is_full = true;
                self.state.push_front(Parcel { dispatch, lineage: self.lineage });
                Ok(())
            }
        }
    }

    fn conclude(
        &mut self,
        message: MessageId,
        source: ActorId,
        outcome: DispatchOutcome,
    ) -> Result<(), Fault> {
        let status = match outcome {
            DispatchOutcome::Success => Status::Success,
            DispatchOutcome::InitSuccess { program_id } => {
                self.finish_init(program_id)?;
                Status::Success
            }
            DispatchOutcome::Exit { program_id } => {
                self.report(program_id, ProgramChange::Exited);
                Status::Success
            }
            DispatchOutcome::InitFailure { program_id, origin, .. } => {
                self.fail_init(program_id, origin)?;
                Status::Failed
            }
            DispatchOutcome::MessageTrap { .. } => Status::Failed,
            DispatchOutcome::NoExecution => Status::NotExecuted,
        };
        if self.is_user(source) {
            self.statuses.insert(message, status);
        }
        Ok(())
    }
}
