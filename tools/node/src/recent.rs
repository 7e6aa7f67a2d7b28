//! The latest executions, from which a message's trace is made.

use gearkit_chain::{Executions, MessageId, engine::Execution};
use serde_json::Value as Json;
use std::collections::{HashSet, VecDeque};

const MAX_EXECUTIONS: usize = 10_000;
const MAX_BYTES: usize = 32 << 20;

#[derive(Default)]
pub struct Recent {
    /// Each with the number of its block.
    executions: VecDeque<(u32, Execution)>,
    bytes: usize,
}

impl Recent {
    pub fn push(&mut self, block: u32, execution: Execution) {
        self.bytes += execution.bytes();
        self.executions.push_back((block, execution));
        while (self.executions.len() > MAX_EXECUTIONS || self.bytes > MAX_BYTES)
            && let Some((_, oldest)) = self.executions.pop_front()
        {
            self.bytes -= oldest.bytes();
        }
    }

    /// After a revert, ids and numbers are used again.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// The executions of the message, and those that it led to.
    pub fn trace(&self, message: MessageId) -> Vec<Json> {
        let (mut family, mut found) = (HashSet::new(), Executions::default());
        for (_, execution) in &self.executions {
            let is_descendant = execution.parent.is_some_and(|parent| family.contains(&parent));
            if is_descendant || [execution.message, execution.origin].contains(&message) {
                family.insert(execution.number);
                found.push(execution.clone());
            }
        }
        to_json(&found)
    }

    /// The executions in the blocks after `after`, up to `last`.
    pub fn trace_blocks(&self, after: u32, last: u32) -> Vec<Json> {
        let mut found = Executions::default();
        for (_, execution) in self.executions.iter().filter(|(at, _)| after < *at && *at <= last) {
            found.push(execution.clone());
        }
        to_json(&found)
    }
}

fn to_json(executions: &Executions) -> Vec<Json> {
    gearkit_trace::to_json(&executions.trees(|_| true))
}
