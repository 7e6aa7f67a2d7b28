//! Bids of native value, and sharing them out.

use gearkit_program::existential_deposit;

/// Fails with the least bid above 0. A smaller refund or prize would be lost on an empty account.
pub fn check_bid(bid: u128) -> Result<(), u128> {
    let min = existential_deposit();
    (bid == 0 || bid >= min).then_some(()).ok_or(min)
}

/// Each winner with an equal share of `pot`. The first also gets what cannot be divided.
pub fn share_out<T: Copy>(pot: u128, winners: &[T]) -> impl Iterator<Item = (T, u128)> {
    let count = winners.len() as u128;
    let mut remainder = pot % count;
    winners.iter().map(move |winner| (*winner, pot / count + core::mem::take(&mut remainder)))
}
