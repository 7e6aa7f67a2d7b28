//! Sends back an asset that arrived unasked, and never one that is owed to anyone.
//!
//! The token is asked what the program holds. Replies come in the order of the calls, so when its
//! answer arrives, each call that changed the holding is either booked or still open.

use crate::{
    Fungible, Multi, NonFungible, Order, Settles, Then, address_in,
    driver::{Driver, way_out_error},
    record::{Origin, Record},
};
use gearkit_io::{ActorId, U256, terms::Asset};
use gearkit_program::Call;
use gstd::{Vec, exec, vec};
use parity_scale_codec::Encode;
use settlement_io::{TokenCall, WayOutError};

impl<C: Settles> Driver<'_, C> {
    pub fn begin_return(
        &mut self,
        call: &Call,
        (action, epoch): (u128, u64),
        (asset, to): (Asset, ActorId),
    ) -> Result<Record, C::Error> {
        let first = self.look_for(asset, to)?;
        let origin = Origin { action, epoch, paid: false };
        let mut record = self.new_record(call.caller, Some(origin), call.value);
        (record.is_return, record.deal) = (true, (asset, to).encode());
        self.go_on(&mut record, first);
        Ok(record)
    }

    /// The question to the token. Native value needs none, and is sent at once.
    pub fn look_for(&mut self, asset: Asset, to: ActorId) -> Result<Then<C::Event>, C::Error> {
        let this = exec::program_id();
        Ok(match asset {
            Asset::Fungible { token, .. } => Then::Steps(vec![Fungible(token).balance_of(this)]),
            Asset::Nft { token, token_id } => {
                Then::Steps(vec![NonFungible(token).owner_of(token_id)])
            }
            Asset::Multi { token, id, .. } => Then::Steps(vec![Multi(token).balance_of(this, id)]),
            Asset::Native { amount } => {
                let then = self.release(asset, to, gearkit_terms::spare_value(0).into())?;
                self.book().pay(to, amount);
                then
            }
        })
    }

    /// `answer` is the program's balance, or the NFT's owner.
    pub fn commit_return(
        &mut self,
        record: &Record,
        answer: U256,
    ) -> Result<Then<C::Event>, C::Error> {
        let (asset, to) = record.deal();
        let held = match asset {
            Asset::Nft { .. } => u8::from(address_in(answer) == exec::program_id()).into(),
            _ => answer,
        };
        self.release(asset, to, held)
    }

    fn release(
        &mut self,
        asset: Asset,
        to: ActorId,
        held: U256,
    ) -> Result<Then<C::Event>, C::Error> {
        let spare =
            held.saturating_sub(self.contract.owes(&asset)).saturating_sub(self.tied_up(&asset));
        let Some(ways) = C::WAYS_OUT.filter(|_| !spare.is_zero() && asset.amount() <= spare) else {
            return Err(way_out_error::<C>(WayOutError::NotSurplus));
        };
        let payouts = match asset {
            Asset::Fungible { token, amount } => vec![Fungible(token).pay(to, amount)],
            Asset::Nft { token, token_id } => vec![NonFungible(token).deliver(to, token_id)],
            Asset::Multi { token, id, amount } => vec![Multi(token).pay(to, id, amount)],
            Asset::Native { .. } => Vec::new(),
        };
        Ok(Then::Done((ways.returned)(asset, to), payouts))
    }

    /// The most of `asset` that the library may owe, for open operations and as credits.
    fn tied_up(&mut self, asset: &Asset) -> U256 {
        let (book, this) = (self.book(), exec::program_id());
        if asset.token().is_none() {
            return book.native_owed().into();
        }
        let mut total = U256::zero();
        for record in book.records.values_after(None) {
            let steps = record.open.iter().map(|open| &open.step).chain(&record.steps);
            for order in steps.map(|step| &step.order).chain(&record.undo) {
                total = total.saturating_add(moved_by(order, asset, this));
            }
        }
        total
    }
}

/// How much of `asset` an order moves into or out of `this`. One that moves it in may have run.
fn moved_by(order: &Order, asset: &Asset, this: ActorId) -> U256 {
    use TokenCall::*;
    let involves_us = match &order.call {
        Transfer { from, to, .. }
        | NftTransfer { from, to, .. }
        | MultiTransfer { from, to, .. } => *from == this || *to == this,
        Mint { to, .. } | NftMint { to, .. } | MultiMint { to, .. } => *to == this,
        Burn { from, .. } | NftBurn { from, .. } | MultiBurn { from, .. } => *from == this,
        _ => false,
    };
    if !involves_us || asset.token() != Some(order.token) {
        return U256::zero();
    }
    match (&order.call, asset) {
        (Transfer { amount, .. } | Mint { amount, .. } | Burn { amount, .. }, _) => {
            (*amount).into()
        }
        (
            NftTransfer { token_id, .. } | NftBurn { token_id, .. },
            Asset::Nft { token_id: asked, .. },
        ) => u8::from(token_id == asked).into(),
        (
            MultiTransfer { ids, amounts, .. }
            | MultiMint { ids, amounts, .. }
            | MultiBurn { ids, amounts, .. },
            Asset::Multi { id: asked, .. },
        ) => {
            let asked = ids.iter().zip(amounts).filter(|(id, _)| *id == asked);
            asked.fold(U256::zero(), |sum, (_, amount)| sum.saturating_add(*amount))
        }
        // A mint that has not said its id, or a token that is asked for as another kind.
        _ => U256::MAX,
    }
}
