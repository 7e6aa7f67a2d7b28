//! Turning expired records into ranges of spent ids.

use crate::{
    Key, TxLog,
    entry::{Entry, Record},
};
use gearkit_io::{
    ActorId,
    transactions::{Cleared, TxId},
};
use gearkit_program::Call;

/// Pruning writes pages of its own, so one call in this many does it for the rest.
const CALLS_A_ROUND: u128 = 4;
/// Twice what a round's calls add, so that pruning keeps ahead of them.
const ENTRIES_A_ROUND: usize = 8;
/// How many entries one [`TxLog::clear`] looks at.
const ENTRIES_A_CLEARING: usize = 500;

impl TxLog {
    /// Prunes the caller's expired records with ids above `after`, and refunds their payments.
    pub fn clear(&mut self, call: &mut Call, mut after: Option<TxId>) -> Cleared {
        let mut cleared = Cleared::default();
        for looked_at in 0.. {
            let Some((tx_id, entry)) = self.entries.iter_under(call.caller, after).next() else {
                break;
            };
            if looked_at == ENTRIES_A_CLEARING {
                cleared.next = after;
                break;
            }
            after = Some(tx_id);
            let (key, Entry::Record(record)) = ((call.caller, tx_id), entry) else {
                continue;
            };
            if call.now < record.valid_until || (record.result.is_some() && record.payment == 0) {
                continue;
            }
            cleared.count += 1;
            cleared.refund += record.payment;
            if record.result.is_some() {
                let refunded = Record { payment: 0, ..record };
                self.entries.insert(key, Entry::Record(refunded));
            } else {
                self.retire(key, tx_id);
            }
        }
        self.held -= cleared.refund;
        call.value += cleared.refund;
        cleared
    }

    /// Goes on round the whole log. The call's hash picks the calls that do it, because a counter
    /// would be one more page to write, and so that a gas estimate and the real call agree.
    pub(crate) fn prune_sometimes(&mut self, call_hash: u128, now: u64) {
        if !call_hash.is_multiple_of(CALLS_A_ROUND) {
            return;
        }
        // The expired records, as runs of consecutive ids: each has its last key and its first id.
        let (mut runs, mut count) = ([((ActorId::zero(), 0), 0); ENTRIES_A_ROUND], 0_usize);
        let mut entries = self.entries.iter_after(self.pruned_to.as_ref());
        for _ in 0..ENTRIES_A_ROUND {
            let next = entries.next();
            self.pruned_to = next.map(|(key, _)| key);
            let Some(((account, tx_id), entry)) = next else { break };
            // A record that holds a payment waits for its owner, who gets the refund.
            if !matches!(entry, Entry::Record(Record { valid_until, payment: 0, result: None, .. }) if valid_until <= now)
            {
                continue;
            }
            match runs[..count].last_mut() {
                Some(((owner, last), _)) if *owner == account && *last + 1 == tx_id => {
                    *last = tx_id
                }
                _ => {
                    runs[count] = ((account, tx_id), tx_id);
                    count += 1;
                }
            }
        }
        drop(entries);
        runs[..count].iter().for_each(|(last, first)| self.retire(*last, *first));
    }

    /// Replaces the records from `first` up to `key` with a spent range, joined to the ranges on
    /// either side.
    fn retire(&mut self, key: Key, mut first: TxId) {
        let (account, mut last) = key;
        for tx_id in first..last {
            self.entries.remove(&(account, tx_id));
        }
        if let Some(previous) = first.checked_sub(1)
            && let Some(Entry::Spent { first: earlier }) = self.entries.get(&(account, previous))
        {
            first = earlier;
            self.entries.remove(&(account, previous));
        }
        let following = self.entries.iter_under(account, Some(last)).next();
        if let Some((later, Entry::Spent { first: next })) = following
            && next - 1 == last
        {
            last = later;
            self.entries.remove(&key);
        }
        self.entries.insert((account, last), Entry::Spent { first });
    }
}
