use crate::{PlayerInfo, Property};
use alloc::vec::Vec;
use gearkit_io::ActorId;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum GameStatus {
    /// Seats are free.
    #[default]
    Registration,
    /// Four players wait for `Play`.
    Ready,
    Playing,
    /// It waits for `ReserveGas` and `Play`.
    OutOfGas,
    Finished,
}

/// Why a player got a penalty point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Mistake {
    NotYourTurn,
    AlreadyMoved,
    /// The move is not one that this cell allows.
    WrongMove,
    /// A cell for sale is not the player's, is listed twice, or is the one being built on.
    InvalidSale,
    NotEnoughMoney,
    TooManyGears,
    NothingToUpgrade,
    /// It replied without paying its rent, which was then taken.
    RentUnpaid,
}

/// Why a player is out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Defeat {
    Bankrupt,
    /// It has five penalty points.
    Penalties,
    /// It panicked, ran out of gas or stayed silent.
    NoReply,
}

/// One thing that happened in a turn. It is the turn's player's doing, unless it names a `seat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Deed {
    Rolled(u8, u8),
    /// It passed the start, and got the bonus.
    Lapped,
    Jailed,
    /// It left jail by a double, by the fine or by serving its time.
    Freed,
    PaidFine,
    Bought {
        cell: u8,
        price: u32,
    },
    Sold {
        cell: u8,
        proceeds: u32,
    },
    AddedGear {
        cell: u8,
    },
    Upgraded {
        cell: u8,
    },
    /// The owner in `seat` got `amount`.
    PaidRent {
        seat: u8,
        amount: u32,
    },
    Penalised {
        seat: u8,
        mistake: Mistake,
    },
    /// Its cash and its cells went back to the bank.
    Lost {
        seat: u8,
        defeat: Defeat,
    },
}

/// A turn that has been played, and the board after it.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Turn {
    /// From 1.
    pub step: u64,
    pub player: ActorId,
    pub deeds: Vec<Deed>,
    pub players: Vec<(ActorId, PlayerInfo)>,
    pub properties: Vec<Option<Property>>,
}

/// The game as it stands.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// Zero once the role is given up.
    pub admin: ActorId,
    pub game_status: GameStatus,
    /// In the order of play. A player's place here is its seat.
    pub players: Vec<(ActorId, PlayerInfo)>,
    /// By cell.
    pub properties: Vec<Option<Property>>,
    /// From 1, and 0 before the first turn.
    pub round: u32,
    /// How many turns have been played.
    pub current_step: u64,
    pub winner: Option<ActorId>,
    /// How many reservations are unused.
    pub reservations: u32,
    pub seed: Option<u64>,
}

/// What can be read from the master.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    All,
    /// A page of this game's turns: up to `limit`, at most 1,000, with steps above `after`.
    Turns {
        after: Option<u64>,
        limit: u32,
    },
    /// This game's number: how often the table has been cleared.
    Game,
    /// The admin and the successor that it has named, if any.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Turns(Vec<Turn>),
    Game(u64),
    Offers(Vec<(ActorId, ActorId)>),
}
