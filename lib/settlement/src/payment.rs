//! Pays a token's `tx_payment` from value that came with an action or a `Resume`.
//!
//! What the token does not keep comes back on its reply, and would be lost if that ran out of gas.
//! So the paid call has gas set aside for a reply that does nothing else, and an unpaid copy
//! follows it to carry the operation on.

use crate::{
    Settlement, Settles,
    contract::Driver,
    notes::{Attempt, Purpose, key},
    record::{Purse, Record},
    sending::Fuel,
    wire::{Exchange, Verdict},
};
use gearkit_io::transactions::MAX_TX_PAYMENT;
use gstd::{errors::ReplyCode, exec, msg};
use settlement_io::{Cause, Stage};

/// Enough to book the value, or to send it on.
const REPLY_GAS: u64 = 5_000_000_000;

impl<C: Settles> Driver<'_, C> {
    /// Sends a call again with `amount`, after `attempt` was refused without it. For an unknown
    /// amount it sends all that it may. Returns whether it did.
    pub fn pay_for(
        &mut self,
        record: &mut Record,
        index: usize,
        attempt: Attempt,
        amount: Option<u128>,
    ) -> bool {
        let open = &record.open[index];
        let is_wanted = match record.stage {
            // An overdue step's refusal is final, or a token could ask for payments for ever.
            Stage::Collecting => record.halt.is_none() && !attempt.had_own_gas,
            _ => open.step.undo.is_none(),
        };
        if !is_wanted || attempt.purpose == Purpose::AfterPayment {
            return false;
        }
        let least = amount.unwrap_or(1);
        let (payer, funds) = match &mut record.purse {
            Some(purse) if purse.value >= least => (purse.payer, &mut purse.value),
            // All that a withdrawal attached is its stake, and the builtin takes what is left.
            _ if C::SENDS_TO_ETHEREUM && record.change < least => (record.owner, &mut record.stake),
            _ => (record.owner, &mut record.change),
        };
        // The change of a purchase was not attached for this, so only so much of it may go.
        let is_purchase =
            record.stage == Stage::Collecting && record.origin.is_some_and(|origin| origin.paid);
        let most = if is_purchase { MAX_TX_PAYMENT.min(*funds) } else { *funds };
        let value = amount.unwrap_or(most).min(most);
        if value < least {
            return false;
        }
        *funds -= value;
        record.cause = Cause::PaymentRequired;
        let request = Exchange::of(&open.step.order.call, open.tx_id).request;
        let sent = msg::send_bytes(open.step.order.token, request, value)
            .and_then(|message| exec::reply_deposit(message, REPLY_GAS).map(|()| message));
        let Ok(message) = sent else {
            panic!("NotEnoughGas: a token call cannot be sent");
        };
        let (purpose, block) = (Purpose::Payment, exec::block_height());
        let payment = Attempt { purpose, sponsor: payer, block, ..attempt };
        self.book().notes.attempts.insert(key(message), payment);
        self.send(record, index, Fuel::Shared, Purpose::AfterPayment);
        true
    }

    /// Lets an operation draw on `purse`, in place of any that it had.
    pub fn fill_purse(&mut self, record: &mut Record, purse: Option<Purse>) {
        if purse.is_some_and(|purse| purse.value > 0) {
            self.empty_purse(&mut record.purse);
            record.purse = purse;
        }
    }

    /// Sends what is left back to its payer.
    pub fn empty_purse(&mut self, purse: &mut Option<Purse>) {
        if let Some(Purse { payer, value, .. }) = purse.take() {
            self.book().pay(payer, value);
        }
    }
}

impl Settlement {
    /// Puts what a token did not keep of a payment back where it came from, and notes why
    /// if it refused: the copy behind it will only hear that a payment is missing.
    pub(crate) fn take_back(
        &mut self,
        payment: Attempt,
        value: u128,
        code: ReplyCode,
        reply: &[u8],
    ) {
        let payer = payment.sponsor;
        if let Some(mut record) = self.records.get(payment.operation) {
            if let Some(open) = record.open.iter().find(|open| open.serial == payment.serial)
                && let Verdict::Refused(cause) =
                    Exchange::of(&open.step.order.call, 0).verdict(code, reply)
            {
                record.cause = cause;
            }
            let funds = match &mut record.purse {
                Some(purse) if purse.payer == payer => Some(&mut purse.value),
                _ => (payer == record.owner).then_some(&mut record.change),
            };
            if let Some(funds) = funds {
                *funds += value;
                return self.records.insert(record.id, &record);
            }
        }
        self.pay(payer, value);
    }
}
