//! Games as state machines. A game implements [`GameHandler`], and asks for everything else through
//! [`Effect`]: shuffles, secrets, timeouts and money. `docs/contracts/game-table.md` has the protocol.
//!
//! Nothing here knows of a chain. `gearkit-table-host` makes a program of a game, and
//! `gearkit-table-kit` runs one in a test.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod client;
mod effect;
mod engine;
mod masks;
mod random;
mod seating;

pub use client::Client;
pub use effect::Effect;
pub use engine::{Input, Outcome, apply, create, dues, next_deadline};
pub use seating::Seating;
pub use table_io::*;

use alloc::vec::Vec;
use core::fmt::Debug;
use parity_scale_codec::{Decode, Encode};

/// A game's state, and its rules.
pub trait GameHandler: Clone + Encode {
    /// What a table is created with.
    type Config: Decode;
    /// What players send.
    type Move: Decode;
    /// Why the rules refuse something.
    type Refusal: Encode + Debug;

    /// The state of a new table.
    fn init_state(config: Self::Config) -> Result<Self, Self::Refusal>;

    /// Applies one event. An error undoes all that this call and its effects have done, so it must not
    /// be the answer to a timeout or a forfeit, which would then never pass.
    fn handle_event(
        &mut self,
        effect: &mut Effect,
        event: Event<Self::Move>,
    ) -> Result<(), Self::Refusal>;

    /// What belongs to each player, with what it has at stake. After every event this must add up to
    /// the accepted deposits, less what was withdrawn and raked.
    fn balances(&self) -> Vec<(ActorId, u128)>;

    /// Who would give its seat to a newcomer, while the table is full and no game is under way. It
    /// is then told to `Leave`.
    fn idle_seat(&self) -> Option<IdleSeat> {
        None
    }

    /// Whether `action` would agree to `change` without naming it. A program refuses such a move in
    /// the block of the change, which its sender cannot have seen.
    fn is_blind_to(&self, _change: Change, _player: ActorId, _action: &Self::Move) -> bool {
        false
    }

    /// The owner has taken this bonus back, so whoever counted on it should be asked again.
    fn bonus_taken(&mut self, _name: &str) {}

    /// Stops taking a rake, which nobody could collect. Unless it gives `true`, the owner cannot give
    /// its role up.
    fn waive_rake(&mut self) -> bool {
        false
    }
}

/// A player who keeps a seat and does not play.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IdleSeat {
    /// Who it is.
    pub player: ActorId,
    /// How many games have ended. Only another game, or another player, starts the clock again.
    pub games: u64,
    /// For how many milliseconds it may do so.
    pub timeout: u64,
}

/// What may have happened at a table since a player last saw it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change<'a> {
    /// The latest move was made.
    Move,
    /// The owner took this bonus back.
    BonusTaken(&'a str),
}

/// What a game is told.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Event<Move> {
    /// A player sits down. Its deposit goes back unless the game accepts it.
    Join {
        player: ActorId,
        deposit: u128,
    },
    /// The same goes for this one.
    Deposit {
        player: ActorId,
        amount: u128,
    },
    /// The player wants its balance and to be ejected.
    Leave {
        player: ActorId,
    },
    /// `sender` is who sent the message, and is seated.
    Custom {
        sender: ActorId,
        action: Move,
    },
    /// All have shuffled, so items can be assigned and revealed.
    RandomnessReady {
        random_id: RandomId,
    },
    /// All that was assigned or revealed has arrived.
    SecretsReady {
        random_id: RandomId,
    },
    /// The random was honest, and every item is revealed. It is gone after this event.
    Opened {
        random_id: RandomId,
    },
    /// The player has committed to its answer.
    Answered {
        decision_id: DecisionId,
    },
    /// The answer can be read. It is gone after this event.
    Released {
        decision_id: DecisionId,
    },
    ActionTimeout {
        player: ActorId,
    },
    WaitingTimeout,
    /// The player has cheated, or has not sent a step in time. Its randoms and decisions are gone.
    Forfeit {
        player: ActorId,
    },
}
