//! Transaction ids, which make a call safe to send again.

use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// A number that a caller picks for one call. Each caller has its own ids.
pub type TxId = u64;

const DAY: u64 = 24 * 60 * 60 * 1_000;

/// The longest storage period, in milliseconds. It bounds how long a payment can be held.
pub const MAX_STORAGE_PERIOD: u64 = 365 * DAY;

/// The highest `tx_payment`, 100 VARA. It bounds what it can cost to get a payout moving.
pub const MAX_TX_PAYMENT: u128 = 100_000_000_000_000;

/// How calls with a transaction id are recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Config {
    /// How long a new record lasts, in milliseconds. One day at first.
    pub tx_storage_period: u64,
    /// Native value that a call with an id must attach, refunded on clearing. 0 at first.
    pub tx_payment: u128,
}

impl Default for Config {
    fn default() -> Self {
        Self { tx_storage_period: DAY, tx_payment: 0 }
    }
}

/// A stored call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct TxRecord {
    /// The id that the caller gave.
    pub tx_id: TxId,
    /// The block time at which the record expires, in milliseconds.
    pub valid_until: u64,
    /// What clearing the record refunds.
    pub payment: u128,
}

/// What one round of clearing did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Cleared {
    /// How many expired records were cleared.
    pub count: u32,
    /// Their payments, which the reply carries.
    pub refund: u128,
    /// If set, there is more to look at: clear again with this as `after`.
    pub next: Option<TxId>,
}

/// Why the transaction log refused a call. Each contract reports it through its own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TxError {
    /// This very call is done.
    AlreadyExists {
        /// What the call created, if it was recorded with a result.
        result: Option<u64>,
    },
    /// The id belongs to another call.
    IdReused,
    /// A call with this id succeeded, too long ago to tell which.
    Expired,
    /// Too little value was attached.
    PaymentRequired {
        /// The value to attach.
        amount: u128,
    },
    /// The storage period is 0 or above [`MAX_STORAGE_PERIOD`].
    InvalidPeriod,
}
