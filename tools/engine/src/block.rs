//! One block's work.

use crate::{
    error::Fault,
    event::Event,
    layout::PAYOUTS,
    random::Randomness,
    rules::{self, BLOCK_GAS, RENT_POOL},
    state::State,
    trace::Execution,
    transition::{Transition, execution::Setting},
};
use std::{mem, sync::Arc};

/// What happened in one block.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// In order.
    pub events: Vec<Event>,
    /// What the bank paid for gas and rent at the block's end.
    pub payouts: Vec<Event>,
    /// In order.
    pub executions: Vec<Execution>,
    /// One for each task or message that could not be applied, and was dropped.
    pub faults: Vec<Fault>,
}

/// Whether the next block has something to do, apart from its tasks.
fn has_work_left(state: &State) -> bool {
    state.queue_len() > 0 || PAYOUTS.contains(&state.storage, RENT_POOL)
}

/// In how many of the next blocks nothing will happen.
pub fn idle_ahead(state: &State) -> u32 {
    let next_task = state.first_task().map_or(u32::MAX, |(block, _)| block);
    let until_then = next_task.saturating_sub(state.height()).saturating_sub(1);
    if has_work_left(state) { 0 } else { until_then }
}

/// Does what is due at the state's height, and then as much of the queue as the gas allows.
pub fn run(state: &mut State, randomness: &dyn Randomness) -> Block {
    let mut block = Block::default();
    if !has_work_left(state) && state.due_task().is_none() {
        return block;
    }
    let config = Arc::new(rules::block_config(state.block));
    let setting = Setting { config, randomness };
    let mut chain = Transition::new(state.clone(), BLOCK_GAS);
    while let Some(task) = chain.next_task() {
        isolated(&mut chain, &mut block.faults, |chain| chain.perform(task));
    }
    while !chain.is_full
        && let Some(parcel) = chain.state.pop_front()
    {
        let execution =
            isolated(&mut chain, &mut block.faults, |chain| chain.execute(parcel, &setting));
        block.executions.extend(execution.flatten());
    }
    block.events = mem::take(&mut chain.events);
    if let total @ 1.. = block.executions.len() as u32 {
        let (statuses, changed) = (mem::take(&mut chain.statuses), mem::take(&mut chain.changed));
        block.events.push(Event::Dispatched { total, statuses, changed });
    }
    isolated(&mut chain, &mut block.faults, Transition::settle);
    block.payouts = chain.events;
    *state = chain.state;
    block
}

/// Undoes a step that fails, so that one message cannot stop the chain for all.
fn isolated<T>(
    chain: &mut Transition,
    faults: &mut Vec<Fault>,
    step: impl FnOnce(&mut Transition) -> Result<T, Fault>,
) -> Option<T> {
    let (state, events) = (chain.state.clone(), chain.events.len());
    step(chain)
        .map_err(|fault| {
            chain.state = state;
            chain.events.truncate(events);
            faults.push(fault);
        })
        .ok()
}
