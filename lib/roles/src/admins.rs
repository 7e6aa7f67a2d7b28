use crate::Succession;
use alloc::{vec, vec::Vec};
use gearkit_io::{
    ActorId,
    roles::{MAX_ADMINS, Role, RoleError},
    terms::{Handed, Handover, HandoverError},
};

/// For a contract with one role.
pub struct Admins {
    members: Vec<ActorId>,
    succession: Succession,
}

impl Admins {
    /// With `deployer` as the first.
    pub fn new(deployer: ActorId) -> Self {
        Self { members: vec![deployer], succession: Succession::default() }
    }

    /// In the order in which they were added.
    pub fn list(&self) -> Vec<ActorId> {
        self.members.clone()
    }

    /// Fails with `Missing` unless `account` is one.
    pub fn require(&self, account: ActorId) -> Result<(), RoleError> {
        self.members.contains(&account).then_some(()).ok_or(RoleError::Missing(Role::Admin))
    }

    /// An admin adds another. Adding it again changes nothing.
    pub fn add(&mut self, caller: ActorId, account: ActorId) -> Result<(), RoleError> {
        self.require(caller)?;
        if account.is_zero() {
            return Err(RoleError::ZeroAddress);
        }
        if !self.members.contains(&account) {
            if self.members.len() >= MAX_ADMINS as usize {
                return Err(RoleError::Full);
            }
            self.members.push(account);
        }
        Ok(())
    }

    /// An admin removes one, if it is one. The last stays.
    pub fn remove(&mut self, caller: ActorId, account: ActorId) -> Result<(), RoleError> {
        self.require(caller)?;
        if self.members == [account] {
            return Err(RoleError::LastAdmin);
        }
        self.members.retain(|member| *member != account);
        self.succession.forget(account);
        Ok(())
    }

    /// Passes the caller's place on, or gives it up. The last admin may do that too.
    pub fn hand_over(&mut self, caller: ActorId, step: Handover) -> Result<Handed, HandoverError> {
        let handed = self.succession.step(caller, self.members.contains(&caller), step)?;
        if let Handed::Accepted { from, .. } | Handed::GivenUp { from } = handed {
            self.members.retain(|member| *member != from);
        }
        if matches!(handed, Handed::Accepted { .. }) && !self.members.contains(&caller) {
            self.members.push(caller);
        }
        Ok(handed)
    }

    /// The standing offers, each from an admin to its successor.
    pub fn offers(&self) -> Vec<(ActorId, ActorId)> {
        self.succession.offers()
    }
}
