//! Which user message caused which execution.
//!
//! gtest does not say, but every id is a hash of the id of the message that sent it.

use gear_core::ids::prelude::MessageIdExt;
use gprimitives::MessageId;
use std::collections::{HashMap, HashSet};

/// For each id in `seen` that descends from one of `roots`, the index of that root.
pub fn trace(roots: &[MessageId], mut seen: HashSet<MessageId>) -> HashMap<MessageId, usize> {
    let mut found: Vec<_> = roots.iter().copied().zip(0..).collect();
    seen.retain(|id| !roots.contains(id));
    // Delayed messages leave gaps in a sender's numbering. They are rare, so look near first.
    for longest_gap in [1, 1_024] {
        let mut next = 0;
        while next < found.len() && !seen.is_empty() {
            let (parent, root) = found[next];
            let mut claim = |id| seen.remove(&id).then(|| found.push((id, root))).is_some();
            claim(MessageId::generate_reply(parent));
            claim(MessageId::generate_signal(parent));
            let (mut nonce, mut gap) = (0, 0);
            while gap <= longest_gap {
                let claimed = claim(MessageId::generate_outgoing(parent, nonce));
                gap = if claimed { 0 } else { gap + 1 };
                nonce += 1;
            }
            next += 1;
        }
    }
    found.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn descendants_go_to_their_root_and_strangers_to_none() {
        let roots = [MessageId::from(1), MessageId::from(2)];
        let call = MessageId::generate_outgoing(roots[1], 0);
        let answer = MessageId::generate_reply(call);
        let after_timers = MessageId::generate_outgoing(roots[0], 40);
        let stranger = MessageId::from(3);
        let traced = trace(&roots, HashSet::from([call, answer, after_timers, stranger]));
        let expected = [(roots[0], 0), (roots[1], 1), (call, 1), (answer, 1), (after_timers, 0)];
        assert_eq!(traced, HashMap::from(expected));
    }
}
