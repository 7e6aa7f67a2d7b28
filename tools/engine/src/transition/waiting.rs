//! The wait list.

use super::Transition;
use crate::{
    error::Fault,
    event::{Event, Wait, WakeReason},
    layout::Task,
    messages::Parcel,
};
use gear_core::{gas::LockId, message::StoredDispatch};
use gprimitives::{ActorId, MessageId};

impl Transition {
    /// Keeps a message for `blocks`, or for as long as its gas pays.
    pub(super) fn wait(
        &mut self,
        dispatch: StoredDispatch,
        blocks: Option<u32>,
        wait: Wait,
    ) -> Result<(), Fault> {
        let (program, id) = (dispatch.destination(), dispatch.id());
        let longest = self.affordable_until(LockId::Waitlist, self.state.gas_limit(id.into())?);
        let until = blocks.map_or(longest, |blocks| self.block_after(blocks).min(longest));
        self.state.lock_gas(
            id.into(),
            LockId::Waitlist,
            self.rent_until(LockId::Waitlist, until),
        )?;
        let task = match wait {
            Wait::WaitFor | Wait::WaitUpToFull => Task::WakeMessage(program, id),
            Wait::Wait | Wait::WaitUpTo => Task::RemoveFromWaitlist(program, id),
        };
        self.state.schedule(until, task);
        let payer = Some(self.state.gas_root(id.into())?).filter(|root| *root != id.into());
        self.events.push(Event::Waited { id, payer, wait, expiration: until });
        self.state.put_waiting(Parcel { dispatch, lineage: self.lineage }, until);
        Ok(())
    }

    /// Takes a message off the wait list, if it is there. As on Vara, a timer that was to wake it
    /// stays set.
    pub(super) fn end_wait(
        &mut self,
        program: ActorId,
        id: MessageId,
        reason: WakeReason,
    ) -> Result<Option<Parcel>, Fault> {
        let Some(held) = self.state.take_waiting(program, id) else { return Ok(None) };
        self.state.unschedule(held.until, Task::RemoveFromWaitlist(program, id));
        self.pay_rent(id.into(), LockId::Waitlist, held.since)?;
        self.events.push(Event::Woken { id, reason });
        Ok(Some(held.item))
    }

    /// Queues a message again, if it waits.
    pub(super) fn wake(
        &mut self,
        program: ActorId,
        id: MessageId,
        reason: WakeReason,
    ) -> Result<(), Fault> {
        if let Some(mut parcel) = self.end_wait(program, id, reason)? {
            // A stranger's message that wakes it does not take it out of its own tree.
            if parcel.lineage.origin == self.lineage.origin {
                parcel.lineage = self.lineage;
            }
            self.state.push_back(parcel);
        }
        Ok(())
    }

    pub(super) fn wake_after(
        &mut self,
        program: ActorId,
        id: MessageId,
        delay: u32,
    ) -> Result<(), Fault> {
        if delay == 0 {
            return self.wake(program, id, WakeReason::Called);
        }
        if self.state.is_waiting(program, id) {
            self.state.schedule(self.block_after(delay), Task::WakeMessage(program, id));
        }
        Ok(())
    }
}
