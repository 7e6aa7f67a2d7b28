use crate::Succession;
use alloc::vec::Vec;
use gearkit_io::{
    ActorId,
    terms::{Handed, Handover, HandoverError},
};

/// A power that one account holds.
#[derive(Clone, Default)]
pub struct Owner {
    holder: ActorId,
    succession: Succession,
}

impl Owner {
    /// With `holder` as the first.
    pub fn new(holder: ActorId) -> Self {
        Self { holder, succession: Succession::default() }
    }

    /// The holder, or the zero address once the power is given up.
    pub fn get(&self) -> ActorId {
        self.holder
    }

    /// Whether `account` holds it.
    pub fn is(&self, account: ActorId) -> bool {
        self.holder == account && !account.is_zero()
    }

    /// Gives it to `holder` in one step, and drops any offer.
    pub fn set(&mut self, holder: ActorId) {
        *self = Self::new(holder);
    }

    /// Passes it on, or gives it up.
    pub fn hand_over(&mut self, caller: ActorId, step: Handover) -> Result<Handed, HandoverError> {
        let handed = self.succession.step(caller, self.is(caller), step)?;
        match handed {
            Handed::Accepted { to, .. } => self.holder = to,
            Handed::GivenUp { .. } => self.holder = ActorId::zero(),
            Handed::Offered { .. } | Handed::Retracted { .. } => {}
        }
        Ok(handed)
    }

    /// The standing offer, if there is one: the holder and its successor.
    pub fn offers(&self) -> Vec<(ActorId, ActorId)> {
        self.succession.offers()
    }
}
