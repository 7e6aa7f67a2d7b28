//! What users can do: the calls of the Gear and Balances pallets.

use super::Transition;
use crate::{
    code::Code,
    error::Refusal,
    event::{Entry, Event, ReadReason},
    letter::{Letter, Recipient},
    rules::{self, MAX_GAS, VARA},
    state::Lineage,
};
use gear_core::{
    buffer::Payload,
    ids::prelude::{ActorIdExt, CodeIdExt, MessageIdExt},
    message::{DispatchKind, ReplyDetails, StoredDispatch, StoredMessage, UserMessage},
};
use gear_core_errors::{ReplyCode, SuccessReplyReason};
use gprimitives::{ActorId, CodeId, MessageId};
use std::sync::Arc;

impl Transition {
    pub fn transfer(
        &mut self,
        from: ActorId,
        to: ActorId,
        value: u128,
        keep_alive: bool,
    ) -> Result<(), Refusal> {
        if value == 0 {
            return Ok(());
        }
        let (keep, funds) = (self.minimum(from, keep_alive), &mut self.state.funds);
        if from == to {
            return funds.clone().hold(from, value, keep);
        }
        funds.hold(from, value, keep)?;
        if funds.balance(to) + value < VARA {
            return Err(Refusal::BelowMinimum(to));
        }
        funds.release(to, value)?;
        self.events.push(Event::Transferred { from, to, value });
        Ok(())
    }

    pub fn upload_code(&mut self, wasm: &[u8]) -> Result<CodeId, Refusal> {
        let code = Code::new(wasm)?;
        let id = code.id;
        if self.state.codes.contains(&id) {
            return Err(Refusal::CodeExists(id));
        }
        self.state.codes.insert(id, Arc::new(code));
        self.events.push(Event::CodeStored(id));
        Ok(id)
    }

    pub fn claim_value(&mut self, user: ActorId, id: MessageId) -> Result<(), Refusal> {
        let mail = self.read_mail(user, id, ReadReason::Claimed)?.ok_or(Refusal::NoMail(id))?;
        if self.state.is_active(mail.message.source()) {
            self.acknowledge_mail(&mail)?;
        }
        Ok(())
    }

    /// Returns the message's id and where it goes.
    pub fn post(&mut self, letter: &Letter) -> Result<(MessageId, ActorId), Refusal> {
        if letter.gas_limit > MAX_GAS {
            return Err(Refusal::GasLimitTooHigh(letter.gas_limit));
        }
        let payload =
            Payload::try_from(letter.payload.clone()).map_err(|_| Refusal::PayloadTooLarge)?;
        let id = match letter.to {
            Recipient::ReplyTo(question) => MessageId::generate_reply(question),
            _ => self.next_id(letter.from),
        };
        self.lineage = Lineage { origin: id, parent: None };
        let (to, entry) = match &letter.to {
            Recipient::Actor(user) if self.is_user(*user) => {
                self.transfer(letter.from, *user, letter.value, letter.keep_alive)?;
                self.announce(
                    UserMessage::new(id, letter.from, *user, payload, letter.value, None),
                    None,
                );
                return Ok((id, *user));
            }
            Recipient::Actor(program) => (*program, Entry::Handle),
            Recipient::Create { code_id, salt } => {
                (self.create(letter, id, *code_id, salt)?, Entry::Init)
            }
            Recipient::Upload { code, salt } => {
                let code_id = CodeId::generate(code);
                if !self.state.codes.contains(&code_id) {
                    self.upload_code(code)?;
                }
                (self.create(letter, id, code_id, salt)?, Entry::Init)
            }
            Recipient::ReplyTo(question) => {
                let mail = self.read_mail(letter.from, *question, ReadReason::Replied)?;
                (mail.ok_or(Refusal::NoMail(*question))?.message.source(), Entry::Reply(*question))
            }
        };
        if !self.state.is_active(to) {
            return Err(Refusal::InactiveProgram(to));
        }
        self.pay_for(letter, id)?;
        let (kind, details) = match entry {
            Entry::Init => (DispatchKind::Init, None),
            Entry::Reply(question) => {
                let code = ReplyCode::Success(SuccessReplyReason::Manual);
                (DispatchKind::Reply, Some(ReplyDetails::new(question, code).into()))
            }
            _ => (DispatchKind::Handle, None),
        };
        let message = StoredMessage::new(id, letter.from, to, payload, letter.value, details);
        self.enqueue(StoredDispatch::new(kind, message, None));
        self.events.push(Event::Queued { id, source: letter.from, destination: to, entry });
        Ok((id, to))
    }

    /// The count runs on from block to block, as in gtest, where Vara starts it again. So a program
    /// that a program creates has the same address here as there.
    fn next_id(&mut self, from: ActorId) -> MessageId {
        self.state.letters += 1;
        MessageId::generate_from_user(self.block_after(1), from, self.state.letters.into())
    }

    fn create(
        &mut self,
        letter: &Letter,
        init: MessageId,
        code: CodeId,
        salt: &[u8],
    ) -> Result<ActorId, Refusal> {
        if !self.state.codes.contains(&code) {
            return Err(Refusal::NoCode(code));
        }
        let id = ActorId::generate_from_user(code, salt);
        if self.state.is_actor(id) {
            return Err(Refusal::ProgramExists(id));
        }
        self.create_program((letter.from, letter.keep_alive), id, code, init, self.block_after(1))?;
        Ok(id)
    }

    fn pay_for(&mut self, letter: &Letter, id: MessageId) -> Result<(), Refusal> {
        // A reply that the program has set gas aside for runs on that alone.
        let gas = if self.state.gas.has_deposit(id) { 0 } else { letter.gas_limit };
        let payer = letter.sponsor.unwrap_or(letter.from);
        for (account, value) in [(letter.from, letter.value), (payer, rules::price(gas))] {
            let keep = self.minimum(account, letter.keep_alive);
            self.state.funds.hold(account, value, keep)?;
        }
        Ok(self.state.gas.create(payer, id, gas)?)
    }
}
