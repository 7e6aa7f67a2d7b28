//! What each call does.

use super::Ledger;
use crate::{
    call::{Call, Letter, OnError},
    events,
    failed::Failed,
    runtime::types::{
        pallet_gear::pallet::Error as GearError,
        pallet_utility::pallet::Event as UtilityEvent,
        sp_runtime::TokenError,
        vara_runtime::{RuntimeError, RuntimeEvent},
    },
};
use gearkit_chain::{
    ActorId,
    engine::{Event, Recipient, Refusal, fees::Weight, rules::SCHEDULE},
};

fn check_size(code: &[u8]) -> Result<(), Failed> {
    let fits = code.len() <= SCHEDULE.limits.code_len as usize;
    fits.then_some(()).ok_or_else(|| RuntimeError::Gear(GearError::CodeTooLarge).into())
}

impl Ledger<'_> {
    /// Also returns the weight of as much of it as was tried.
    pub(super) fn apply(&mut self, call: &Call, signer: ActorId) -> (Result<(), Failed>, Weight) {
        let result = match call {
            Call::Batch(on_error, calls) => return self.apply_batch(calls, *on_error, signer),
            Call::Send(letter) => self.send(signer, letter, None),
            Call::UploadCode(code) => self.upload_code(code),
            Call::Voucher(call) => self.apply_voucher_call(signer, call),
            Call::ClaimValue(id) => {
                let claimed = self.chain.claim_value(signer, *id);
                claimed.map(|events| self.report(&events)).map_err(Failed::from)
            }
            // The call announces what the pallet's own transfers pass over.
            Call::Transfer { to, value: Some(0), .. } if *to != signer => {
                self.report(&[Event::Transferred { from: signer, to: *to, value: 0 }]);
                Ok(())
            }
            Call::Transfer { to, value, keep_alive } => {
                self.transfer(signer, *to, *value, *keep_alive)
            }
        };
        (result, call.weight())
    }

    fn apply_batch(
        &mut self,
        calls: &[Call],
        on_error: OnError,
        signer: ActorId,
    ) -> (Result<(), Failed>, Weight) {
        let (before, earlier_events) = (self.chain.clone(), self.events.len());
        let (mut end, mut tried, mut used) = (UtilityEvent::BatchCompleted, 0, Weight::default());
        for (index, call) in (0..).zip(calls) {
            let (result, weight) = self.apply(call, signer);
            (tried, used) = (tried + 1, used + weight);
            let event = match result {
                Ok(()) => UtilityEvent::ItemCompleted,
                Err(failed) if on_error == OnError::UndoAll => {
                    *self.chain = before;
                    self.events.truncate(earlier_events);
                    return (Err(failed), on_error.weight(tried) + used);
                }
                Err(Failed(error)) if on_error == OnError::GoOn => {
                    end = UtilityEvent::BatchCompletedWithErrors;
                    UtilityEvent::ItemFailed { error }
                }
                Err(Failed(error)) => {
                    end = UtilityEvent::BatchInterrupted { index, error };
                    break;
                }
            };
            self.events.push(RuntimeEvent::Utility(event));
        }
        self.events.push(RuntimeEvent::Utility(end));
        (Ok(()), on_error.weight(tried) + used)
    }

    /// A `sponsor` pays for the gas.
    pub(super) fn send(
        &mut self,
        from: ActorId,
        letter: &Letter,
        sponsor: Option<ActorId>,
    ) -> Result<(), Failed> {
        if let Recipient::Upload { code, .. } = &letter.to {
            check_size(code)?;
        }
        let sent = self.chain.send(&letter.signed(from, sponsor));
        let sent = sent.map_err(|refusal| match letter.to {
            Recipient::Actor(to) if !self.chain.state().is_actor(to) => {
                self.transfer_error(from, &refusal)
            }
            _ => refusal.into(),
        })?;
        self.report(&sent.events);
        Ok(())
    }

    pub(super) fn upload_code(&mut self, code: &[u8]) -> Result<(), Failed> {
        check_size(code)?;
        let (_, events) = self.chain.upload_code(code)?;
        self.report(&events);
        Ok(())
    }

    /// With no `value`, all that can go.
    pub(super) fn transfer(
        &mut self,
        from: ActorId,
        to: ActorId,
        value: Option<u128>,
        keep_alive: bool,
    ) -> Result<(), Failed> {
        let value = value.unwrap_or_else(|| self.chain.state().account(from).spendable(keep_alive));
        let moved = self.chain.transfer(from, to, value, keep_alive);
        let events = moved.map_err(|refusal| self.transfer_error(from, &refusal))?;
        self.report(&events);
        Ok(())
    }

    fn transfer_error(&self, from: ActorId, refusal: &Refusal) -> Failed {
        let account = self.chain.state().account(from);
        Failed::from(match *refusal {
            Refusal::InsufficientBalance { needed, .. } if needed > account.free => {
                TokenError::FundsUnavailable
            }
            Refusal::InsufficientBalance { needed, .. } if needed > account.spendable(false) => {
                TokenError::Frozen
            }
            Refusal::InsufficientBalance { .. } => TokenError::NotExpendable,
            _ => TokenError::BelowMinimum,
        })
    }

    /// Makes or destroys value, as `Balances.force_set_balance` would.
    pub fn set_balance(&mut self, account: ActorId, balance: u128) -> Result<(), Refusal> {
        let events = self.chain.set_balance(account, balance)?;
        self.report(&events);
        self.events.push(events::balance_set(account, balance));
        Ok(())
    }
}
