//! The order of the search: the file itself, the branches around its messages, then random ones.

use super::{
    BuiltIn, Coverage, Finding,
    audit::{Depth, Played, Rule, Scrutiny},
    branches::{self, Plan},
    coverage::Reached,
    crew::{Crew, SetStage},
    finding::{Case, Kind},
    moves::Move,
    random::Breeder,
    stage::Stage,
};
use crate::{SECTIONS, Source, fields::Fields, secrets::without_keys};
use anyhow::{Context, Result};
use gearkit_chain::new_seed;
use rand::{SeedableRng, rngs::StdRng, seq::index};
use std::{
    collections::HashSet,
    sync::Arc,
    time::{Duration, Instant, UNIX_EPOCH},
};

/// The branches that are played side by side. Only earlier batches shape a later one, so a seed gives
/// the same search on any number of threads.
const BATCH: usize = 64;
/// After so many, the search stops.
const MAX_FINDINGS: usize = 20;
const DAY_MS: u64 = 86_400_000;

/// How long random sequences are played.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Budget {
    Runs(usize),
    Time(Duration),
}

/// How to search.
pub struct Options {
    /// Without one, the file's own or a new one is taken.
    pub seed: Option<u64>,
    /// For the random sequences.
    pub budget: Budget,
    /// Play only a sample of this many of the branches around the file's messages.
    pub max_branches: Option<usize>,
    /// The built-in rules to leave out, besides those of the file's `check_without`.
    pub without: Vec<BuiltIn>,
}

/// What a search tells while it runs.
pub enum News<'a> {
    /// It has played another batch.
    Progress(&'a Coverage),
    /// It has found something new.
    Found(Finding),
}

/// A search that is ready to start.
pub struct Search {
    stage: Stage,
    crew: Crew,
    options: Options,
    coverage: Coverage,
    reached: Reached,
    /// The kinds of breach that have been shrunk, and those that they shrank to.
    shrunk: HashSet<Kind>,
    reported: HashSet<Kind>,
}

type Listener<'a> = &'a mut dyn FnMut(News) -> Result<()>;

impl Search {
    /// Plays the file once. Each thread calls `source` for a copy of its own.
    pub fn new(
        source: impl Fn() -> Result<Source> + Send + Sync + 'static,
        options: Options,
    ) -> Result<Self> {
        let first = source()?;
        let (seed, time) = first.embedded()?;
        let seed = options.seed.or(seed).unwrap_or_else(new_seed);
        let now = UNIX_EPOCH.elapsed()?.as_millis() as u64;
        let time = time.unwrap_or(now - now % DAY_MS);
        let mut without = switched_off(&first).context("check_without").map_err(without_keys)?;
        without.extend(
            options.without.iter().filter(|rule| !without.contains(rule)).collect::<Vec<_>>(),
        );

        let stage = Stage::new(first, seed, time)?;
        let set_stage: SetStage = Arc::new(move || Stage::new(source()?, seed, time));
        let crew = Crew::start(&set_stage, &without);
        let invariants = stage.workflow.invariants.len();
        let coverage = Coverage { without, invariants, ..Coverage::default() };
        let (reached, shrunk, reported) = (Reached::new(), HashSet::new(), HashSet::new());
        Ok(Self { stage, crew, options, coverage, reached, shrunk, reported })
    }

    /// The number that repeats this search.
    pub fn seed(&self) -> u64 {
        self.stage.seed
    }

    /// Searches, and tells `listener` what it finds.
    pub fn run(mut self, mut listener: impl FnMut(News) -> Result<()>) -> Result<Coverage> {
        let Plan { branches, varieties } = branches::plan(&self.stage)?;
        let mut random = StdRng::seed_from_u64(self.seed());
        let count = self.options.max_branches.unwrap_or(usize::MAX).min(branches.len());
        let mut chosen = index::sample(&mut random, branches.len(), count).into_vec();
        chosen.sort_unstable();
        let mut breeder = Breeder::new(random, &self.stage, varieties);
        self.coverage.planned = branches.len();

        let lines = self.stage.lines.iter();
        let own = lines.flat_map(|line| (1..=line.len()).map(|end| line[..end].to_vec()));
        let own: Vec<_> = own.collect();
        for (moves, played) in own.iter().zip(self.crew.play(&own, Depth::Estimate)?) {
            self.reached.add(&played);
            self.report(moves, played, &mut listener)?;
        }
        for batch in chosen.chunks(BATCH) {
            if self.has_enough() {
                break;
            }
            let batch: Vec<_> = batch.iter().map(|it| branches[*it].moves(&self.stage)).collect();
            self.coverage.branches += batch.len();
            self.play(batch, &mut breeder, &mut listener)?;
        }
        let started = Instant::now();
        while let count @ 1.. = self.next_runs(started) {
            let batch = (0..count).map(|_| breeder.breed(&self.stage)).collect();
            self.coverage.runs += count;
            self.play(batch, &mut breeder, &mut listener)?;
        }
        Ok(Coverage { programs: self.reached.programs(&self.stage), ..self.coverage })
    }

    fn has_enough(&self) -> bool {
        self.reported.len() >= MAX_FINDINGS
    }

    fn next_runs(&self, started: Instant) -> usize {
        match self.options.budget {
            _ if self.has_enough() => 0,
            Budget::Runs(runs) => (runs - self.coverage.runs).min(BATCH),
            Budget::Time(time) if started.elapsed() < time => BATCH,
            Budget::Time(_) => 0,
        }
    }

    /// A branch that reaches something new is kept, and the moves that did so are estimated.
    fn play(&mut self, batch: Vec<Vec<Move>>, breeder: &mut Breeder, to: Listener) -> Result<()> {
        let mut to_estimate = Vec::new();
        for (played, moves) in self.crew.play(&batch, Depth::Quick)?.into_iter().zip(batch) {
            let new = self.reached.add(&played);
            let is_kept = !new.is_empty() && played.breaches.is_empty();
            let estimable = new.iter().filter(|at| played.taken.contains(at));
            to_estimate.extend(estimable.map(|at| moves[..=*at].to_vec()));
            self.report(&moves, played, to)?;
            if is_kept {
                breeder.keep(moves);
            }
        }
        if !self.coverage.without.contains(&BuiltIn::Estimate) {
            let estimated = self.crew.play(&to_estimate, Depth::EstimateAlone)?;
            for (played, moves) in estimated.into_iter().zip(&to_estimate) {
                self.report(moves, played, to)?;
            }
        }
        to(News::Progress(&self.coverage))
    }

    fn report(&mut self, moves: &[Move], played: Played, to: Listener) -> Result<()> {
        for breach in played.breaches {
            let depth = match breach.rule {
                Rule::BuiltIn(BuiltIn::Estimate) => Depth::EstimateAlone,
                _ => Depth::Invariants,
            };
            let case = Case::new(moves, breach);
            if self.has_enough() || !self.shrunk.insert(case.kind(&self.stage)) {
                continue;
            }
            let scrutiny = Scrutiny { without: &self.coverage.without, depth };
            let case = case.shrink(&self.stage, scrutiny)?;
            if self.reported.insert(case.kind(&self.stage)) {
                to(News::Found(case.finding(&self.stage)?))?;
            }
        }
        Ok(())
    }
}

fn switched_off(source: &Source) -> Result<Vec<BuiltIn>> {
    let Some(list) = Fields::of(&source.root, &SECTIONS)?.get("check_without") else {
        return Ok(Vec::new());
    };
    let rule = |node: &gearkit_codec::Node| {
        node.text("a rule's switch").and_then(BuiltIn::parse).map_err(|it| it.on_line(node.line))
    };
    Ok(list.items("a list of built-in rules")?.iter().map(rule).collect::<Result<_, _>>()?)
}
