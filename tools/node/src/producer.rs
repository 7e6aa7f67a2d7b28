//! Making blocks.

use crate::{
    block::{Block, Change, Record},
    events::{self, Events},
    invalid::Invalid,
    ledger::{Ledger, sealing::Contents},
    pool::{Pending, Pool},
    publisher::Publisher,
    recent::Recent,
    transaction::Transaction,
};
use anyhow::{Context, Result, ensure};
use gearkit_chain::{
    ActorId,
    engine::{
        self, Engine, Item, Refusal,
        builtins::{ETH_BRIDGE, GTEST_ETH_BRIDGE},
    },
};
use gearkit_codec::printable;
use gsdk::ext::subxt::utils::H256;
use std::{collections::HashMap, sync::Arc};
use tokio::sync::oneshot;

const MAX_SNAPSHOTS: usize = 10_000;
/// Each inherent has one.
const EVENTS_OF_QUIET_BLOCK: usize = 2;

static PROGRAMS: Item<(), ()> = Item::new("GearProgram", "ProgramStorage");

pub struct Producer {
    chain: Engine,
    /// The last block, which clients may not see yet.
    pub tip: Arc<Block>,
    pub publisher: Publisher,
    pub recent: Recent,
    snapshots: Vec<Engine>,
    /// The id of the first. It follows the chain, so an id from before a restart names no other state.
    first_snapshot: usize,
    pool: Pool,
    /// Whether blocks come from a timer, and not from each extrinsic.
    timed: bool,
    fees: bool,
    /// Why the last block that nobody asked for could not be made.
    stalled_by: Option<Refusal>,
}

/// A transaction that the pool has taken.
pub struct Admitted {
    /// Whether it waits for an earlier nonce.
    pub is_early: bool,
    pub included: oneshot::Receiver<H256>,
}

/// The nonce of a signer in the pool, whose account has been read before, so that this cannot fail.
fn nonce_in(chain: &Engine, signer: ActorId) -> u32 {
    chain.state().account(signer).nonce
}

impl Producer {
    pub fn new(publisher: Publisher, timed: bool, fees: bool) -> Self {
        let tip = publisher.head.borrow().clone();
        let mut chain = tip.chain.clone().expect("the last block has its state");
        chain.storage_mut().take_written();
        let (recent, snapshots, pool) = Default::default();
        let first_snapshot = tip.number() as usize * MAX_SNAPSHOTS;
        Self {
            chain,
            tip,
            publisher,
            recent,
            snapshots,
            first_snapshot,
            pool,
            timed,
            fees,
            stalled_by: None,
        }
    }

    /// Messages that did not fit in one block must not wait for the next extrinsic.
    pub fn has_backlog(&self) -> bool {
        let queued = || self.chain.read(|state| state.queue_len()).unwrap_or(0);
        !self.timed && self.stalled_by.is_none() && queued() > 0
    }

    pub fn next_nonce(&self, account: ActorId) -> Result<u32, Refusal> {
        Ok(self.pool.next_nonce(account, self.chain.read(|state| state.account(account).nonce)?))
    }

    /// The extrinsics that wait only for the timer.
    pub fn pending(&self) -> Vec<Vec<u8>> {
        let is_ready =
            |one: &&Transaction| self.next_nonce(one.signer).is_ok_and(|next| one.nonce < next);
        self.pool.transactions().filter(is_ready).map(|one| one.bytes.clone()).collect()
    }

    pub fn drop_stranded(&mut self) {
        self.pool.drop_stranded(|signer| nonce_in(&self.chain, signer));
    }

    fn check(&self, transaction: &Transaction) -> Result<(), Invalid> {
        let (number, fees) = (self.tip.number().saturating_add(1), self.fees);
        let check = |chain: &mut Engine| Ledger::new(chain, number, fees).check(transaction);
        self.chain.clone().attempt(check)?.map(drop)
    }

    pub fn submit(&mut self, transaction: Transaction) -> Result<Admitted, Invalid> {
        self.check(&transaction)?;
        let (signer, nonce) = (transaction.signer, transaction.nonce);
        let is_early = nonce > self.next_nonce(signer)?;
        let included = self.pool.add(transaction)?;
        while !self.timed
            && let Some(pending) = self.pool.take(signer, nonce_in(&self.chain, signer))
        {
            let is_own = pending.transaction.nonce == nonce;
            match self.seal(vec![pending], |_| Ok(())) {
                Err(refusal) if is_own => return Err(refusal.into()),
                Err(refusal) => self.stall(refusal),
                Ok(_) => {}
            }
        }
        Ok(Admitted { is_early, included })
    }

    /// Makes a block of these transactions at once, or refuses them all.
    pub fn submit_block(&mut self, transactions: Vec<Transaction>) -> Result<H256, Invalid> {
        let mut nonces = HashMap::new();
        for transaction in &transactions {
            self.check(transaction)?;
            let first = self.next_nonce(transaction.signer)?;
            let nonce = nonces.entry(transaction.signer).or_insert(first);
            if transaction.nonce > *nonce {
                return Err(Invalid::NonceGap);
            }
            if transaction.nonce < *nonce
                || self.pool.next_nonce(transaction.signer, *nonce) != *nonce
            {
                return Err(Invalid::NonceTaken);
            }
            *nonce += 1;
        }
        let bytes = transactions.iter().map(|one| one.bytes.len()).sum();
        if !self.pool.has_room(transactions.len(), bytes) {
            return Err(Invalid::PoolFull);
        }
        for transaction in transactions {
            self.pool.add(transaction)?;
        }
        Ok(self.seal_ready()?)
    }

    /// Makes a block that no client waits for.
    pub fn tick(&mut self) {
        if let Err(refusal) = self.seal_ready() {
            self.stall(refusal);
        }
    }

    fn stall(&mut self, refusal: Refusal) {
        if self.stalled_by.as_ref() != Some(&refusal) {
            eprintln!("warning: no block was made, and its extrinsics are dropped: {refusal}");
        }
        self.stalled_by = Some(refusal);
    }

    /// Makes a block of all the transactions whose turn has come.
    pub fn seal_ready(&mut self) -> Result<H256, Refusal> {
        let ready = self.pool.take_ready(|signer| nonce_in(&self.chain, signer));
        self.seal(ready, |_| Ok(()))
    }

    /// Makes a block that starts with `prepare`. If that fails, the transactions are dropped.
    pub fn seal(
        &mut self,
        pending: Vec<Pending>,
        prepare: impl FnOnce(&mut Ledger) -> Result<(), Refusal>,
    ) -> Result<H256, Refusal> {
        let (number, fees, mut chain) = (self.next_number()?, self.fees, self.chain.clone());
        let Contents { events, included, work } = chain.attempt(|chain| {
            let mut ledger = Ledger::new(chain, number, fees);
            prepare(&mut ledger)?;
            ledger.seal(pending.iter().map(|pending| &pending.transaction))
        })??;
        print_output(&work);
        work.executions.into_iter().for_each(|execution| self.recent.push(number, execution));
        let (bodies, watchers): (_, Vec<_>) = (pending.into_iter().zip(included))
            .filter(|(_, is_in)| *is_in)
            .map(|(pending, _)| (pending.transaction.bytes, pending.included))
            .unzip();
        let written = chain.storage_mut().take_written();
        let hash = self.append(chain, number, &written, bodies, &events);
        watchers.into_iter().for_each(|watcher| self.publisher.answer(watcher, hash));
        Ok(hash)
    }

    fn next_number(&self) -> Result<u32, Refusal> {
        self.tip.number().checked_add(1).ok_or(Refusal::EndOfTime)
    }

    /// Adds a block that leaves `chain`, which differs from the last at most in the `written` keys.
    fn append(
        &mut self,
        chain: Engine,
        number: u32,
        written: &[Vec<u8>],
        signed: Vec<Vec<u8>>,
        events: &Events,
    ) -> H256 {
        let (old, new) = (self.chain.state().storage(), chain.state().storage());
        let change = |key: &Vec<u8>| {
            let (before, after) = (old.slot(key), new.slot(key));
            (before != after).then(|| Change { key: key.clone(), before, after })
        };
        let changes: Vec<_> = written.iter().filter_map(change).collect();
        let is_quiet = changes.is_empty() && events.len() == EVENTS_OF_QUIET_BLOCK;
        let place = (self.tip.hash, number, self.tip.header.state_root);
        let record = Record::new(place, chain.state(), signed, events, is_quiet);
        let mut block = Block::new(record, Some(chain.clone()), &changes);
        let program = |key: &Vec<u8>| ActorId::try_from(key.strip_prefix(PROGRAMS.prefix())?).ok();
        block.programs = written.iter().filter_map(program).collect();
        (self.chain, self.tip, self.stalled_by) = (chain, Arc::new(block), None);
        self.publisher.add((self.tip.clone(), changes));
        self.tip.hash
    }

    pub fn snapshot(&mut self) -> Result<usize> {
        ensure!(
            self.snapshots.len() < MAX_SNAPSHOTS,
            "this node keeps {MAX_SNAPSHOTS} snapshots at most"
        );
        self.snapshots.push(self.chain.clone());
        Ok(self.first_snapshot + self.snapshots.len() - 1)
    }

    /// Clients take a final block for final, so none is taken back. A new one has the old state.
    pub fn revert(&mut self, snapshot: usize) -> Result<H256> {
        let index = snapshot.checked_sub(self.first_snapshot);
        let saved = index.and_then(|index| self.snapshots.get(index)).cloned();
        let saved = saved.with_context(|| format!("there is no snapshot {snapshot}"))?;
        let number = self.next_number()?;
        let written = saved.state().storage().differences(self.chain.state().storage());
        self.recent.clear();
        Ok(self.append(saved, number, &written, Vec::new(), &events::of_inherents()))
    }
}

fn print_output(work: &engine::Block) {
    for fault in &work.faults {
        eprintln!("warning: a message was dropped: {fault}");
    }
    for execution in &work.executions {
        for line in &execution.debug {
            eprintln!("debug {}: {}", execution.program, printable(line));
        }
        if execution.program == GTEST_ETH_BRIDGE {
            eprintln!(
                "warning: a message went to gtest's Ethereum builtin, which queues nothing; this node's is {}",
                *ETH_BRIDGE
            );
        }
    }
}
