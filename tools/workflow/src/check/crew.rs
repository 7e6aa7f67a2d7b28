//! Threads that play branches, each on a stage of its own.

use super::{
    BuiltIn,
    audit::{Depth, Played, Scrutiny, play},
    moves::Move,
    stage::Stage,
};
use anyhow::{Context, Result, anyhow};
use gearkit_chain::engine::on_dedicated_thread;
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex, mpsc},
    thread,
};

/// Each thread plays the whole file before its first branch.
const MAX_THREADS: usize = 8;

pub type SetStage = Arc<dyn Fn() -> Result<Stage> + Send + Sync>;

struct Job {
    place: usize,
    moves: Vec<Move>,
    depth: Depth,
}

pub struct Crew {
    jobs: mpsc::Sender<Job>,
    results: mpsc::Receiver<(usize, Result<Played>)>,
}

impl Crew {
    /// The threads end when it is dropped.
    pub fn start(set_stage: &SetStage, without: &[BuiltIn]) -> Self {
        let ((jobs, inbox), (outbox, results)) = (mpsc::channel::<Job>(), mpsc::channel());
        let inbox = Arc::new(Mutex::new(inbox));
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS) {
            let (inbox, outbox) = (inbox.clone(), outbox.clone());
            let (set_stage, without) = (set_stage.clone(), without.to_vec());
            let serve = move || {
                let stage = set_stage();
                let next = || inbox.lock().ok()?.recv().ok();
                while let Some(Job { place, moves, depth }) = next() {
                    let work = AssertUnwindSafe(|| {
                        let stage = stage.as_ref().map_err(|error| anyhow!("{error:#}"))?;
                        play(stage, &moves, Scrutiny { without: &without, depth })
                    });
                    let played = catch_unwind(work).unwrap_or(Err(anyhow!("a branch panicked")));
                    // Nobody listens once the search has failed.
                    let _ = outbox.send((place, played));
                }
            };
            thread::spawn(|| on_dedicated_thread(serve));
        }
        Self { jobs, results }
    }

    /// What each branch showed, in their order whichever thread ends first.
    pub fn play(&self, branches: &[Vec<Move>], depth: Depth) -> Result<Vec<Played>> {
        const GONE: &str = "the threads have stopped";
        for (place, moves) in branches.iter().cloned().enumerate() {
            self.jobs.send(Job { place, moves, depth }).ok().context(GONE)?;
        }
        let results = branches.iter().map(|_| self.results.recv().context(GONE));
        let mut results = results.collect::<Result<Vec<_>>>()?;
        results.sort_by_key(|(place, _)| *place);
        results.into_iter().map(|(_, played)| played).collect()
    }
}
