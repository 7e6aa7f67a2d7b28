//! To Ethereum: burning tokens, and queueing the message that unlocks them.

use crate::bridge::{Bridge, Deal};
use gbuiltin_eth_bridge::Request;
use gearkit_program::Call;
use gearkit_settlement::{Fungible, Plan, Step, queued_in, send_to_ethereum};
use parity_scale_codec::{Decode, Encode};
use token_bridge_io::*;

#[derive(Clone, Copy, Encode, Decode)]
pub struct Transfer {
    sender: ActorId,
    receiver: H160,
    /// The pair's position, which never changes.
    pair: u32,
    amount: u128,
}

impl Bridge {
    pub fn burn(
        &self,
        call: &Call,
        token: ActorId,
        amount: u128,
        receiver: H160,
    ) -> Result<Plan<Self>, Error> {
        let pair = self.pairs.iter().position(|pair| pair.token == token);
        let pair = pair.ok_or(Error::UnknownToken)? as u32;
        if receiver.is_zero() {
            return Err(Error::ZeroAddress);
        }
        if amount == 0 {
            return Err(Error::ZeroAmount);
        }
        let (sender, token) = (call.caller, Fungible(token));
        let burn = token.burn(sender, amount).undone_by(token.mint(sender, amount));
        let deal = Deal::Burning(Transfer { sender, receiver, pair, amount });
        Ok(Plan::new(sender, deal, [burn]).charging(call.value))
    }

    /// Called after the burn. If `locked` were reserved before it, someone with no tokens could
    /// hold it all up.
    pub fn queue(&mut self, transfer: &Transfer) -> Result<Step, Error> {
        let Transfer { sender, receiver, amount, .. } = *transfer;
        let Pair { erc20, locked, .. } = &mut self.pairs[transfer.pair as usize];
        *locked = locked.checked_sub(amount).ok_or(Error::NotEnoughLocked { locked: *locked })?;
        let payload = (sender, receiver, *erc20, [0_u8; 16], amount.to_be_bytes()).encode();
        let request = Request::SendEthMessage { destination: self.config.locker, payload };
        Ok(send_to_ethereum(self.config.builtin, request.encode()))
    }

    pub fn queued(&self, transfer: &Transfer, result: U256) -> Event {
        let Transfer { sender, receiver, pair, amount } = *transfer;
        let ((nonce, block), token) = (queued_in(result), self.pairs[pair as usize].token);
        Event::BridgingRequested { nonce, block, sender, receiver, token, amount }
    }

    /// Undoes [`queue`](Self::queue). It must not panic, because the builtin refuses only once.
    pub fn keep_locked(&mut self, transfer: &Transfer) {
        let locked = &mut self.pairs[transfer.pair as usize].locked;
        *locked = locked.saturating_add(transfer.amount);
    }
}
