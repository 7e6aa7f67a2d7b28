//! Gear's vouchers. A change's inner error is the chain's refusal; after the outer one, the change
//! may have been made.

use crate::{
    Remote,
    connection::{account, hex},
};
use anyhow::Result;
use gearkit_chain::{Account, ActorId, Chain};
use gsdk::{
    ext::{
        sp_core::Bytes,
        subxt::{
            ext::{codec::Decode, subxt_rpcs::rpc_params},
            utils::AccountId32,
        },
    },
    gear::{
        constants,
        runtime_types::pallet_gear_voucher::internal::{VoucherId, VoucherInfo},
        storage, tx,
    },
};
use std::ops::RangeInclusive;

/// The most keys that a node lists at once.
const PAGE: usize = 1_000;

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

impl Remote {
    /// For how many blocks this chain lets a voucher be good.
    pub fn voucher_durations(&self) -> Result<RangeInclusive<u32>> {
        let (values, pallet) = (self.node.api.constants(), constants().gear_voucher());
        Ok(values.at(&pallet.min_duration())?..=values.at(&pallet.max_duration())?)
    }

    /// The vouchers that `owner` has issued to `spender`, expired ones too.
    pub fn vouchers(&self, owner: ActorId, spender: ActorId) -> Result<Vec<Voucher>> {
        let root = storage().gear_voucher().vouchers_iter().to_root_bytes();
        let prefix = hex([&root, spender.as_ref()].concat());
        let (mut vouchers, mut start) = (Vec::new(), None);
        loop {
            let listing = self.node.get("state_getKeysPaged", rpc_params![&prefix, PAGE, &start]);
            let keys: Vec<Bytes> = self.runtime.block_on(listing)?;
            for key in &keys {
                let bytes: Bytes =
                    self.runtime.block_on(self.node.get("state_getStorage", rpc_params![key]))?;
                let info = VoucherInfo::<AccountId32, u32>::decode(&mut &bytes[..])?;
                if info.owner == account(owner) {
                    let id = ActorId::decode(&mut &key[key.len().saturating_sub(32)..])?;
                    let programs = info
                        .programs
                        .map(|ids| ids.iter().map(|id| id.into_bytes().into()).collect());
                    vouchers.push(Voucher {
                        id,
                        spender,
                        programs,
                        expiry: info.expiry,
                        balance: self.balance(id)?,
                    });
                }
            }
            if keys.len() < PAGE {
                return Ok(vouchers);
            }
            start = keys.last().cloned();
        }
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
            &tx().gear_voucher().issue(account(spender), balance, programs, false, blocks),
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
            &tx().gear_voucher().update(spender, id, None, Some(top_up), None, None, Some(blocks)),
        )
    }

    /// Takes back what is left on an expired voucher.
    pub fn revoke_voucher(&self, owner: &Account, voucher: &Voucher) -> Result<Result<(), String>> {
        self.transact(
            owner,
            &tx()
                .gear_voucher()
                .revoke(account(voucher.spender), VoucherId(voucher.id.into_bytes())),
        )
    }
}
