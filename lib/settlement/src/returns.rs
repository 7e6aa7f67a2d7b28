//! Sends back an asset that arrived unasked, and never one that is owed to anyone.
//!
//! The token is asked what the program holds. Replies come in the order of the calls, so when its
//! answer arrives, each call that changed the holding is either booked or still open.

use crate::{
    Fungible, Multi, NonFungible, Order, Settles, Then, address_in,
    contract::Driver,
    driver::way_out_error,
    record::{Origin, Record},
};
use gearkit_io::{ActorId, U256, terms::Asset};
use gearkit_program::{Call, encode};
use gstd::{Vec, exec, vec};
use settlement_io::{TokenCall, WayOutError};

impl<C: Settles> Driver<'_, C> {
    pub fn begin_return(
        &mut self,
        call: &Call,
        action: u128,
        (asset, to): (Asset, ActorId),
    ) -> Result<Record, C::Error> {
        let first = self.look_for(asset, to)?;
        let origin = Origin { action, epoch: None, paid: false };
        let mut record = self.new_record(call.caller, Some(origin), call.value);
        (record.is_return, record.deal) = (true, encode(&(asset, to)));
        self.go_on(&mut record, first);
        Ok(record)
    }

    /// The question to the token. Native value needs none, and is sent at once.
    pub fn look_for(&mut self, asset: Asset, to: ActorId) -> Result<Then<C::Event>, C::Error> {
        // A token refuses its own address, which would leave the payout owed for good.
        if gearkit_terms::check_recipient(to, asset.token().as_slice()).is_err() {
            return Err(way_out_error::<C>(WayOutError::InvalidRecipient));
        }
        let this = exec::program_id();
        let question = match asset {
            Asset::Fungible { token, .. } => Fungible(token).balance_of(this),
            Asset::Nft { token, token_id } => NonFungible(token).owner_of(token_id),
            Asset::Multi { token, id, .. } => Multi(token).balance_of(this, id),
            Asset::Native { amount } => {
                let then = self.release(asset, to, gearkit_terms::spare_value(0))?;
                self.book().pay(to, amount);
                return Ok(then);
            }
        };
        Ok(Then::Steps(vec![question]))
    }

    /// `answer` is the program's balance, or the NFT's owner.
    pub fn commit_return(
        &mut self,
        record: &Record,
        answer: U256,
    ) -> Result<Then<C::Event>, C::Error> {
        let (asset, to) = record.deal();
        let held = match asset {
            Asset::Nft { .. } => (address_in(answer) == exec::program_id()).into(),
            _ => narrow(&answer),
        };
        self.release(asset, to, held)
    }

    fn release(
        &mut self,
        asset: Asset,
        to: ActorId,
        held: u128,
    ) -> Result<Then<C::Event>, C::Error> {
        let owed = narrow(&self.contract.owes(&asset)).saturating_add(self.tied_up(&asset));
        let amount = narrow(&asset.amount());
        let is_spare = amount < u128::MAX && (1..=held.saturating_sub(owed)).contains(&amount);
        let Some(ways) = C::WAYS_OUT.filter(|_| is_spare) else {
            return Err(way_out_error::<C>(WayOutError::NotSurplus));
        };
        let payout = match asset {
            Asset::Fungible { token, amount } => Some(Fungible(token).pay(to, amount)),
            Asset::Nft { token, token_id } => Some(NonFungible(token).deliver(to, token_id)),
            Asset::Multi { token, id, amount } => Some(Multi(token).pay(to, id, amount)),
            Asset::Native { .. } => None,
        };
        Ok(Then::Done((ways.returned)(asset, to), payout.map_or(Vec::new(), |payout| vec![payout])))
    }

    /// The most of `asset` that the library may owe, for open operations and as credits.
    fn tied_up(&mut self, asset: &Asset) -> u128 {
        let (book, this) = (self.book(), exec::program_id());
        if asset.token().is_none() {
            return book.native_owed();
        }
        let mut total = 0_u128;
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
#[inline(never)]
fn moved_by(order: &Order, asset: &Asset, this: ActorId) -> u128 {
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
        return 0;
    }
    match (&order.call, asset) {
        (Transfer { amount, .. } | Mint { amount, .. } | Burn { amount, .. }, _) => *amount,
        (
            NftTransfer { token_id, .. } | NftBurn { token_id, .. },
            Asset::Nft { token_id: asked, .. },
        ) => (token_id == asked).into(),
        (
            MultiTransfer { ids, amounts, .. }
            | MultiMint { ids, amounts, .. }
            | MultiBurn { ids, amounts, .. },
            Asset::Multi { id: asked, .. },
        ) => {
            let asked = ids.iter().zip(amounts).filter(|(id, _)| *id == asked);
            asked.fold(0, |sum, (_, amount)| narrow(amount).saturating_add(sum))
        }
        // A mint that has not said its id, or a token that is asked for as another kind.
        _ => u128::MAX,
    }
}

/// Capping what is held and what is owed can only make the surplus look smaller.
#[inline(never)]
fn narrow(amount: &U256) -> u128 {
    (*amount).try_into().unwrap_or(u128::MAX)
}
