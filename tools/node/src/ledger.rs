//! The engine, with the nonces, storage and events that Vara would have beside it.

mod reporting;
mod vouchers;

use crate::{
    calls::{Failed, Letter, Recipient},
    runtime::types::{sp_runtime::TokenError, vara_runtime::RuntimeEvent},
    storage::{self, Storage},
};
use anyhow::{Context, Result, bail};
use gearkit_chain::{
    Account, ActorId, Chain, Local, MessageId, VARA,
    engine::{Engine, Execution, Program, Refusal},
    wasm,
};
use parity_scale_codec::Encode;
use rpds::RedBlackTreeMapSync;

/// A clone shares its contents, so it serves as a snapshot.
#[derive(Clone)]
pub struct Ledger {
    pub chain: Engine,
    pub storage: Storage,
    nonces: RedBlackTreeMapSync<ActorId, u32>,
    /// The number of the last block. After a revert, the engine's own is behind it.
    pub height: u32,
    /// What has happened since these were last taken.
    pub events: Vec<RuntimeEvent>,
}

impl Ledger {
    pub fn new(seed: u64, secrets: &[&str]) -> Result<Self> {
        let mut local = Local::new(seed);
        for secret in secrets {
            local.open_account(Account::from_secret(secret)?.address())?;
        }
        let (storage, nonces) = (Storage::default(), RedBlackTreeMapSync::new_sync());
        Ok(Self { chain: local.engine().clone(), storage, nonces, height: 0, events: Vec::new() })
    }

    /// A copy of the chain, to read programs' states from.
    pub fn reader(&self) -> Local {
        self.chain.clone().into()
    }

    pub fn balance(&self, account: ActorId) -> u128 {
        self.chain.state().balance(account)
    }

    pub fn nonce(&self, account: ActorId) -> u32 {
        self.nonces.get(&account).copied().unwrap_or(0)
    }

    pub fn set_nonce(&mut self, account: ActorId, nonce: u32) {
        self.nonces.insert_mut(account, nonce);
    }

    /// The value under a storage key that does not belong to one block.
    pub fn read(&self, key: &[u8]) -> Option<Vec<u8>> {
        if let Some(id) = storage::program_in(key) {
            return self.chain.state().program(id).map(Encode::encode);
        }
        let Some(account) = storage::account_in(key) else { return self.storage.get(key) };
        let (nonce, free) = (self.nonce(account), self.balance(account));
        (nonce > 0 || free > 0).then(|| storage::account(nonce, free))
    }

    /// Its errors have the words that @gear-js/api looks for.
    pub fn metahash(&self, id: ActorId) -> Result<[u8; 32]> {
        let state = self.chain.state();
        let Some(Program::Active(program)) = state.program(id) else { bail!("Program not found") };
        let code = state.code(program.code_id).ok_or(Refusal::NoCode(program.code_id))?;
        wasm::metahash(&code.original)?.context("unreachable: the program exports no metahash")
    }

    /// A `sponsor` pays for the gas.
    pub fn send(
        &mut self,
        from: ActorId,
        letter: &Letter,
        sponsor: Option<ActorId>,
    ) -> Result<(), Failed> {
        if let Recipient::Actor(to) = letter.to
            && !self.chain.state().is_actor(to)
        {
            return Err(Refusal::NoProgram(to).into());
        }
        let sent = self.chain.send(&letter.signed(from, sponsor))?;
        self.report(sent.events);
        Ok(())
    }

    pub fn upload_code(&mut self, code: &[u8]) -> Result<(), Failed> {
        let (_, events) = self.chain.upload_code(code)?;
        self.report(events);
        Ok(())
    }

    pub fn claim_value(&mut self, user: ActorId, id: MessageId) -> Result<(), Failed> {
        let events = self.chain.claim_value(user, id)?;
        self.report(events);
        Ok(())
    }

    /// With no `value`, all that can go.
    pub fn transfer(
        &mut self,
        from: ActorId,
        to: ActorId,
        value: Option<u128>,
        keep_alive: bool,
    ) -> Result<(), Failed> {
        let held = self.balance(from);
        let value = value.unwrap_or(held.saturating_sub(if keep_alive { VARA } else { 0 }));
        let events = self.chain.transfer(from, to, value, keep_alive).map_err(|refusal| {
            Failed::token(match refusal {
                Refusal::BelowMinimum(_) => TokenError::BelowMinimum,
                _ if value > held => TokenError::FundsUnavailable,
                _ => TokenError::NotExpendable,
            })
        })?;
        self.report(events);
        Ok(())
    }

    pub fn run_block(&mut self) -> Result<Vec<Execution>, Refusal> {
        let block = self.chain.run_block()?;
        self.report_block(&block);
        Ok(block.executions)
    }
}
