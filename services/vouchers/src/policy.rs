//! What the service pays for.

use gearkit_chain::ActorId;
use gearkit_remote::Voucher;
use std::time::Duration;

/// What the operator is willing to pay for. Amounts are native value.
pub struct Policy {
    /// The programs that vouchers are issued for.
    pub programs: Vec<ActorId>,
    /// What a new or renewed voucher holds.
    pub amount: u128,
    /// For how many blocks it is good.
    pub duration: u32,
    /// The most that one account ever gets, less what comes back.
    pub max_per_account: u128,
    /// The same for all accounts together.
    pub max_total: u128,
    /// How often expired vouchers are revoked.
    pub revoke_every: Duration,
}

impl Policy {
    /// Whether more than half of the voucher's funds and of its time is left.
    pub(crate) fn is_fresh(&self, voucher: &Voucher, height: u32) -> bool {
        voucher.balance > self.amount / 2 && blocks_left(voucher, height) > self.duration / 2
    }
}

pub fn blocks_left(voucher: &Voucher, height: u32) -> u32 {
    voucher.expiry.saturating_sub(height + 1)
}
