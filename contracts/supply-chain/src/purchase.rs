//! Purchases. The price is collected first and the item is looked at again once it is in, so a buyer
//! who has paid nothing holds nothing.

use crate::{
    chain::{Chain, Deal, Outcome, Purchase},
    item::{Item, LEGS, Leg, Phase},
};
use gearkit_program::Call;
use gearkit_settlement::{Plan, Response, Settles, Then};
use gearkit_terms::{at_most, same};
use gstd::Vec;
use supply_chain_io::{
    Error, ItemId, MAX_DELIVERY_TIME, MIN_DELIVERY_TIME, SupplyChainEvent as Event,
};

impl Chain {
    pub fn purchase_at(
        &mut self,
        call: &Call,
        item_id: ItemId,
        max_price: u128,
        delivery_time: u64,
    ) -> Outcome {
        let item = self.item(item_id)?;
        let leg = item.leg_in(&LEGS, &[Phase::ForSale])?;
        at_most(item.info.price, max_price)?;
        self.purchase(call, leg, item, delivery_time)
    }

    pub fn purchase_unnamed(
        &mut self,
        call: &Call,
        leg: Leg,
        item_id: ItemId,
        delivery_time: u64,
    ) -> Outcome {
        let item = self.item_in(item_id, leg, Phase::ForSale)?;
        item.price_notice.check(call.now)?;
        self.purchase(call, leg, item, delivery_time)
    }

    /// A consumer's NFT is a step and not a payout, so one who cannot be given it is refunded.
    pub fn commit_purchase(
        &mut self,
        deal: &mut Deal,
        purchase: Purchase,
        now: u64,
    ) -> Result<Then<Event>, Error> {
        let Purchase { id, leg, buyer, price, .. } = purchase;
        let item = self.item_in(id.into(), leg, Phase::ForSale)?;
        same(price, item.info.price)?;
        if leg != Leg::Retailer {
            return Ok(Then::Done(self.place_order(item, purchase, now), Vec::new()));
        }
        self.require_free(id, now)?;
        *deal = Deal::Retail { id };
        Ok(Then::Locked(id, [self.nft.deliver(buyer, id).into()].into()))
    }

    pub fn commit_retail(&mut self, id: u128, now: u64) -> Then<Event> {
        let mut item = self.stored(id);
        item.enter(Leg::Retailer, Phase::Purchased, now);
        Then::Done(self.store(item), self.payments([(item.info.retailer, item.info.price)]))
    }

    fn purchase(&mut self, call: &Call, leg: Leg, item: Item, delivery_time: u64) -> Outcome {
        let (id, buyer, price) = (item.id, call.caller, item.info.price);
        if let Some(buyers) = LEGS.get(leg as usize + 1) {
            self.require_member(*buyers, buyer)?;
            if delivery_time < MIN_DELIVERY_TIME {
                return Err(Error::DeliveryTimeTooShort { min: MIN_DELIVERY_TIME });
            }
            if delivery_time > MAX_DELIVERY_TIME {
                return Err(Error::DeliveryTimeTooLong { max: MAX_DELIVERY_TIME });
            }
        }
        self.require_free(id, call.now)?;
        let purchase = Purchase { id, leg, buyer, price, delivery_time };
        Ok(if price > 0 {
            Plan::new(buyer, Deal::Purchase(purchase), [self.money.collect(buyer, price)]).into()
        } else if leg == Leg::Retailer {
            let gift = self.nft.deliver(buyer, id);
            Plan::new(buyer, Deal::Retail { id }, [gift.into()]).locking(id).into()
        } else {
            Response::Reply(self.place_order(item, purchase, call.now))
        })
    }

    fn place_order(&mut self, mut item: Item, order: Purchase, now: u64) -> Event {
        item.enter(order.leg, Phase::Purchased, now);
        item.set_buyer(order.leg, order.buyer);
        item.order_notice.show(now, order.delivery_time != item.info.delivery_time);
        item.info.delivery_time = order.delivery_time;
        item.escrows += 1;
        self.escrowed += order.price.into();
        self.store(item)
    }
}
