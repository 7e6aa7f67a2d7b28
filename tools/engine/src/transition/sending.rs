//! The messages that programs send, at once or after a delay.

use super::{Transition, bank::Purse, mail::for_user};
use crate::{
    error::Fault,
    layout::{NodeId, Task},
    messages::Parcel,
    rules::mailbox_threshold,
};
use gear_core::{
    gas::LockId,
    ids::prelude::MessageIdExt,
    message::{Dispatch, SignalMessage, StoredDispatch},
};
use gear_core_errors::SignalCode;
use gprimitives::{ActorId, MessageId, ReservationId};

impl Transition {
    /// Sends what the message `sender` asked to, with its gas or with a reservation's.
    pub(super) fn send(
        &mut self,
        sender: MessageId,
        dispatch: Dispatch,
        delay: u32,
        reservation: Option<ReservationId>,
    ) -> Result<(), Fault> {
        let (program, payer) = (dispatch.source(), reservation.map_or(sender.into(), NodeId::from));
        // An error reply returns the value of the failed message, which never left the bank.
        if !dispatch.is_error_reply() {
            self.pay_in((program, false), Purse::Value, dispatch.value())
                .map_err(|refusal| Fault(refusal.to_string()))?;
        }
        if self.is_user(dispatch.destination()) {
            self.send_to_user(sender, payer, dispatch, delay)?;
        } else {
            self.send_to_actor(payer, dispatch, delay)?;
        }
        reservation.map_or(Ok(()), |id| self.end_reservation(program, id))
    }

    fn delay_rent(&self, delay: u32) -> u64 {
        match delay {
            0 => 0,
            _ => self.rent_until(LockId::DispatchStash, self.block_after(delay)),
        }
    }

    fn send_to_actor(
        &mut self,
        payer: NodeId,
        dispatch: Dispatch,
        delay: u32,
    ) -> Result<(), Fault> {
        let (id, rent) = (dispatch.id(), self.delay_rent(delay));
        self.state.split_gas(
            payer,
            id,
            dispatch.gas_limit().map(|gas| gas.saturating_add(rent)),
        )?;
        if delay > 0 {
            return self.delay(dispatch.into_stored(), delay, Task::SendDispatch(id));
        }
        self.enqueue(dispatch.into_stored());
        Ok(())
    }

    fn send_to_user(
        &mut self,
        sender: MessageId,
        payer: NodeId,
        dispatch: Dispatch,
        delay: u32,
    ) -> Result<(), Fault> {
        let (id, rent, threshold) = (dispatch.id(), self.delay_rent(delay), mailbox_threshold());
        // With no limit of its own, a message gets the least that a mailbox takes, if that is left.
        let gas = match dispatch.gas_limit() {
            Some(gas) => gas,
            None => self.state.gas_limit(payer)?.saturating_sub(rent).min(threshold),
        };
        let to_mailbox = !dispatch.is_reply() && gas >= threshold;
        if to_mailbox || delay > 0 {
            self.state.cut_gas(payer, id, rent.saturating_add(if to_mailbox { gas } else { 0 }))?;
        }
        if !to_mailbox && !dispatch.is_reply() {
            self.state.split_gas(sender.into(), MessageId::generate_reply(id), Some(0))?;
        }
        if delay > 0 {
            let task = Task::SendUserMessage { message_id: id, to_mailbox };
            return self.delay(dispatch.into_stored(), delay, task);
        }
        let message = for_user(dispatch.into_parts().1.into_stored())?;
        if to_mailbox { self.put_in_mailbox(message) } else { self.hand_over(message) }
    }

    fn delay(&mut self, dispatch: StoredDispatch, delay: u32, task: Task) -> Result<(), Fault> {
        let (id, until) = (dispatch.id(), self.block_after(delay));
        self.state.lock_gas(id.into(), LockId::DispatchStash, self.delay_rent(delay))?;
        self.state.put_delayed(Parcel { dispatch, lineage: self.lineage }, until);
        self.state.schedule(until, task);
        Ok(())
    }

    /// Takes out a delayed message whose time has come.
    pub(super) fn end_delay(&mut self, id: MessageId) -> Result<StoredDispatch, Fault> {
        let held =
            self.state.take_delayed(id).ok_or_else(|| Fault::missing("a delayed message"))?;
        self.pay_rent(id.into(), LockId::DispatchStash, held.since)?;
        self.lineage = held.item.lineage;
        Ok(held.item.dispatch)
    }

    /// Tells a program why its message failed, if the message has set gas aside for that.
    pub(super) fn signal(
        &mut self,
        failed: MessageId,
        program: ActorId,
        code: SignalCode,
    ) -> Result<(), Fault> {
        let gas = self.state.unreserve_for_signal(failed)?;
        if gas > 0 {
            let signal = SignalMessage::new(failed, code).into_dispatch(failed, program);
            self.state.split_gas(failed.into(), signal.id(), Some(gas))?;
            self.enqueue(signal.into_stored());
        }
        Ok(())
    }
}
