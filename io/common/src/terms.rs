//! What the guards of agreed terms take and report. `gearkit-terms` and `gearkit-roles` apply them.

use gprimitives::{ActorId, U256};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// For how many milliseconds worse terms do not bind a message that cannot name its own.
pub const NOTICE: u64 = 60 * 1_000;
/// Terms that stood for fewer milliseconds than this are replaced without notice, so that a script
/// can list, list again and buy in consecutive blocks.
pub const SEEN_AFTER: u64 = 30 * 1_000;

/// The deal is not the one that the message names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TermsChanged;

/// The terms have just changed, and the message does not say which it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnderNotice {
    /// The block time from which it is accepted again.
    pub until: u64,
}

/// An asset sent to this address would be lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InvalidRecipient {
    /// Nobody has its key.
    Zero,
    /// It is the program itself, or one that it works with.
    OwnProgram,
}

/// The program does not hold that much beyond what it owes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotSurplus;

/// Why an asset was not sent back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReturnError {
    /// It would be lost again.
    Recipient(InvalidRecipient),
    /// It is owed to someone, or is not there.
    NotSurplus,
}

/// Something that a program can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
#[allow(missing_docs)]
pub enum Asset {
    /// Tokens of a `fungible-token` program, or an exchange's shares.
    Fungible { token: ActorId, amount: u128 },
    /// A token of an `nft` program, or of one of its extensions.
    Nft { token: ActorId, token_id: u128 },
    /// Tokens of a `multi-token` program.
    Multi { token: ActorId, id: U256, amount: U256 },
    /// VARA, in its smallest unit.
    Native { amount: u128 },
}

impl Asset {
    /// The program that keeps its ledger.
    pub fn token(&self) -> Option<ActorId> {
        match *self {
            Self::Fungible { token, .. } | Self::Nft { token, .. } | Self::Multi { token, .. } => {
                Some(token)
            }
            Self::Native { .. } => None,
        }
    }

    /// How much of it is meant. An NFT counts as 1.
    pub fn amount(&self) -> U256 {
        match *self {
            Self::Fungible { amount, .. } | Self::Native { amount } => amount.into(),
            Self::Nft { .. } => U256::one(),
            Self::Multi { amount, .. } => amount,
        }
    }
}

/// A step in passing a power on. It takes two, so that a mistyped address cannot get the power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Handover {
    /// The holder names a successor, in place of any that it named before. It keeps the power
    /// until that accepts.
    Offer(ActorId),
    /// The successor takes the power, and whoever offered it loses it.
    Accept,
    /// The holder takes its offer back.
    Retract,
    /// The holder gives the power up. If nobody else holds it, that is for good.
    GiveUp,
}

/// What a [`Handover`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
#[allow(missing_docs)]
pub enum Handed {
    /// `to` may accept.
    Offered { from: ActorId, to: ActorId },
    /// `to` holds the power, and `from` does not.
    Accepted { from: ActorId, to: ActorId },
    /// Its offer is gone.
    Retracted { from: ActorId },
    /// It does not hold the power.
    GivenUp { from: ActorId },
}

/// Why a [`Handover`] was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum HandoverError {
    /// The caller does not hold the power.
    NotHolder,
    /// No offer to or from the caller stands.
    NoOffer,
    /// The successor is the zero address, or the holder itself.
    InvalidSuccessor,
    /// Someone's assets depend on the power just now.
    InUse,
}

/// Lets `?` turn the guards' refusals into a contract's own error. List the ones that it uses:
///
/// | Name | The error needs |
/// |---|---|
/// | `TermsChanged` | `TermsChanged` |
/// | `UnderNotice` | `UnderNotice { until: u64 }` |
/// | `InvalidRecipient` | `ZeroAddress`, `InvalidRecipient` |
/// | `NotSurplus` | `NotSurplus` |
/// | `Return` | the two above, also listed |
/// | `Handover` | `Handover(HandoverError)` |
#[macro_export]
macro_rules! convert_guard_errors {
    (@TermsChanged $error:ty) => {
        impl From<$crate::terms::TermsChanged> for $error {
            fn from(_: $crate::terms::TermsChanged) -> Self {
                Self::TermsChanged
            }
        }
    };
    (@UnderNotice $error:ty) => {
        impl From<$crate::terms::UnderNotice> for $error {
            fn from(notice: $crate::terms::UnderNotice) -> Self {
                Self::UnderNotice { until: notice.until }
            }
        }
    };
    (@InvalidRecipient $error:ty) => {
        impl From<$crate::terms::InvalidRecipient> for $error {
            fn from(error: $crate::terms::InvalidRecipient) -> Self {
                match error {
                    $crate::terms::InvalidRecipient::Zero => Self::ZeroAddress,
                    $crate::terms::InvalidRecipient::OwnProgram => Self::InvalidRecipient,
                }
            }
        }
    };
    (@NotSurplus $error:ty) => {
        impl From<$crate::terms::NotSurplus> for $error {
            fn from(_: $crate::terms::NotSurplus) -> Self {
                Self::NotSurplus
            }
        }
    };
    (@Return $error:ty) => {
        impl From<$crate::terms::ReturnError> for $error {
            fn from(error: $crate::terms::ReturnError) -> Self {
                match error {
                    $crate::terms::ReturnError::Recipient(recipient) => recipient.into(),
                    $crate::terms::ReturnError::NotSurplus => Self::NotSurplus,
                }
            }
        }
    };
    (@Handover $error:ty) => {
        impl From<$crate::terms::HandoverError> for $error {
            fn from(error: $crate::terms::HandoverError) -> Self {
                Self::Handover(error)
            }
        }
    };
    ($error:ty: $($guard:ident),+ $(,)?) => {
        $($crate::convert_guard_errors!(@$guard $error);)+
    };
}
