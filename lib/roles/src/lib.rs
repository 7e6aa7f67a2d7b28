//! Who holds a power: one owner, admins, or a token's three roles. Each is handed over in two steps.

#![cfg_attr(not(test), no_std)]
#![warn(missing_docs)]

extern crate alloc;

mod admins;
mod owner;
mod succession;
#[cfg(test)]
mod tests;

pub use admins::Admins;
pub use owner::Owner;
pub use succession::Succession;

use alloc::{vec, vec::Vec};
use gearkit_io::{
    ActorId,
    roles::{MAX_ROLE_MEMBERS, Members, Role, RoleError},
    terms::{Handed, Handover, HandoverError},
};

const ROLES: [Role; 3] = [Role::Admin, Role::Minter, Role::Burner];

/// Who holds each role. There is an admin until the last one gives the role up.
pub struct Roles {
    /// Sorted, and indexed by [`Role`].
    members: [Vec<ActorId>; 3],
    minting_can_open: bool,
    succession: Succession,
}

impl Roles {
    /// Gives `deployer` all three roles.
    pub fn new(deployer: ActorId) -> Self {
        Self {
            members: core::array::from_fn(|_| vec![deployer]),
            minting_can_open: false,
            succession: Succession::default(),
        }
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
            self.succession.forget(account);
        }
        Ok(())
    }

    /// Passes all the caller's roles on, or gives them up. The last admin may do that too.
    pub fn hand_over(&mut self, caller: ActorId, step: Handover) -> Result<Handed, HandoverError> {
        let holds_any = ROLES.iter().any(|role| self.find(*role, caller).is_ok());
        let handed = self.succession.step(caller, holds_any, step)?;
        if let Handed::Accepted { from, .. } | Handed::GivenUp { from } = handed {
            for role in ROLES {
                let Ok(index) = self.find(role, from) else { continue };
                self.members[role as usize].remove(index);
                if let (Handover::Accept, Err(index)) = (step, self.find(role, caller)) {
                    self.members[role as usize].insert(index, caller);
                }
            }
        }
        Ok(handed)
    }

    /// The standing offers, each from a holder to its successor.
    pub fn offers(&self) -> Vec<(ActorId, ActorId)> {
        self.succession.offers()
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
