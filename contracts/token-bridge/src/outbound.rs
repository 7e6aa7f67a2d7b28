//! To Ethereum: burning tokens, and queueing the message that unlocks them.

use crate::bridge::{Bridge, Deal, Terms, Transfer};
use gbuiltin_eth_bridge::Request;
use gearkit_program::{Call, encode};
use gearkit_settlement::{Fungible, Plan, Step, queued_in, send_to_ethereum};
use token_bridge_io::*;

impl Bridge {
    /// Checks a request.
    pub fn transfer(
        &self,
        sender: ActorId,
        token: ActorId,
        amount: u128,
        receiver: H160,
    ) -> Result<Transfer, Error> {
        let pair = self.pairs.iter().position(|pair| pair.token == token);
        let pair = pair.ok_or(Error::UnknownToken)? as u32;
        if receiver.is_zero() {
            return Err(Error::ZeroAddress);
        }
        if receiver == self.config.locker || self.pairs.iter().any(|pair| pair.erc20 == receiver) {
            return Err(Error::InvalidRecipient);
        }
        if amount == 0 {
            return Err(Error::ZeroAmount);
        }
        Ok(Transfer { sender, receiver, pair, amount, terms: None })
    }

    pub fn burn(&self, transfer: Transfer) -> Plan<Self> {
        let Transfer { sender, amount, .. } = transfer;
        let token = Fungible(self.pairs[transfer.pair as usize].token);
        let burn = token.burn(sender, amount).undone_by(token.mint(sender, amount));
        Plan::new(sender, Deal::Burning(transfer), [burn])
    }

    pub fn burn_on_terms(
        &mut self,
        call: &Call,
        transfer: Transfer,
        terms: Terms,
        fee: u128,
    ) -> Result<Plan<Self>, Error> {
        let key = (transfer.sender, terms.request_id);
        if let Some((operation, result)) = self.requests.get(&key) {
            let (nonce, block) = queued_in(result);
            return Err(match self.settlement.attempted_at(operation) {
                Some(_) => Error::Busy { operation },
                None => Error::RequestIdUsed { nonce, block },
            });
        }
        if call.now > terms.deadline {
            return Err(Error::DeadlineExceeded);
        }
        if call.value < fee {
            return Err(Error::NotEnoughValue);
        }
        self.requests.insert(key, (self.settlement.next_id(), U256::zero()));
        Ok(self.burn(Transfer { terms: Some(terms), ..transfer }).charging(fee))
    }

    /// Called after the burn. If `locked` were reserved before it, someone with no tokens could
    /// hold it all up.
    pub fn queue(&mut self, transfer: &Transfer, now: u64) -> Result<Step, Error> {
        let Transfer { sender, receiver, amount, terms, .. } = *transfer;
        if terms.is_some_and(|terms| now > terms.deadline) {
            return Err(Error::DeadlineExceeded);
        }
        let Pair { erc20, locked, .. } = &mut self.pairs[transfer.pair as usize];
        *locked = locked.checked_sub(amount).ok_or(Error::NotEnoughLocked { locked: *locked })?;
        let erc20 = *erc20;
        Ok(self.unlock(sender, receiver, erc20, amount.into()))
    }

    /// The step that has the locker pay `receiver`.
    pub fn unlock(&self, sender: ActorId, receiver: H160, erc20: H160, amount: U256) -> Step {
        let mut big_endian = [0; 32];
        amount.to_big_endian(&mut big_endian);
        let payload = encode(&(sender, receiver, erc20, big_endian));
        let request = Request::SendEthMessage { destination: self.config.locker, payload };
        send_to_ethereum(self.config.builtin, encode(&request))
    }

    pub fn queued(&mut self, transfer: &Transfer, result: U256) -> Event {
        let Transfer { sender, receiver, pair, amount, terms } = *transfer;
        if let Some(Terms { request_id, .. }) = terms {
            self.requests.update((sender, request_id), |(operation, _)| Some((operation, result)));
        }
        let ((nonce, block), token) = (queued_in(result), self.pairs[pair as usize].token);
        Event::BridgingRequested { nonce, block, sender, receiver, token, amount }
    }

    /// A request that is undone can be sent again under its id.
    pub fn free_request_id(&mut self, transfer: &Transfer) {
        if let Some(Terms { request_id, .. }) = transfer.terms {
            self.requests.remove(&(transfer.sender, request_id));
        }
    }

    /// Undoes [`queue`](Self::queue). It must not panic, because the builtin refuses only once.
    pub fn keep_locked(&mut self, transfer: &Transfer) {
        let locked = &mut self.pairs[transfer.pair as usize].locked;
        *locked = locked.saturating_add(transfer.amount);
    }
}
