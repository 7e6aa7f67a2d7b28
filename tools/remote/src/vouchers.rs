//! Gear's vouchers. A change's inner error is the chain's refusal; after the outer one, the change
//! may have been made.

use crate::{Remote, connection::account};
use anyhow::{Context, Result, ensure};
use gearkit_chain::{Account, ActorId, Chain};
use gsdk::{
    ext::subxt::utils::AccountId32,
    gear::{
        constants,
        runtime_types::pallet_gear_voucher::internal::{VoucherId, VoucherInfo},
        storage, tx,
    },
};
use std::{ops::RangeInclusive, rc::Rc};

type Terms = VoucherInfo<AccountId32, u32>;

/// Funds with which one account can pay for gas.
#[allow(missing_docs)]
pub struct Voucher {
    pub id: ActorId,
    pub spender: ActorId,
    /// The programs that it is good for, unless it is for all.
    pub programs: Option<Vec<ActorId>>,
    /// The block from which it cannot be used, and can be revoked.
    pub expiry: u32,
    pub balance: u128,
}

fn prefix(spender: ActorId) -> Vec<u8> {
    [&storage().gear_voucher().vouchers_iter().to_root_bytes(), spender.as_ref()].concat()
}

impl Remote {
    /// Has a voucher pay the gas and fees of later messages to `program`, or with none, of code
    /// uploads. It is checked first, because a node would say only that nobody can pay.
    pub fn pay_with(
        &mut self,
        id: ActorId,
        spender: ActorId,
        program: Option<ActorId>,
    ) -> Result<()> {
        let key = [&prefix(spender), id.as_ref()].concat();
        let terms = self.runtime.block_on(self.node.stored::<Terms>(&key, None))?;
        let terms = terms.with_context(|| format!("{spender} has no voucher {id}"))?;
        // The voucher pallet counts the system's blocks, not Gear's.
        ensure!(self.height()? + 1 < terms.expiry, "the voucher expired at block {}", terms.expiry);
        match program {
            Some(program) => ensure!(
                terms
                    .programs
                    .is_none_or(|all| all.iter().any(|id| id.into_bytes() == program.into_bytes())),
                "the voucher is not good for {program}"
            ),
            None => ensure!(terms.code_uploading, "the voucher is not good for uploading code"),
        }
        self.node.voucher = Some(id);
        Ok(())
    }

    /// For how many blocks this chain lets a voucher be good.
    pub fn voucher_durations(&self) -> Result<RangeInclusive<u32>> {
        let (values, pallet) = (self.node.api.constants(), constants().gear_voucher());
        Ok(values.at(&pallet.min_duration())?..=values.at(&pallet.max_duration())?)
    }

    /// The vouchers that `owner` has issued to `spender`, expired ones too.
    pub fn vouchers(&self, owner: ActorId, spender: ActorId) -> Result<Vec<Voucher>> {
        let mut vouchers = Vec::new();
        for (id, terms) in self.runtime.block_on(self.node.entries::<Terms>(&prefix(spender)))? {
            if terms.owner == account(owner) {
                let (id, expiry) = (ActorId::from(id), terms.expiry);
                let programs =
                    terms.programs.map(|ids| ids.iter().map(|id| id.into_bytes().into()).collect());
                vouchers.push(Voucher {
                    id,
                    spender,
                    programs,
                    expiry,
                    balance: self.balance(id)?,
                });
            }
        }
        Ok(vouchers)
    }

    /// Issues a voucher for one program.
    pub fn issue_voucher(
        &self,
        owner: &Account,
        spender: ActorId,
        program: ActorId,
        balance: u128,
        blocks: u32,
    ) -> Result<Result<(), String>> {
        let programs = Some(vec![program.into_bytes().into()]);
        self.transact(
            owner,
            Rc::new(tx().gear_voucher().issue(account(spender), balance, programs, false, blocks)),
        )
    }

    /// Adds funds and blocks to a voucher.
    pub fn renew_voucher(
        &self,
        owner: &Account,
        voucher: &Voucher,
        top_up: u128,
        blocks: u32,
    ) -> Result<Result<(), String>> {
        let (spender, id) = (account(voucher.spender), VoucherId(voucher.id.into_bytes()));
        self.transact(
            owner,
            Rc::new(tx().gear_voucher().update(
                spender,
                id,
                None,
                Some(top_up),
                None,
                None,
                Some(blocks),
            )),
        )
    }

    /// Takes back what is left on an expired voucher.
    pub fn revoke_voucher(&self, owner: &Account, voucher: &Voucher) -> Result<Result<(), String>> {
        let (spender, id) = (account(voucher.spender), VoucherId(voucher.id.into_bytes()));
        self.transact(owner, Rc::new(tx().gear_voucher().revoke(spender, id)))
    }
}
