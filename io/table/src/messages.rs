use crate::*;
use alloc::{string::String, vec::Vec};
use gearkit_io::terms::{InvalidRecipient, ReturnError};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Creates a table. Its deployer is the owner, who gets the rake.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct TableInit<Config> {
    /// How many milliseconds a player has for each step of a shuffle or a secret.
    pub secret_timeout: u64,
    pub config: Config,
}

/// What a table can be asked to do. The sender is always the player. What the game handles replies
/// `Handled`, and fails with `Game` or, unless it is `Join` or `Tick`, with `NotSeated`.
///
/// Gas limit: 60,000,000,000, because whoever acts last sets 40 billion aside for a timer.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum TableAction<Move> {
    /// Takes a seat, with the attached value as a deposit. An idle player makes room, and is paid
    /// its balance. Fails with `AlreadySeated` or `TableFull`.
    Join,
    /// Adds the attached value to the caller's balance.
    Deposit,
    /// Asks the game for the caller's balance and seat.
    Leave,
    /// One of the game's own moves. Fails with `TermsChanged` if it would agree to something that
    /// changed in this very block, and that it does not name.
    Play(Move),
    /// A step of a shuffle or a secret decision. Fails with `NotDue`, `WrongLength`, `WrongOpening` or
    /// `BaselessAccusation`.
    Secret(SecretStep),
    /// Has the table send itself `Expire`, which queues behind every step that was sent in time. A
    /// delayed message sends it, and anyone may. Replies `Expiring`; fails with `NothingOverdue`.
    Tick,
    /// The owner adds the attached value to a bonus that the game can award. Replies `BonusChanged`;
    /// fails with `NotOwner`, `TooLong` or `TooManyBonuses`.
    AddBonus { name: String },
    /// The owner takes a bonus back. Replies `Withdrawn`; fails with `NotOwner`, `RandomOpen` or
    /// `NothingToWithdraw`.
    TakeBonus { name: String },
    /// For the owner. Replies `Withdrawn`; fails with `NotOwner` or `NothingToWithdraw`.
    CollectRake,
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// Acts on the timeouts that had passed at `as_of`. Fails with `NotTheTable` or `NothingOverdue`.
    Expire { as_of: u64 },
    /// Passes the owner's role on, with its rake and bonuses. To give it up, the owner first takes
    /// those out, and the game takes no rake afterwards. Replies `Handover`; fails with `Handover`.
    Handover(Handover),
    /// The owner sends back what arrived unasked. A token's answer is not waited for. Replies
    /// `Returned`; fails with `NotOwner`, `ZeroAddress`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum LogLevel {
    Info,
    Warn,
    Error,
}

/// What the game did about a message.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Report {
    pub logs: Vec<(LogLevel, String)>,
    /// Withdrawals and awards.
    pub payouts: Vec<(ActorId, u128)>,
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum TableEvent<Game> {
    /// For an `Expire`, it is also sent to the zero address.
    Handled(Report),
    BonusChanged {
        name: String,
        value: u128,
    },
    /// The reply carries this much native value.
    Withdrawn {
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply<Game>),
    /// `Expire` is on its way.
    Expiring {
        as_of: u64,
    },
    Handover(Handed),
    Returned {
        asset: Asset,
        to: ActorId,
    },
}

/// A mistake in a game's rules. The message that met it is refused, and changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Bug {
    /// The game's balances do not add up to what the table holds for it.
    Unbalanced { balances: u128, held: u128 },
    /// It named an account that has no seat, or ejected one that has a balance.
    BadPlayer,
    /// It named a random, a position or a decision that does not exist or is past that stage.
    BadSecret,
    /// A list, a lottery, a timeout or the number of open secrets is outside its limits.
    OverLimit,
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum TableError<Refusal> {
    /// The game's rules refuse it.
    Game(Refusal),
    Bug(Bug),
    /// `secret_timeout` is from `min` to `max`.
    InvalidTimeout {
        min: u64,
        max: u64,
    },
    AlreadySeated,
    NotSeated,
    TableFull {
        max: u32,
    },
    /// That step is not the caller's next. The `Due` query tells which is.
    NotDue,
    WrongLength {
        expected: u32,
    },
    /// That is not what the caller committed to. It can still open the right thing in time.
    WrongOpening,
    BaselessAccusation,
    NothingOverdue,
    NotOwner,
    TooLong {
        max: u32,
    },
    TooManyBonuses {
        max: u32,
    },
    NothingToWithdraw,
    /// Only the table sends `Expire`. Send `Tick`.
    NotTheTable,
    /// A bonus stays while a list or a lottery that may win it is in play.
    RandomOpen,
    /// The move was sent before its sender could see what it would agree to.
    TermsChanged,
    Handover(HandoverError),
    ZeroAddress,
    /// The recipient is the table, or the asset's own program.
    InvalidRecipient,
    /// That value is the players', a bonus, the rake or someone's credit, or is not there.
    NotSurplus,
}

impl<Refusal> From<ReturnError> for TableError<Refusal> {
    fn from(error: ReturnError) -> Self {
        match error {
            ReturnError::Recipient(InvalidRecipient::Zero) => Self::ZeroAddress,
            ReturnError::Recipient(InvalidRecipient::OwnProgram) => Self::InvalidRecipient,
            ReturnError::NotSurplus => Self::NotSurplus,
        }
    }
}

/// A table starts no operation on another program, so this is all that can go wrong.
impl<Refusal> From<settlement_io::SettlementError> for TableError<Refusal> {
    fn from(_: settlement_io::SettlementError) -> Self {
        Self::NothingToWithdraw
    }
}
