//! The way back to Ethereum for a deposit that cannot be minted.

use crate::{
    bridge::{Bridge, Deal, ReceiptKey},
    receipt::{Request, requests},
};
use gearkit_program::Call;
use gearkit_settlement::{Plan, Response};
use gstd::{Vec, exec};
use token_bridge_io::*;

/// Stands in `processed` for a deposit that no operation mints, because it has gone back.
const REFUNDED: OperationId = OperationId::MAX;

impl Bridge {
    /// A listed deposit can still be minted, until its refund is sent.
    pub fn list_for_refund(
        &mut self,
        key: ReceiptKey,
        receipt_rlp: &[u8],
        now: u64,
    ) -> Result<Event, Error> {
        let (mut deposits, mut left) = (Vec::new(), 0);
        for request in requests(receipt_rlp, self.config.locker)? {
            let Request { position, from, erc20, amount, .. } = request;
            let log = (key, position);
            if self.processed.get(&log).is_some() || self.unminted.get(log).is_some() {
                continue;
            }
            let refundable_at = match self.mintable(&request) {
                Ok(_) => continue,
                Err(Error::ZeroAddress | Error::InvalidRecipient) => now,
                Err(_) => now + REFUND_DELAY,
            };
            if deposits.len() == REFUNDS_A_MESSAGE as usize {
                left += 1;
                continue;
            }
            let deposit =
                Unminted { position: position as u32, from, erc20, amount, refundable_at };
            self.unminted.insert(log, &deposit);
            deposits.push(deposit);
        }
        if deposits.is_empty() {
            return Err(Error::NothingToRefund);
        }
        Ok(Event::Refundable { slot: key.0, transaction_index: key.1, deposits, left })
    }

    pub fn refund(
        &mut self,
        call: &Call,
        key: ReceiptKey,
        position: u32,
    ) -> Result<Plan<Self>, Error> {
        let log = (key, position.into());
        let deposit = self.unminted.get(log).ok_or(Error::NothingToRefund)?;
        if call.now < deposit.refundable_at {
            return Err(Error::TooEarly { until: deposit.refundable_at });
        }
        self.unminted.remove(log);
        if self.processed.get(&log).is_none() {
            self.processed.insert(log, REFUNDED);
        }
        let unlock = self.unlock(exec::program_id(), deposit.from, deposit.erc20, deposit.amount);
        let plan = Plan::new(call.caller, Deal::Refunding(key, deposit), [unlock]);
        Ok(plan.charging(call.value).lasting())
    }

    /// Undoes [`refund`](Self::refund).
    pub fn list_again(&mut self, key: ReceiptKey, deposit: &Unminted) {
        let log = (key, deposit.position.into());
        self.unminted.insert(log, deposit);
        if self.processed.get(&log) == Some(REFUNDED) {
            self.processed.remove(&log);
        }
    }

    pub fn listed(&self, key: ReceiptKey) -> Vec<Unminted> {
        let later = |log: &(ReceiptKey, u64)| self.unminted.key_after(Some(*log));
        let logs = core::iter::successors(Some((key, 0)), later);
        logs.take_while(|log| log.0 == key).filter_map(|log| self.unminted.get(log)).collect()
    }
}
