use alloc::{vec, vec::Vec};
use gearkit_io::{
    ActorId,
    roles::{MAX_ADMINS, Role, RoleError},
};

/// For a contract with one role, which is only ever granted.
pub struct Admins(Vec<ActorId>);

impl Admins {
    /// With `deployer` as the first.
    pub fn new(deployer: ActorId) -> Self {
        Self(vec![deployer])
    }

    /// In the order in which they were added.
    pub fn list(&self) -> Vec<ActorId> {
        self.0.clone()
    }

    /// Fails with `Missing` unless `account` is one.
    pub fn require(&self, account: ActorId) -> Result<(), RoleError> {
        self.0.contains(&account).then_some(()).ok_or(RoleError::Missing(Role::Admin))
    }

    /// An admin adds another. Adding it again changes nothing.
    pub fn add(&mut self, caller: ActorId, account: ActorId) -> Result<(), RoleError> {
        self.require(caller)?;
        if account.is_zero() {
            return Err(RoleError::ZeroAddress);
        }
        if !self.0.contains(&account) {
            if self.0.len() >= MAX_ADMINS as usize {
                return Err(RoleError::Full);
            }
            self.0.push(account);
        }
        Ok(())
    }
}
