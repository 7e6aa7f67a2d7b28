//! A program's start, memory, reservations and end.

use super::Transition;
use crate::{
    error::{Fault, Refusal},
    event::{Event, ProgramChange, WakeReason},
    rules::VARA,
    state::{Program, Task, messages_of},
};
use gear_core::{
    gas::LockId,
    pages::{GearPage, WasmPage, numerated::tree::IntervalsTree},
    program::{ActiveProgram, ProgramState},
    reservation::GasReserver,
};
use gprimitives::{ActorId, CodeId, MessageId, ReservationId};

impl Transition {
    fn active(&mut self, id: ActorId) -> Result<&mut ActiveProgram<u32>, Fault> {
        self.state.active_mut(id).ok_or_else(|| Fault::missing("a running program"))
    }

    pub(super) fn report(&mut self, id: ActorId, change: ProgramChange) {
        self.events.push(Event::ProgramChanged { id, change });
    }

    /// Makes a program that waits for the message `init`. The creator pays its deposit.
    pub(super) fn create_program(
        &mut self,
        (creator, keep_alive): (ActorId, bool),
        id: ActorId,
        code_id: CodeId,
        init: MessageId,
        block: u32,
    ) -> Result<(), Refusal> {
        self.transfer(creator, id, VARA, keep_alive)?;
        let program = ActiveProgram {
            allocations_tree_len: 0,
            memory_infix: Default::default(),
            gas_reservation_map: Default::default(),
            code_id,
            state: ProgramState::Uninitialized { message_id: init },
            expiration_block: block,
        };
        self.state.programs.insert(id, Program::Active(program));
        self.report(id, ProgramChange::Created);
        Ok(())
    }

    pub(super) fn create_children(
        &mut self,
        parent: ActorId,
        code: CodeId,
        children: Vec<(MessageId, ActorId)>,
    ) -> Result<(), Fault> {
        for (init, id) in children {
            if !self.state.codes.contains(&code) {
                self.stillborn.insert(id);
            } else if !self.state.is_actor(id) {
                self.create_program((parent, true), id, code, init, self.height())
                    .map_err(|refusal| Fault(refusal.to_string()))?;
            }
        }
        Ok(())
    }

    pub(super) fn finish_init(&mut self, id: ActorId) -> Result<(), Fault> {
        self.active(id)?.state = ProgramState::Initialized;
        self.report(id, ProgramChange::Initialised);
        Ok(())
    }

    pub(super) fn fail_init(&mut self, id: ActorId, creator: ActorId) -> Result<(), Fault> {
        // An init can run out of gas before it is found to have no program.
        if self.state.active(id).is_some() {
            self.end_program(id, creator, Program::Terminated(creator))?;
        }
        self.report(id, ProgramChange::InitFailed);
        Ok(())
    }

    /// Its waiting messages fail in their turn, its reservations are refunded, and `heir` gets its
    /// whole balance.
    pub(super) fn end_program(
        &mut self,
        id: ActorId,
        heir: ActorId,
        end: Program,
    ) -> Result<(), Fault> {
        for (_, message) in self.state.waiting.keys_in(messages_of(id)) {
            self.wake(id, message, WakeReason::ProgramEnded)?;
        }
        let reservations: Vec<_> = self.active(id)?.gas_reservation_map.keys().copied().collect();
        for reservation in reservations {
            self.end_reservation(id, reservation)?;
        }
        for page in self.state.pages.keys_in((id, 0)..=(id, u32::MAX)) {
            self.state.pages.remove(&page);
        }
        self.state.allocations.remove(&id);
        self.state.programs.insert(id, end);
        self.transfer(id, heir, self.state.balance(id), false)
            .map_err(|refusal| Fault(refusal.to_string()))
    }

    /// Memory that is freed loses its contents.
    pub(super) fn set_allocations(
        &mut self,
        id: ActorId,
        allocations: IntervalsTree<WasmPage>,
    ) -> Result<(), Fault> {
        let before = self.state.allocations(id);
        for freed in before.difference(&allocations).flat_map(|interval| interval.iter()) {
            for page in freed.to_iter() {
                let page: GearPage = page;
                self.state.pages.remove(&(id, page.into()));
            }
        }
        self.active(id)?.allocations_tree_len = allocations.intervals_amount() as u32;
        self.state.allocations.insert(id, allocations);
        Ok(())
    }

    pub(super) fn reserve(
        &mut self,
        message: MessageId,
        (program, id): (ActorId, ReservationId),
        gas: u64,
        blocks: u32,
    ) -> Result<(), Fault> {
        let until = self.block_after(blocks);
        let rent = self.rent_until(LockId::Reservation, until);
        self.state.gas.reserve(message, id, gas.saturating_add(rent))?;
        self.state.gas.lock(id.into(), LockId::Reservation, rent)?;
        self.state.schedule(until, Task::RemoveGasReservation(program, id));
        Ok(())
    }

    pub(super) fn list_reservations(
        &mut self,
        id: ActorId,
        reserver: GasReserver,
    ) -> Result<(), Fault> {
        let now = self.height();
        self.active(id)?.gas_reservation_map =
            reserver.into_map(now, |blocks| now.saturating_add(blocks));
        Ok(())
    }

    pub(super) fn end_reservation(
        &mut self,
        program: ActorId,
        id: ReservationId,
    ) -> Result<(), Fault> {
        let slot = self.active(program)?.gas_reservation_map.remove(&id);
        let slot = slot.ok_or_else(|| Fault::missing("a reservation"))?;
        self.state.unschedule(slot.finish, Task::RemoveGasReservation(program, id));
        self.pay_rent(id.into(), LockId::Reservation, slot.start)?;
        self.consume(id.into())
    }
}
