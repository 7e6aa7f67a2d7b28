//! The gas limits that stop a message in each of its executions.

use super::{
    moves::Shot,
    stage::{Fate, Stage},
};
use anyhow::Result;
use gearkit_chain::{
    Gas, Local, MAX_GAS,
    engine::{End, Engine},
};
use std::{
    collections::{BTreeMap, VecDeque},
    slice,
};

/// Less than any execution burns.
const RESOLUTION: u64 = 50_000_000;
/// A message that starts a long game has hundreds of executions.
const MAX_PROBES: usize = 64;

/// How far a message got: the executions that did not trap, and whether it was answered in full.
type Reach = (usize, bool);

/// For each place where the message can stop, the largest limit that was found to stop it there.
pub fn limits(stage: &Stage, before: &Engine, shot: &Shot) -> Result<Vec<u64>> {
    let probe = |gas| {
        let mut chain = Local::from(before.clone());
        let landed = stage.send(&mut chain, slice::from_ref(shot), Some(Gas::Limit(gas)))?;
        let runs = &landed.executions.kept;
        let traps = runs.iter().filter(|run| matches!(run.end, End::Trapped(_))).count();
        let is_answered = !matches!(landed.landings[0].fate, Fate::OutOfGas | Fate::Unanswered);
        let burnt: u64 = runs.iter().map(|run| run.gas).sum();
        anyhow::Ok(((runs.len() - traps, is_answered), burnt))
    };
    let (whole, burnt) = probe(MAX_GAS)?;
    if whole.0 <= 1 {
        return Ok(vec![burnt / 10 * 9]);
    }
    let mut enough = burnt.clamp(RESOLUTION, MAX_GAS);
    while enough < MAX_GAS && probe(enough)?.0 != whole {
        enough = (enough * 2).min(MAX_GAS);
    }

    let mut stops = BTreeMap::<Reach, u64>::new();
    let mut spans = VecDeque::from([((0, (0, false)), (enough, whole))]);
    for _ in 0..MAX_PROBES {
        let Some((low, high)) = spans.pop_front() else { break };
        let gas = u64::midpoint(low.0, high.0);
        let middle = (gas, probe(gas)?.0);
        if middle.1 != whole {
            stops.entry(middle.1).and_modify(|most| *most = gas.max(*most)).or_insert(gas);
        }
        let hides_stop = |(low, high): &((u64, Reach), (u64, Reach))| {
            let is_next = high.1.0 == low.1.0 + 1 && low.0 > 0;
            low.1 != high.1 && !is_next && high.0 - low.0 > RESOLUTION
        };
        spans.extend([(low, middle), (middle, high)].into_iter().filter(hides_stop));
    }
    Ok(stops.into_values().collect())
}
