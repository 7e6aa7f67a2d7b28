//! The latest executions, from which a message's trace is made.

use gearkit_chain::{Executions, MessageId, engine::Execution};
use serde_json::Value as Json;
use std::collections::{HashSet, VecDeque};

const MAX_EXECUTIONS: usize = 10_000;
const MAX_BYTES: usize = 32 << 20;

#[derive(Default)]
pub struct Recent {
    executions: VecDeque<Execution>,
    bytes: usize,
}

impl Recent {
    pub fn push(&mut self, execution: Execution) {
        self.bytes += execution.bytes();
        self.executions.push_back(execution);
        while (self.executions.len() > MAX_EXECUTIONS || self.bytes > MAX_BYTES)
            && let Some(oldest) = self.executions.pop_front()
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
        for execution in &self.executions {
            let is_descendant = execution.parent.is_some_and(|parent| family.contains(&parent));
            if is_descendant || [execution.message, execution.origin].contains(&message) {
                family.insert(execution.number);
                found.push(execution.clone());
            }
        }
        gearkit_trace::to_json(&found.trees(|_| true), &|_, _, _| None)
    }
}
