// Each variant's comment covers its fields.
#![allow(missing_docs)]

use crate::{
    ActorId, Asset, Cleared, Collection, Config, Handed, Handover, HandoverError, Role, Royalty,
    StateQuery, StateReply, TokenId, TokenMetadata, TxConfig, TxId,
};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Creates an empty collection. The deployer becomes its admin, minter and burner.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct InitNft {
    pub collection: Collection,
    pub config: Config,
}

/// What the collection can be asked to do. A refusal is a panic with the error's name.
///
/// A call with a `tx_id` takes effect once however often it is sent, and also sends its event to
/// the zero address.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// A minter creates the next token for `to`. Replies `Minted`; fails with `NotMinter`,
    /// `ZeroAddress`, `InvalidRecipient`, `MintLimitReached` or `MetadataTooLong`.
    Mint { to: ActorId, token_metadata: TokenMetadata },
    /// The owner destroys a token. Replies `Burnt`; fails with `NotOwner`.
    Burn { token_id: TokenId },
    /// The owner, its operator or the approved account gives a token to `to`, which ends the
    /// approval. Replies `Transferred`; fails with `NotAllowedToTransfer`, `ZeroAddress` or
    /// `InvalidRecipient`.
    Transfer { to: ActorId, token_id: TokenId },
    /// The owner or its operator lets `to` transfer a token, in place of any earlier approval. The
    /// zero address cancels. Replies `Approved`; fails with `NotOwner`.
    Approve { to: ActorId, token_id: TokenId },
    /// Replies `Owner`.
    GetOwner { token_id: TokenId },
    /// Asks whether `to` is the token's approved account or its owner's operator.
    CheckIfApproved { to: ActorId, token_id: TokenId },
    /// `Mint` with a transaction id. Replies `TokenMinted`, which has the new token's id.
    MintTx { tx_id: TxId, to: ActorId, token_metadata: TokenMetadata },
    /// `Transfer` with a transaction id. Also fails with `WrongOwner` unless `from` is the owner.
    TransferTx { tx_id: TxId, from: ActorId, to: ActorId, token_id: TokenId },
    /// `Burn` with a transaction id, by the owner or a burner. Fails with `NotBurner`, or with
    /// `WrongOwner` unless `from` is the owner.
    BurnTx { tx_id: TxId, from: ActorId, token_id: TokenId },
    /// An admin makes `to` an admin. Replies `RoleGranted`.
    GrantAdminRole { to: ActorId },
    /// An admin makes `to` a minter; the zero address opens minting to all. Replies `RoleGranted`.
    GrantMinterRole { to: ActorId },
    /// An admin makes `to` a burner. Replies `RoleGranted`.
    GrantBurnerRole { to: ActorId },
    /// An admin removes an admin. Replies `RoleRevoked`; fails with `LastAdmin`.
    RevokeAdminRole { from: ActorId },
    /// An admin removes a minter. Replies `RoleRevoked`.
    RevokeMinterRole { from: ActorId },
    /// An admin removes a burner. Replies `RoleRevoked`.
    RevokeBurnerRole { from: ActorId },
    /// Lets `operator` transfer and approve all of the caller's tokens, or stops it. Replies
    /// `OperatorSet`.
    SetOperator { operator: ActorId, approved: bool },
    /// An admin sets or removes one token's royalty, or with no id the collection's default.
    /// Replies `RoyaltySet`; fails with `RoyaltyTooHigh` or `InvalidRecipient`.
    SetRoyalty { token_id: Option<TokenId>, royalty: Option<Royalty> },
    /// Asks what a sale at `price` owes, and to whom. Replies `RoyaltyDue`.
    GetRoyalty { token_id: TokenId, price: u128 },
    /// Clears the caller's expired records with ids above `after`, up to 500 at a time, and
    /// refunds their payments. The ids stay used. Replies `TransactionsCleared`.
    ClearTransactions { after: Option<TxId> },
    /// An admin changes how new transaction ids are recorded. Replies `TxConfigSet`; fails with
    /// `InvalidStoragePeriod` or `TxPaymentTooHigh`.
    SetTxConfig(TxConfig),
    /// Answers a state query by message, which also works once the program has outgrown the
    /// 32 MiB that a node allows a state read. Replies `Answer`.
    Query(StateQuery),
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
            Self::MintTx { tx_id, .. }
            | Self::TransferTx { tx_id, .. }
            | Self::BurnTx { tx_id, .. } => Some(tx_id),
            _ => None,
        }
    }
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// `to` has a new token.
    Minted { to: ActorId, token_metadata: TokenMetadata },
    /// The token is gone.
    Burnt { token_id: TokenId },
    /// The token has changed hands.
    Transferred { from: ActorId, to: ActorId, token_id: TokenId },
    /// `approved_account` may transfer the token. Zero means nobody.
    Approved { owner: ActorId, approved_account: ActorId, token_id: TokenId },
    /// The answer to `GetOwner`.
    Owner { owner: ActorId, token_id: TokenId },
    /// The answer to `CheckIfApproved`.
    CheckIfApproved { to: ActorId, token_id: TokenId, approved: bool },
    /// `to` has the new token `token_id`.
    TokenMinted { to: ActorId, token_id: TokenId },
    /// This very call is already done. For a mint, `minted` is the token that it created.
    TxAlreadyExists { minted: Option<TokenId> },
    /// The call was not run. It is a reply and not a panic because a program must be able to read
    /// it: the only case is `TxExpired`.
    Failed(Error),
    /// `account` now holds `role`.
    RoleGranted { role: Role, account: ActorId },
    /// `account` no longer holds `role`.
    RoleRevoked { role: Role, account: ActorId },
    /// Whether `operator` may now act for `owner`.
    OperatorSet { owner: ActorId, operator: ActorId, approved: bool },
    /// The royalty of a token, or with no id the collection's default.
    RoyaltySet { token_id: Option<TokenId>, royalty: Option<Royalty> },
    /// The answer to `GetRoyalty`, rounded down. With no royalty both fields are zero.
    RoyaltyDue { recipient: ActorId, amount: u128 },
    /// Expired records were cleared.
    TransactionsCleared(Cleared),
    /// The settings that now apply.
    TxConfigSet(TxConfig),
    /// The answer to `Query`.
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
    /// The token was never minted, or is burnt.
    TokenNotFound,
    /// The caller does not own the token.
    NotOwner,
    /// The caller is not the owner, its operator or the approved account.
    NotAllowedToTransfer,
    /// The account that the call names does not own the token.
    WrongOwner,
    /// `max` tokens have been minted, burnt ones included.
    MintLimitReached { max: u128 },
    /// The metadata or the description has more than `max` bytes of text.
    MetadataTooLong { max: u32 },
    /// The name has more than `max` bytes.
    NameTooLong { max: u32 },
    /// The symbol has more than `max` bytes.
    SymbolTooLong { max: u32 },
    /// The royalty is above `max` basis points.
    RoyaltyTooHigh { max: u16 },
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
    /// This very call is already done. Callers get it as the event of the same name.
    TxAlreadyExists,
    /// The caller used this id for another call.
    TxIdReused,
    /// A call with this id succeeded, and the record of which call has expired.
    TxExpired,
    /// A call with an id must attach this much native value.
    TxPaymentRequired { amount: u128 },
    /// The storage period must be from 1 to `max` milliseconds.
    InvalidStoragePeriod { max: u64 },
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
