//! Runs of one kind of call, and what is reported of them.

use gearkit_chain::{Local, engine::Engine};
use gearkit_testing::{ActorId, GtestSeeds, Request, World};
use parity_scale_codec::{Decode, Encode};
use rand::{Rng, SeedableRng, rngs::StdRng};
use std::fmt::Debug;

/// A fixed moment, in milliseconds since 1970.
const START: u64 = 1_800_000_000_000;

/// The engine, with the same dice in every run.
pub fn new_world() -> World {
    Local::from(Engine::new(START, GtestSeeds)).into()
}

/// The gas of each call of a run, in order.
#[derive(Default)]
pub struct Run(Vec<u64>);

impl Run {
    pub fn push(&mut self, gas: u64) {
        self.0.push(gas);
    }

    /// The median of the last 100 calls, and the worst of all so far.
    pub fn figures(&self) -> Figures {
        let mut last = self.0[self.0.len().saturating_sub(100)..].to_vec();
        last.sort_unstable();
        Figures { median: last[last.len() / 2], worst: self.0.iter().copied().max().unwrap_or(0) }
    }
}

#[derive(Clone, Copy, Encode, Decode)]
pub struct Figures {
    pub median: u64,
    pub worst: u64,
}

/// One line of the results.
#[derive(Encode, Decode)]
pub struct Row {
    pub call: String,
    pub size: u64,
    pub unit: String,
    pub figures: Figures,
    /// The median and the worst call that were aimed for, in millions.
    pub target: Option<(u64, u64)>,
}

impl Row {
    pub fn new(call: &str, size: usize, unit: &str, run: &Run) -> Self {
        Self {
            call: call.into(),
            size: size as u64,
            unit: unit.into(),
            figures: run.figures(),
            target: None,
        }
    }

    pub fn target(self, median: u64, worst: u64) -> Self {
        Self { target: Some((median, worst)), ..self }
    }

    pub fn misses_target(&self) -> bool {
        let Figures { median, worst } = self.figures;
        self.target
            .is_some_and(|target| median > target.0 * 1_000_000 || worst > target.1 * 1_000_000)
    }
}

/// The gas of a call that replies `Result`. A refusal is cheap, so measuring one would mislead.
#[track_caller]
pub fn gas_of<T: Decode, E: Decode + Debug>(request: Request<Result<T, E>>) -> u64 {
    let sent = request.run();
    sent.reply.expect("the call runs").map(|_| sent.gas).expect("the call succeeds")
}

/// The gas of a call that refuses by panicking.
#[track_caller]
pub fn gas_of_bare<R>(request: Request<R>) -> u64 {
    let sent = request.run_raw();
    sent.reply.map(|_| sent.gas).expect("the call succeeds")
}

/// The same random addresses in every run.
pub fn random_addresses() -> impl Iterator<Item = ActorId> {
    let mut rng = StdRng::seed_from_u64(1);
    std::iter::repeat_with(move || rng.r#gen::<[u8; 32]>().into())
}
