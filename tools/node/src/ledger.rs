//! The embedded chain, with the nonces, storage and events that Vara would have beside it.

pub mod bridge;
mod execution;
mod mailbox;
mod sponsors;
mod vouchers;

use crate::{
    calls::{Failed, Letter, Recipient},
    events,
    runtime::{
        same_id,
        types::{
            gear_common::event::{MessageEntry, ProgramChangeKind},
            gear_core::program::Program,
            pallet_gear::pallet::Error as GearError,
            sp_runtime::TokenError,
            vara_runtime::RuntimeEvent,
        },
    },
    storage::{self, NEVER, Storage},
};
use anyhow::{Context, Result, anyhow};
use gearkit_chain::{
    Account, ActorId, Chain, Embedded, MessageId, Refusal, Target, VARA, code_id, program_id, wasm,
};
use gsdk::ext::gear_core::program::ProgramState;
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Ledger {
    pub chain: Embedded,
    pub storage: Storage,
    pub nonces: HashMap<ActorId, u32>,
    /// What has happened since these were last taken.
    pub events: Vec<RuntimeEvent>,
    /// The users' messages whose end has not been reported.
    unfinished: HashSet<MessageId>,
    /// Each message in a mailbox, by the block at which it expires.
    mail: BTreeSet<(u32, ActorId, MessageId)>,
    sponsored: sponsors::Sponsored,
}

impl Ledger {
    pub fn with_accounts(secrets: &[&str]) -> Result<Self> {
        let mut ledger = Self::default();
        for secret in secrets {
            ledger.chain.open_account(Account::from_secret(secret)?.address())?;
        }
        Ok(ledger)
    }

    pub fn balance(&self, account: ActorId) -> u128 {
        self.chain.system().balance_of(account)
    }

    pub fn nonce(&self, account: ActorId) -> u32 {
        self.nonces.get(&account).copied().unwrap_or(0)
    }

    /// The value under a storage key that does not belong to one block.
    pub fn read(&self, key: &[u8]) -> Option<Vec<u8>> {
        let Some(account) = storage::account_in(key) else { return self.storage.get(key) };
        let (nonce, free) = (self.nonce(account), self.balance(account));
        (nonce > 0 || free > 0).then(|| storage::account(nonce, free))
    }

    /// Its errors have the words that @gear-js/api looks for.
    pub fn metahash(&self, id: ActorId) -> Result<[u8; 32]> {
        let Some(Program::Active(program)) = self.storage.program(id) else {
            return Err(anyhow!("Program not found"));
        };
        let code = self.storage.code(same_id(program.code_id));
        let code =
            code.context("this node does not know the code of a program that a program created")?;
        wasm::metahash(&code)?.context("unreachable: the program exports no metahash")
    }

    pub fn send(&mut self, from: ActorId, letter: &Letter) -> Result<MessageId, Failed> {
        let (id, to, entry) = match &letter.to {
            Recipient::Program(to) => (
                self.chain.queue(from, &letter.message(Target::Program(*to)))?,
                *to,
                MessageEntry::Handle,
            ),
            Recipient::Upload { code, salt } => self.create(from, code, salt, letter)?,
            Recipient::Create { code_id, salt } => {
                let missing = || {
                    Failed::gear(
                        GearError::CodeDoesntExist,
                        format!("no code has the hash {code_id}"),
                    )
                };
                self.create(from, &self.storage.code(*code_id).ok_or_else(missing)?, salt, letter)?
            }
            Recipient::ReplyTo(question) => self.reply(from, *question, letter)?,
        };
        bridge::note_sender(id, from, to);
        self.unfinished.insert(id);
        self.note_sender(from, id);
        self.events.push(events::queued(id, from, to, entry));
        Ok(id)
    }

    fn create(
        &mut self,
        from: ActorId,
        code: &[u8],
        salt: &[u8],
        letter: &Letter,
    ) -> Result<(MessageId, ActorId, MessageEntry), Failed> {
        let id = self
            .chain
            .queue(from, &letter.message(Target::New { code: code.into(), salt: salt.into() }))?;
        let hash = code_id(code);
        if self.storage.code(hash).is_none() {
            self.list_code(code)?;
        }
        let (address, state) =
            (program_id(code, salt), ProgramState::Uninitialized { message_id: same_id(id) });
        self.storage.set_program(address, &storage::active(hash, state));
        self.events.push(events::program_changed(
            address,
            ProgramChangeKind::ProgramSet { expiration: NEVER },
        ));
        Ok((id, address, MessageEntry::Init))
    }

    pub fn upload_code(&mut self, code: &[u8]) -> Result<(), Failed> {
        if self.storage.code(code_id(code)).is_some() {
            return Err(Failed::gear(GearError::CodeAlreadyExists, "the code is stored already"));
        }
        self.list_code(code)?;
        self.chain.system().submit_code(code);
        Ok(())
    }

    fn list_code(&mut self, code: &[u8]) -> Result<(), Refusal> {
        let metadata = wasm::program_metadata(code)
            .map_err(|error| Refusal::InvalidCode(error.to_string()))?;
        let hash = code_id(code);
        self.storage.set_code(hash, code, metadata);
        self.events.push(events::code_stored(hash));
        Ok(())
    }

    pub fn transfer(
        &mut self,
        from: ActorId,
        to: ActorId,
        value: Option<u128>,
        keep_alive: bool,
    ) -> Result<(), Failed> {
        let held = self.balance(from);
        let spendable = held.saturating_sub(if keep_alive { VARA } else { 0 });
        let value = value.unwrap_or(spendable);
        if value > spendable {
            let error =
                if value > held { TokenError::FundsUnavailable } else { TokenError::NotExpendable };
            return Err(Failed::token(error));
        }
        if value == 0 || from == to {
            return Ok(());
        }
        if self.balance(to) + value < VARA {
            return Err(Failed::token(TokenError::BelowMinimum));
        }
        self.chain.system().transfer(from, to, value, keep_alive);
        self.events.push(events::transfer(from, to, value));
        Ok(())
    }
}
