use alloc::vec::Vec;
use gearkit_io::{
    ActorId,
    terms::{Handed, Handover, HandoverError},
};

/// The offers of a power that wait to be accepted, at most one from each holder.
///
/// Whoever keeps the holders applies what [`step`](Self::step) returns, and calls
/// [`forget`](Self::forget) for one that loses the power in another way.
#[derive(Clone, Default)]
pub struct Succession(Vec<(ActorId, ActorId)>);

impl Succession {
    /// Takes a step for `caller`, which `holds` the power or not. Of several offers to it, it
    /// accepts the earliest.
    pub fn step(
        &mut self,
        caller: ActorId,
        holds: bool,
        step: Handover,
    ) -> Result<Handed, HandoverError> {
        let (from, handed) = match step {
            Handover::Accept => {
                let offer = self.0.iter().find(|(_, to)| *to == caller);
                let (from, to) = *offer.ok_or(HandoverError::NoOffer)?;
                (from, Handed::Accepted { from, to })
            }
            _ if !holds => return Err(HandoverError::NotHolder),
            Handover::Offer(to) if to.is_zero() || to == caller => {
                return Err(HandoverError::InvalidSuccessor);
            }
            Handover::Offer(to) => (caller, Handed::Offered { from: caller, to }),
            Handover::Retract if self.0.iter().all(|(from, _)| *from != caller) => {
                return Err(HandoverError::NoOffer);
            }
            Handover::Retract => (caller, Handed::Retracted { from: caller }),
            Handover::GiveUp => (caller, Handed::GivenUp { from: caller }),
        };
        self.forget(from);
        if let Handed::Offered { from, to } = handed {
            self.0.push((from, to));
        }
        Ok(handed)
    }

    /// Drops the offer of `holder`, if it made one.
    pub fn forget(&mut self, holder: ActorId) {
        if let Some(index) = self.0.iter().position(|(from, _)| *from == holder) {
            self.0.remove(index);
        }
    }

    /// Each holder that has made an offer, with its successor.
    pub fn offers(&self) -> Vec<(ActorId, ActorId)> {
        self.0.clone()
    }
}
