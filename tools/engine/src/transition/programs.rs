//! A program's start, memory, reservations and end.

use super::Transition;
use crate::{
    error::{Fault, Refusal},
    event::{Event, ProgramChange, WakeReason},
    layout::{ALLOCATIONS, PAGES, PROGRAMS, Program, Task, WAITING},
    rules::VARA,
};
use gear_core::{
    gas::LockId,
    memory::PageBuf,
    pages::{GearPage, WasmPage, numerated::tree::IntervalsTree},
    program::{ActiveProgram, ProgramState},
    reservation::GasReserver,
};
use gprimitives::{ActorId, CodeId, MessageId, ReservationId};

impl Transition {
    fn active(&self, id: ActorId) -> Result<ActiveProgram<u32>, Fault> {
        self.state.active(id).ok_or_else(|| Fault::missing("a running program"))
    }

    fn update<T>(
        &mut self,
        id: ActorId,
        change: impl FnOnce(&mut ActiveProgram<u32>) -> T,
    ) -> Result<T, Fault> {
        let mut program = self.active(id)?;
        let result = change(&mut program);
        PROGRAMS.set(&mut self.state.storage, id, &Program::Active(program));
        Ok(result)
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
        self.lock_deposit(id, true);
        let program = ActiveProgram {
            allocations_tree_len: 0,
            memory_infix: Default::default(),
            gas_reservation_map: Default::default(),
            code_id,
            state: ProgramState::Uninitialized { message_id: init },
            expiration_block: block,
        };
        PROGRAMS.set(&mut self.state.storage, id, &Program::Active(program));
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
            if !self.state.has_code(code) {
                self.stillborn.insert(id);
            } else if !self.state.is_actor(id) {
                self.create_program((parent, true), id, code, init, self.height())
                    .map_err(|refusal| Fault(refusal.to_string()))?;
            }
        }
        Ok(())
    }

    pub(super) fn finish_init(&mut self, id: ActorId) -> Result<(), Fault> {
        self.update(id, |program| program.state = ProgramState::Initialized)?;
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
    /// whole balance. As on Vara, its pages stay stored.
    pub(super) fn end_program(
        &mut self,
        id: ActorId,
        heir: ActorId,
        end: Program,
    ) -> Result<(), Fault> {
        for (_, message) in WAITING.keys(&self.state.storage, id, usize::MAX) {
            self.wake(id, message, WakeReason::ProgramEnded)?;
        }
        for reservation in self.active(id)?.gas_reservation_map.into_keys() {
            self.end_reservation(id, reservation)?;
        }
        PROGRAMS.set(&mut self.state.storage, id, &end);
        self.lock_deposit(id, false);
        self.transfer(id, heir, self.state.account(id).spendable(false), false)
            .map_err(|refusal| Fault(refusal.to_string()))
    }

    pub(super) fn set_page(
        &mut self,
        id: ActorId,
        page: GearPage,
        data: &PageBuf,
    ) -> Result<(), Fault> {
        let infix = self.active(id)?.memory_infix;
        self.state.storage.set(PAGES.key((id, infix, u32::from(page))), data[..].into());
        self.changed.insert(id);
        Ok(())
    }

    /// Memory that is freed loses its contents.
    pub(super) fn set_allocations(
        &mut self,
        id: ActorId,
        allocations: IntervalsTree<WasmPage>,
    ) -> Result<(), Fault> {
        let (before, infix) = (self.state.allocations(id), self.active(id)?.memory_infix);
        for freed in before.difference(&allocations).flat_map(|interval| interval.iter()) {
            for page in freed.to_iter() {
                let page: GearPage = page;
                PAGES.remove(&mut self.state.storage, (id, infix, page.into()));
            }
        }
        ALLOCATIONS.set(&mut self.state.storage, id, &allocations);
        self.update(id, |program| {
            program.allocations_tree_len = allocations.intervals_amount() as u32
        })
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
        self.state.reserve_gas(message, id, gas.saturating_add(rent))?;
        self.state.lock_gas(id.into(), LockId::Reservation, rent)?;
        self.state.schedule(until, Task::RemoveGasReservation(program, id));
        Ok(())
    }

    pub(super) fn list_reservations(
        &mut self,
        id: ActorId,
        reserver: GasReserver,
    ) -> Result<(), Fault> {
        let now = self.height();
        let reservations = reserver.into_map(now, |blocks| now.saturating_add(blocks));
        self.update(id, |program| program.gas_reservation_map = reservations)
    }

    pub(super) fn end_reservation(
        &mut self,
        program: ActorId,
        id: ReservationId,
    ) -> Result<(), Fault> {
        let slot = self.update(program, |program| program.gas_reservation_map.remove(&id))?;
        let slot = slot.ok_or_else(|| Fault::missing("a reservation"))?;
        self.state.unschedule(slot.finish, Task::RemoveGasReservation(program, id));
        self.pay_rent(id.into(), LockId::Reservation, slot.start)?;
        self.consume(id.into())
    }
}
