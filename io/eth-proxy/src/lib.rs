//! The messages and state of the Ethereum proxy.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId, H256,
    terms::{Asset, Handed, Handover, HandoverError},
};

use alloc::vec::Vec;
use gmeta::{In, InOut, Metadata};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The most bytes in a proof. It holds the receipt twice.
pub const MAX_PROOF: u32 = 1_000_000;
/// The most headers between a block and its checkpoint: over three hours of slots.
pub const MAX_HEADERS: u32 = 1_024;
/// The most bytes in each name of a Sails route.
pub const MAX_ROUTE_NAME: u32 = 63;
/// The most bytes of a client's reply that are passed on.
pub const MAX_CLIENT_REPLY: u32 = 8 * 1_024;
/// How many blocks `Redirect` waits for the client.
pub const TIMEOUT_BLOCKS: u32 = 20;

/// What `meta.txt` is made from.
pub struct EthProxyMetadata;

impl Metadata for EthProxyMetadata {
    type Init = In<Init>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// Creates a proxy with no checkpoints. The deployer becomes its admin.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Init {
    /// Who supplies checkpoints. It is trusted: a false checkpoint proves false receipts.
    pub keeper: ActorId,
}

/// What the proxy can be asked to do.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Anyone proves that a transaction succeeded in `slot`. The proxy then sends `client` the bytes
    /// `client_route ++ SCALE(slot, transaction_index, receipt_rlp)`, as often as it is asked.
    /// A route is one byte, an enum's variant, or the two SCALE names of a Sails method.
    /// Replies `Relayed`.
    Redirect { slot: u64, proofs: Vec<u8>, client: ActorId, client_route: Vec<u8> },
    /// The keeper vouches for a final beacon block. Replies `CheckpointAdded`, also for one that
    /// is there already; fails with `NotKeeper` or `CheckpointConflict`.
    AddCheckpoint(Checkpoint),
    /// The admin removes a wrong checkpoint. Replies `CheckpointRemoved`; fails with `NotAdmin` or
    /// `MissingCheckpoint`.
    RemoveCheckpoint { slot: u64 },
    /// The admin replaces the keeper. Replies `KeeperSet`; fails with `NotAdmin`, `ZeroAddress` or
    /// `InvalidRecipient`.
    SetKeeper(ActorId),
    /// The admin hands over in one step, which a wrong address makes final. Replies `AdminSet`;
    /// fails as `SetKeeper` does.
    SetAdmin(ActorId),
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// Passes the admin's power on in two steps, or gives it up. Replies `Handover`; fails with
    /// `Handover`, which is `InUse` for giving up while there is no keeper.
    Handover(Handover),
    /// The same for the keeper, who cannot give up while there is no admin to appoint another.
    /// Replies `KeeperHandover`.
    KeeperHandover(Handover),
    /// The admin sends on an asset that was sent to this program by mistake. It does not wait for
    /// the token's answer. Replies `Returned`; fails with `NotAdmin`, `InvalidRecipient`, or
    /// `NotSurplus` for native value that a client has attached for a relayer.
    Return { asset: Asset, to: ActorId },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// The receipt is proven, and the client has answered it with `reply`, which may be a refusal.
    Relayed {
        slot: u64,
        block_number: u64,
        transaction_index: u64,
        reply: Vec<u8>,
    },
    CheckpointAdded(Checkpoint),
    CheckpointRemoved(Checkpoint),
    KeeperSet(ActorId),
    AdminSet(ActorId),
    /// The answer to `Query`.
    Answer(StateReply),
    /// A step of the admin's handover was taken.
    Handover(Handed),
    /// A step of the keeper's handover was taken.
    KeeperHandover(Handed),
    /// The asset is on its way to `to`.
    Returned {
        asset: Asset,
        to: ActorId,
    },
}

/// Why a call was refused. Only after the `Client…` errors has the receipt been forwarded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// The keeper, the admin or the client is the zero address.
    ZeroAddress,
    NotAdmin,
    NotKeeper,
    /// The slot has a checkpoint with another root.
    CheckpointConflict,
    /// The proof has more than `max` bytes.
    ProofTooLarge {
        max: u32,
    },
    /// The proof has more than `max` headers. Ask the keeper for a nearer checkpoint.
    TooManyHeaders {
        max: u32,
    },
    /// The bytes are neither a Deneb nor an Electra proof.
    MalformedProof,
    /// The proof's block is not of the slot that was named.
    WrongSlot,
    /// No checkpoint is stored for this slot, in which the proof ends.
    MissingCheckpoint {
        slot: u64,
    },
    /// The proof ends in another root than the checkpoint's.
    CheckpointMismatch,
    /// A header is not the parent of the next.
    BrokenHeaderChain,
    /// The block is not the parent of the first header.
    InvalidBlockProof,
    /// The trie nodes do not lead from the block's receipts root to a receipt.
    InvalidReceiptProof,
    /// The trie nodes lead to another receipt.
    ReceiptMismatch,
    /// The receipt is in the block, under another index.
    WrongTransactionIndex,
    /// `receipt_rlp` is not a receipt.
    MalformedReceipt,
    /// The transaction reverted on Ethereum.
    FailedEthTransaction,
    /// The route is neither one byte, nor two names of 1 to 63 letters, digits and underscores.
    InvalidRoute,
    /// `Redirect` takes no value. It comes back with this reply.
    UnexpectedValue,
    /// The client panicked, ran out of gas or has exited.
    ClientFailed,
    /// The client has not replied in 20 blocks. It may still act.
    ClientTimeout,
    /// The client has replied, with more than `max` bytes.
    ClientReplyTooLarge {
        max: u32,
    },
    /// The account is the proxy, which could never use what it got.
    InvalidRecipient,
    /// That step of a handover cannot be taken.
    Handover(HandoverError),
    /// The proxy does not hold that much beyond what it owes.
    NotSurplus,
}

gearkit_io::convert_guard_errors!(Error: InvalidRecipient, Handover, NotSurplus, Return);

/// A beacon block that the keeper says is final.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Checkpoint {
    pub slot: u64,
    /// The block's SSZ root.
    pub root: H256,
}

/// The accounts that the proxy trusts. A power that was given up shows as zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Roles {
    pub admin: ActorId,
    pub keeper: ActorId,
}

/// The whole proxy.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub roles: Roles,
    /// In slot order.
    pub checkpoints: Vec<Checkpoint>,
}

/// What can be read from the proxy.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    Roles,
    /// The first checkpoint at or after a slot, which is the nearest that can prove it.
    CheckpointFor(u64),
    /// A page of checkpoints: up to `limit`, at most 1,000, with slots above `after`.
    Checkpoints {
        after: Option<u64>,
        limit: u32,
    },
    /// How many `Redirect` messages it keeps a note of: those that wait, and some that ran out of gas.
    Waiting,
    /// The admin's open offer of a handover: from whom, and to whom.
    Offers,
    /// The keeper's.
    KeeperOffers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Roles(Roles),
    CheckpointFor(Option<Checkpoint>),
    Checkpoints(Vec<Checkpoint>),
    Waiting(u32),
    Offers(Vec<(ActorId, ActorId)>),
    KeeperOffers(Vec<(ActorId, ActorId)>),
}
