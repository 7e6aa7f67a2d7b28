use crate::{Cause, HandoverError, OperationId};
use gearkit_io::transactions::TxError;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Why a call was refused, or has not finished. Tokens that it took are given back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
// Clients know a type by its path in `meta.txt`.
#[scale_info(replace_segment("error", "messages"))]
pub enum Error {
    /// An account is the zero address.
    ZeroAddress,
    /// The caller has too small an allowance of shares.
    NotAllowedToTransfer,
    /// The account has too few shares.
    NotEnoughBalance,
    /// This very call is already done.
    TxAlreadyExists,
    /// The caller used this id for another call.
    TxIdReused,
    /// A call with this id succeeded, and the record of which call has expired.
    TxExpired,
    /// A pair needs two different tokens.
    #[codec(index = 32)]
    IdenticalTokens,
    /// Paying the pair itself, one of its tokens or its factory would lose the tokens or shares.
    #[codec(index = 33)]
    InvalidRecipient,
    #[codec(index = 34)]
    DeadlineExceeded,
    /// An amount is 0, or would come to 0. A first deposit must be worth over 1,000 shares.
    #[codec(index = 35)]
    AmountTooSmall,
    /// The pool is empty, or holds no more than is asked for.
    #[codec(index = 36)]
    InsufficientLiquidity,
    /// An amount came out below its stated minimum.
    #[codec(index = 37)]
    BelowMinimum,
    /// The swap would cost more than `amount_in_max`.
    #[codec(index = 38)]
    AboveMaximum,
    /// Other swaps raised the price three times while the tokens were on their way.
    #[codec(index = 39)]
    PriceKeepsMoving,
    /// A reserve or the number of shares would pass the largest `u128`.
    #[codec(index = 40)]
    Overflow,
    /// That operation holds what this call needs. Try again, or `Resume` it.
    #[codec(index = 41)]
    Busy { operation: OperationId },
    /// That operation is still open. `Resume` it, or send the same action again.
    #[codec(index = 42)]
    Unfinished { operation: OperationId, cause: Cause },
    /// No operation with this id is open. Another message may have finished it.
    #[codec(index = 43)]
    NoSuchOperation,
    /// A token refused a step, and the operation is undone.
    #[codec(index = 44)]
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    #[codec(index = 45)]
    NothingToWithdraw,
    /// The order was over 10 minutes old when someone else carried it on, and is undone.
    #[codec(index = 46)]
    OperationExpired,
    /// Its owner called the operation off, and it is undone.
    #[codec(index = 47)]
    OperationCancelled,
    /// Only an operation's owner can cancel it.
    #[codec(index = 48)]
    NotYourOperation,
    /// The operation has taken effect, or has sent a call that cannot be undone.
    #[codec(index = 49)]
    TooLateToCancel,
    /// The program does not hold that much beyond what it owes.
    #[codec(index = 50)]
    NotSurplus,
    /// Only the factory's fee setter may do this, or the owner of a pair that has no factory.
    #[codec(index = 51)]
    NotOwner,
    /// Why the step of a handover was refused.
    #[codec(index = 52)]
    Handover(HandoverError),
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: InvalidRecipient, Handover);

impl From<fungible_token_io::Error> for Error {
    fn from(error: fungible_token_io::Error) -> Self {
        use fungible_token_io::Error as Ledger;
        match error {
            Ledger::ZeroAddress => Self::ZeroAddress,
            Ledger::NotAllowedToTransfer => Self::NotAllowedToTransfer,
            Ledger::NotEnoughBalance => Self::NotEnoughBalance,
            // With one recipient, the ledger's only other refusal is of too large a supply.
            _ => Self::Overflow,
        }
    }
}

impl From<TxError> for Error {
    fn from(error: TxError) -> Self {
        match error {
            TxError::AlreadyExists { .. } => Self::TxAlreadyExists,
            TxError::IdReused => Self::TxIdReused,
            TxError::Expired => Self::TxExpired,
            TxError::PaymentRequired { .. } | TxError::InvalidPeriod => {
                unreachable!("a pair's log has no settings")
            }
        }
    }
}
