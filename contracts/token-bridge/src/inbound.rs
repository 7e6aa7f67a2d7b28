//! From Ethereum: minting the deposits in a receipt.

use crate::{
    bridge::{Bridge, Deal, Mints},
    receipt::{ReceiptKey, Request, requests},
};
use gearkit_program::Call;
use gearkit_settlement::{Fungible, Plan, Response};
use gstd::{Vec, exec};
use token_bridge_io::*;

impl Bridge {
    /// Each deposit stands alone, so that one which cannot be minted holds up no other.
    pub fn mint_deposits(
        &mut self,
        call: &mut Call,
        key: ReceiptKey,
        receipt_rlp: &[u8],
    ) -> Result<Response<Self>, Error> {
        let (mut deposits, mut left) = (Vec::new(), 0);
        let (mut unfinished, mut obstacle, mut nothing_new) = (None, None, Error::NoDeposit);
        for request in requests(receipt_rlp, self.config.locker)? {
            let position = request.position;
            if let Some(operation) = self.processed.get(&(key, position)) {
                // They take turns, so that a token which refuses one does not hide the others.
                if let Some(attempted_at) = self.settlement.attempted_at(operation) {
                    left += 1;
                    unfinished = unfinished.into_iter().chain([(attempted_at, operation)]).min();
                }
                nothing_new = Error::AlreadyProcessed;
                continue;
            }
            if deposits.len() == DEPOSITS_A_MESSAGE as usize {
                left += 1;
                continue;
            }
            match self.mintable(&request) {
                Ok((pair, deposit)) => {
                    self.pairs[pair].locked += deposit.amount;
                    self.unminted.remove((key, position));
                    self.processed.insert((key, position), self.settlement.next_id());
                    deposits.push((position as u32, deposit));
                }
                Err(error) => (left, obstacle) = (left + 1, obstacle.or(Some(error))),
            }
        }
        if deposits.is_empty() {
            let resume = unfinished.map(|(_, operation)| Response::Resume(operation));
            return resume.ok_or(obstacle.unwrap_or(nothing_new));
        }
        self.settlement.pay(call.caller, core::mem::take(&mut call.value));
        let mints = Mints { operation: self.settlement.next_id(), receipt: key, deposits };
        let deposits: Vec<_> = mints.deposits.iter().map(|(_, deposit)| *deposit).collect();
        let mint = |deposit: &Deposit| Fungible(deposit.token).mint(deposit.to, deposit.amount);
        let payouts: Vec<_> = deposits.iter().map(mint).collect();
        let minted = Event::Minted { slot: key.0, transaction_index: key.1, deposits, left };
        // No message comes from the owner, so the outside always hears of the mint.
        Ok(Plan::paying(exec::program_id(), Deal::Minting(mints), minted, payouts).lasting().into())
    }

    /// The deposit and the position of its pair, or why it cannot be minted now.
    pub fn mintable(&self, request: &Request) -> Result<(usize, Deposit), Error> {
        let Request { from, to, erc20, .. } = *request;
        // The token would refuse itself as a recipient, and that mint would stay owed for ever.
        self.check_holder(to)?;
        let pair = self.pairs.iter().position(|pair| pair.erc20 == erc20);
        let pair = pair.ok_or(Error::UnknownToken)?;
        let Pair { token, locked, .. } = self.pairs[pair];
        let amount = u128::try_from(request.amount).ok();
        let amount = amount.filter(|amount| locked.checked_add(*amount).is_some());
        Ok((pair, Deposit { from, to, token, amount: amount.ok_or(Error::AmountTooLarge)? }))
    }
}
