//! Who may administer, mint and burn.

use alloc::vec::Vec;
use gprimitives::ActorId;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The most accounts that can hold one role.
pub const MAX_ROLE_MEMBERS: u32 = 1_000;

/// The most admins of a contract that has no other role.
pub const MAX_ADMINS: u32 = 100;

/// A right that an admin grants and revokes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Role {
    /// Grants and revokes roles, and changes settings.
    Admin,
    /// Creates tokens.
    Minter,
    /// Destroys the tokens of any account.
    Burner,
}

/// The holders of each role, in address order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Members {
    /// Empty only once the last has given the role up.
    pub admins: Vec<ActorId>,
    /// Who may mint.
    pub minters: Vec<ActorId>,
    /// Who may burn.
    pub burners: Vec<ActorId>,
}

/// Why the roles refused a call. Each contract reports it through its own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoleError {
    /// The caller does not hold this role.
    Missing(Role),
    /// The only admin cannot be revoked.
    LastAdmin,
    /// The zero address cannot hold this role.
    ZeroAddress,
    /// The role has as many holders as it can.
    Full,
}
