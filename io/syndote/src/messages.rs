use crate::{PlayerInfo, Property, StateQuery, StateReply};
use alloc::vec::Vec;
use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The gas that one `ReserveGas` sets aside.
pub const RESERVATION_GAS: u64 = 600_000_000_000;
/// How long a reservation is kept, in blocks: three days.
pub const RESERVATION_BLOCKS: u32 = 86_400;
pub const MAX_RESERVATIONS: u32 = 200;
/// What a player gets for one turn: its own thinking, its move and its reply.
pub const PLAYER_GAS: u64 = 10_000_000_000;
/// How many blocks a player has to reply.
pub const REPLY_BLOCKS: u32 = 5;
/// After a table has stood still for this many milliseconds, a week, anyone may start or clear it.
pub const ADMIN_TIMEOUT: u64 = 7 * 24 * 60 * 60 * 1_000;

/// What the master can be asked to do.
///
/// Each of the five moves first sells `properties_for_sale` to the bank at half price. It replies
/// `StrategicSuccess`, or `StrategicError` and then changes nothing but the player's penalty. It
/// fails with `NotAPlayer` or `NotPlaying`.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum GameAction {
    /// The admin clears the board and the seats. Anyone may once the table has stood still for a
    /// week, or if the game is over and there is no admin. Replies `StartRegistration`; fails with
    /// `NotAdmin` or `AlreadyPlaying`.
    StartRegistration,
    /// Anyone seats a player's program, in whichever game is open. Replies `Registered`; fails with
    /// `RegistrationClosed`, `InvalidPlayer` or `AlreadyRegistered`.
    Register { player: ActorId },
    /// Anyone sets 600 billion of this message's gas aside. Replies `GasReserved`; fails with
    /// `NotEnoughGas` or `TooManyReservations`.
    ReserveGas,
    /// The admin starts the game, or carries on one that is out of gas. Anyone may once the table
    /// has stood still for a week, or if there is no admin. Replies
    /// `NextRoundFromReservation`; fails with `NotAdmin`, `NotEnoughPlayers`, `AlreadyPlaying`,
    /// `GameOver` or `NoReservations`.
    Play,
    /// In jail: throws for a double, and failing that pays the fine if `pay_fine`.
    ThrowRoll { pay_fine: bool, properties_for_sale: Option<Vec<u8>> },
    /// On one's own cell: adds a bronze gear.
    AddGear { properties_for_sale: Option<Vec<u8>> },
    /// On one's own cell: improves a gear, which adds a tenth to the price and the rent.
    Upgrade { properties_for_sale: Option<Vec<u8>> },
    /// On a cell that nobody owns: buys it.
    BuyCell { properties_for_sale: Option<Vec<u8>> },
    /// On another's cell: pays the rent.
    PayRent { properties_for_sale: Option<Vec<u8>> },
    /// The admin hands the role on in one step. Replies `AdminChanged`; fails with `NotAdmin`,
    /// `ZeroAddress` or `InvalidRecipient`.
    ChangeAdmin(ActorId),
    /// Before the game, the admin fixes the dice, so that a game can be played again with another
    /// strategy. `None` leaves them to the chain. Replies `SeedSet`; fails with `NotAdmin`,
    /// `AlreadyPlaying` or `GameOver`.
    SetSeed(Option<u64>),
    /// The message that plays the turns, which the master sends itself from a reservation. Anyone
    /// else gets `NotTheMaster`.
    Continue,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// `Register`, in the game that the `Game` query gave. It also fails with `TermsChanged`.
    RegisterFor { player: ActorId, game: u64 },
    /// Passes the admin's role on, or gives it up. Replies `Handover`; fails with `Handover`.
    Handover(Handover),
    /// The admin sends back what arrived unasked. A token's answer is not waited for. Replies
    /// `Returned`; fails with `NotAdmin`, `ZeroAddress`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum GameEvent {
    Registered,
    StartRegistration,
    /// Sent to the admin and to the zero address.
    GameFinished {
        winner: ActorId,
    },
    /// The move was wrong, and has cost a penalty point. The `Turns` query tells why.
    StrategicError,
    StrategicSuccess,
    /// The board after each turn, sent to the zero address. `ownership` is by cell.
    Step {
        players: Vec<(ActorId, PlayerInfo)>,
        properties: Vec<Option<Property>>,
        current_player: ActorId,
        ownership: Vec<ActorId>,
        current_step: u64,
    },
    /// The reply to a right `ThrowRoll`.
    Jail {
        in_jail: bool,
        position: u8,
    },
    GasReserved,
    /// The game goes on in the next block, on reserved gas.
    NextRoundFromReservation,
    AdminChanged,
    /// The reservations have run out after this many steps. Send `ReserveGas` and then `Play`. Sent
    /// to the admin and to the zero address.
    GasNeeded {
        current_step: u64,
    },
    SeedSet,
    /// The answer to `Query`.
    Answer(StateReply),
    Handover(Handed),
    Returned {
        asset: Asset,
        to: ActorId,
    },
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    NotAdmin,
    ZeroAddress,
    /// All four seats are taken.
    RegistrationClosed,
    /// The zero address and the master cannot play.
    InvalidPlayer,
    AlreadyRegistered,
    /// A game needs four.
    NotEnoughPlayers,
    /// A game is under way.
    AlreadyPlaying,
    /// Send `StartRegistration` for a new game.
    GameOver,
    /// Send `ReserveGas` first.
    NoReservations,
    /// The message's gas limit must be above `required`.
    NotEnoughGas {
        required: u64,
    },
    TooManyReservations {
        max: u32,
    },
    /// The caller has no seat, or has lost.
    NotAPlayer,
    /// No game is under way.
    NotPlaying,
    /// Only the master's latest `Continue` plays.
    NotTheMaster,
    /// The table has been cleared for another game.
    TermsChanged,
    Handover(HandoverError),
    /// The address is the master's own, or the asset's program.
    InvalidRecipient,
    /// The master does not hold that much.
    NotSurplus,
}

gearkit_io::convert_guard_errors!(Error: TermsChanged, InvalidRecipient, NotSurplus, Return, Handover);
