//! What a real network may do to each message of the file.

use super::{
    moves::{MUCH_LATER, Move, Shot},
    stage::Stage,
    starving,
};
use anyhow::Result;
use gearkit_chain::{ActorId, VARA};
use gearkit_codec::{Substitutes, Value};
use num_bigint::BigInt;
use std::{collections::HashSet, ops::Range};

/// The most payloads that are made from one message.
const MAX_EDGES: usize = 100;
const MAX_REPEATED: usize = 40;

/// A line of the file in which some moves are replaced.
pub struct Branch {
    line: usize,
    replaced: Range<usize>,
    with: Vec<Move>,
}

impl Branch {
    pub fn moves(&self, stage: &Stage) -> Vec<Move> {
        let line = &stage.lines[self.line];
        [&line[..self.replaced.start], &self.with, &line[self.replaced.end..]].concat()
    }
}

/// The forms that one message can take.
pub struct Variety {
    pub own: Shot,
    /// The same from each other account.
    pub others: Vec<Shot>,
    /// The same with another value, or with a field at an edge.
    pub edges: Vec<Shot>,
    /// The gas limits that stop it.
    pub limits: Vec<u64>,
}

pub struct Plan {
    pub branches: Vec<Branch>,
    pub varieties: Vec<Variety>,
}

pub fn plan(stage: &Stage) -> Result<Plan> {
    let (mut branches, mut varieties, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for (line, moves) in stage.lines.iter().enumerate() {
        for (at, own) in moves.iter().enumerate() {
            let mut add = |replaced, with| branches.push(Branch { line, replaced, with });
            for (place, shot) in own.shots().iter().enumerate() {
                if stage.send_of(shot).post.creates() || !seen.insert(shot.step) {
                    continue;
                }
                let before = stage.fast_forward(&moves[..at]).0.engine().clone();
                let variety = Variety {
                    own: shot.clone(),
                    others: others(stage, shot),
                    edges: edges(stage, shot),
                    limits: starving::limits(stage, &before, shot)?,
                };
                twists(own, place, &variety).into_iter().for_each(|with| add(at..at + 1, with));
                if place == 0 {
                    reorderings(moves, at).into_iter().for_each(|(span, with)| add(span, with));
                }
                varieties.push(variety);
            }
        }
    }
    Ok(Plan { branches, varieties })
}

fn others(stage: &Stage, shot: &Shot) -> Vec<Shot> {
    let accounts = stage.accounts().filter(|account| *account != shot.from);
    accounts.map(|from| Shot { from, ..shot.clone() }).collect()
}

fn edges(stage: &Stage, shot: &Shot) -> Vec<Shot> {
    let values = match shot.value {
        0 => vec![10 * VARA],
        own => vec![0, own / 2, own - 1, own.saturating_add(VARA), own.saturating_mul(2)],
    };
    let values = values.into_iter().map(|value| Shot { value, ..shot.clone() });
    let plain = field_edges(stage, shot, &[]);
    // A repeated item only shows a fault if it is most of a balance, as another message's number may be.
    let repeated = field_edges(stage, shot, &stage.numbers).into_iter().filter_map(|edge| {
        Some(edge.with_lists_repeated()).filter(|longer| *longer != edge && !plain.contains(&edge))
    });
    let fields = plain.iter().take(MAX_EDGES).cloned().chain(repeated.take(MAX_REPEATED));
    values.chain(fields.map(|edge| Shot { payload: edge.encode(), ..shot.clone() })).collect()
}

/// The message's action with one field at an edge, or set to one of `numbers`.
pub fn field_edges(stage: &Stage, shot: &Shot, numbers: &[BigInt]) -> Vec<Value> {
    let own = [ActorId::zero(), stage.address_of(shot)];
    let addresses = own.into_iter().chain(stage.accounts()).collect();
    let substitutes = Substitutes { addresses, numbers: numbers.into() };
    stage.decode(shot).map(|action| action.edges(&substitutes)).unwrap_or_default()
}

/// What may stand in the place of the move `own`, for the sake of its message at `place`.
fn twists(own: &Move, place: usize, variety: &Variety) -> Vec<Vec<Move>> {
    let Variety { own: shot, others, edges, limits } = variety;
    let in_block = |range: Range<usize>, shot: &Shot| {
        let mut shots = own.shots().to_vec();
        shots.splice(range, [shot.clone()]);
        Move::Send(shots)
    };
    let (before, instead, after) = (place..place, place..place + 1, place + 1..place + 1);
    let alone = |shot: &Shot| Move::one(shot.clone());
    let mut all: Vec<_> = limits.iter().map(|gas| vec![Move::Starve(shot.clone(), *gas)]).collect();
    all.extend([
        vec![in_block(after.clone(), shot)],
        vec![own.clone(), alone(shot)],
        vec![own.clone(), Move::Wait(MUCH_LATER), alone(shot)],
    ]);
    for other in others {
        all.extend([
            vec![alone(other), own.clone()],
            vec![own.clone(), alone(other)],
            vec![in_block(before.clone(), other)],
            vec![in_block(after.clone(), other)],
        ]);
    }
    for edge in edges {
        all.extend([vec![in_block(instead.clone(), edge)], vec![own.clone(), alone(edge)]]);
    }
    all
}

/// The move at `at` overtaken, late, last, repeated last, and in one block with the next.
fn reorderings(moves: &[Move], at: usize) -> Vec<(Range<usize>, Vec<Move>)> {
    let (own, rest, end) = (&moves[at], &moves[at + 1..], moves.len());
    let mut all = vec![(at..at, vec![Move::Wait(MUCH_LATER)])];
    if let Some(previous @ Move::Step(_)) = at.checked_sub(1).map(|index| &moves[index]) {
        all.push((at - 1..at + 1, vec![own.clone(), previous.clone()]));
    }
    if let Some(next) = rest.first() {
        all.push((at..at + 2, vec![next.clone(), own.clone()]));
        all.push((at..end, [rest, &[Move::Wait(MUCH_LATER), own.clone()]].concat()));
        all.push((end..end, vec![own.clone()]));
    }
    if let Some(Move::Send(next)) = rest.first() {
        all.push((at..at + 2, vec![Move::Send([own.shots(), next].concat())]));
        all.push((at..at + 2, vec![Move::Send([next, own.shots()].concat())]));
    }
    all
}
