//! What comes before and after an extrinsic's call: its nonce and its fee.

use super::Ledger;
use crate::{
    call::{Call, VoucherCall},
    events,
    invalid::Invalid,
    transaction::Transaction,
};
use gearkit_chain::{
    ActorId,
    engine::{Refusal, fees::Weight, rules::TREASURY},
};

/// The most that Vara lets one extrinsic take of a block.
const MAX_BYTES: usize = 5 << 19;
const MAX_WEIGHT: u64 = 219_892_926_000;

impl Ledger<'_> {
    /// With the tip.
    fn price(&self, transaction: &Transaction, weight: Weight) -> u128 {
        let fee = transaction.call.fee(weight, transaction.bytes.len(), self.chain.state());
        fee.total().saturating_add(transaction.tip)
    }

    /// Whether it could be in this block or a later one. Returns who pays for it.
    pub fn check(&self, transaction: &Transaction) -> Result<ActorId, Invalid> {
        let Transaction { signer, call, .. } = transaction;
        let payer = match call {
            Call::Voucher(VoucherCall::Use(id, call))
                if self.check_prepaid(*signer, *id, call).is_ok() =>
            {
                *id
            }
            _ => *signer,
        };
        let account = self.chain.state().account(*signer);
        if transaction.nonce < account.nonce {
            return Err(Invalid::Stale);
        }
        let can_pay = if self.fees {
            if transaction.bytes.len() > MAX_BYTES || call.weight().time > MAX_WEIGHT {
                return Err(Invalid::TooLarge);
            }
            let spendable = self.chain.state().account(payer).spendable(true);
            spendable >= self.price(transaction, call.weight())
        } else {
            payer != *signer || account.free > 0
        };
        can_pay.then_some(payer).ok_or(Invalid::Unfunded)
    }

    /// Returns whether it is in the block. An earlier one may have taken its funds or its account.
    pub(super) fn include(&mut self, transaction: &Transaction) -> Result<bool, Refusal> {
        let Transaction { signer, nonce, call, tip, .. } = transaction;
        let is_next = *nonce == self.chain.state().account(*signer).nonce;
        let (Ok(payer), true) = (self.check(transaction), is_next) else { return Ok(false) };
        self.chain.use_nonce(*signer)?;
        let taken = self.fees.then(|| self.price(transaction, call.weight()));
        if let Some(taken) = taken {
            let events = self.chain.withdraw(payer, taken)?;
            self.report(&events);
        }
        let (result, weight) = self.apply(call, *signer);
        if let Some(taken) = taken {
            let fee = self.price(transaction, weight);
            // An account that the call has wiped gets nothing back.
            let refund = if self.balance(payer) > 0 { taken - fee } else { 0 };
            for (account, value) in [(payer, refund), (TREASURY, taken - refund)] {
                if value > 0 {
                    let events = self.chain.deposit(account, value)?;
                    self.report(&events);
                }
            }
            self.events.extend(events::fee_paid(payer, taken - refund, fee, *tip));
        }
        self.events.push(events::extrinsic_end(
            result.map_err(|failed| failed.0),
            weight,
            self.fees,
        ));
        Ok(true)
    }
}
