//! Seeded sequences of the file's messages, grown from those that reached something new.

use super::{
    branches::{Variety, field_edges},
    moves::{MUCH_LATER, Move, Shot},
    stage::Stage,
};
use gearkit_codec::Value;
use rand::{Rng, rngs::StdRng, seq::SliceRandom};

/// How many sequences are kept to grow from. A new one then takes the place of an old one.
const MAX_KEPT: usize = 256;
/// How much longer than the file a sequence may grow.
const MAX_GROWTH: usize = 16;
const MAX_IN_BLOCK: usize = 4;

pub struct Breeder {
    random: StdRng,
    varieties: Vec<Variety>,
    /// The file's own lines come first, and stay.
    kept: Vec<Vec<Move>>,
    lines: usize,
    longest: usize,
}

impl Breeder {
    pub fn new(random: StdRng, stage: &Stage, varieties: Vec<Variety>) -> Self {
        let lines = &stage.lines;
        let longest = lines.iter().map(Vec::len).max().unwrap_or(0) + MAX_GROWTH;
        Self { random, varieties, kept: lines.to_vec(), lines: lines.len(), longest }
    }

    pub fn keep(&mut self, moves: Vec<Move>) {
        if self.kept.len() < self.lines + MAX_KEPT {
            return self.kept.push(moves);
        }
        let old = self.random.gen_range(self.lines..self.kept.len());
        self.kept[old] = moves;
    }

    pub fn breed(&mut self, stage: &Stage) -> Vec<Move> {
        let mut moves = self.kept[self.random.gen_range(0..self.kept.len())].clone();
        for _ in 0..self.random.gen_range(1..=4) {
            self.change(stage, &mut moves);
        }
        moves.truncate(self.longest);
        moves
    }

    fn change(&mut self, stage: &Stage, moves: &mut Vec<Move>) {
        // The uploads with which a file begins stay as they are.
        let first = moves.iter().take_while(|it| matches!(it, Move::Step(_))).count();
        let at = self.random.gen_range(first..=moves.len());
        let Some((shot, limit)) = self.shot(stage) else { return };
        match (self.random.gen_range(0..10), moves.get_mut(at), limit) {
            (0, Some(Move::Send(_) | Move::Starve(..) | Move::Wait(_)), _) => {
                drop(moves.remove(at))
            }
            (1, Some(Move::Send(_)), _) => {
                let moved = moves.remove(at);
                moves.insert(self.random.gen_range(first..=moves.len()), moved);
            }
            (2 | 3, Some(Move::Send(block)), _) if block.len() < MAX_IN_BLOCK => {
                block.insert(self.random.gen_range(0..=block.len()), shot)
            }
            (4, ..) => {
                let blocks = [10, 200, MUCH_LATER][self.random.gen_range(0..3)];
                moves.insert(at, Move::Wait(blocks));
            }
            (5, _, Some(gas)) => moves.insert(at, Move::Starve(shot, gas)),
            _ => moves.insert(at, Move::one(shot)),
        }
    }

    /// A message, and a limit that may stop it.
    fn shot(&mut self, stage: &Stage) -> Option<(Shot, Option<u64>)> {
        let random = &mut self.random;
        let Variety { own, others, edges, limits } = self.varieties.choose(random)?;
        let mut shot = edges.choose(random).filter(|_| random.gen_bool(0.4)).unwrap_or(own).clone();
        if random.gen_bool(0.3) {
            let numbers: Vec<_> = stage.numbers.choose_multiple(random, 4).cloned().collect();
            let edges = field_edges(stage, &shot, &numbers);
            shot.payload = edges.choose(random).map_or(shot.payload, Value::encode);
        }
        if let Some(other) = others.choose(random).filter(|_| random.gen_bool(0.4)) {
            shot.from = other.from;
        }
        Some((shot, limits.choose(random).copied()))
    }
}
