//! How a contract shows and reports its operations on other programs.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;
use gearkit_io::{ActorId, U256, transactions::TxId};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// An operation's number. Each contract counts its own from 0.
pub type OperationId = u64;

/// How many blocks a message waits for a token's reply.
pub const TIMEOUT_BLOCKS: u32 = 20;
/// After this many milliseconds an order expires, unless its owner has carried it on, and an
/// operation that can be undone may be given up.
pub const PATIENCE: u64 = 10 * 60 * 1_000;
/// After this many milliseconds, a step that cannot be undone counts as refused if its token fails
/// it once more, or then stays silent for as long again.
pub const WRITE_OFF: u64 = 24 * 60 * 60 * 1_000;
/// For this many milliseconds, sending an action again gets the result of the operation that it
/// began. After that it is a new order.
pub const RETRY_PERIOD: u64 = 24 * 60 * 60 * 1_000;

/// What a contract asks of a token program.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum TokenCall {
    Transfer {
        from: ActorId,
        to: ActorId,
        amount: u128,
    },
    Mint {
        to: ActorId,
        amount: u128,
    },
    Burn {
        from: ActorId,
        amount: u128,
    },
    BalanceOf {
        account: ActorId,
    },
    NftTransfer {
        from: ActorId,
        to: ActorId,
        token_id: u128,
    },
    NftMint {
        to: ActorId,
        metadata: nft_io::TokenMetadata,
    },
    NftBurn {
        from: ActorId,
        token_id: u128,
    },
    MultiTransfer {
        from: ActorId,
        to: ActorId,
        ids: Vec<U256>,
        amounts: Vec<U256>,
    },
    MultiMint {
        to: ActorId,
        ids: Vec<U256>,
        amounts: Vec<U256>,
        metadata: Vec<Option<multi_token_io::TokenMetadata>>,
    },
    MultiBurn {
        from: ActorId,
        ids: Vec<U256>,
        amounts: Vec<U256>,
    },
    MultiBalanceOf {
        account: ActorId,
        id: U256,
    },
    /// A question to any program, which changes nothing. Its reply is `reply_prefix` and an address.
    AskAddress {
        request: Vec<u8>,
        reply_prefix: Vec<u8>,
    },
    /// Creates a program from stored code.
    CreateProgram {
        code_id: [u8; 32],
        init: Vec<u8>,
    },
    /// A request to the Ethereum bridge's builtin actor. It is sent only once.
    SendEthMessage {
        request: Vec<u8>,
    },
    /// A question to any program, which changes nothing. The contract reads the reply itself.
    Ask {
        request: Vec<u8>,
    },
    NftOwner {
        token_id: u128,
    },
}

/// Why a token call has not succeeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Cause {
    /// The token says that the contract has no approval or role for it.
    NotAllowed,
    /// The token says that the account holds too little.
    NotEnoughBalance,
    /// The token replied with another error.
    Rejected,
    /// The token panicked, which is also how an NFT refuses.
    Panicked,
    /// The token has exited, or never started.
    Unavailable,
    /// The token's reply is not one that it should give. The call may have run.
    BadReply,
    /// No reply has been handled. The call may have run.
    NoAnswer,
    /// The token wants its `tx_payment`. Attach that to the action or to `Resume`.
    PaymentRequired,
}

/// How far an operation has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Stage {
    /// Its steps are running. It can still be undone.
    Collecting,
    /// It has taken effect. What is left is to pay out, and to reply.
    Committed,
    /// It will not take effect. What is left is to give back what it took.
    Undoing,
}

/// A token call that has not been confirmed.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct OpenCall {
    pub token: ActorId,
    /// The id under which the token knows it. A balance request has none, and shows 0.
    pub tx_id: TxId,
    pub call: TokenCall,
}

/// An operation that has not finished. Anyone can send `Resume` with its id.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Operation {
    pub id: OperationId,
    /// Who started it, or whom it pays.
    pub owner: ActorId,
    pub started_at: u64,
    pub stage: Stage,
    /// The native value that it holds: a price that may be refunded, and change.
    pub value: u128,
    pub open_calls: Vec<OpenCall>,
}

/// Why the settlement library refused or could not finish. Each contract reports it through its
/// own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettlementError {
    /// That operation holds what this call needs.
    Busy { operation: OperationId },
    /// That operation is still open.
    Unfinished { operation: OperationId, cause: Cause },
    /// No operation with this id is open.
    NoSuchOperation,
    /// A step was refused, and the earlier ones are undone.
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    NothingToWithdraw,
}

/// Why an operation was called off, or `Cancel` or `Return` was refused. A contract that offers
/// those has errors of the same names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WayOutError {
    /// Its owner left it for longer than [`PATIENCE`], so it is undone.
    OperationExpired,
    /// Its owner cancelled it.
    OperationCancelled,
    /// Only its owner can cancel it.
    NotYourOperation,
    /// It has taken effect, or can only go forward.
    TooLateToCancel,
    /// The program does not hold that much beyond what it owes.
    NotSurplus,
    /// The asset would be lost at that address.
    InvalidRecipient,
}

/// Lets `?` turn a [`SettlementError`] into a contract's own error, which must have variants of
/// the same names.
#[macro_export]
macro_rules! convert_settlement_errors {
    ($error:ty) => {
        impl From<$crate::SettlementError> for $error {
            fn from(error: $crate::SettlementError) -> Self {
                use $crate::SettlementError as E;
                match error {
                    E::Busy { operation } => Self::Busy { operation },
                    E::Unfinished { operation, cause } => Self::Unfinished { operation, cause },
                    E::NoSuchOperation => Self::NoSuchOperation,
                    E::TokenRefused(cause) => Self::TokenRefused(cause),
                    E::NothingToWithdraw => Self::NothingToWithdraw,
                }
            }
        }
    };
}
