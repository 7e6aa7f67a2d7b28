//! The messages and state of the token bridge.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId, U256,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use gprimitives::H160;
pub use settlement_io::{Cause, Operation, OperationId};

use alloc::vec::Vec;
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The `client_route` under which the proxy reaches `SubmitReceipt`.
pub const RECEIPT_ROUTE: [u8; 1] = [0];
/// The `client_route` under which the proxy reaches `SubmitForRefund`.
pub const REFUND_ROUTE: [u8; 1] = [11];
/// How many deposits one `SubmitForRefund` lists, so that the proxy can pass its reply on.
pub const REFUNDS_A_MESSAGE: u32 = 50;
/// For how many milliseconds a deposit waits for its token to be added, or to accept its mint.
pub const REFUND_DELAY: u64 = 24 * 60 * 60 * 1_000;
/// How many deposits one `SubmitReceipt` mints. An overdue `Resume` needs 200 billion gas for each,
/// so more would not fit in a message.
pub const DEPOSITS_A_MESSAGE: u32 = 3;
/// The most tokens that a bridge carries.
pub const MAX_TOKENS: u32 = 256;

/// What `meta.txt` is made from.
pub struct TokenBridgeMetadata;

impl Metadata for TokenBridgeMetadata {
    type Init = In<Config>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// The init, which never changes. The deployer becomes the admin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Config {
    /// The `eth-proxy` whose receipts are believed. A proxy that forwards under any route, as
    /// Vara's does, would let anyone forge one.
    pub proxy: ActorId,
    /// The Ethereum contract that locks and unlocks the tokens.
    pub locker: H160,
    /// The chain's builtin actor for messages to Ethereum.
    pub builtin: ActorId,
}

/// What the bridge can be asked to do. Amounts are in the smallest unit, the same on both sides.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// The proxy hands over a proven receipt. Up to 3 of the locker's deposits in it are minted,
    /// each only once; with none left, an open operation for it is resumed. Replies `Minted`; fails with `NotProxy`, `MalformedReceipt`,
    /// `FailedEthTransaction`, `NoDeposit`, `AlreadyProcessed`, `UnknownToken`,
    /// `ZeroAddress`, `InvalidRecipient` or `AmountTooLarge`.
    SubmitReceipt { slot: u64, transaction_index: u64, receipt_rlp: Vec<u8> },
    /// Burns the caller's tokens, and queues a message that unlocks them for `receiver`. Attached
    /// value pays the builtin's fee. Replies `BridgingRequested`; fails with `UnknownToken`,
    /// `ZeroAddress`, `InvalidRecipient`, `ZeroAmount`, `TokenRefused`, `NotEnoughLocked` or
    /// `BuiltinRefused`. Sent again once it is done, it burns again: prefer `RequestBridgingOnTerms`.
    RequestBridging { token: ActorId, amount: u128, receiver: H160 },
    /// The admin pairs an ERC-20 with a `fungible-token`, for good. The bridge must be that token's
    /// minter and burner. Replies `TokenAdded`; fails with `NotAdmin`, `ZeroAddress`,
    /// `InvalidRecipient`, `AlreadyPaired` or `TooManyTokens`.
    AddToken { erc20: H160, token: ActorId },
    /// The admin hands over in one step, which a wrong address makes final. Replies `AdminSet`;
    /// fails with `NotAdmin`, `ZeroAddress` or `InvalidRecipient`.
    SetAdmin(ActorId),
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// Its owner calls off a request that has not gone to the builtin, and gets back what was
    /// burnt. Replies `OperationCancelled`; fails with `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The admin sends on an asset that was sent to the bridge by mistake. Replies `Returned`;
    /// fails with `NotAdmin`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
    /// Passes the admin's power on in two steps, or gives it up. Replies `Handover`; fails with
    /// `Handover`.
    Handover(Handover),
    /// `RequestBridging` that burns once for each `request_id` of the caller's, and not after
    /// `deadline`. The builtin gets at most `fee`; the rest of the value pays the token's
    /// `tx_payment`, or is change. Also fails with `RequestIdUsed`, `DeadlineExceeded` or
    /// `NotEnoughValue`.
    RequestBridgingOnTerms {
        request_id: u64,
        token: ActorId,
        amount: u128,
        receiver: H160,
        fee: u128,
        deadline: u64,
    },
    /// The proxy hands over a proven receipt, and up to 50 deposits in it that cannot be minted are
    /// listed for `Refund`. Replies `Refundable`; fails with `NotProxy`, `MalformedReceipt`,
    /// `FailedEthTransaction` or `NothingToRefund`.
    SubmitForRefund { slot: u64, transaction_index: u64, receipt_rlp: Vec<u8> },
    /// Anyone queues a message that unlocks a listed deposit for whoever locked it. Attached value
    /// pays the builtin's fee. Replies `Refunded`; fails with `NothingToRefund`, `TooEarly` or
    /// `BuiltinRefused`.
    Refund { slot: u64, transaction_index: u64, position: u32 },
    /// Anyone calls off an operation's first open mint, once its token has refused it for a day,
    /// and so lists that deposit for `Refund`. Replies `Refundable`; fails with `NoSuchOperation`,
    /// `NothingToRefund` or `TooEarly`. It takes one mint at a time, and says `Unfinished` while
    /// others are open.
    Recall(OperationId),
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// These deposits are minted. The receipt has `left` more that are not: submit it again.
    Minted {
        slot: u64,
        transaction_index: u64,
        deposits: Vec<Deposit>,
        left: u32,
    },
    /// The tokens are burnt. A relayer finds the message by its `nonce` and `block`.
    BridgingRequested {
        nonce: U256,
        block: u32,
        sender: ActorId,
        receiver: H160,
        token: ActorId,
        amount: u128,
    },
    TokenAdded {
        erc20: H160,
        token: ActorId,
    },
    AdminSet(ActorId),
    /// The reply carries this much native value.
    Withdrawn {
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    /// The operation is undone.
    OperationCancelled {
        operation: OperationId,
    },
    /// `to` has the asset.
    Returned {
        asset: Asset,
        to: ActorId,
    },
    /// A step of a handover was taken.
    Handover(Handed),
    /// These deposits are listed for `Refund`. The receipt has `left` more to list: submit it again.
    Refundable {
        slot: u64,
        transaction_index: u64,
        deposits: Vec<Unminted>,
        left: u32,
    },
    /// The deposit is on its way back. A relayer finds the message by its `nonce` and `block`.
    Refunded {
        nonce: U256,
        block: u32,
        slot: u64,
        transaction_index: u64,
        deposit: Unminted,
    },
}

/// Tokens that `from` locked on Ethereum for `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Deposit {
    pub from: H160,
    pub to: ActorId,
    pub token: ActorId,
    pub amount: u128,
}

/// A deposit that could not be minted, and can go back to `from` on Ethereum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Unminted {
    /// The position of its log in the receipt.
    pub position: u32,
    pub from: H160,
    pub erc20: H160,
    pub amount: U256,
    /// The time from which `Refund` takes it.
    pub refundable_at: u64,
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// An address on either chain is zero.
    ZeroAddress,
    ZeroAmount,
    NotAdmin,
    /// Only the proxy submits receipts.
    NotProxy,
    /// The proxy does nothing else, because anyone can make it send.
    NotForProxy,
    /// `receipt_rlp` is not a receipt.
    MalformedReceipt,
    /// The transaction reverted on Ethereum.
    FailedEthTransaction,
    /// The receipt has no `BridgingRequested` log of the locker.
    NoDeposit,
    /// Every deposit in the receipt has been minted, recalled or refunded.
    AlreadyProcessed,
    /// The token is not paired. A deposit of it can be submitted again once it is.
    UnknownToken,
    /// The deposit would take the bridged supply past the largest `u128`.
    AmountTooLarge,
    /// The ERC-20 or the token is in a pair already.
    AlreadyPaired,
    /// The bridge already carries `max` tokens.
    TooManyTokens {
        max: u32,
    },
    /// Only `locked` has come from Ethereum, so no more can be unlocked. The tokens are given back.
    NotEnoughLocked {
        locked: u128,
    },
    /// The builtin queued nothing: it may be paused, be full, or want a larger fee. The tokens and
    /// the value are given back.
    BuiltinRefused,
    /// Another message in this block is working on that operation. Try again.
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
    /// The token refused to burn, and nothing has changed.
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    NothingToWithdraw,
    /// The request was over 10 minutes old before it could be queued, and is undone.
    OperationExpired,
    /// Its owner has called the operation off.
    OperationCancelled,
    NotYourOperation,
    /// The operation has taken effect, or may have.
    TooLateToCancel,
    /// The bridge does not hold that much beyond what it owes.
    NotSurplus,
    /// The address would lose what it got: it is the bridge, its builtin or one of its tokens, or
    /// on Ethereum the locker or one of its ERC-20s.
    InvalidRecipient,
    /// That step of a handover cannot be taken.
    Handover(HandoverError),
    /// The caller's request with this id was queued as `nonce` in `block`. Nothing more is burnt.
    RequestIdUsed {
        nonce: U256,
        block: u32,
    },
    /// The deadline has passed. Whatever was burnt is given back.
    DeadlineExceeded,
    /// Less than `fee` is attached.
    NotEnoughValue,
    /// There is no such deposit, or it is minted, can be minted, or is listed or refunded already.
    NothingToRefund,
    /// The deposit may still be minted, and cannot go back before `until`.
    TooEarly {
        until: u64,
    },
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: InvalidRecipient, Handover);

/// An ERC-20, and the token that stands for it here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Pair {
    pub erc20: H160,
    pub token: ActorId,
    /// What has come from Ethereum, less what has been sent back.
    pub locked: u128,
}

/// The whole bridge, but for its records of deposits and request ids.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// Zero once the power is given up.
    pub admin: ActorId,
    pub config: Config,
    /// In the order in which they were added.
    pub pairs: Vec<Pair>,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the bridge.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    All,
    /// The positions in a receipt of the logs that are minted, recalled or refunded, or that an
    /// open operation is minting.
    Processed {
        slot: u64,
        transaction_index: u64,
    },
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations {
        after: Option<OperationId>,
        limit: u32,
    },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// The admin's open offer of a handover: from whom, and to whom.
    Offers,
    /// The deposits of a receipt that are listed for `Refund`.
    Refundable {
        slot: u64,
        transaction_index: u64,
    },
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Processed(Vec<u32>),
    Operations(Vec<Operation>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
    Refundable(Vec<Unminted>),
}
