//! What keeps a battle going while its players are idle: a delayed `Tick` that sends the next. It
//! starts on the creator's gas, and goes on with each player's reservation in turn.

use battle_io::*;
use gearkit_program::{emit, encode};
use gstd::{
    ReservationId, Vec,
    errors::{CoreError, ExtError, ReservationError},
    exec, msg,
};
use parity_scale_codec::{Decode, Encode};

/// The frozen indexes of the actions that the program sends itself. `Action`'s encoder would add
/// 13 KB of code, which every message pays for.
const DELAYED_CANCEL_TOURNAMENT: u8 = 5;
const TICK: u8 = 16;
/// The runtime's rent for a delayed message, for each block.
const RENT: u64 = 100;
/// A tick this many blocks late is taken for dead.
const GRACE_BLOCKS: u32 = 10;

#[derive(Default, Encode, Decode)]
pub struct Clock {
    reservations: Vec<(ActorId, [u8; 32])>,
    /// The id of the one `Tick` that may send another.
    timer: [u8; 32],
}

impl Clock {
    /// A program can hold 256 reservations. Past that a player joins without one, so that nobody can
    /// close the game by taking them all.
    pub fn reserve(&mut self, player: ActorId, config: &Config) {
        match exec::reserve_gas(config.reservation_amount, config.reservation_time) {
            Ok(id) => self.reservations.push((player, id.into())),
            Err(CoreError::Ext(ExtError::Reservation(
                ReservationError::ReservationsLimitReached,
            ))) => {}
            Err(_) => panic!("NotEnoughGas: a player reserves {}", config.reservation_amount),
        }
    }

    /// Gives these players' gas back. One that has expired has gone back already.
    pub fn release(&mut self, is_leaving: impl Fn(ActorId) -> bool) {
        for (_, id) in self.reservations.extract_if(.., |(player, _)| is_leaving(*player)) {
            let _ = exec::unreserve_gas(ReservationId::from(id));
        }
    }

    pub fn start(&mut self, battle: &mut Battle) {
        let Config { reservation_amount: gas, time_for_move_in_blocks: delay, .. } = battle.config;
        let Ok(timer) =
            msg::send_bytes_with_gas_delayed(exec::program_id(), tick(battle), gas, 0, delay)
        else {
            panic!("NotEnoughGas: a start sets {gas} aside");
        };
        (self.timer, battle.next_tick) = (timer.into_bytes(), Some(exec::block_height() + delay));
    }

    /// Sends the next tick for the block `due`, if this message is the clock or the clock is dead.
    pub fn wind(&mut self, battle: &mut Battle, due: u32) {
        let (now, is_clock) = (exec::block_height(), self.timer == msg::id().into_bytes());
        if !is_clock && battle.next_tick.is_some_and(|block| now <= block + GRACE_BLOCKS) {
            return;
        }
        let delay = due.saturating_sub(now).max(1);
        // Only a delayed message asks for its gas: a node forbids that while it estimates.
        let needed = tick_gas(battle.participants.len()) + RENT * u64::from(delay + 1);
        let mut sent = (is_clock && exec::gas_available() >= needed)
            .then(|| msg::send_bytes_delayed(exec::program_id(), tick(battle), 0, delay).ok())
            .flatten();
        while sent.is_none() && !self.reservations.is_empty() {
            let id = self.reservations.remove(0).1.into();
            sent = msg::send_bytes_delayed_from_reservation(
                id,
                exec::program_id(),
                tick(battle),
                0,
                delay,
            )
            .ok();
        }
        if sent.is_none() && battle.next_tick.is_some() {
            emit(&Event::ClockStopped { game_id: battle.admin });
        }
        self.timer = sent.unwrap_or_default().into_bytes();
        battle.next_tick = sent.map(|_| now + delay);
    }
}

fn tick(battle: &Battle) -> Vec<u8> {
    encode(&(TICK, battle.admin))
}

/// Sends the timed cancel. It panics rather than refuse, so that an operation that lacks the gas can
/// be resumed with more.
pub fn schedule_cancel(battle: &Battle) {
    let cancel = encode(&(DELAYED_CANCEL_TOURNAMENT, battle.admin, battle.time_creation));
    let (gas, delay) = (battle.config.cancel_gas(), battle.config.time_to_cancel_the_battle);
    let sent = msg::send_bytes_with_gas_delayed(exec::program_id(), cancel, gas, 0, delay);
    assert!(sent.is_ok(), "NotEnoughGas: a new battle sets {gas} aside");
}
