use crate::rules::VARA;
use parity_scale_codec::{Decode, Encode};

/// Set in every account that was made under today's rules for locks.
const NEW_LOGIC: u128 = 1 << 127;

/// An entry of `System.Account`.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Account {
    /// How many extrinsics it has signed since it was last wiped.
    pub nonce: u32,
    /// What needs it to stay, such as a lock.
    pub(crate) consumers: u32,
    /// What lets it exist, such as a balance.
    pub(crate) providers: u32,
    pub(crate) sufficients: u32,
    /// Its balance.
    pub free: u128,
    pub(crate) reserved: u128,
    pub(crate) frozen: u128,
    flags: u128,
}

impl Default for Account {
    fn default() -> Self {
        Self {
            nonce: 0,
            consumers: 0,
            providers: 0,
            sufficients: 0,
            free: 0,
            reserved: 0,
            frozen: 0,
            flags: NEW_LOGIC,
        }
    }
}

impl Account {
    /// What can leave it. With `keep_alive`, 1 VARA cannot.
    pub fn spendable(&self, keep_alive: bool) -> u128 {
        let must_stay = keep_alive || (self.consumers > 0 && self.providers <= 1);
        let locked = self.frozen.saturating_sub(self.reserved);
        self.free.saturating_sub(locked.max(if must_stay { VARA } else { 0 }))
    }

    pub(crate) fn exists(&self) -> bool {
        self.providers > 0 || self.sufficients > 0
    }
}
