//! The thread that makes the blocks, and the way to it.

use crate::{block::Block, history::History, producer::Producer};
use anyhow::{Context, Result};
use std::{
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
/// Checking a code goes as deep as its blocks nest.
pub const STACK_BYTES: usize = 16 << 20;
const TIDY_EVERY: Duration = Duration::from_secs(5);

type Job = Box<dyn FnOnce(&mut Producer) + Send>;

/// What the RPC handlers hold.
#[derive(Clone)]
pub struct Handle {
    jobs: mpsc::Sender<Job>,
    pub history: Arc<RwLock<History>>,
    pub head: watch::Receiver<Arc<Block>>,
    pub timed: bool,
}

/// Ends only if a block cannot be saved, or no handle is left.
fn work(mut producer: Producer, mut jobs: mpsc::Receiver<Job>) -> Result<()> {
    let run = |producer: &mut Producer, job: Job| {
        // The panic is printed, and the job's caller gets an error.
        let _ = catch_unwind(AssertUnwindSafe(|| job(producer)));
    };
    loop {
        if jobs.is_empty() && producer.has_backlog() {
            run(&mut producer, Box::new(Producer::tick));
        } else if let Some(job) = jobs.blocking_recv() {
            run(&mut producer, job);
        } else {
            return Ok(());
        }
        // Those that came during the last write share the next.
        for _ in 0..QUEUED_JOBS {
            let next = producer.publisher.would_write().then(|| jobs.try_recv());
            let Some(Ok(job)) = next else { break };
            run(&mut producer, job);
        }
        producer.publisher.flush()?;
    }
}

impl Handle {
    /// Also returns what the thread ends with.
    pub fn start(
        producer: Producer,
        block_time: Option<Duration>,
    ) -> Result<(Self, oneshot::Receiver<Result<()>>)> {
        let ((jobs, inbox), (end, ended)) = (mpsc::channel(QUEUED_JOBS), oneshot::channel());
        let (history, head) =
            (producer.publisher.history.clone(), producer.publisher.head.subscribe());
        let handle = Self { jobs, history, head, timed: block_time.is_some() };
        let thread = thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn(move || drop(end.send(work(producer, inbox))))?;

        handle.repeat(TIDY_EVERY, Producer::drop_stranded);
        if let Some(period) = block_time {
            handle.repeat(period, Producer::tick);
        }
        Ok((handle, ended))
    }

    /// Runs `job` on that thread, after the jobs before it. It returns once its blocks can be seen.
    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(&mut Producer) -> T + Send + 'static,
    ) -> Result<T> {
        let (answer, answered) = oneshot::channel();
        let job = move |producer: &mut Producer| {
            let result = job(producer);
            producer.publisher.answer(answer, result);
        };
        self.jobs.send(Box::new(job)).await.ok().context("the chain has stopped")?;
        answered.await.ok().context("the request stopped the executor")
    }

    pub fn latest(&self) -> Arc<Block> {
        self.head.borrow().clone()
    }

    pub fn in_history<T>(&self, read: impl FnOnce(&History) -> T) -> T {
        read(&self.history.read().expect("no writer panics"))
    }

    fn repeat(&self, period: Duration, job: fn(&mut Producer)) {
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
