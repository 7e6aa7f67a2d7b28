//! Offers and the answers to orders, each written once for all the legs that have it.

use crate::{
    chain::{Chain, Deal, Outcome, only},
    item::{Item, LEGS, Leg, Phase, WHOLESALE},
};
use gearkit_program::Call;
use gearkit_settlement::{Order, Plan, Response, Settles, Then};
use gearkit_terms::same;
use gstd::Vec;
use supply_chain_io::{ActorId, Error, ItemId, ItemState, SupplyChainEvent as Event};

impl Chain {
    pub fn offer(&mut self, call: &Call, leg: Leg, item_id: ItemId, price: u128) -> Outcome {
        let item @ Item { id, .. } = self.item_in(item_id, leg, Phase::Ready)?;
        only(item.seller(leg), call)?;
        self.require_free(id, call.now)?;
        let escrow = self.nft.collect(call.caller, id);
        Ok(Plan::new(call.caller, Deal::Offer { id, leg, price }, [escrow]).locking(id).into())
    }

    pub fn commit_offer(&mut self, id: u128, leg: Leg, price: u128, now: u64) -> Then<Event> {
        let mut item = self.stored(id);
        item.enter(leg, Phase::ForSale, now);
        item.price_notice.show(now, price > item.info.price);
        item.info.price = price;
        item.escrows += 1;
        Then::Done(self.store(item), Vec::new())
    }

    pub fn unlist(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let mut item = self.item(item_id)?;
        let leg = item.leg_in(&LEGS, &[Phase::ForSale])?;
        only(item.seller(leg), call)?;
        self.require_free(item.id, call.now)?;
        item.enter(leg, Phase::Ready, call.now);
        item.price_notice.withdraw(call.now);
        item.unlistings += 1;
        self.pay_out(call, item, [self.nft.deliver(call.caller, item.id)].into())
    }

    /// `order` is the buyer and the delivery time that the seller means.
    pub fn answer_named(
        &mut self,
        call: &Call,
        item_id: ItemId,
        order: (ActorId, u64),
        approve: bool,
    ) -> Outcome {
        let item = self.item(item_id)?;
        let leg = item.leg_in(&WHOLESALE, &[Phase::Purchased])?;
        only(item.seller(leg), call)?;
        same(order, (item.buyer(leg), item.info.delivery_time))?;
        self.answer_order(call, leg, item, approve)
    }

    pub fn answer_unnamed(
        &mut self,
        call: &Call,
        leg: Leg,
        item_id: ItemId,
        approve: bool,
    ) -> Outcome {
        let item = self.item_in(item_id, leg, Phase::Purchased)?;
        only(item.seller(leg), call)?;
        if approve {
            item.order_notice.check(call.now)?;
        }
        self.answer_order(call, leg, item, approve)
    }

    pub fn cancel(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let item = self.item(item_id)?;
        let leg = item.leg_in(&WHOLESALE, &[Phase::Purchased, Phase::Approved])?;
        if call.caller != item.seller(leg) {
            only(item.buyer(leg), call)?;
            item.require_overdue(call.now)?;
        }
        self.turn_down(call, leg, item)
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

    /// Takes the order off the item, and gives the payment that refunds it.
    pub fn refund(&mut self, item: &mut Item, leg: Leg) -> Vec<Order> {
        let (buyer, price) = (item.buyer(leg), item.info.price);
        item.set_buyer(leg, ActorId::zero());
        self.escrowed -= price.into();
        self.refunds.update((item.id, buyer), |count| Some(count + 1));
        self.payments([(buyer, price)])
    }

    fn answer_order(&mut self, call: &Call, leg: Leg, mut item: Item, approve: bool) -> Outcome {
        if !approve {
            return self.turn_down(call, leg, item);
        }
        item.enter(leg, Phase::Approved, call.now);
        Ok(Response::Reply(self.store(item)))
    }

    fn turn_down(&mut self, call: &Call, leg: Leg, mut item: Item) -> Outcome {
        // A seller who ends the order itself has no approval of it on the way.
        if call.caller == item.seller(leg) {
            item.order_notice = Default::default();
        } else {
            item.order_notice.withdraw(call.now);
        }
        let refund = self.refund(&mut item, leg);
        item.enter(leg, Phase::ForSale, call.now);
        self.pay_out(call, item, refund)
    }

    /// The item changes at once, so whatever is owed for the change is owed once.
    fn pay_out(&mut self, call: &Call, item: Item, payouts: Vec<Order>) -> Outcome {
        Ok(Plan::paying(call.caller, Deal::Payout, self.store(item), payouts).into())
    }
}
