// Each variant's comment covers its fields.
#![allow(missing_docs)]

use crate::{
    ActorId, Asset, Cleared, Config, Handed, Handover, HandoverError, Role, StateQuery, StateReply,
    TokenId, TokenMetadata, TxId, U256,
};
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Creates a program with no tokens. The deployer becomes its admin, minter and burner.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Init {
    /// At most 256 bytes.
    pub name: String,
    /// At most 64 bytes.
    pub symbol: String,
    /// How many digits of an amount wallets show after the point.
    pub decimals: u8,
}

/// What the multi-token can be asked to do.
///
/// A batch has 1 to 500 ids, lists of one length, and is all or nothing. A call with a `tx_id`
/// takes effect once however often it is sent, and also sends its event to the zero address.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Lets `to` transfer all of the caller's tokens. Replies `Approval`.
    Approve { to: ActorId },
    /// `from` or its operator moves `amount` of `id` to `to`. Replies `Transfer`; fails with
    /// `ZeroAddress`, `InvalidRecipient`, `NotAllowedToTransfer` or `NotEnoughBalance`.
    TransferFrom { from: ActorId, to: ActorId, id: TokenId, amount: U256 },
    /// `TransferFrom` for several ids.
    BatchTransferFrom { from: ActorId, to: ActorId, ids: Vec<TokenId>, amounts: Vec<U256> },
    /// Replies `Answer` with the query of this name.
    BalanceOf { account: ActorId, id: TokenId },
    /// Replies `Answer` with the query of this name.
    BalanceOfBatch { accounts: Vec<ActorId>, ids: Vec<TokenId> },
    /// Replies `Answer` with the query of this name.
    IsApproved { account: ActorId, operator: ActorId },
    /// A minter creates `amount` of `id` for `to`. Metadata makes a new id an NFT, of which there is
    /// only ever one. Replies `Minted`; fails with `NotMinter`, `InvalidRecipient`, `SupplyOverflow`,
    /// `NftAmountNotOne`, `NftAlreadyMinted`, `IdIsFungible` or `MetadataTooLong`.
    Mint { to: ActorId, id: TokenId, amount: U256, token_metadata: Option<TokenMetadata> },
    /// `Mint` for several ids.
    MintBatch {
        to: ActorId,
        ids: Vec<TokenId>,
        amounts: Vec<U256>,
        token_metadata: Vec<Option<TokenMetadata>>,
    },
    /// A burner destroys `amount` of any account's `id`. Replies `Burned`; fails with `NotBurner` or
    /// `NotEnoughBalance`.
    Burn { from: ActorId, id: TokenId, amount: U256 },
    /// `Burn` for several ids.
    BurnBatch { from: ActorId, ids: Vec<TokenId>, amounts: Vec<U256> },
    /// Stops `to` from transferring the caller's tokens. Replies `ApprovalRevoked`.
    RevokeApproval { to: ActorId },
    /// Answers a state query by message, which also works once the program has outgrown the
    /// 32 MiB that a node allows a state read. Replies `Answer`.
    Query(StateQuery),
    /// Clears the caller's expired records with ids above `after`, up to 500 at a time, and
    /// refunds their payments. The ids stay used. Replies `TransactionsCleared`.
    ClearTransactions { after: Option<TxId> },
    /// An admin changes how new transaction ids are recorded. Replies `ConfigSet`; fails with
    /// `InvalidStoragePeriod` or `TxPaymentTooHigh`.
    SetConfig(Config),
    /// An admin makes `to` an admin. Replies `RoleGranted`.
    GrantAdminRole { to: ActorId },
    /// An admin makes `to` a minter. Replies `RoleGranted`.
    GrantMinterRole { to: ActorId },
    /// An admin makes `to` a burner. Replies `RoleGranted`.
    GrantBurnerRole { to: ActorId },
    /// An admin removes an admin. Replies `RoleRevoked`; fails with `LastAdmin`.
    RevokeAdminRole { from: ActorId },
    /// An admin removes a minter. Replies `RoleRevoked`.
    RevokeMinterRole { from: ActorId },
    /// An admin removes a burner. Replies `RoleRevoked`.
    RevokeBurnerRole { from: ActorId },
    /// `BatchTransferFrom` with a transaction id.
    TransferTx { tx_id: TxId, from: ActorId, to: ActorId, ids: Vec<TokenId>, amounts: Vec<U256> },
    /// `MintBatch` with a transaction id.
    MintTx {
        tx_id: TxId,
        to: ActorId,
        ids: Vec<TokenId>,
        amounts: Vec<U256>,
        token_metadata: Vec<Option<TokenMetadata>>,
    },
    /// `BurnBatch` with a transaction id.
    BurnTx { tx_id: TxId, from: ActorId, ids: Vec<TokenId>, amounts: Vec<U256> },
    /// Passes all the caller's roles on in two steps, or gives them up. Replies `Handover`; fails
    /// with `Handover`.
    Handover(Handover),
    /// An admin sends on an asset that was sent to this program by mistake. It does not wait for
    /// the other token's answer. Replies `Returned`; fails with `NotAdmin`, `InvalidRecipient`, or
    /// `NotSurplus` for native value that is held as transaction payments.
    Return { asset: Asset, to: ActorId },
}

impl Action {
    /// The transaction id that the call carries, if any.
    pub fn tx_id(&self) -> Option<TxId> {
        match *self {
            Self::TransferTx { tx_id, .. }
            | Self::MintTx { tx_id, .. }
            | Self::BurnTx { tx_id, .. } => Some(tx_id),
            _ => None,
        }
    }
}

/// What happened. A batch has one event.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// `to` has new tokens.
    Minted { to: ActorId, ids: Vec<TokenId>, amounts: Vec<U256> },
    /// Tokens of `from` are gone.
    Burned { from: ActorId, ids: Vec<TokenId>, amounts: Vec<U256> },
    /// `to` may transfer the tokens of `from`.
    Approval { from: ActorId, to: ActorId },
    /// Tokens moved.
    Transfer { from: ActorId, to: ActorId, ids: Vec<TokenId>, amounts: Vec<U256> },
    /// `to` may no longer transfer the tokens of `from`.
    ApprovalRevoked { from: ActorId, to: ActorId },
    /// `account` now holds `role`.
    RoleGranted { role: Role, account: ActorId },
    /// `account` no longer holds `role`.
    RoleRevoked { role: Role, account: ActorId },
    /// Expired records were cleared.
    TransactionsCleared(Cleared),
    /// The settings that now apply.
    ConfigSet(Config),
    /// The answer to a question.
    Answer(StateReply),
    /// A step of a handover was taken.
    Handover(Handed),
    /// The asset is on its way to `to`.
    Returned { asset: Asset, to: ActorId },
}

/// Why a call was refused. A refusal changes nothing and returns the attached value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// An account is the zero address.
    ZeroAddress,
    /// The caller is neither the owner nor its operator.
    NotAllowedToTransfer,
    /// The account holds less than the call takes of some id, in all.
    NotEnoughBalance,
    /// This very call is already done.
    TxAlreadyExists,
    /// The caller used this id for another call. This one was not run.
    TxIdReused,
    /// A call with this id succeeded, and the record of which call has expired. This one was not run.
    TxExpired,
    /// A call with an id must attach this much native value.
    TxPaymentRequired { amount: u128 },
    /// The caller is not an admin.
    NotAdmin,
    /// The caller is not a minter.
    NotMinter,
    /// The caller is not a burner.
    NotBurner,
    /// The only admin cannot be revoked.
    LastAdmin,
    /// The role already has `max` holders.
    TooManyRoleMembers { max: u32 },
    /// An id's supply would pass the largest `U256`.
    SupplyOverflow,
    /// The batch has no id.
    EmptyBatch,
    /// The batch has more than `max` ids.
    BatchTooLarge { max: u32 },
    /// The batch's lists differ in length.
    LengthMismatch,
    /// A mint with metadata must be of exactly 1.
    NftAmountNotOne,
    /// The id is an NFT's, even if that is burnt.
    NftAlreadyMinted,
    /// The id has been minted without metadata, so it cannot become an NFT.
    IdIsFungible,
    /// The metadata has more than `max` bytes of text.
    MetadataTooLong { max: u32 },
    /// The storage period must be from 1 to `max` milliseconds.
    InvalidStoragePeriod { max: u64 },
    /// The name has more than `max` bytes.
    NameTooLong { max: u32 },
    /// The symbol has more than `max` bytes.
    SymbolTooLong { max: u32 },
    /// The recipient is this program, which could never use what it got.
    InvalidRecipient,
    /// The payment for a transaction id is above `max`.
    TxPaymentTooHigh { max: u128 },
    /// That step of a handover cannot be taken.
    Handover(HandoverError),
    /// The program does not hold that much beyond what it owes.
    NotSurplus,
}

gearkit_io::convert_shared_errors!(Error);
gearkit_io::convert_guard_errors!(Error: InvalidRecipient, Handover, NotSurplus, Return);
