//! Executions as trees.

use gear_core_errors::{ReplyCode, SuccessReplyReason};
use gearkit_engine::Execution;
use std::collections::HashMap;

/// A program that calls itself for a million blocks would otherwise fill the memory.
const MAX_KEPT: usize = 10_000;
const MAX_KEPT_BYTES: usize = 64 << 20;
/// JSON parsers refuse what nests much deeper.
const MAX_DEPTH: usize = 40;

/// The first executions of some stretch of a chain, in order.
#[derive(Clone, Debug, Default)]
pub struct Executions {
    /// Up to 10,000, with up to 64 MiB of payloads.
    pub kept: Vec<Execution>,
    /// How many came after those.
    pub dropped: u64,
    bytes: usize,
}

/// An execution, and those that it led to.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Tree<'a> {
    pub execution: &'a Execution,
    pub children: Vec<Tree<'a>>,
}

impl Executions {
    /// Adds one, unless it is the empty reply with no gas that the chain gives for each event.
    pub fn push(&mut self, execution: Execution) {
        let is_automatic =
            execution.reply_code == Some(ReplyCode::Success(SuccessReplyReason::Auto));
        if is_automatic && execution.gas_limit == 0 {
            return;
        }
        if self.kept.len() == MAX_KEPT || self.bytes > MAX_KEPT_BYTES {
            self.dropped += 1;
            return;
        }
        self.bytes += execution.bytes();
        self.kept.push(execution);
    }

    /// Those that pass `is_wanted`, each under its parent. One whose parent is not among them, or is
    /// 40 deep, starts a tree of its own.
    pub fn trees(&self, is_wanted: impl Fn(&Execution) -> bool) -> Vec<Tree<'_>> {
        let (mut depths, mut children) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for execution in self.kept.iter().filter(|execution| is_wanted(execution)) {
            let above = execution.parent.and_then(|parent| depths.get(&parent).copied());
            let above = above.filter(|depth| *depth < MAX_DEPTH);
            depths.insert(execution.number, above.unwrap_or(0) + 1);
            children.entry(above.and(execution.parent)).or_default().push(execution);
        }
        grow(None, &children)
    }
}

fn grow<'a>(
    parent: Option<u64>,
    children: &HashMap<Option<u64>, Vec<&'a Execution>>,
) -> Vec<Tree<'a>> {
    let tree = |execution: &&'a Execution| Tree {
        execution,
        children: grow(Some(execution.number), children),
    };
    children.get(&parent).into_iter().flatten().map(tree).collect()
}
