//! The way back to Ethereum for a deposit that cannot be minted.

use crate::{
    bridge::{Bridge, Deal, Mints},
    receipt::{ReceiptKey, Request, requests},
};
use gearkit_program::Call;
use gearkit_settlement::{Plan, Response};
use gstd::{Vec, exec};
use settlement_io::{OpenCall, TokenCall};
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
            self.unminted.insert(key, &deposit);
            deposits.push(deposit);
        }
        if deposits.is_empty() {
            return Err(Error::NothingToRefund);
        }
        Ok(Event::Refundable { slot: key.0, transaction_index: key.1, deposits, left })
    }

    pub fn recall(&self, id: OperationId, now: u64) -> Result<Response<Self>, Error> {
        let operation = self.settlement.operation(id).ok_or(Error::NoSuchOperation)?;
        // The bridge owns the operations that mint deposits, and no others.
        let is_mint = operation.owner == exec::program_id();
        let since = self.settlement.refused_since(id).filter(|_| is_mint);
        let until = since.ok_or(Error::NothingToRefund)? + REFUND_DELAY;
        if now < until {
            return Err(Error::TooEarly { until });
        }
        Ok(Response::Recall(id))
    }

    /// Lists the deposit whose mint has been called off. It stays `processed`, or whoever submitted
    /// the receipt again could put its refund off by another day.
    pub fn list_recalled(&mut self, mints: &mut Mints) -> Event {
        // The stored operation still shows the call, until this execution saves it.
        let operation = self.settlement.operation(mints.operation).expect("it is still open");
        let [OpenCall { token, call: TokenCall::Mint { to, amount }, .. }, ..] =
            operation.open_calls[..]
        else {
            unreachable!("a recalled operation has an open mint")
        };
        let is_recalled =
            |deposit: &Deposit| (deposit.token, deposit.to, deposit.amount) == (token, to, amount);
        let found = mints.deposits.iter().rposition(|(_, deposit)| is_recalled(deposit));
        // Taken out, or an equal deposit's recall would find it again.
        let (position, Deposit { from, .. }) =
            mints.deposits.remove(found.expect("each mint has its deposit"));
        let pair = self.pairs.iter_mut().find(|pair| pair.token == token).expect("pairs stay");
        // Less is left only if another minter's tokens have been sent back against this deposit.
        pair.locked = pair.locked.saturating_sub(amount);
        let (erc20, refundable_at) = (pair.erc20, exec::block_timestamp());
        let deposit = Unminted { position, from, erc20, amount: amount.into(), refundable_at };
        self.unminted.insert(mints.receipt, &deposit);
        let (slot, transaction_index) = mints.receipt;
        let event =
            Event::Refundable { slot, transaction_index, deposits: [deposit].into(), left: 0 };
        if operation.open_calls.len() > 1 {
            // The reply will be `Unfinished`, for the other mints.
            gearkit_program::emit(&event);
        }
        event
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
        self.unminted.insert(key, deposit);
        if self.processed.get(&log) == Some(REFUNDED) {
            self.processed.remove(&log);
        }
    }
}
