//! The thread that owns the chain and makes its blocks.

use crate::{
    ACCOUNTS,
    calls::{Call, VoucherCall},
    events,
    history::{Block, Events, History},
    ledger::Ledger,
    pool::{Pending, Pool},
    recent::Recent,
    runtime::types::frame_system::{EventRecord, Phase},
    transaction::{Invalid, Transaction},
};
use anyhow::{Context, Result, ensure};
use gearkit_chain::ActorId;
use gsdk::ext::subxt::utils::H256;
use std::{
    collections::HashMap,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, RwLock},
    thread,
    time::Duration,
};
use tokio::{
    sync::{mpsc, oneshot, watch},
    time::{Instant, MissedTickBehavior, interval_at},
};

const QUEUED_JOBS: usize = 64;
const STACK_BYTES: usize = 16 << 20;
const MAX_SNAPSHOTS: usize = 10_000;
const TIDY_EVERY: Duration = Duration::from_secs(5);

type Job = Box<dyn FnOnce(&mut Engine) + Send>;

pub struct Engine {
    pub ledger: Ledger,
    pub recent: Recent,
    snapshots: Vec<Ledger>,
    pool: Pool,
    history: Arc<RwLock<History>>,
    head: watch::Sender<Arc<Block>>,
    /// Whether blocks come from a timer, and not from each extrinsic.
    timed: bool,
}

/// A transaction that the pool has taken.
pub struct Admitted {
    /// Whether it waits for an earlier nonce.
    pub is_early: bool,
    pub included: oneshot::Receiver<H256>,
}

impl Engine {
    fn new(timed: bool, seed: u64) -> Result<Self> {
        let ledger = Ledger::new(seed, &ACCOUNTS)?;
        let time = (0, ledger.chain.state().timestamp());
        let genesis = Arc::new(Block::new(H256::zero(), 0, time, Vec::new(), &Vec::new()));
        let mut history = History::default();
        history.push(genesis.clone());
        Ok(Self {
            ledger,
            recent: Recent::default(),
            snapshots: Vec::new(),
            pool: Pool::default(),
            history: Arc::new(history.into()),
            head: watch::Sender::new(genesis),
            timed,
        })
    }

    fn work(&mut self, mut jobs: mpsc::Receiver<Job>) {
        loop {
            // Messages that did not fit in one block must not wait for the next extrinsic.
            let has_backlog = !self.timed && self.ledger.chain.state().queue_len() > 0;
            let job: Job = if has_backlog && jobs.is_empty() {
                Box::new(Self::tick)
            } else if let Some(job) = jobs.blocking_recv() {
                job
            } else {
                return;
            };
            // The panic is printed, and the job's caller gets an error.
            let _ = catch_unwind(AssertUnwindSafe(|| job(self)));
        }
    }

    pub fn next_nonce(&self, account: ActorId) -> u32 {
        self.pool.next_nonce(account, self.ledger.nonce(account))
    }

    fn check(&self, transaction: &Transaction) -> Result<(), Invalid> {
        let Transaction { signer, call, .. } = transaction;
        let is_prepaid = matches!(call, Call::Voucher(VoucherCall::Use(id, call)) if self.ledger.check_prepaid(*signer, *id, call).is_ok());
        if !is_prepaid && self.ledger.balance(*signer) == 0 {
            return Err(Invalid::Unfunded);
        }
        (transaction.nonce >= self.ledger.nonce(transaction.signer))
            .then_some(())
            .ok_or(Invalid::Stale)
    }

    pub fn submit(&mut self, transaction: Transaction) -> Result<Admitted, Invalid> {
        self.check(&transaction)?;
        let signer = transaction.signer;
        let is_early = transaction.nonce > self.next_nonce(signer);
        let included = self.pool.add(transaction)?;
        while !self.timed
            && let Some(pending) = self.pool.take(signer, self.ledger.nonce(signer))
        {
            self.seal(vec![pending]);
        }
        Ok(Admitted { is_early, included })
    }

    /// Makes a block of these transactions at once, or refuses them all.
    pub fn submit_block(&mut self, transactions: Vec<Transaction>) -> Result<H256, Invalid> {
        let mut nonces = HashMap::new();
        for transaction in &transactions {
            self.check(transaction)?;
            let nonce = nonces
                .entry(transaction.signer)
                .or_insert_with(|| self.next_nonce(transaction.signer));
            if transaction.nonce != *nonce
                || self.pool.next_nonce(transaction.signer, *nonce) != *nonce
            {
                return Err(if transaction.nonce > *nonce {
                    Invalid::NonceGap
                } else {
                    Invalid::NonceTaken
                });
            }
            *nonce += 1;
        }
        if !self
            .pool
            .has_room(transactions.len(), transactions.iter().map(|one| one.bytes.len()).sum())
        {
            return Err(Invalid::PoolFull);
        }
        for transaction in transactions {
            self.pool.add(transaction)?;
        }
        Ok(self.seal_ready())
    }

    /// Makes the next block.
    pub fn tick(&mut self) {
        self.seal_ready();
    }

    /// Makes a block of all the transactions whose turn has come.
    fn seal_ready(&mut self) -> H256 {
        let ready = self.pool.take_ready(|signer| self.ledger.nonce(signer));
        self.seal(ready)
    }

    fn seal(&mut self, pending: Vec<Pending>) -> H256 {
        let mut records = Events::new();
        let (mut bodies, mut watchers) = (Vec::new(), Vec::new());
        // Extrinsic 0 sets the time.
        for (index, Pending { transaction, included, .. }) in (1..).zip(pending) {
            self.ledger.set_nonce(transaction.signer, transaction.nonce + 1);
            let result = transaction.call.apply(&mut self.ledger, transaction.signer);
            self.ledger.events.push(events::extrinsic_end(result.map_err(|failed| failed.error)));
            self.record(&mut records, &Phase::ApplyExtrinsic(index));
            // Clients drop a block's events if they equal the last block's, as two equal transfers' would.
            records.last_mut().expect("the extrinsic has its end").topics.push(transaction.hash());
            bodies.push(transaction.bytes);
            watchers.push(included);
        }
        match self.ledger.run_block() {
            Ok(executions) => {
                executions.into_iter().for_each(|execution| self.recent.push(execution))
            }
            Err(refusal) => eprintln!("warning: a block ran no message: {refusal}"),
        }
        self.record(&mut records, &Phase::Finalization);
        let hash = self.publish(bodies, &records);
        for watcher in watchers {
            // A client may have stopped watching.
            let _ = watcher.send(hash);
        }
        hash
    }

    fn publish(&mut self, extrinsics: Vec<Vec<u8>>, events: &Events) -> H256 {
        self.ledger.height += 1;
        let (state, parent) = (self.ledger.chain.state(), self.head.borrow().hash);
        let time = (state.height(), state.timestamp());
        let block = Arc::new(Block::new(parent, self.ledger.height, time, extrinsics, events));
        self.history.write().expect("no writer panics").push(block.clone());
        self.head.send_replace(block.clone());
        block.hash
    }

    pub fn snapshot(&mut self) -> Result<usize> {
        ensure!(
            self.snapshots.len() < MAX_SNAPSHOTS,
            "this node keeps {MAX_SNAPSHOTS} snapshots at most"
        );
        self.snapshots.push(self.ledger.clone());
        Ok(self.snapshots.len() - 1)
    }

    /// Clients take a final block for final, so none is taken back. A new one has the old state.
    pub fn revert(&mut self, snapshot: usize) -> Result<()> {
        let saved = self
            .snapshots
            .get(snapshot)
            .with_context(|| format!("there is no snapshot {snapshot}"))?;
        let height = self.ledger.height;
        self.ledger = saved.clone();
        self.ledger.height = height;
        self.recent.clear();
        // A block with no event would pass for one in which the state did not change.
        let (phase, event) = (Phase::ApplyExtrinsic(0), events::extrinsic_end(Ok(())));
        self.publish(Vec::new(), &vec![EventRecord { phase, event, topics: Vec::new() }]);
        Ok(())
    }

    /// Makes a block in which the account has this balance.
    pub fn set_balance(&mut self, account: ActorId, balance: u128) -> Result<()> {
        self.ledger.chain.set_balance(account, balance)?;
        self.ledger.events.push(events::balance_set(account, balance));
        self.seal(Vec::new());
        Ok(())
    }

    /// Makes a block with this time.
    pub fn set_time(&mut self, timestamp: u64) -> Result<()> {
        self.ledger.chain.set_next_time(timestamp)?;
        self.seal(Vec::new());
        Ok(())
    }

    fn record(&mut self, records: &mut Events, phase: &Phase) {
        let record = |event| EventRecord { phase: phase.clone(), event, topics: Vec::new() };
        records.extend(self.ledger.events.drain(..).map(record));
    }
}

/// What the RPC handlers hold.
#[derive(Clone)]
pub struct Handle {
    jobs: mpsc::Sender<Job>,
    pub history: Arc<RwLock<History>>,
    pub head: watch::Receiver<Arc<Block>>,
    pub timed: bool,
}

impl Handle {
    pub fn start(block_time: Option<Duration>, seed: u64) -> Result<Self> {
        let (jobs, inbox) = mpsc::channel(QUEUED_JOBS);
        let mut engine = Engine::new(block_time.is_some(), seed)?;
        let (history, head) = (engine.history.clone(), engine.head.subscribe());
        let handle = Self { jobs, history, head, timed: engine.timed };
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || engine.work(inbox))?;

        handle.repeat(TIDY_EVERY, |engine| {
            engine.pool.drop_stranded(|signer| engine.ledger.nonce(signer))
        });
        if let Some(period) = block_time {
            handle.repeat(period, Engine::tick);
        }
        Ok(handle)
    }

    /// Runs `job` on the engine's thread, after the jobs before it.
    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(&mut Engine) -> T + Send + 'static,
    ) -> Result<T> {
        let (answer, answered) = oneshot::channel();
        let job = move |engine: &mut Engine| drop(answer.send(job(engine)));
        self.jobs.send(Box::new(job)).await.ok().context("the chain has stopped")?;
        answered.await.ok().context("the request stopped the executor")
    }

    pub fn latest(&self) -> Arc<Block> {
        self.head.borrow().clone()
    }

    pub fn in_history<T>(&self, read: impl FnOnce(&History) -> T) -> T {
        read(&self.history.read().expect("no writer panics"))
    }

    fn repeat(&self, period: Duration, job: fn(&mut Engine)) {
        let handle = self.clone();
        tokio::spawn(async move {
            let mut timer = interval_at(Instant::now() + period, period);
            timer.set_missed_tick_behavior(MissedTickBehavior::Delay);
            loop {
                timer.tick().await;
                // A job that panics has been reported, and the next may do better.
                let _ = handle.run(job).await;
            }
        });
    }
}
