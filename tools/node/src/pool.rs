//! Transactions that wait for a block, or for an earlier nonce.

use crate::{invalid::Invalid, transaction::Transaction};
use gearkit_chain::ActorId;
use gsdk::ext::subxt::utils::H256;
use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};
use tokio::sync::oneshot;

const MAX_TRANSACTIONS: usize = 8_192;
const MAX_BYTES: usize = 64 << 20;
/// How long a transaction waits for the nonces before it.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pending {
    pub transaction: Transaction,
    /// Gets the hash of its block, or is dropped with it.
    pub included: oneshot::Sender<H256>,
    arrival: u64,
    since: Instant,
}

#[derive(Default)]
pub struct Pool {
    waiting: BTreeMap<(ActorId, u32), Pending>,
    arrivals: u64,
    bytes: usize,
}

impl Pool {
    pub fn has_room(&self, count: usize, bytes: usize) -> bool {
        self.waiting.len() + count <= MAX_TRANSACTIONS && self.bytes + bytes <= MAX_BYTES
    }

    pub fn transactions(&self) -> impl Iterator<Item = &Transaction> {
        self.waiting.values().map(|pending| &pending.transaction)
    }

    pub fn add(&mut self, transaction: Transaction) -> Result<oneshot::Receiver<H256>, Invalid> {
        let key = (transaction.signer, transaction.nonce);
        if self.waiting.contains_key(&key) {
            return Err(Invalid::NonceTaken);
        }
        if !self.has_room(1, transaction.bytes.len()) {
            return Err(Invalid::PoolFull);
        }
        let (included, receiver) = oneshot::channel();
        self.bytes += transaction.bytes.len();
        self.arrivals += 1;
        self.waiting.insert(
            key,
            Pending { transaction, included, arrival: self.arrivals, since: Instant::now() },
        );
        Ok(receiver)
    }

    /// The first nonce from `nonce` on that `signer` has not used here.
    pub fn next_nonce(&self, signer: ActorId, nonce: u32) -> u32 {
        (nonce..).find(|nonce| !self.waiting.contains_key(&(signer, *nonce))).unwrap_or(nonce)
    }

    pub fn take(&mut self, signer: ActorId, nonce: u32) -> Option<Pending> {
        let pending = self.waiting.remove(&(signer, nonce))?;
        self.bytes -= pending.transaction.bytes.len();
        Some(pending)
    }

    /// Takes all whose turn has come, in order of arrival but for each signer by nonce.
    pub fn take_ready(&mut self, nonce_of: impl Fn(ActorId) -> u32) -> Vec<Pending> {
        let mut arrivals: Vec<_> =
            self.waiting.iter().map(|((signer, _), pending)| (pending.arrival, *signer)).collect();
        arrivals.sort_unstable();
        let mut nonces = BTreeMap::new();
        let next_of = |(_, signer)| {
            let nonce = nonces.entry(signer).or_insert_with(|| nonce_of(signer));
            let pending = self.take(signer, *nonce)?;
            *nonce += 1;
            Some(pending)
        };
        arrivals.into_iter().filter_map(next_of).collect()
    }

    /// Drops those that have waited too long for an earlier nonce.
    pub fn drop_stranded(&mut self, nonce_of: impl Fn(ActorId) -> u32) {
        let old = self.waiting.iter().filter(|(_, pending)| pending.since.elapsed() > PATIENCE);
        let stranded =
            |(signer, nonce): &(ActorId, u32)| self.next_nonce(*signer, nonce_of(*signer)) < *nonce;
        for (signer, nonce) in old.map(|(key, _)| *key).filter(stranded).collect::<Vec<_>>() {
            self.take(signer, nonce);
        }
    }
}
