use crate::*;
use alloc::string::String;
use blake2::{Blake2b, Digest, digest::consts::U32};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Move {
    Attack,
    /// Deals no hit, and sends a share of the opponent's back.
    Reflect,
    /// A double hit.
    Ultimate,
}

/// What `CommitMove` takes: the blake2-256 of the three, encoded. The salt must be new and secret.
pub fn commitment(player: ActorId, warrior_move: Move, salt: [u8; 32]) -> [u8; 32] {
    Blake2b::<U32>::digest((player, warrior_move, salt).encode()).into()
}

/// What `CommitSecret` takes: the blake2-256 of the two, encoded.
pub fn secret_commitment(player: ActorId, secret: [u8; 32]) -> [u8; 32] {
    Blake2b::<U32>::digest((player, secret).encode()).into()
}

/// What the game can be asked to do. A battle is known by its creator's address.
///
/// The ways of joining take a warrior's program or else an appearance, and fail with
/// `InvalidName`, `InvalidStats`, `IdAndAppearanceIsNone`, `InvalidAppearance`, `NotOwnerOfWarrior`,
/// `BadWarrior` or `SeveralRegistrations`. The three ways of moving fail with `NoSuchPlayer`,
/// `WrongState`, `NoSuchPair`, `WrongMode`, `TimeExpired` or `MoveHasAlreadyBeenMade`.
///
/// Gas limit: 100,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Opens a battle whose bid is the attached value, and joins it. Replies `NewBattleCreated`;
    /// fails with `AlreadyHaveBattle` or `BidTooSmall`.
    CreateNewBattle {
        battle_name: String,
        user_name: String,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        attack: u16,
        defence: u16,
        dodge: u16,
    },
    /// Joins with the bid attached, and reserves gas. Replies `PlayerRegistered`; fails with
    /// `NoSuchGame`, `WrongState`, `BattleFull` or `WrongBid`, or with `UnderNotice` for a minute
    /// after the rules have changed. `RegisterOnTerms` needs no such wait.
    ///
    /// Gas limit: 750,000,000,000, because an estimate under a notice sees no reservation.
    Register {
        game_id: ActorId,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        user_name: String,
        attack: u16,
        defence: u16,
        dodge: u16,
    },
    /// Leaves before the start, with the bid. Replies `RegisterCanceled`; fails with `NoSuchPlayer`,
    /// `WrongState`, or `AccessDenied` for the creator.
    CancelRegister,
    /// Before the start, the creator removes a player, who gets the bid back. Replies
    /// `RegisterCanceled`; fails with `NoSuchGame`, `WrongState`, `NoSuchPlayer` or `AccessDenied`.
    DeletePlayer { player_id: ActorId },
    /// The creator gives the bids back before the start, or clears a finished battle away. Replies
    /// `BattleCanceled`; fails with `NoSuchGame` or `WrongState`.
    CancelTournament,
    /// Cancels a battle that has not started in time. A delayed message sends it, and after that
    /// anyone may. Replies `BattleCanceled`; fails with `NoSuchGame`, `WrongState` or `TooEarly`.
    DelayedCancelTournament { game_id: ActorId, time_creation: u64 },
    /// The creator pairs the players, and starts the clock with gas of its own. Replies
    /// `BattleStarted`; fails with `NoSuchGame`, `WrongState` or `NotEnoughPlayers`.
    StartBattle,
    /// Replies `MoveMade`, or `RoundAction` if the opponent has moved; fails with `MoveReloading`.
    MakeMove { warrior_move: Move },
    /// Anyone plays this player's overdue round, or sends it into its next fight if it has rested
    /// too long, when `round` is not looked at. Replies `AutomaticMoveMade`; fails with
    /// `NoSuchPlayer`, `WrongState`, `NoSuchPair` or `TooEarly`.
    AutomaticMove { player_id: ActorId, number_of_victories: u8, round: u8 },
    /// A survivor asks for its next opponent. Replies `NextBattleStarted` or `EnemyWaiting`; fails
    /// with `NoSuchPlayer`, `WrongState` or `AlreadyHaveBattle`.
    StartNextFight,
    /// Leaves. Before the start the bid comes back, and the creator's leaving cancels the battle.
    /// After it this is a defeat. Replies `GameLeft`; fails with `NoSuchPlayer`, or with
    /// `UnderNotice` so soon after the start that it may have been meant for the bid.
    ExitGame,
    /// For admins. Replies `AdminAdded`; fails with `NotAdmin`, `ZeroAddress`, `InvalidRecipient`
    /// or `TooManyAdmins`.
    AddAdmin { new_admin: ActorId },
    /// For admins. Replies `ConfigChanged`; fails with `NotAdmin` or `InvalidConfig`.
    ChangeConfig { config: Config },
    /// While it is alone, the creator chooses whether moves are committed and then revealed. Replies
    /// `HiddenMovesSet`; fails with `NoSuchGame` or `WrongState`, or `WrongMode` in a secret battle.
    SetHiddenMoves { hidden: bool },
    /// Commits to a move: see `commitment`. Replies `MoveMade`.
    CommitMove { commitment: [u8; 32] },
    /// Opens a commitment, once both are in or the time for them is up. Not doing so loses the
    /// fight, and a move that is reloading counts as `Attack`. Replies as `MakeMove` does; fails
    /// with `TooEarly` or `WrongCommitment`.
    RevealMove { warrior_move: Move, salt: [u8; 32] },
    /// Does everything that is overdue in a battle. The clock sends it, and anyone may, which also
    /// restarts a stopped clock if a reservation is left. Replies `AutomaticMoveMade`; fails with
    /// `NoSuchGame` or `WrongState`.
    Tick { game_id: ActorId },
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
    /// `Register`, for the battle that has this `time_creation` and `hidden_moves`, which fix all its
    /// rules. For any other it fails with `TermsChanged`.
    RegisterOnTerms {
        game_id: ActorId,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        user_name: String,
        attack: u16,
        defence: u16,
        dodge: u16,
        time_creation: u64,
        hidden_moves: bool,
    },
    /// For admins. Replies `AdminRemoved`; fails with `NotAdmin` or `LastAdmin`.
    RemoveAdmin { admin: ActorId },
    /// Passes an admin's place on in two steps, or gives it up. Replies and fails with `Handover`.
    Handover(Handover),
    /// `CreateNewBattle`, for a battle whose dodges and lots come from its players' secrets. Its
    /// moves are hidden, and a fighter who does not both commit and reveal in time loses the fight.
    CreateSecretBattle {
        battle_name: String,
        user_name: String,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        attack: u16,
        defence: u16,
        dodge: u16,
    },
    /// After the start of a secret battle, commits to a secret for the lots: see `secret_commitment`.
    /// Until all have, a player can still leave with the bid, and if one does not, the registration
    /// opens again. Replies `SecretCommitted`; fails with `NoSuchPlayer`, `WrongState`, `TimeExpired`
    /// or `MoveHasAlreadyBeenMade`.
    CommitSecret { commitment: [u8; 32] },
    /// Opens it, once all are in. A player who does not is defeated.
    /// Replies `SecretRevealed`; fails as `CommitSecret` does, or with `TooEarly` or `WrongCommitment`.
    RevealSecret { secret: [u8; 32] },
    /// Gives up a battle that has started, and leaves it. Replies `GameLeft`; fails with
    /// `NoSuchPlayer` or `WrongState`.
    Resign,
    /// The owner of an open operation calls it off, and gets back what it put in. Replies
    /// `OperationCancelled`; fails with `NoSuchOperation`, `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// An admin sends back what arrived unasked. Replies `Returned`; fails with `NotAdmin`,
    /// `ZeroAddress`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    NewBattleCreated {
        battle_id: ActorId,
        bid: u128,
    },
    PlayerRegistered {
        admin_id: ActorId,
        user_name: String,
        bid: u128,
    },
    RegisterCanceled {
        player_id: ActorId,
    },
    /// Also sent to the zero address.
    BattleCanceled {
        game_id: ActorId,
    },
    BattleStarted,
    MoveMade,
    /// Sent to the zero address: once, or once for each of two who split the pot.
    BattleFinished {
        winner: ActorId,
    },
    /// Never sent.
    PairChecked {
        game_id: ActorId,
        pair_id: u8,
        round: u8,
    },
    /// Never sent.
    FirstRoundChecked {
        game_id: ActorId,
        wave: u8,
    },
    NextBattleStarted,
    EnemyWaiting,
    /// Never sent.
    WarriorGenerated {
        address: ActorId,
    },
    AdminAdded {
        new_admin: ActorId,
    },
    ConfigChanged {
        config: Config,
    },
    GameLeft,
    /// Each fighter, its move and its health after the round. Also sent to the zero address.
    RoundAction {
        round: u8,
        player_1: (ActorId, Move, u16),
        player_2: (ActorId, Move, u16),
    },
    AutomaticMoveMade,
    HiddenMovesSet {
        hidden: bool,
    },
    /// Sent to the zero address when the reserved gas is used up. Overdue moves now wait for a `Tick`.
    ClockStopped {
        game_id: ActorId,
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
    AdminRemoved {
        admin: ActorId,
    },
    Handover(Handed),
    SecretCommitted,
    SecretRevealed,
    /// Sent to the zero address when a secret battle's time to commit ends with a secret missing.
    StartCalledOff {
        game_id: ActorId,
    },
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
pub enum Error {
    /// A name is 1 to `max` bytes.
    InvalidName {
        max: u32,
    },
    /// A stat is out of its range, or the points do not add up.
    InvalidStats,
    IdAndAppearanceIsNone,
    /// A colour is not `#` and six hex digits.
    InvalidAppearance,
    NotOwnerOfWarrior,
    /// The warrior's program failed or gave another answer. One that is silent for 10 minutes ends in
    /// `TimeExpired`.
    BadWarrior,
    /// The player is still standing in another battle.
    SeveralRegistrations,
    /// The caller's last battle is still being fought, or the caller is in a fight or waits for one.
    AlreadyHaveBattle,
    /// A bid is 0, or at least `min`.
    BidTooSmall {
        min: u128,
    },
    /// The attached value must be exactly `bid`.
    WrongBid {
        bid: u128,
    },
    NoSuchGame,
    /// The account is in no battle, or is defeated.
    NoSuchPlayer,
    /// The player is not in a fight, or not in that round.
    NoSuchPair,
    WrongState,
    BattleFull,
    NotEnoughPlayers,
    /// The creator cannot leave this way: it cancels the battle.
    AccessDenied,
    TimeExpired,
    /// It is allowed from this block on.
    TooEarly {
        block: u32,
    },
    MoveHasAlreadyBeenMade,
    /// The move rests for this many more rounds.
    MoveReloading {
        rounds: u8,
    },
    /// This battle's moves are hidden and the action is for open ones, or the other way round.
    WrongMode,
    /// The player did not commit to this move and salt.
    WrongCommitment,
    NotAdmin,
    ZeroAddress,
    TooManyAdmins {
        max: u32,
    },
    InvalidConfig(ConfigFault),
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
    /// The battle is not the one that the message names.
    TermsChanged,
    /// Things have just changed, and this action is taken again from the time `until`.
    /// `RegisterOnTerms` and `Resign` are taken at once.
    UnderNotice {
        until: u64,
    },
    /// The address is this program, or the token itself.
    InvalidRecipient,
    /// The only admin cannot be removed. It can give its place up with `Handover`.
    LastAdmin,
    Handover(HandoverError),
    /// The program does not hold that much beyond what it owes.
    NotSurplus,
    /// A `Return` was left open for over 10 minutes. An entry gets `TimeExpired`.
    OperationExpired,
    /// Its owner has called the operation off.
    OperationCancelled,
    /// Only its owner can cancel an operation.
    NotYourOperation,
    /// The operation can only go forward. `Resume` it.
    TooLateToCancel,
}

gearkit_io::convert_admin_errors!(Error, LastAdmin);
gearkit_io::convert_guard_errors!(
    Error: TermsChanged, UnderNotice, InvalidRecipient, Handover, NotSurplus, Return
);
settlement_io::convert_settlement_errors!(Error);

impl From<SessionError> for Error {
    fn from(error: SessionError) -> Self {
        Self::Session(error)
    }
}
