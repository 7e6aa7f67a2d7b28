//! The rules that an admin sets, and what makes them usable.

use crate::MAX_ROUNDS;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

pub const MAX_PARTICIPANTS: u8 = 100;
/// A week, in blocks.
const MAX_BLOCKS: u32 = 201_600;
/// Leaves a message's limit room for the call that sets it aside.
const MAX_GAS: u64 = 700_000_000_000;
/// What one refund needs, most of it in case the payment bounces.
const REFUND_GAS: u64 = 2_600_000_000;
/// More than the clock burns in a round for each fighter, when only two are fighting.
const ROUND_GAS: u64 = 2_000_000_000;
/// How many fights' worth of gas a player brings.
const FIGHTS: u64 = 4;

/// A battle keeps the config under which it was created.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Config {
    pub health: u16,
    /// From 2 to 100.
    pub max_participants: u8,
    /// The least and the most, both allowed.
    pub attack_range: (u16, u16),
    /// A point is 10% of a reflected hit. At most 10.
    pub defence_range: (u16, u16),
    /// A point is a 4% chance. At most 20.
    pub dodge_range: (u16, u16),
    /// What a player's three stats add up to, above their minimums.
    pub available_points: u16,
    /// From 2 blocks to a week.
    pub time_for_move_in_blocks: u32,
    /// For clients' countdowns. The program counts blocks.
    pub block_duration_ms: u32,
    /// Not used: players upload their own warriors.
    pub gas_for_create_warrior: u64,
    /// For the message that cancels a battle that never starts. Gas for the refunds is added.
    pub gas_to_cancel_the_battle: u64,
    /// In blocks from the creation: from 1 to under a week.
    pub time_to_cancel_the_battle: u32,
    /// The gas that each player sets aside for automatic moves.
    pub reservation_amount: u64,
    /// In blocks: above `time_to_cancel_the_battle`, and at most a week.
    pub reservation_time: u32,
}

/// What is wrong with a config.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ConfigFault {
    /// `max_participants` is from 2 to 100.
    Participants,
    /// A range is upside down, attack can be 0, defence above 10 or dodge above 20.
    Range,
    /// The ranges have no room for `available_points`.
    Points,
    /// Health is 0, or more than the weakest attack takes in 50 rounds.
    Health,
    /// A time is 0 or above a week, a move has under two blocks, or a reservation would expire before its battle is cancelled.
    Time,
    /// `gas_to_cancel_the_battle` is from `min` to `max`.
    CancelGas { min: u64, max: u64 },
    /// `reservation_amount` is from `min` to `max`.
    ReservationGas { min: u64, max: u64 },
}

/// The most that the end of one run of the clock, and all of the next, need with this many players.
pub fn tick_gas(players: usize) -> u64 {
    2 * REFUND_GAS + 8_000_000_000 + 800_000_000 * players as u64
}

impl Config {
    /// The gas of the message that cancels a full battle.
    pub fn cancel_gas(&self) -> u64 {
        self.gas_to_cancel_the_battle + REFUND_GAS * u64::from(self.max_participants)
    }

    /// Checks that a battle under this config can be joined, and ends even if nobody moves.
    pub fn check(&self) -> Result<(), ConfigFault> {
        let require = |holds: bool, fault| holds.then_some(()).ok_or(fault);
        let players = self.max_participants;
        require((2..=MAX_PARTICIPANTS).contains(&players), ConfigFault::Participants)?;

        let ranges = [self.attack_range, self.defence_range, self.dodge_range];
        let bounded =
            self.attack_range.0 > 0 && self.defence_range.1 <= 10 && self.dodge_range.1 <= 20;
        require(bounded && ranges.iter().all(|(min, max)| min <= max), ConfigFault::Range)?;
        let room: u32 = ranges.iter().map(|(min, max)| u32::from(max - min)).sum();
        require(u32::from(self.available_points) <= room, ConfigFault::Points)?;
        let hits = self.health.div_ceil(self.attack_range.0);
        require((1..=MAX_ROUNDS.into()).contains(&hits), ConfigFault::Health)?;

        let times =
            [self.time_for_move_in_blocks, self.time_to_cancel_the_battle, self.reservation_time];
        let in_range = times.iter().all(|blocks| (1..=MAX_BLOCKS).contains(blocks));
        let outlasts = self.reservation_time > self.time_to_cancel_the_battle;
        // With one block, a move in the block after the last would be late.
        require(
            in_range && self.time_for_move_in_blocks > 1 && outlasts && self.block_duration_ms > 0,
            ConfigFault::Time,
        )?;

        let (min, max) = (3_000_000_000, MAX_GAS - REFUND_GAS * u64::from(players));
        let fault = ConfigFault::CancelGas { min, max };
        require((min..=max).contains(&self.gas_to_cancel_the_battle), fault)?;

        let hit_chance = 100 - 4 * u64::from(self.dodge_range.1);
        let rounds = (u64::from(hits) * 100).div_ceil(hit_chance).min(MAX_ROUNDS.into());
        // The clock leaves a reservation when it could not pay for the dearest tick. A rest is a round too.
        let min = tick_gas(players.into()) + FIGHTS * (rounds + 1) * ROUND_GAS;
        let fault = ConfigFault::ReservationGas { min, max: MAX_GAS };
        require((min..=MAX_GAS).contains(&self.reservation_amount), fault)
    }
}
