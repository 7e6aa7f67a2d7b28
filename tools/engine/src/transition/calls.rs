//! What users can do: the calls of the Gear pallet.

use super::{Transition, bank::Purse};
use crate::{
    code::Code,
    error::Refusal,
    event::{Entry, Event, ReadReason},
    layout::{LETTERS, Lineage},
    letter::{Letter, Recipient},
    rules::{self, MAX_GAS},
};
use gear_core::{
    buffer::Payload,
    ids::prelude::{ActorIdExt, CodeIdExt, MessageIdExt},
    message::{DispatchKind, ReplyDetails, StoredDispatch, StoredMessage, UserMessage},
};
use gear_core_errors::{ReplyCode, SuccessReplyReason};
use gprimitives::{ActorId, CodeId, MessageId};

impl Transition {
    pub fn upload_code(&mut self, wasm: &[u8]) -> Result<CodeId, Refusal> {
        let code = Code::new(wasm)?;
        if self.state.has_code(code.id) {
            return Err(Refusal::CodeExists(code.id));
        }
        self.add_code(&code);
        Ok(code.id)
    }

    fn add_code(&mut self, code: &Code) {
        self.state.store_code(code);
        self.events.push(Event::CodeStored(code.id));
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
            Recipient::Actor(program) => (self.address(letter, id, *program)?, Entry::Handle),
            Recipient::Create { code_id, salt } => {
                if !self.state.has_code(*code_id) {
                    return Err(Refusal::NoCode(*code_id));
                }
                (self.create(letter, id, (*code_id, None), salt)?, Entry::Init)
            }
            Recipient::Upload { code, salt } => {
                let code_id = CodeId::generate(code);
                let new = (!self.state.has_code(code_id)).then(|| Code::new(code)).transpose()?;
                (self.create(letter, id, (code_id, new), salt)?, Entry::Init)
            }
            Recipient::ReplyTo(question) => {
                let mail = self.read_mail(letter.from, *question, ReadReason::Replied)?;
                let program = mail.ok_or(Refusal::NoMail(*question))?.message.source();
                (self.address(letter, id, program)?, Entry::Reply(*question))
            }
        };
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
        let count = LETTERS.get(&self.state.storage, ()).unwrap_or(0) + 1;
        LETTERS.set(&mut self.state.storage, (), &count);
        MessageId::generate_from_user(self.block_after(1), from, count.into())
    }

    /// Pays for a message to a program that exists.
    fn address(&mut self, letter: &Letter, id: MessageId, to: ActorId) -> Result<ActorId, Refusal> {
        if !self.state.is_active(to) {
            return Err(Refusal::InactiveProgram(to));
        }
        self.pay_in((letter.from, letter.keep_alive), Purse::Value, letter.value)?;
        self.buy_gas(letter, id)?;
        Ok(to)
    }

    /// Pays for an init, and makes its program.
    fn create(
        &mut self,
        letter: &Letter,
        init: MessageId,
        (code_id, new_code): (CodeId, Option<Code>),
        salt: &[u8],
    ) -> Result<ActorId, Refusal> {
        let (id, creator) =
            (ActorId::generate_from_user(code_id, salt), (letter.from, letter.keep_alive));
        if self.state.is_actor(id) {
            return Err(Refusal::ProgramExists(id));
        }
        self.buy_gas(letter, init)?;
        self.pay_in(creator, Purse::Value, letter.value)?;
        if let Some(code) = new_code {
            self.add_code(&code);
        }
        self.create_program(creator, id, code_id, init, self.block_after(1))?;
        Ok(id)
    }

    fn buy_gas(&mut self, letter: &Letter, id: MessageId) -> Result<(), Refusal> {
        // A reply that the program has set gas aside for runs on that alone.
        let gas = if self.state.has_deposit(id) { 0 } else { letter.gas_limit };
        let payer = letter.sponsor.unwrap_or(letter.from);
        self.pay_in((payer, letter.keep_alive), Purse::Gas, rules::price(gas))?;
        Ok(self.state.create_gas(payer, id, gas)?)
    }
}
