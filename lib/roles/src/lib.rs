//! Admin, minter and burner roles.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod admins;

pub use admins::Admins;

use alloc::{vec, vec::Vec};
use gearkit_io::{
    ActorId,
    roles::{MAX_ROLE_MEMBERS, Members, Role, RoleError},
};

/// Who holds each role. There is always an admin.
pub struct Roles {
    /// Sorted, and indexed by [`Role`].
    members: [Vec<ActorId>; 3],
    minting_can_open: bool,
}

impl Roles {
    /// Gives `deployer` all three roles.
    pub fn new(deployer: ActorId) -> Self {
        Self { members: core::array::from_fn(|_| vec![deployer]), minting_can_open: false }
    }

    /// Lets an admin open minting to everyone, by granting the role to the zero address.
    pub fn with_open_minting(self) -> Self {
        Self { minting_can_open: true, ..self }
    }

    /// The holders of `role`, in address order.
    pub fn holders(&self, role: Role) -> &[ActorId] {
        &self.members[role as usize]
    }

    /// The holders of every role.
    pub fn members(&self) -> Members {
        Members {
            admins: self.holders(Role::Admin).to_vec(),
            minters: self.holders(Role::Minter).to_vec(),
            burners: self.holders(Role::Burner).to_vec(),
        }
    }

    /// Fails with `Missing` unless `account` holds `role` or the role is open to all.
    pub fn require(&self, role: Role, account: ActorId) -> Result<(), RoleError> {
        let open = self.holders(role).first().is_some_and(ActorId::is_zero);
        if open || self.find(role, account).is_ok() {
            Ok(())
        } else {
            Err(RoleError::Missing(role))
        }
    }

    /// An admin gives `role` to `account`. Granting it again changes nothing.
    pub fn grant(
        &mut self,
        caller: ActorId,
        role: Role,
        account: ActorId,
    ) -> Result<(), RoleError> {
        self.require(Role::Admin, caller)?;
        if account.is_zero() && !(role == Role::Minter && self.minting_can_open) {
            return Err(RoleError::ZeroAddress);
        }
        if let Err(index) = self.find(role, account) {
            if self.holders(role).len() >= MAX_ROLE_MEMBERS as usize {
                return Err(RoleError::Full);
            }
            self.members[role as usize].insert(index, account);
        }
        Ok(())
    }

    /// An admin takes `role` from `account`, if it has it. The last admin stays.
    pub fn revoke(
        &mut self,
        caller: ActorId,
        role: Role,
        account: ActorId,
    ) -> Result<(), RoleError> {
        self.require(Role::Admin, caller)?;
        if let Ok(index) = self.find(role, account) {
            if role == Role::Admin && self.holders(role).len() == 1 {
                return Err(RoleError::LastAdmin);
            }
            self.members[role as usize].remove(index);
        }
        Ok(())
    }

    /// The index of `account`, or where it belongs. A binary search would add 2 KB of code to
    /// every message, for lists that usually have one entry.
    fn find(&self, role: Role, account: ActorId) -> Result<usize, usize> {
        let holders = self.holders(role);
        let is_below = |holder: &&ActorId| holder.as_ref().iter().lt(account.as_ref());
        let found = holders.iter().position(|holder| *holder == account);
        found.ok_or_else(|| holders.iter().take_while(is_below).count())
    }
}
