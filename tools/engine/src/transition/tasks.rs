//! What is due at the start of a block.

use super::{Transition, mail::for_user};
use crate::{
    error::Fault,
    event::{ReadReason, WakeReason},
    layout::{Lineage, Task},
    messages::Parcel,
    rules::SCHEDULE,
};
use gear_core::message::{DispatchKind, ReplyMessage};
use gear_core_errors::{ErrorReplyReason, SignalCode};
use gprimitives::{ActorId, MessageId};

/// What a task takes of the block's gas. Nobody pays for it.
fn weight(task: &Task) -> u64 {
    let weights = &SCHEDULE.task_weights;
    let own = match task {
        Task::RemoveFromMailbox(..) => &weights.remove_from_mailbox,
        Task::RemoveFromWaitlist(..) => &weights.remove_from_waitlist,
        Task::WakeMessage(..) => &weights.wake_message,
        Task::SendDispatch(_) => &weights.send_dispatch,
        Task::SendUserMessage { to_mailbox: true, .. } => &weights.send_user_message_to_mailbox,
        Task::SendUserMessage { .. } => &weights.send_user_message,
        Task::RemoveGasReservation(..) => &weights.remove_gas_reservation,
    };
    own.ref_time + SCHEDULE.db_weights.write.ref_time
}

impl Transition {
    /// Takes the next task that is due. One that the block has no room for stays due.
    pub fn next_task(&mut self) -> Option<Task> {
        let (due, task) = self.state.due_task()?;
        self.allowance = self.allowance.checked_sub(weight(&task))?;
        self.state.unschedule(due, task);
        Some(task)
    }

    pub fn perform(&mut self, task: Task) -> Result<(), Fault> {
        self.lineage = Lineage::default();
        match task {
            Task::WakeMessage(program, id) => self.wake(program, id, WakeReason::Called),
            Task::RemoveFromWaitlist(program, id) => self.drop_waiting(program, id),
            Task::RemoveGasReservation(program, id) => self.end_reservation(program, id),
            Task::RemoveFromMailbox(user, id) => {
                let mail = self.read_mail(user, id, ReadReason::OutOfRent)?;
                self.acknowledge_mail(&mail.ok_or_else(|| Fault::missing("expiring mail"))?)
            }
            Task::SendDispatch(id) => {
                let dispatch = self.end_delay(id)?;
                self.enqueue(dispatch);
                Ok(())
            }
            Task::SendUserMessage { message_id, to_mailbox } => {
                let message = for_user(self.end_delay(message_id)?.into_parts().1)?;
                if to_mailbox {
                    return self.put_in_mailbox(message);
                }
                self.hand_over(message)?;
                self.consume(message_id.into())
            }
        }
    }

    /// Fails a message whose gas pays for no more waiting. Its program keeps the value.
    fn drop_waiting(&mut self, program: ActorId, id: MessageId) -> Result<(), Fault> {
        let parcel = self.end_wait(program, id, WakeReason::OutOfRent)?;
        let Parcel { dispatch, lineage } =
            parcel.ok_or_else(|| Fault::missing("a waiting message"))?;
        let (kind, sender) = (dispatch.kind(), dispatch.source());
        self.lineage = lineage;
        match kind {
            DispatchKind::Handle | DispatchKind::Reply => {
                self.signal(id, program, SignalCode::RemovedFromWaitlist)?;
            }
            DispatchKind::Init => _ = self.state.unreserve_for_signal(id)?,
            DispatchKind::Signal => {}
        }
        if matches!(kind, DispatchKind::Init | DispatchKind::Handle) {
            let reason = ErrorReplyReason::RemovedFromWaitlist;
            let words = reason.to_string().into_bytes().try_into().unwrap_or_default();
            let reply = ReplyMessage::system(id, words, 0, reason);
            if self.is_user(sender) {
                self.announce(for_user(reply.into_stored(program, sender, id))?, None);
            } else {
                self.state.split_gas(id.into(), reply.id(), None)?;
                self.enqueue(reply.into_stored_dispatch(program, sender, id));
            }
        }
        self.consume(id.into())?;
        if kind == DispatchKind::Init {
            self.fail_init(program, sender)?;
        }
        Ok(())
    }
}
