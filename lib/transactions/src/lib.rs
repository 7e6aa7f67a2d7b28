//! The log that makes calls with a transaction id safe to send again.
//!
//! A record says which call used an id. When it is pruned, the id joins a range of spent ids, so
//! the log always knows exactly which ids have succeeded. Ids from a counter share one range.

#![cfg_attr(not(test), no_std)]
#![warn(missing_docs)]

mod entry;
mod pruning;
#[cfg(test)]
mod tests;

use blake2::{Blake2b, Digest, digest::consts::U32};
use entry::{Entry, Record};
use gearkit_io::{
    ActorId,
    transactions::{Config, MAX_STORAGE_PERIOD, MAX_TX_PAYMENT, TxError, TxId, TxRecord},
};
use gearkit_program::Call;
use gearkit_storage::{PageMark, PagedMap};

type Key = (ActorId, TxId);

/// The transaction ids of every caller.
#[derive(Default)]
pub struct TxLog {
    config: Config,
    /// The sum of the records' payments.
    held: u128,
    /// The key after which the next round of pruning starts.
    pruned_to: Option<Key>,
    entries: PagedMap<Key, Entry, 96>,
}

/// Leave to run a call once. Hand it to [`TxLog::commit`] if the call succeeds.
#[must_use]
pub struct Ticket {
    tx_id: TxId,
    call_hash: u128,
    pages: PageMark,
}

/// A contract that keeps a [`TxLog`].
pub trait Transactional {
    /// The contract's log.
    fn log(&mut self) -> &mut TxLog;

    /// Runs `action` unless the caller has used `tx_id`, and records the id if it succeeds.
    /// Without an id it just runs `action`.
    fn once<T, E: From<TxError>>(
        &mut self,
        call: &mut Call,
        tx_id: Option<TxId>,
        action: impl FnOnce(&mut Self, &mut Call) -> Result<T, E>,
    ) -> Result<T, E> {
        let ticket = tx_id.map(|id| self.log().begin(call, id)).transpose()?;
        let outcome = action(self, call)?;
        if let Some(ticket) = ticket {
            self.log().commit(call, ticket, None);
        }
        Ok(outcome)
    }
}

/// The blake2-256 hash of `bytes`.
pub fn blake2_256(bytes: &[u8]) -> [u8; 32] {
    Blake2b::<U32>::digest(bytes).into()
}

/// Half of that hash, as a key.
pub fn short_hash(bytes: &[u8]) -> u128 {
    u128::from_le_bytes(blake2_256(bytes).as_chunks().0[0])
}

impl TxLog {
    /// The settings that new records get.
    pub fn config(&self) -> Config {
        self.config
    }

    /// Changes the settings. Stored records keep their expiry and their payment.
    ///
    /// A payment above [`MAX_TX_PAYMENT`] could freeze every payout, and is refused with a panic.
    /// Check it first to refuse with an error of your own.
    pub fn set_config(&mut self, config: Config) -> Result<(), TxError> {
        if !(1..=MAX_STORAGE_PERIOD).contains(&config.tx_storage_period) {
            return Err(TxError::InvalidPeriod);
        }
        assert!(config.tx_payment <= MAX_TX_PAYMENT, "TxPaymentTooHigh: the limit is 100 VARA");
        self.config = config;
        Ok(())
    }

    /// The native value that callers have paid, and will get back by clearing their records.
    pub fn payments_held(&self) -> u128 {
        self.held
    }

    /// Checks that the caller has not used `tx_id` and has attached the payment.
    pub fn begin(&self, call: &Call, tx_id: TxId) -> Result<Ticket, TxError> {
        // Half of the hash is enough: a collision could only mislead the caller who made it.
        let call_hash = short_hash(call.payload);
        match self.entry_covering((call.caller, tx_id)) {
            Some(Entry::Record(record))
                if call.now < record.valid_until || record.result.is_some() =>
            {
                Err(if record.call_hash == call_hash {
                    TxError::AlreadyExists { result: record.result }
                } else {
                    TxError::IdReused
                })
            }
            Some(_) => Err(TxError::Expired),
            None if call.value < self.config.tx_payment => {
                Err(TxError::PaymentRequired { amount: self.config.tx_payment })
            }
            None => Ok(Ticket { tx_id, call_hash, pages: PageMark::now() }),
        }
    }

    /// Records a call that succeeded, and takes its payment.
    ///
    /// A record with a `result`, such as a new token's id, is never pruned, so that a retry can
    /// always learn it. The result must be below `u64::MAX`.
    pub fn commit(&mut self, call: &mut Call, ticket: Ticket, result: Option<u64>) {
        let record = Record {
            call_hash: ticket.call_hash,
            valid_until: call.now.saturating_add(self.config.tx_storage_period),
            payment: self.config.tx_payment,
            result,
        };
        // Adding nothing would still pay for writing the page.
        if record.payment > 0 {
            call.value -= record.payment;
            self.held += record.payment;
        }
        self.entries.insert((call.caller, ticket.tx_id), Entry::Record(record));
        if ticket.pages == PageMark::now() {
            self.prune_sometimes(ticket.call_hash, call.now);
        }
    }

    /// When the record of `tx_id` expires, if there is one and it has not.
    pub fn valid_until(&self, account: ActorId, tx_id: TxId, now: u64) -> Option<u64> {
        match self.entries.get(&(account, tx_id))? {
            Entry::Record(record) if now < record.valid_until => Some(record.valid_until),
            _ => None,
        }
    }

    /// Whether a call by `account` with `tx_id` has ever succeeded.
    pub fn is_used(&self, account: ActorId, tx_id: TxId) -> bool {
        self.entry_covering((account, tx_id)).is_some()
    }

    /// The stored records of `account` with ids above `after`, expired ones included.
    pub fn records(&self, account: ActorId, after: Option<TxId>) -> impl Iterator<Item = TxRecord> {
        self.entries.iter_under(account, after).filter_map(|(tx_id, entry)| match entry {
            Entry::Spent { .. } => None,
            Entry::Record(record) => {
                Some(TxRecord { tx_id, valid_until: record.valid_until, payment: record.payment })
            }
        })
    }

    /// The record of this id, or the spent range that holds it. A range is stored under its last
    /// id, so either is the first entry from `key` on.
    fn entry_covering(&self, key: Key) -> Option<Entry> {
        let ((account, last), entry) = self.entries.iter_from(&key).next()?;
        let first = match entry {
            Entry::Spent { first } => first,
            Entry::Record(_) => last,
        };
        (account == key.0 && first <= key.1).then_some(entry)
    }
}
