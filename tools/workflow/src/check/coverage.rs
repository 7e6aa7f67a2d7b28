//! What a search has reached, in memory that does not grow.

use super::{
    BuiltIn,
    audit::Played,
    moves::Move,
    stage::{Fate, Stage},
};
use gearkit_codec::Slot;
use std::{
    collections::{BTreeMap, BTreeSet},
    mem,
};

const MARKS: usize = 1 << 20;
const MAX_FATES: usize = 64;

/// What was tried, and what was not.
#[derive(Default)]
pub struct Coverage {
    /// The branches that were played around the file's messages.
    pub branches: usize,
    /// How many of those there are.
    pub planned: usize,
    /// The random sequences that were played.
    pub runs: usize,
    /// The programs with metadata, and those that got a message.
    pub programs: Vec<ProgramCoverage>,
    /// The built-in rules that were switched off.
    pub without: Vec<BuiltIn>,
    /// How many invariants the file states.
    pub invariants: usize,
}

/// The same for one program.
pub struct ProgramCoverage {
    /// As the file has it.
    pub name: String,
    /// Each action that was sent, and how many kinds of reply it got.
    pub tried: Vec<(String, usize)>,
    /// The actions that the file never sends.
    pub untried: Vec<String>,
}

pub struct Reached {
    marks: Vec<bool>,
    fates: BTreeMap<usize, BTreeSet<Fate>>,
}

impl Reached {
    pub fn new() -> Self {
        Self { marks: vec![false; MARKS], fates: BTreeMap::new() }
    }

    /// Gives the moves of the branch that reached something new.
    pub fn add(&mut self, played: &Played) -> BTreeSet<usize> {
        for (step, fate) in &played.fates {
            let fates = self.fates.entry(*step).or_default();
            if fates.len() < MAX_FATES {
                fates.insert(fate.clone());
            }
        }
        let mut is_new = |mark: u64| !mem::replace(&mut self.marks[mark as usize % MARKS], true);
        played.marks.iter().filter(|(_, mark)| is_new(*mark)).map(|(at, _)| *at).collect()
    }

    pub fn programs(&self, stage: &Stage) -> Vec<ProgramCoverage> {
        let shots: Vec<_> = stage.lines.iter().flatten().flat_map(Move::shots).collect();
        let mut all = Vec::new();
        for program in stage.workflow.declared.programs.values() {
            let mut tried = BTreeMap::<_, BTreeSet<_>>::new();
            let is_own = |shot: &&&_| {
                stage.program_of(shot).id == program.id && !stage.send_of(shot).post.creates()
            };
            for shot in shots.iter().filter(is_own) {
                let fates = self.fates.get(&shot.step).into_iter().flatten();
                tried.entry(stage.action_of(shot)).or_default().extend(fates);
            }
            let actions = program.slot(Slot::Action).map(|ty| ty.variant_names());
            let untried = actions.into_iter().flatten().filter(|name| !tried.contains_key(*name));
            let untried: Vec<_> = untried.map(str::to_owned).collect();
            let tried: Vec<_> =
                tried.into_iter().map(|(name, fates)| (name, fates.len())).collect();
            if tried.len() + untried.len() > 0 {
                all.push(ProgramCoverage { name: program.name.clone(), tried, untried });
            }
        }
        all
    }
}
