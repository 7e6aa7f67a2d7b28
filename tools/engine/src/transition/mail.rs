//! Messages that reach users.

use super::Transition;
use crate::{
    error::Fault,
    event::{Event, ReadReason},
    layout::{Held, Task},
    messages::Mail,
};
use gear_core::{
    gas::LockId,
    message::{ReplyMessage, StoredMessage, UserMessage},
};
use gprimitives::{ActorId, MessageId};

pub(super) fn for_user(message: StoredMessage) -> Result<UserMessage, Fault> {
    message.try_into().map_err(|_| Fault("a signal went to a user".into()))
}

impl Transition {
    pub(super) fn announce(&mut self, message: UserMessage, expiration: Option<u32>) {
        self.events.push(Event::SentToUser { message, expiration, origin: self.lineage.origin });
    }

    /// Keeps the message, and its value, for as long as its gas pays.
    pub(super) fn put_in_mailbox(&mut self, message: UserMessage) -> Result<(), Fault> {
        let (user, id) = (message.destination(), message.id());
        let gas = self.state.gas_limit(id.into())?;
        self.state.lock_gas(id.into(), LockId::Mailbox, gas)?;
        let until = self.affordable_until(LockId::Mailbox, gas);
        let stored = message.clone().try_into().map_err(|_| Fault("a reply was mailed".into()))?;
        self.state.put_mail(stored, self.lineage, until);
        self.state.schedule(until, Task::RemoveFromMailbox(user, id));
        self.announce(message, Some(until));
        Ok(())
    }

    /// Pays the value at once. The user cannot answer, so the chain does. That reply must have its
    /// gas node already.
    pub(super) fn hand_over(&mut self, message: UserMessage) -> Result<(), Fault> {
        self.deliver(message.source(), message.destination(), message.value())?;
        if message.details().is_none() {
            self.acknowledge(&message);
        }
        self.announce(message, None);
        Ok(())
    }

    /// Queues the empty reply that a user's silence stands for.
    pub(super) fn acknowledge(&mut self, message: &UserMessage) {
        let reply = ReplyMessage::auto(message.id());
        self.enqueue(reply.into_stored_dispatch(
            message.destination(),
            message.source(),
            message.id(),
        ));
    }

    /// Takes a message out of a mailbox, if it is there, and pays its value to the user.
    pub(super) fn read_mail(
        &mut self,
        user: ActorId,
        id: MessageId,
        reason: ReadReason,
    ) -> Result<Option<Mail>, Fault> {
        let Some(Held { item, since, until }) = self.state.take_mail(user, id) else {
            return Ok(None);
        };
        self.state.unschedule(until, Task::RemoveFromMailbox(user, id));
        self.pay_rent(id.into(), LockId::Mailbox, since)?;
        self.consume(id.into())?;
        self.deliver(item.message.source(), user, item.message.value())?;
        self.events.push(Event::MailRead { id, user, reason });
        Ok(Some(item))
    }

    /// Answers a message that left a mailbox with no reply of the user's.
    pub(super) fn acknowledge_mail(&mut self, mail: &Mail) -> Result<(), Fault> {
        let reply = ReplyMessage::auto(mail.message.id()).id();
        self.state.create_gas(mail.message.destination(), reply, 0)?;
        self.lineage = mail.lineage;
        self.acknowledge(&mail.message);
        Ok(())
    }
}
