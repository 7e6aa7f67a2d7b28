use crate::*;
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Creates a paused game, whose first admin is the deployer.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct VaraManInit {
    pub config: Config,
}

/// What the game can be asked to do. A tournament is known by its creator's address.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum VaraManAction {
    /// Opens a tournament whose bid is the attached value, and joins it. Replies
    /// `NewTournamentCreated`; fails with `GameIsPaused`, `SeveralRegistrations`, `InvalidName`,
    /// `InvalidDuration` or `BidTooSmall`.
    CreateNewTournament { tournament_name: String, name: String, level: Level, duration_ms: u32 },
    /// The creator starts the clock. Replies `GameStarted`; fails with `GameIsPaused`, `NoSuchGame`,
    /// `WrongStage` or `NotEnoughGas`.
    StartTournament,
    /// Joins with the bid attached. Replies `PlayerRegistered`; fails with `GameIsPaused`,
    /// `SeveralRegistrations`, `InvalidName`, `NoSuchGame`, `WrongStage`, `SessionFull` or `WrongBid`,
    /// or with `UnderNotice` for a minute after it has replaced a tournament with other rules.
    RegisterForTournament { admin_id: ActorId, name: String },
    /// Leaves before the start, with the bid. Replies `RegisterCanceled`; fails with `NoSuchPlayer`,
    /// `WrongStage`, or `AccessDenied` for the creator.
    CancelRegister,
    /// The creator gives the bids back before the start, or clears a finished tournament away.
    /// Replies `TournamentCanceled`; fails with `NoSuchGame` or `WrongStage`.
    CancelTournament,
    /// Before the start, the creator removes a player, who gets the bid back. Replies
    /// `PlayerDeleted`; fails with `NoSuchGame`, `WrongStage`, `NoSuchPlayer` or `AccessDenied`.
    DeletePlayer { player_id: ActorId },
    /// Adds a round that took `time` milliseconds to the caller's score. Replies
    /// `ResultTournamentRecorded`; fails with `ExceededLimit`, `NoSuchPlayer`, `WrongStage`,
    /// `TooEarly` or `ImpossibleTime`.
    RecordTournamentResult { time: u128, gold_coins: u128, silver_coins: u128 },
    /// Pays the winners. A delayed message sends it when the time is up, and after that anyone may.
    /// Replies `GameFinished`; fails with `NoSuchGame`, `WrongStage`, `TooEarly` or `GameIsPaused`.
    FinishTournament { admin_id: ActorId, time_start: u64 },
    /// Takes the reward for a single game. Replies `SingleGameFinished`; fails with `GameIsPaused`,
    /// `ExceededLimit`, `RewardLimitReached`, `PoolTooSmall` or `TokenRefused`.
    FinishSingleGame { gold_coins: u128, silver_coins: u128, level: Level },
    /// Leaves a finished tournament, or with the bid one that has not started. The creator's leaving
    /// cancels that one. Replies `LeftGame`; fails with `NoSuchPlayer` or `WrongStage`.
    LeaveGame,
    /// For admins. Replies `StatusChanged`; fails with `NotAdmin`, `ZeroAddress` or `InvalidRecipient`.
    ChangeStatus(Status),
    /// For admins. Replies `ConfigChanged`; fails with `NotAdmin` or `InvalidConfig`.
    ChangeConfig(Config),
    /// For admins. Replies `AdminAdded`; fails with `NotAdmin`, `ZeroAddress`, `InvalidRecipient`
    /// or `TooManyAdmins`.
    AddAdmin(ActorId),
    /// For admins. Replies `LimitsChanged`; fails with `NotAdmin` or `InvalidConfig`.
    ChangeLimits(Limits),
    /// Adds the attached value to the pool of native rewards. Replies `PoolChanged`; fails with
    /// `Closing`.
    FundPool,
    /// An admin takes native value out of the pool. Replies `PoolChanged`; fails with `NotAdmin` or
    /// `PoolTooSmall`.
    WithdrawPool { amount: u128 },
    /// An admin takes the program's tokens. Replies `TokensWithdrawn`; fails with `NotAdmin` or
    /// `TokenRefused`.
    WithdrawTokens { ft_address: ActorId, amount: u128 },
    /// An admin does `CancelTournament` in a creator's place. It also fails with `NotAdmin`.
    CloseTournament { admin_id: ActorId },
    /// An admin registers the game in a `dns` program, once. Replies `NameRegistered`; fails with
    /// `NotAdmin`, `AlreadyNamed` or `NameRefused`.
    RegisterName { dns: ActorId, name: String },
    /// An admin ends the program. The pool goes to `inheritor`, and the name is freed. Replies
    /// `Killed`; fails with `NotAdmin`, `ZeroAddress`, `InvalidRecipient`, `OpenBids` or `TokensLeft`.
    Kill { inheritor: ActorId },
    /// Lets a key act for the caller, in place of any earlier one. Replies `SessionCreated`.
    CreateSession(SessionTerms<ActionsForSession>),
    /// The same, sent by the key with the owner's signature.
    CreateSignedSession(SignedTerms<ActionsForSession>),
    /// Ends the caller's session, and voids a signature that has not been used. Replies
    /// `SessionDeleted`.
    DeleteSession,
    /// A session's key acts for `account`, which also gets any refund or prize.
    ForAccount { account: ActorId, action: PlayerAction },
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// `RegisterForTournament`, for a tournament of this level and duration. For any other it fails
    /// with `TermsChanged`. It is `UnderNotice` only after the admins' settings for it have changed.
    RegisterOnTerms { admin_id: ActorId, name: String, level: Level, duration_ms: u32 },
    /// For admins. Replies `AdminRemoved`; fails with `NotAdmin` or `LastAdmin`.
    RemoveAdmin(ActorId),
    /// Passes an admin's place on in two steps, or gives it up, which the last admin cannot while
    /// that would lock the pool in. Replies and fails with `Handover`.
    Handover(Handover),
    /// Collects the caller's saved-up prizes before they reach 1 VARA, also during a pause. The
    /// caller must hold 1 VARA. Replies `Withdrawn`; fails with `NothingToWithdraw`.
    WithdrawSaved,
    /// The owner of an open operation calls it off, and gets back what it put in. Replies
    /// `OperationCancelled`; fails with `NoSuchOperation`, `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// An admin sends back what arrived unasked. Replies `Returned`; fails with `NotAdmin`,
    /// `ZeroAddress`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum VaraManEvent {
    /// Each winner got `prize`. Also sent to the zero address.
    GameFinished {
        winners: Vec<ActorId>,
        participants: Vec<ActorId>,
        prize: u128,
    },
    NewTournamentCreated {
        tournament_name: String,
        name: String,
        level: Level,
        bid: u128,
    },
    PlayerRegistered {
        admin_id: ActorId,
        name: String,
        bid: u128,
    },
    RegisterCanceled,
    TournamentCanceled {
        admin_id: ActorId,
    },
    PlayerDeleted {
        player_id: ActorId,
    },
    /// The player's totals.
    ResultTournamentRecorded {
        time: u128,
        points: u128,
    },
    GameStarted,
    AdminAdded(ActorId),
    StatusChanged(Status),
    ConfigChanged(Config),
    LeftGame,
    SingleGameFinished {
        gold_coins: u16,
        silver_coins: u16,
        points: u128,
        maximum_possible_points: u128,
        maximum_number_gold_coins: u16,
        maximum_number_silver_coins: u16,
        prize: u128,
    },
    Killed {
        inheritor: ActorId,
    },
    LimitsChanged(Limits),
    PoolChanged {
        pool: u128,
    },
    TokensWithdrawn {
        amount: u128,
    },
    NameRegistered {
        name: String,
    },
    SessionCreated {
        account: ActorId,
        key: ActorId,
        expires: u64,
    },
    SessionDeleted,
    /// The reply carries this much native value.
    Withdrawn {
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    AdminRemoved(ActorId),
    Handover(Handed),
    OperationCancelled {
        operation: OperationId,
    },
    Returned {
        asset: Asset,
        to: ActorId,
    },
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum VaraManError {
    GameIsPaused,
    /// A name is 1 to `max` bytes.
    InvalidName {
        max: u32,
    },
    /// A tournament lasts up to `max` milliseconds: at least 1, and with a bid at least 60,000.
    InvalidDuration {
        max: u32,
    },
    /// A bid is 0, or at least `min`.
    BidTooSmall {
        min: u128,
    },
    /// The attached value must be exactly `bid`.
    WrongBid {
        bid: u128,
    },
    /// The player is in a tournament that has not finished.
    SeveralRegistrations,
    NoSuchGame,
    NoSuchPlayer,
    WrongStage,
    /// The tournament has ten players.
    SessionFull,
    /// The creator cannot leave this way: it cancels the tournament.
    AccessDenied,
    /// More coins than a maze has.
    ExceededLimit,
    /// It is allowed from the time `at`.
    TooEarly {
        at: u64,
    },
    /// The player's rounds would add up to more than the `elapsed` milliseconds.
    ImpossibleTime {
        elapsed: u64,
    },
    /// The player, or everyone together, has had this period's rewarded games.
    RewardLimitReached {
        resets_at: u64,
    },
    PoolTooSmall {
        pool: u128,
    },
    /// The message's gas limit must be above `required`.
    NotEnoughGas {
        required: u64,
    },
    NotAdmin,
    ZeroAddress,
    TooManyAdmins {
        max: u32,
    },
    InvalidConfig(ConfigFault),
    AlreadyNamed,
    /// The name is taken or invalid, or the address is not a `dns` program.
    NameRefused,
    /// The program holds bids or owes a payment, or made one in this block.
    OpenBids,
    /// The program holds its reward token, or one that it has paid in before.
    /// Take them with `WithdrawTokens`.
    TokensLeft {
        amount: u128,
    },
    /// The program is being killed, or has no admin left and would never pay its pool out.
    Closing,
    Session(SessionError),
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
    /// The tournament is not the one that the message names.
    TermsChanged,
    /// The rules have just changed, and this action is taken again from the time `until`.
    UnderNotice {
        until: u64,
    },
    /// The address is this program, its token or its name service.
    InvalidRecipient,
    /// The only admin cannot be removed. It can give its place up with `Handover`.
    LastAdmin,
    Handover(HandoverError),
    /// The program does not hold that much beyond what it owes.
    NotSurplus,
    /// The operation was left open for over 10 minutes, and is undone.
    OperationExpired,
    /// Its owner has called the operation off.
    OperationCancelled,
    /// Only its owner can cancel an operation.
    NotYourOperation,
    /// The operation can only go forward. `Resume` it.
    TooLateToCancel,
}

gearkit_io::convert_admin_errors!(VaraManError, LastAdmin);
gearkit_io::convert_guard_errors!(VaraManError: TermsChanged, UnderNotice, InvalidRecipient, Handover);
settlement_io::convert_settlement_errors!(VaraManError);

impl From<SessionError> for VaraManError {
    fn from(error: SessionError) -> Self {
        Self::Session(error)
    }
}

/// What is wrong with a config or with limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ConfigFault {
    /// `gas_for_finish_tournament` is from 40 to 500 billion.
    FinishGas,
    /// `time_for_single_round` or `reward_period` is 0.
    ZeroTime,
    /// The points or the prize of a whole maze are too large to count.
    Overflow,
}
