//! The messages and state of a table of draw-card: one card each, a round of betting, and the higher
//! rank wins.

#![no_std]

extern crate alloc;

pub use table_io::*;

use alloc::vec::Vec;
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

pub type Action = TableAction<Move>;
pub type Event = TableEvent<DrawCard>;
pub type Error = TableError<Refusal>;
pub type State = TableState<DrawCard>;

/// A card's rank is its number divided by this.
pub const SUITS: u16 = 4;
/// The bonus that a showdown won with the top rank, or by a forfeit, is awarded.
pub const BONUS: &str = "top-card";

/// What `meta.txt` is made from.
pub struct GameTableMetadata;

impl Metadata for GameTableMetadata {
    type Init = In<TableInit<Config>>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply<DrawCard>>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Config {
    /// What each player puts in for a hand, and the least raise. Above 0.
    pub ante: u128,
    /// From 2 to 13.
    pub ranks: u16,
    /// The owner's share of a pot that is won, in hundredths of a percent. At most 1,000.
    pub rake: u16,
    /// How many milliseconds a player has to bet or to join a hand, and how long two can keep the
    /// table from a newcomer without playing. From 30 seconds to a week.
    pub action_timeout: u64,
}

/// What a seated player can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Move {
    /// Agrees to the next hand. The other player then follows in time, or loses its seat. It is
    /// taken back if the other leaves or the owner takes the bonus. Prefer `ReadyFor`.
    Ready,
    /// Matches the other's stake. With nothing to match, it checks. It does not match a raise of
    /// the same block, but does any earlier one, so prefer `CallUpTo` or `Bet`.
    Call,
    /// Matches the other's stake and adds this much, or as much as the other can match. It is at
    /// least the ante, unless it is all that one of the two has. It matches as `Call` does.
    Raise(u128),
    Fold,
    /// Takes this much of the balance out between hands.
    CashOut(u128),
    /// A `Call` that adds at most this much, so 0 checks. Fails with `TermsChanged`.
    CallUpTo(u128),
    /// Acts in the hand that follows `hands` ended ones, while the other's whole stake is `facing`.
    /// Sent twice, it acts once. Fails with `TermsChanged`.
    Bet {
        hands: u64,
        facing: u128,
        choice: Choice,
    },
    /// `Ready` for the hand that follows `hands` ended ones, against `opponent`, with a top-card
    /// bonus of at least `bonus`. Fails with `TermsChanged`.
    ReadyFor {
        hands: u64,
        opponent: ActorId,
        bonus: u128,
    },
}

/// What a `Bet` does. Each is the move of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Choice {
    Call,
    Raise(u128),
    Fold,
}

/// Why the rules refuse something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Refusal {
    InvalidConfig,
    /// Both seats are taken.
    SeatsTaken,
    /// The player has `balance`, which is too little for this, or for the ante.
    NotEnoughChips {
        balance: u128,
    },
    HandInProgress,
    NotYourTurn,
    /// A raise is at least `min`. With a `min` of 0 a player is all in, and none is possible.
    RaiseTooSmall {
        min: u128,
    },
    /// The stake, the hand, the opponent or the bonus is not what the move names.
    TermsChanged,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Seat {
    pub player: ActorId,
    pub balance: u128,
    /// What it has put in the pot.
    pub stake: u128,
    pub ready: bool,
}

/// In a hand, the seat's number is also its card's position in the deck.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Stage {
    Idle,
    Dealing,
    /// `called` is whether a call now ends the betting.
    Betting {
        deck: RandomId,
        turn: u8,
        called: bool,
    },
    /// The deck is being opened, which is also done after a fold.
    Showdown {
        folded: Option<u8>,
    },
}

/// How a hand ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Hand {
    /// By seat, unless a player forfeited.
    pub cards: Option<[u16; 2]>,
    /// None for a tie.
    pub winner: Option<ActorId>,
    pub pot: u128,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct DrawCard {
    pub config: Config,
    pub seats: Vec<Seat>,
    pub stage: Stage,
    /// How many hands have ended. The seats take turns to bet first.
    pub hands: u64,
    pub last_hand: Option<Hand>,
}

/// Makes a player's moves from the state that it sees, so that they fail if that has changed.
#[derive(Clone, Copy, Debug)]
pub struct View {
    own: Seat,
    other: Seat,
    hands: u64,
    bonus: u128,
}

impl View {
    /// None unless `player` is seated, and has an opponent.
    pub fn of(State { table, game }: &State, player: ActorId) -> Option<Self> {
        let own = *game.seats.iter().find(|seat| seat.player == player)?;
        let other = *game.seats.iter().find(|seat| seat.player != player)?;
        let bonus = table.bonuses.iter().find(|bonus| bonus.0 == BONUS).map_or(0, |bonus| bonus.1);
        Some(Self { own, other, hands: game.hands, bonus })
    }

    /// Agrees to the next hand.
    pub fn ready(&self) -> Move {
        Move::ReadyFor { hands: self.hands, opponent: self.other.player, bonus: self.bonus }
    }

    /// Matches the other's stake, or checks.
    pub fn call(&self) -> Move {
        Move::CallUpTo(self.other.stake.saturating_sub(self.own.stake))
    }

    /// Acts on the other's stake, in this hand only.
    pub fn bet(&self, choice: Choice) -> Move {
        Move::Bet { hands: self.hands, facing: self.other.stake, choice }
    }
}
