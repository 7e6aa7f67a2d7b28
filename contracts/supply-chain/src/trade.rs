//! The steps of a sale, each written once for all the legs that have it.

use crate::{
    chain::{Chain, Deal},
    item::{Item, Leg, Phase},
};
use gearkit_program::Call;
use gearkit_settlement::{Order, Plan, Response, Settles, Step};
use gstd::Vec;
use supply_chain_io::{
    ActorId, Error, ItemId, ItemState, MAX_DELIVERY_TIME, SupplyChainEvent as Event,
};

type Outcome = Result<Response<Chain>, Error>;

/// The legs whose goods are ordered and shipped.
const WHOLESALE: [Leg; 2] = [Leg::Producer, Leg::Distributor];

fn only(party: ActorId, call: &Call) -> Result<(), Error> {
    (call.caller == party).then_some(()).ok_or(Error::NotAllowed)
}

fn overdue(item: &Item, now: u64) -> Result<(), Error> {
    match item.way_out_from() {
        Some(from) if now < from => Err(Error::TooEarly { from }),
        _ => Ok(()),
    }
}

impl Chain {
    pub fn offer(&mut self, call: &Call, leg: Leg, item_id: ItemId, price: u128) -> Outcome {
        let mut item = self.item_in(item_id, leg, Phase::Ready)?;
        only(item.seller(leg), call)?;
        item.enter(leg, Phase::ForSale, call.now);
        item.info.price = price;
        self.escrow(call, item, Deal::Become, [self.nft.collect(call.caller, item.id)].into())
    }

    pub fn unlist(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let mut item = self.item(item_id)?;
        let leg =
            item.leg_in(&[Leg::Producer, Leg::Distributor, Leg::Retailer], &[Phase::ForSale])?;
        only(item.seller(leg), call)?;
        self.require_free(item.id, call.now)?;
        item.enter(leg, Phase::Ready, call.now);
        item.reversals += 1;
        self.pay_out(call, item, [self.nft.deliver(call.caller, item.id)].into())
    }

    pub fn order(&mut self, call: &Call, leg: Leg, item_id: ItemId, delivery_time: u64) -> Outcome {
        let mut item = self.item_in(item_id, leg, Phase::ForSale)?;
        self.require_member(
            if leg == Leg::Producer { Leg::Distributor } else { Leg::Retailer },
            call.caller,
        )?;
        if delivery_time > MAX_DELIVERY_TIME {
            return Err(Error::DeliveryTimeTooLong { max: MAX_DELIVERY_TIME });
        }
        item.enter(leg, Phase::Purchased, call.now);
        item.set_buyer(leg, call.caller);
        item.info.delivery_time = delivery_time;
        self.escrow(call, item, Deal::Become, self.collect_price(call, &item))
    }

    /// The NFT is a step and not a payout, so a consumer who cannot be given it is refunded.
    pub fn retail(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let mut item = self.item_in(item_id, Leg::Retailer, Phase::ForSale)?;
        item.enter(Leg::Retailer, Phase::Purchased, call.now);
        let mut steps = self.collect_price(call, &item);
        steps.push(self.nft.deliver(call.caller, item.id).into());
        self.escrow(call, item, Deal::Retail, steps)
    }

    pub fn answer_order(
        &mut self,
        call: &Call,
        leg: Leg,
        item_id: ItemId,
        approve: bool,
    ) -> Outcome {
        let mut item = self.item_in(item_id, leg, Phase::Purchased)?;
        only(item.seller(leg), call)?;
        if !approve {
            return self.refund(call, leg, item);
        }
        item.enter(leg, Phase::Approved, call.now);
        Ok(Response::Reply(self.store(item)))
    }

    pub fn cancel(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let item = self.item(item_id)?;
        let leg = item.leg_in(&WHOLESALE, &[Phase::Purchased, Phase::Approved])?;
        if call.caller != item.seller(leg) {
            only(item.buyer(leg), call)?;
            overdue(&item, call.now)?;
        }
        self.refund(call, leg, item)
    }

    pub fn ship(&mut self, call: &Call, leg: Leg, item_id: ItemId) -> Outcome {
        let mut item = self.item_in(item_id, leg, Phase::Approved)?;
        only(item.seller(leg), call)?;
        item.enter(leg, Phase::Shipped, call.now);
        Ok(Response::Reply(self.store(item)))
    }

    pub fn report_delivery(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let item = self.item(item_id)?;
        only(item.seller(item.leg_in(&WHOLESALE, &[Phase::Shipped])?), call)?;
        if call.now - item.since > item.info.delivery_time {
            return Err(Error::TooLate);
        }
        self.store(Item { delivery_reported: true, ..item });
        Ok(Response::Reply(Event::DeliveryReported(item_id)))
    }

    pub fn receive(&mut self, call: &Call, leg: Leg, item_id: ItemId) -> Outcome {
        let item = self.item_in(item_id, leg, Phase::Shipped)?;
        only(item.buyer(leg), call)?;
        self.complete(call, leg, item)
    }

    pub fn release_escrow(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let item = self.item(item_id)?;
        let leg = item.leg_in(&WHOLESALE, &[Phase::Shipped])?;
        overdue(&item, call.now)?;
        self.complete(call, leg, item)
    }

    /// A distributor's step that moves no asset.
    pub fn work_on(
        &mut self,
        call: &Call,
        item_id: ItemId,
        from: ItemState,
        to: ItemState,
    ) -> Outcome {
        let mut item = self.item(item_id)?;
        if item.info.state != from {
            return Err(Error::WrongState(item.info.state));
        }
        only(item.info.distributor, call)?;
        item.info.state = to;
        Ok(Response::Reply(self.store(item)))
    }

    fn complete(&mut self, call: &Call, leg: Leg, mut item: Item) -> Outcome {
        let (earned, buyer) = (item.sellers_share(call.now), item.buyer(leg));
        let mut payouts =
            self.payments([(item.seller(leg), earned), (buyer, item.info.price - earned)]);
        payouts.push(self.nft.deliver(buyer, item.id));
        item.enter(leg, Phase::Received, call.now);
        self.pay_out(call, item, payouts)
    }

    fn refund(&mut self, call: &Call, leg: Leg, mut item: Item) -> Outcome {
        let refund = self.payments([(item.buyer(leg), item.info.price)]);
        item.enter(leg, Phase::ForSale, call.now);
        item.set_buyer(leg, ActorId::zero());
        item.reversals += 1;
        self.pay_out(call, item, refund)
    }

    /// Locks the item while `steps` run. It becomes `item` only if they succeed.
    fn escrow(
        &mut self,
        call: &Call,
        mut item: Item,
        deal: fn(Item) -> Deal,
        steps: Vec<Step>,
    ) -> Outcome {
        self.require_free(item.id, call.now)?;
        item.escrows += 1;
        if steps.is_empty() {
            return Ok(Response::Reply(self.store(item)));
        }
        Ok(Plan::new(call.caller, deal(item), steps).locking(item.id).into())
    }

    /// The item changes at once, so whatever is owed for the change is owed once.
    fn pay_out(&mut self, call: &Call, item: Item, payouts: Vec<Order>) -> Outcome {
        Ok(Plan::paying(call.caller, Deal::Payout, self.store(item), payouts).into())
    }

    fn collect_price(&self, call: &Call, item: &Item) -> Vec<Step> {
        let price = Some(item.info.price).filter(|price| *price > 0);
        price.map(|price| self.money.collect(call.caller, price)).into_iter().collect()
    }

    pub fn payments<const N: usize>(&self, shares: [(ActorId, u128); N]) -> Vec<Order> {
        let due = shares.into_iter().filter(|(_, amount)| *amount > 0);
        due.map(|(to, amount)| self.money.pay(to, amount)).collect()
    }
}
