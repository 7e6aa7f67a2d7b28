//! Gas that a voucher pays for.
//!
//! gtest charges and refunds the sender. So the voucher advances the gas to the sender, and after
//! each block takes back what was refunded for that message and its descendants.

use super::Ledger;
use crate::{
    calls::{Failed, Letter, Recipient},
    journal::{Journal, ShortId, short_id},
};
use gearkit_chain::{ActorId, GAS_PRICE, MAX_GAS, MessageId, VARA};
use std::collections::{HashMap, HashSet};

/// How long after its last sponsored message an account's refunds are followed: a week.
const FOLLOW_BLOCKS: u32 = 201_600;
/// Where lent deposits go back to. Nobody has its key.
const LENDER: ActorId = ActorId::new(*b"the lender of existential funds.");

/// The accounts whose gas has been paid for them.
#[derive(Default)]
pub struct Sponsored(HashMap<ActorId, Spender>);

#[derive(Default)]
struct Spender {
    /// The voucher behind each message or reservation, or none for one that the account paid for.
    vouchers: HashMap<ShortId, Option<ActorId>>,
    /// The voucher behind its latest reservation. gtest does not tell which messages come of one.
    reserver: Option<ActorId>,
    last_block: u32,
}

impl Ledger {
    /// gtest takes no message from an empty account, and drops a small refund to one.
    fn lend_deposit(&self, account: ActorId) {
        self.chain.system().mint_to(account, VARA);
    }

    fn take_deposit(&self, account: ActorId) {
        self.chain.system().transfer(account, LENDER, VARA, false);
    }

    pub(super) fn send_sponsored(
        &mut self,
        spender: ActorId,
        voucher: ActorId,
        letter: &Letter,
    ) -> Result<(), Failed> {
        let gas =
            if matches!(letter.to, Recipient::ReplyTo(_)) { MAX_GAS } else { letter.gas_limit };
        let advance = u128::from(gas.min(MAX_GAS)) * GAS_PRICE;
        self.chain.check_funds(voucher, advance)?;
        if letter.value > 0 {
            self.chain.check_funds(spender, letter.value)?;
        }
        self.lend_deposit(spender);
        self.chain.system().transfer(voucher, spender, advance, true);
        let sent = self.send(spender, letter);
        if sent.is_err() {
            self.chain.system().transfer(spender, voucher, advance, true);
        }
        self.take_deposit(spender);

        let id = sent?;
        let entry = self.sponsored.0.entry(spender).or_default();
        entry.vouchers.insert(short_id(id), Some(voucher));
        entry.last_block = self.chain.system().block_height();
        Ok(())
    }

    pub(super) fn note_sender(&mut self, account: ActorId, id: MessageId) {
        self.sponsored
            .0
            .entry(account)
            .and_modify(|spender| _ = spender.vouchers.insert(short_id(id), None));
    }

    /// Call it before a block, and give its result to `repay_vouchers`.
    pub(super) fn lend_deposits(&mut self) -> HashSet<ActorId> {
        let now = self.chain.system().block_height();
        self.sponsored.0.retain(|_, spender| now - spender.last_block < FOLLOW_BLOCKS);
        let empty = self.sponsored.0.keys().copied().filter(|spender| self.balance(*spender) == 0);
        empty.inspect(|spender| self.lend_deposit(*spender)).collect()
    }

    pub(super) fn repay_vouchers(&mut self, journal: &Journal, borrowers: HashSet<ActorId>) {
        let system = self.chain.system();
        for (account, Spender { vouchers, reserver, .. }) in &mut self.sponsored.0 {
            for (parent, child) in &journal.gas_splits {
                if let Some(voucher) = vouchers.get(parent).copied() {
                    vouchers.insert(*child, voucher);
                    if journal.reservations.contains(child) {
                        *reserver = voucher;
                    }
                }
            }
            for refund in journal.refunds.iter().filter(|refund| refund.to == *account) {
                let Some(voucher) = vouchers.get(&refund.id).unwrap_or(reserver) else { continue };
                let value = u128::from(refund.gas) * GAS_PRICE;
                // A revoked voucher has no account, and too little to open one is lost, as on Vara.
                let is_open = system.balance_of(*voucher) + value >= VARA;
                system.transfer(*account, if is_open { *voucher } else { LENDER }, value, false);
            }
        }
        borrowers.into_iter().for_each(|spender| self.take_deposit(spender));
    }
}
