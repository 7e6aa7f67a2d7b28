//! From Ethereum: minting the deposits in a receipt.

use crate::bridge::{Bridge, Deal, ReceiptKey};
use gearkit_ethereum::{Hash, Log, Receipt};
use gearkit_program::Call;
use gearkit_settlement::{Fungible, Plan, Response};
use gstd::{Vec, exec};
use token_bridge_io::*;

/// The Keccak-256 of `BridgingRequested(address,bytes32,address,uint256)`.
const BRIDGING_REQUESTED: Hash =
    *b"\xf8\x0d\xe5\x7f\xd7\x62\x6b\xaa\xff\x7d\x86\x74\x94\x86\x67\x03\
    \x68\x65\x69\x82\x2c\x23\x26\xae\x60\xb2\x51\x5e\xde\x95\x3c\x3a";

/// A `BridgingRequested` log, whose fields are still 32-byte words.
struct Request {
    from: Hash,
    to: Hash,
    erc20: Hash,
    amount: Hash,
}

impl Request {
    fn in_log(log: &Log, locker: H160) -> Option<Self> {
        let [BRIDGING_REQUESTED, from, to, erc20] = log.topics[..] else { return None };
        let amount = log.data.try_into().ok()?;
        (log.address == locker.0).then_some(Self { from, to, erc20, amount })
    }
}

fn address(word: &Hash) -> H160 {
    H160::from_slice(&word[12..])
}

impl Bridge {
    /// Each deposit stands alone, so that one which cannot be minted holds up no other.
    pub fn mint_deposits(
        &mut self,
        call: &mut Call,
        key: ReceiptKey,
        receipt_rlp: &[u8],
    ) -> Result<Response<Self>, Error> {
        let receipt = Receipt::decode(receipt_rlp).ok_or(Error::MalformedReceipt)?;
        if !receipt.succeeded {
            return Err(Error::FailedEthTransaction);
        }
        let (mut deposits, mut left) = (Vec::new(), 0);
        let (mut unfinished, mut obstacle, mut nothing_new) = (None, None, Error::NoDeposit);
        for (position, log) in (0..).zip(receipt.logs().ok_or(Error::MalformedReceipt)?) {
            let Some(request) = Request::in_log(&log, self.config.locker) else { continue };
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
            match self.count_as_locked(&request) {
                Ok(deposit) => {
                    self.processed.insert((key, position), self.settlement.next_id());
                    deposits.push(deposit);
                }
                Err(error) => (left, obstacle) = (left + 1, obstacle.or(Some(error))),
            }
        }
        if deposits.is_empty() {
            let resume = unfinished.map(|(_, operation)| Response::Resume(operation));
            return resume.ok_or(obstacle.unwrap_or(nothing_new));
        }
        self.settlement.pay(call.caller, core::mem::take(&mut call.value));
        let mint = |deposit: &Deposit| Fungible(deposit.token).mint(deposit.to, deposit.amount);
        let mints: Vec<_> = deposits.iter().map(mint).collect();
        let minted = Event::Minted { slot: key.0, transaction_index: key.1, deposits, left };
        // No message comes from the owner, so the outside always hears of the mint.
        Ok(Plan::paying(exec::program_id(), Deal::Minting, minted, mints).into())
    }

    fn count_as_locked(&mut self, request: &Request) -> Result<Deposit, Error> {
        let (to, erc20) = (ActorId::new(request.to), address(&request.erc20));
        if to.is_zero() {
            return Err(Error::ZeroAddress);
        }
        let pair = self.pairs.iter_mut().find(|pair| pair.erc20 == erc20);
        let pair = pair.ok_or(Error::UnknownToken)?;
        let amount = u128::try_from(U256::from_big_endian(&request.amount));
        let amount = amount.map_err(|_| Error::AmountTooLarge)?;
        pair.locked = pair.locked.checked_add(amount).ok_or(Error::AmountTooLarge)?;
        Ok(Deposit { from: address(&request.from), to, token: pair.token, amount })
    }
}
