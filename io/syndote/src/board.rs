//! The board, its prices, and what a player sees of it.

use alloc::{collections::BTreeSet, vec::Vec};
use gearkit_io::ActorId;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

pub type Price = u32;
pub type Rent = u32;
pub type Gears = Vec<Gear>;
/// A cell that can be owned: its owner, or the zero address, and its gears, price and rent.
pub type Property = (ActorId, Gears, Price, Rent);

pub const PLAYERS: usize = 4;
pub const CELLS: u8 = 40;
pub const JAIL: u8 = 10;
pub const STARTING_BALANCE: u32 = 15_000;
pub const LAP_BONUS: u32 = 2_000;
pub const FINE: u32 = 1_000;
/// What a gear or an upgrade costs.
pub const GEAR_PRICE: u32 = 500;
pub const MAX_GEARS: usize = 3;
/// A player with this many penalty points is out.
pub const MAX_PENALTY: u8 = 5;
/// A player is let out after this many turns in jail.
pub const JAIL_TURNS: u8 = 3;
/// After this many rounds the richest player wins.
pub const ROUNDS: u32 = 50;

/// What each cell costs at first. A cell with no price cannot be owned.
#[rustfmt::skip]
pub const PRICES: [Price; CELLS as usize] = [
    0, 1_000, 0, 1_050, 0, 1_100, 1_500, 0, 1_550, 1_700,
    0, 2_000, 2_050, 2_100, 2_200, 2_300, 0, 2_400, 2_450, 2_500,
    0, 3_000, 0, 3_100, 3_150, 3_200, 3_250, 3_300, 3_350, 3_400,
    0, 4_000, 4_050, 0, 4_100, 4_150, 0, 4_200, 0, 4_500,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Gear {
    Bronze,
    Silver,
    Gold,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct PlayerInfo {
    pub position: u8,
    pub balance: u32,
    /// The rent that is due in this turn.
    pub debt: u32,
    pub in_jail: bool,
    /// The last round in which it moved.
    pub round: u128,
    pub cells: BTreeSet<u8>,
    pub penalty: u8,
    pub lost: bool,
}

/// What a player's program is sent when it has something to decide. It sends the master one move,
/// or none, and then replies with anything.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct YourTurn {
    /// In the order of play.
    pub players: Vec<(ActorId, PlayerInfo)>,
    /// By cell.
    pub properties: Vec<Option<Property>>,
}

/// A player's cash, and the prices of its cells.
pub fn wealth(player: &PlayerInfo, properties: &[Option<Property>]) -> u32 {
    let owned = player.cells.iter().filter_map(|cell| properties.get(usize::from(*cell))?.as_ref());
    player.balance + owned.map(|(_, _, price, _)| price).sum::<u32>()
}
