//! Messages to users: delivering, answering, claiming and expiry.

use super::Ledger;
use crate::{
    calls::{Failed, Letter},
    events::{self, ReadReason},
    journal::Sent,
    runtime::{
        constant, same_id,
        types::{
            gear_common::{
                event::{MessageEntry, UserMessageReadRuntimeReason, UserMessageReadSystemReason},
                storage::primitives::Interval,
            },
            pallet_gear::pallet::Error as GearError,
        },
    },
};
use gearkit_chain::{ActorId, GAS_PRICE, MAX_GAS, MessageId};
use gsdk::ext::gear_core::message::UserStoredMessage;
use gtest::{CoreLog, Log};

/// How gtest picks one message from a mailbox.
fn only(id: MessageId) -> Log {
    Log::builder().reply_to(id)
}

impl Ledger {
    pub(super) fn deliver(&mut self, log: &CoreLog, sent: Sent, now: u32) {
        let (message, user) = (events::user_message(log, sent.value), log.destination());
        let threshold: u64 = constant("Gear", "MailboxThreshold");
        let gas = sent.gas_limit.unwrap_or(threshold);
        let is_kept = log.reply_to().is_none() && gas >= threshold && self.has_mail(user, log.id());
        let expiration = is_kept.then(|| {
            let blocks = gas / constant::<u64>("GearScheduler", "MailboxCost");
            now.saturating_add(blocks.try_into().unwrap_or(u32::MAX))
                - constant::<u32>("GearScheduler", "ReserveThreshold")
        });
        if let Some(finish) = expiration
            && let Ok(stored) = UserStoredMessage::try_from(message.clone())
        {
            self.storage.add_mail(&stored, Interval { start: now, finish });
            self.mail.insert((finish, user, log.id()));
        }
        self.events.push(events::sent(message, expiration));
    }

    pub(super) fn expire_mail(&mut self, now: u32) {
        let due = self.mail.iter().take_while(|(finish, ..)| *finish <= now);
        let gone: Vec<_> =
            due.filter(|(_, user, id)| !self.has_mail(*user, *id)).copied().collect();
        for (_, user, id) in gone {
            self.mark_read(user, id, ReadReason::System(UserMessageReadSystemReason::OutOfRent));
        }
    }

    /// gtest gives every reply the largest gas limit.
    pub(super) fn reply(
        &mut self,
        user: ActorId,
        question: MessageId,
        letter: &Letter,
    ) -> Result<(MessageId, ActorId, MessageEntry), Failed> {
        let program = self.sender_of(user, question)?;
        self.chain.program(program)?;
        self.chain
            .check_funds(user, letter.value.saturating_add(u128::from(MAX_GAS) * GAS_PRICE))?;
        let mailbox = self.chain.system().get_mailbox(user);
        let id = mailbox
            .reply_bytes(only(question), &letter.payload, letter.value)
            .map_err(|_| not_found(question))?;
        self.mark_read(
            user,
            question,
            ReadReason::Runtime(UserMessageReadRuntimeReason::MessageReplied),
        );
        Ok((id, program, MessageEntry::Reply(same_id(question))))
    }

    pub fn claim_value(&mut self, user: ActorId, id: MessageId) -> Result<(), Failed> {
        self.sender_of(user, id)?;
        self.chain.check_funds(user, 0)?;
        self.chain.system().get_mailbox(user).claim_value(only(id)).map_err(|_| not_found(id))?;
        self.mark_read(user, id, ReadReason::Runtime(UserMessageReadRuntimeReason::MessageClaimed));
        Ok(())
    }

    fn has_mail(&self, user: ActorId, id: MessageId) -> bool {
        let system = self.chain.system();
        system.get_program(user).is_none() && system.get_mailbox(user).contains(&only(id))
    }

    pub(super) fn sender_of(&self, user: ActorId, id: MessageId) -> Result<ActorId, Failed> {
        let (message, _) = self.storage.mail(user, id).ok_or_else(|| not_found(id))?;
        Ok(same_id(message.source()))
    }

    fn mark_read(&mut self, user: ActorId, id: MessageId, reason: ReadReason) {
        if let Some((_, kept)) = self.storage.mail(user, id) {
            self.mail.remove(&(kept.finish, user, id));
        }
        self.storage.remove_mail(user, id);
        self.events.push(events::read(id, reason));
    }
}

fn not_found(id: MessageId) -> Failed {
    Failed::gear(GearError::MessageNotFound, format!("the mailbox has no message {id}"))
}
