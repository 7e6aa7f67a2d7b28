// Each variant's comment covers its fields.
#![allow(missing_docs)]

use crate::{
    ActorId, Asset, Cleared, Config, Handed, Handover, HandoverError, Role, StateQuery, StateReply,
    TxId,
};
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Creates a token with no supply. The deployer becomes its admin, minter and burner.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Init {
    /// At most 256 bytes.
    pub name: String,
    /// At most 64 bytes.
    pub symbol: String,
    /// How many digits of an amount wallets show after the point.
    pub decimals: u8,
}

/// What the token can be asked to do. Amounts are in its smallest unit.
///
/// A call with a `tx_id` takes effect once however often it is sent, and also sends its event to
/// the zero address.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Moves `amount` from `from` to `to`. The caller is `from`, or spends its allowance.
    /// Replies `Transferred`; fails with `ZeroAddress`, `InvalidRecipient`, `NotAllowedToTransfer`
    /// or `NotEnoughBalance`.
    Transfer { tx_id: Option<TxId>, from: ActorId, to: ActorId, amount: u128 },
    /// Lets `to` spend `amount` of the caller's tokens, in place of any earlier allowance. The
    /// largest `u128` is unlimited. Replies `Approved`; fails with `ZeroAddress`.
    Approve { tx_id: Option<TxId>, to: ActorId, amount: u128 },
    /// A minter creates `amount` for `to`. Replies `Transferred` from the zero address; fails with
    /// `NotMinter`, `ZeroAddress`, `InvalidRecipient` or `SupplyOverflow`.
    Mint { tx_id: Option<TxId>, to: ActorId, amount: u128 },
    /// A burner destroys `amount` of any account's tokens. Replies `Transferred` to the zero
    /// address; fails with `NotBurner`, `ZeroAddress` or `NotEnoughBalance`.
    Burn { tx_id: Option<TxId>, from: ActorId, amount: u128 },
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
    /// Asks for an account's balance, for programs, which cannot read state. Replies `Balance`.
    BalanceOf(ActorId),
    /// `Mint` for 1 to 1,000 recipients, all or nothing. Replies `BatchTransferred` from the zero
    /// address.
    MintBatch { tx_id: Option<TxId>, recipients: Vec<(ActorId, u128)> },
    /// `Transfer` to 1 to 1,000 recipients, all or nothing. Replies `BatchTransferred`.
    TransferBatch { tx_id: Option<TxId>, from: ActorId, recipients: Vec<(ActorId, u128)> },
    /// Clears the caller's expired records with ids above `after`, up to 500 at a time, and
    /// refunds their payments. The ids stay used. Replies `TransactionsCleared`.
    ClearTransactions { after: Option<TxId> },
    /// An admin changes how new transaction ids are recorded. Replies `ConfigSet`; fails with
    /// `InvalidStoragePeriod` or `TxPaymentTooHigh`.
    SetConfig(Config),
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
    /// `Approve`, if the allowance is still `current`, so that a spender cannot use both the old
    /// and the new one. Also fails with `TermsChanged`.
    ReplaceAllowance { tx_id: Option<TxId>, to: ActorId, current: u128, amount: u128 },
}

impl Action {
    /// The transaction id that the call carries, if any.
    pub fn tx_id(&self) -> Option<TxId> {
        match *self {
            Self::Transfer { tx_id, .. }
            | Self::Approve { tx_id, .. }
            | Self::ReplaceAllowance { tx_id, .. }
            | Self::Mint { tx_id, .. }
            | Self::Burn { tx_id, .. }
            | Self::MintBatch { tx_id, .. }
            | Self::TransferBatch { tx_id, .. } => tx_id,
            _ => None,
        }
    }
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// Tokens moved. `from` is zero for a mint, and `to` for a burn.
    Transferred { from: ActorId, to: ActorId, amount: u128 },
    /// `to` may now spend `amount` of the tokens of `from`.
    Approved { from: ActorId, to: ActorId, amount: u128 },
    /// `account` now holds `role`.
    RoleGranted { role: Role, account: ActorId },
    /// `account` no longer holds `role`.
    RoleRevoked { role: Role, account: ActorId },
    /// The answer to `BalanceOf`.
    Balance { account: ActorId, amount: u128 },
    /// Tokens moved to each recipient. `from` is zero for a mint.
    BatchTransferred { from: ActorId, recipients: Vec<(ActorId, u128)> },
    /// Expired records were cleared.
    TransactionsCleared(Cleared),
    /// The settings that now apply.
    ConfigSet(Config),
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
    /// The caller is not the owner, and has no allowance or too small a one.
    NotAllowedToTransfer,
    /// The account holds less than the amount.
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
    /// The supply would pass the largest `u128`.
    SupplyOverflow,
    /// The batch has no recipient.
    EmptyBatch,
    /// The batch has more than `max` recipients.
    BatchTooLarge { max: u32 },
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
    /// The allowance is not the one that the call names.
    TermsChanged,
}

gearkit_io::convert_shared_errors!(Error);
gearkit_io::convert_guard_errors!(Error: TermsChanged, InvalidRecipient, Handover, NotSurplus, Return);
