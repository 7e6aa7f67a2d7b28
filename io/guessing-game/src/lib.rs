//! The messages and state of the guessing game.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use nft_io::TokenMetadata;
pub use settlement_io::{Cause, Operation, OperationId};

use alloc::vec::Vec;
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

pub const MAX_GUESSES: u32 = 5;
/// Guesses are from 0 to this.
pub const MAX_NUMBER: u8 = 10;
/// The longest time for guesses, in milliseconds: 30 days.
pub const MAX_DURATION: u64 = 30 * 24 * 60 * 60 * 1_000;
/// The deciding beacon is the first that is published this many milliseconds after guessing closes,
/// so that nobody knows it even if a block's timestamp lags.
pub const SAFETY_MARGIN: u64 = 30_000;
/// A round whose beacon is still missing this many milliseconds, a week, after both its deadline and
/// its closing is abandoned by the next `EndGame`.
pub const BEACON_TIMEOUT: u64 = 7 * 24 * 60 * 60 * 1_000;

/// What `meta.txt` is made from.
pub struct GuessingGameMetadata;

impl Metadata for GuessingGameMetadata {
    type Init = In<Init>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// Creates a game, whose owner is the deployer.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Init {
    /// A `randomness-oracle` that has a drand chain set.
    pub oracle: ActorId,
    /// An `nft` in which this program is a minter.
    pub nft: ActorId,
}

/// What the game can be asked to do.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// The owner mints the prize, and takes guesses for `duration` milliseconds. Replies
    /// `GameStarted`; fails with `NotOwner`, `GameInProgress`, `InvalidDuration`, `NoDrandChain` or
    /// `TokenRefused`.
    StartGame { prize: TokenMetadata, duration: u64 },
    /// Guesses in whichever round is open. Replies `Guessed`; fails with `NoGame`, `GuessingClosed`,
    /// `InvalidNumber`, `AlreadyGuessed`, `TooManyGuesses` or `UnderNotice`.
    Guess { number: u8 },
    /// The owner, or anyone after the deadline, fixes the drand round that decides. Replies
    /// `RoundFixed`; fails with `NoGame`, `NotOwner` or `GuessingClosed`.
    CloseGuessing,
    /// The owner, or anyone after the deadline, draws the number and hands the prize over. Replies
    /// `GameEnded`, or `GameAbandoned` if the beacon is a week late; fails with `NoGame`, `NotOwner`,
    /// `GuessingOpen` or `BeaconMissing`.
    EndGame,
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// The owner of an open operation calls it off, while it can be undone. Replies
    /// `OperationCancelled`; fails with `NoSuchOperation`, `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The owner sends back what arrived unasked. Replies `Returned`; fails with `NotOwner`,
    /// `ZeroAddress`, `InvalidRecipient`, `NotSurplus` or `TokenRefused`.
    Return { asset: Asset, to: ActorId },
    /// Passes the owner's role on, or gives it up. Replies `Handover`; fails with `Handover`.
    Handover(Handover),
    /// `Guess`, in round `game` and no other. It fails with `TermsChanged`, and is under no notice.
    GuessIn { game: u64, number: u8 },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    GameStarted {
        game: u64,
        prize: u128,
        deadline: u64,
    },
    Guessed {
        player: ActorId,
        number: u8,
    },
    RoundFixed {
        drand_round: u64,
    },
    /// With no winner, the prize is burnt.
    GameEnded {
        winner: Option<ActorId>,
        number: u8,
        game: u64,
        prize: u128,
        drand_round: u64,
    },
    /// The reply carries this much native value.
    Withdrawn {
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    OperationCancelled {
        operation: OperationId,
    },
    Returned {
        asset: Asset,
        to: ActorId,
    },
    Handover(Handed),
    /// The beacon never came. Nobody wins, and the prize is burnt.
    GameAbandoned {
        game: u64,
        prize: u128,
    },
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    ZeroAddress,
    NotOwner,
    GameInProgress,
    /// The time for guesses is from 1 to `max` milliseconds.
    InvalidDuration {
        max: u64,
    },
    /// The oracle believes its manager, who could choose the number.
    NoDrandChain,
    NoGame,
    GuessingClosed,
    InvalidNumber {
        max: u8,
    },
    AlreadyGuessed,
    TooManyGuesses {
        max: u32,
    },
    /// Send `CloseGuessing` first.
    GuessingOpen,
    /// The oracle does not have the round yet. It has been asked for it.
    BeaconMissing {
        drand_round: u64,
    },
    /// That operation holds what this call needs. Try again, or `Resume` it.
    Busy {
        operation: OperationId,
    },
    /// That operation is still open. `Resume` it, or send the same action again.
    Unfinished {
        operation: OperationId,
        cause: Cause,
    },
    /// No operation with this id is open. Another message may have finished it.
    NoSuchOperation,
    /// A token refused a step, and the operation is undone.
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    NothingToWithdraw,
    /// The operation was left for too long, and is undone.
    OperationExpired,
    /// Its owner called the operation off, and it is undone.
    OperationCancelled,
    /// Only an operation's owner cancels it.
    NotYourOperation,
    /// The operation has gone too far to be undone. `Resume` it.
    TooLateToCancel,
    /// The program owes that asset to someone, or does not hold it.
    NotSurplus,
    /// The address is this program's, or that of one that it works with.
    InvalidRecipient,
    Handover(HandoverError),
    /// Another round is being played.
    TermsChanged,
    /// This round has just replaced one that was called off. Wait until `until`, or send `GuessIn`.
    UnderNotice {
        until: u64,
    },
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: TermsChanged, UnderNotice, InvalidRecipient, Handover);

/// One round of the game.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Game {
    /// From 1.
    pub game: u64,
    /// The prize's id in the `nft` program.
    pub prize: u128,
    pub deadline: u64,
    /// Earliest first.
    pub guesses: Vec<(ActorId, u8)>,
    /// Set when guessing closes.
    pub drand_round: Option<u64>,
    /// Set at the end.
    pub number: Option<u8>,
}

impl Game {
    /// Who guessed the number first, once it is drawn.
    pub fn winner(&self) -> Option<ActorId> {
        self.guesses.iter().find(|guess| Some(guess.1) == self.number).map(|guess| guess.0)
    }
}

/// The whole game.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// Zero once the role is given up.
    pub owner: ActorId,
    pub oracle: ActorId,
    pub nft: ActorId,
    /// The round that is being played, or else the last, unless that was abandoned.
    pub latest: Option<Game>,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the game.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    All,
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations {
        after: Option<OperationId>,
        limit: u32,
    },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// The owner and the successor that it has named, if any.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Operations(Vec<Operation>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
}
