//! Wire types that Gearkit's contracts share.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod extended;
pub mod roles;
pub mod terms;
pub mod transactions;

pub use extended::Extended;
pub use gprimitives::{ActorId, H256, U256};

/// The most items that one paged query returns.
pub const MAX_PAGE: u32 = 1_000;
/// The most bytes in a token's or a collection's name.
pub const MAX_NAME: u32 = 256;
/// The most bytes in a token's symbol.
pub const MAX_SYMBOL: u32 = 64;

/// Lets `?` turn the refusals of the roles and the transaction log into a contract's own error,
/// which must have variants of the same names.
#[macro_export]
macro_rules! convert_shared_errors {
    ($error:ty) => {
        impl From<$crate::roles::RoleError> for $error {
            fn from(error: $crate::roles::RoleError) -> Self {
                use $crate::roles::{MAX_ROLE_MEMBERS, Role, RoleError};
                match error {
                    RoleError::Missing(Role::Admin) => Self::NotAdmin,
                    RoleError::Missing(Role::Minter) => Self::NotMinter,
                    RoleError::Missing(Role::Burner) => Self::NotBurner,
                    RoleError::LastAdmin => Self::LastAdmin,
                    RoleError::ZeroAddress => Self::ZeroAddress,
                    RoleError::Full => Self::TooManyRoleMembers { max: MAX_ROLE_MEMBERS },
                }
            }
        }

        impl From<$crate::transactions::TxError> for $error {
            fn from(error: $crate::transactions::TxError) -> Self {
                use $crate::transactions::{MAX_STORAGE_PERIOD, TxError};
                match error {
                    TxError::AlreadyExists { .. } => Self::TxAlreadyExists,
                    TxError::IdReused => Self::TxIdReused,
                    TxError::Expired => Self::TxExpired,
                    TxError::PaymentRequired { amount } => Self::TxPaymentRequired { amount },
                    TxError::InvalidPeriod => {
                        Self::InvalidStoragePeriod { max: MAX_STORAGE_PERIOD }
                    }
                }
            }
        }
    };
}

/// The same for a contract whose only role is its admins. One that can remove an admin also names
/// its error for the last.
#[macro_export]
macro_rules! convert_admin_errors {
    ($error:ty) => {
        $crate::convert_admin_errors!($error, NotAdmin);
    };
    ($error:ty, $last_admin:ident) => {
        impl From<$crate::roles::RoleError> for $error {
            fn from(error: $crate::roles::RoleError) -> Self {
                use $crate::roles::{MAX_ADMINS, RoleError};
                match error {
                    RoleError::Missing(_) => Self::NotAdmin,
                    RoleError::LastAdmin => Self::$last_admin,
                    RoleError::ZeroAddress => Self::ZeroAddress,
                    RoleError::Full => Self::TooManyAdmins { max: MAX_ADMINS },
                }
            }
        }
    };
}
