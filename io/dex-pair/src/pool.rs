//! Uniswap v2's arithmetic. Amounts go up to the largest `u128`, so products take 512 bits.

use crate::{Error, U256};
use parity_scale_codec::{Decode, Encode};
use primitive_types::U512;
use scale_info::TypeInfo;

/// The shares of a first deposit that nobody owns. They keep one share from ever being worth so
/// much that deposits round to nothing.
pub const LOCKED_SHARES: u128 = 1_000;

/// Which token goes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
// Clients know a type by its path in `meta.txt`.
#[scale_info(replace_segment("pool", "messages"))]
pub enum SwapKind {
    AForB,
    BForA,
}

impl SwapKind {
    /// The positions of the token that goes in and of the one that comes out.
    pub fn sides(self) -> (usize, usize) {
        (self as usize, 1 - self as usize)
    }
}

/// What a pool holds. Each pair of figures is for token A, then token B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Pool {
    pub reserves: [u128; 2],
    pub total_shares: u128,
    /// The product of the reserves after the last deposit or withdrawal, or 0 if the protocol's fee
    /// was off then.
    pub k_last: U256,
    /// Each token's price in the other, times 2^128, summed over every millisecond. It wraps, so
    /// only a difference between two readings means anything.
    pub cumulative_prices: [U256; 2],
    /// The time up to which those are summed.
    pub updated_at: u64,
}

fn wide(number: u128) -> U512 {
    number.into()
}

/// Multiplying two `U512` takes four times the code, and every message pays for the code's size.
#[inline(never)]
fn times(a: U256, b: u128) -> U512 {
    a.full_mul(b.into())
}

fn product(a: u128, b: u128) -> U512 {
    times(a.into(), b)
}

/// The same in 256 bits, in which it always fits.
fn narrow_product(a: u128, b: u128) -> U256 {
    let limbs = product(a, b).0;
    U256([limbs[0], limbs[1], limbs[2], limbs[3]])
}

#[inline(never)]
fn ratio(numerator: U512, denominator: U512) -> Result<u128, Error> {
    let quotient = numerator.checked_div(denominator).ok_or(Error::InsufficientLiquidity)?;
    quotient.try_into().or(Err(Error::Overflow))
}

fn root(number: U512) -> u128 {
    number.integer_sqrt().low_u128()
}

fn positive(amount: u128) -> Result<u128, Error> {
    (amount > 0).then_some(amount).ok_or(Error::AmountTooSmall)
}

impl Pool {
    /// The reserves of the token that goes in and of the one that comes out, if both have any.
    fn depth(&self, kind: SwapKind) -> Result<(u128, u128), Error> {
        let (into, out_of) = kind.sides();
        let depth = (self.reserves[into], self.reserves[out_of]);
        (!self.reserves.contains(&0)).then_some(depth).ok_or(Error::InsufficientLiquidity)
    }

    /// What `amount_in` buys, after the fee of 0.3%.
    pub fn amount_out(&self, kind: SwapKind, amount_in: u128) -> Result<u128, Error> {
        let (reserve_in, reserve_out) = self.depth(kind)?;
        let after_fee = narrow_product(amount_in, 997);
        let depth = product(reserve_in, 1_000) + U512::from(after_fee);
        positive(ratio(times(after_fee, reserve_out), depth)?)
    }

    /// What `amount_out` costs, with the fee.
    pub fn amount_in(&self, kind: SwapKind, amount_out: u128) -> Result<u128, Error> {
        let (reserve_in, reserve_out) = self.depth(kind)?;
        let left = reserve_out.saturating_sub(positive(amount_out)?);
        let cost = ratio(times(narrow_product(reserve_in, amount_out), 1_000), product(left, 997))?;
        cost.checked_add(1).ok_or(Error::Overflow)
    }

    /// What `amount` of the token that goes in is worth in the other at the pool's price, with no fee.
    pub fn quote(&self, kind: SwapKind, amount: u128) -> Result<u128, Error> {
        let (reserve_in, reserve_out) = self.depth(kind)?;
        ratio(product(amount, reserve_out), wide(reserve_in))
    }

    /// The most of `desired` that matches the pool's price.
    pub fn deposit(&self, desired @ [a, b]: [u128; 2]) -> Result<[u128; 2], Error> {
        if self.total_shares == 0 {
            return Ok(desired);
        }
        match self.quote(SwapKind::AForB, a) {
            Ok(matching) if matching <= b => Ok([a, matching]),
            _ => Ok([self.quote(SwapKind::BForA, b)?, b]),
        }
    }

    /// The shares that a depositor gets for these amounts.
    pub fn shares_for(&self, amounts: [u128; 2]) -> Result<u128, Error> {
        if self.total_shares == 0 {
            return positive(root(product(amounts[0], amounts[1])).saturating_sub(LOCKED_SHARES));
        }
        let by = |side: usize| {
            ratio(product(amounts[side], self.total_shares), wide(self.reserves[side]))
        };
        positive(by(0)?.min(by(1)?))
    }

    /// The part of each reserve that `shares` stand for.
    pub fn worth_of(&self, shares: u128) -> Result<[u128; 2], Error> {
        let of = |side: usize| ratio(product(shares, self.reserves[side]), wide(self.total_shares));
        Ok([of(0)?, of(1)?])
    }

    /// The product of the reserves.
    pub fn k(&self) -> U256 {
        narrow_product(self.reserves[0], self.reserves[1])
    }

    /// The new shares that give the protocol a sixth of the growth in √k since `k_last`. They stop
    /// at the largest number of shares, so that the fee can never block a withdrawal.
    pub fn protocol_shares(&self) -> u128 {
        let (now, last) = (root(self.k().into()), root(self.k_last.into()));
        if last == 0 || now <= last {
            return 0;
        }
        let shares = ratio(product(self.total_shares, now - last), product(now, 5) + wide(last));
        shares.unwrap_or(0).min(u128::MAX - self.total_shares)
    }

    /// Each token's price in the other, times 2^128. Both are 0 in an empty pool.
    pub fn prices(&self) -> [U256; 2] {
        let [a, b] = self.reserves;
        let price = |of: u128, other: u128| (U256::from(other) << 128).checked_div(of.into());
        price(a, b).zip(price(b, a)).map_or_else(Default::default, Into::into)
    }

    /// Sums the prices up to `now`. Call it before the reserves change.
    pub fn accumulate(&mut self, now: u64) {
        if now > self.updated_at {
            let elapsed = U256::from(now - self.updated_at);
            let prices = self.prices();
            for (sum, price) in self.cumulative_prices.iter_mut().zip(prices) {
                *sum = sum.overflowing_add(price.overflowing_mul(elapsed).0).0;
            }
            self.updated_at = now;
        }
    }
}
