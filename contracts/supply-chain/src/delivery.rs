//! From shipping to receipt. The buyer gets the NFT before the seller gets anything.

use crate::{
    chain::{Chain, Deal, Outcome, Receipt, only},
    item::{Item, Leg, Phase, WHOLESALE},
};
use gearkit_program::Call;
use gearkit_settlement::{Plan, Response, Settles, Then};
use gstd::exec;
use supply_chain_io::{ActorId, Cause, Error, ItemId, SupplyChainEvent as Event};

impl Chain {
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
        self.deliver(call, leg, item)
    }

    pub fn release_escrow(&mut self, call: &Call, item_id: ItemId) -> Outcome {
        let item = self.item(item_id)?;
        let leg = item.leg_in(&WHOLESALE, &[Phase::Shipped])?;
        item.require_overdue(call.now)?;
        self.deliver(call, leg, item)
    }

    pub fn commit_receipt(
        &mut self,
        Receipt { id, leg, earned }: Receipt,
        now: u64,
    ) -> Then<Event> {
        let mut item = self.stored(id);
        let price = item.info.price;
        let payouts =
            self.payments([(item.seller(leg), earned), (item.buyer(leg), price - earned)]);
        self.escrowed -= price.into();
        item.enter(leg, Phase::Received, now);
        // The next leg's terms replace nothing that its parties could have meant.
        (item.price_notice, item.order_notice) = Default::default();
        Then::Done(self.store(item), payouts)
    }

    /// The NFT refused its delivery for `cause`, and says that `holder` has it. A panic does not tell
    /// a burnt token from one that only wants a payment.
    pub fn traced(
        &mut self,
        receipt: Receipt,
        cause: Cause,
        holder: ActorId,
        now: u64,
    ) -> Result<Then<Event>, Error> {
        let item = self.stored(receipt.id);
        if holder == item.buyer(receipt.leg) {
            Ok(self.commit_receipt(receipt, now))
        } else if holder != exec::program_id() {
            Ok(self.write_off(receipt, Phase::Ready, now))
        } else if item.is_past_hope(now) {
            Ok(self.write_off(receipt, Phase::ForSale, now))
        } else {
            Err(Error::TokenRefused(cause))
        }
    }

    /// The NFT cannot be delivered, so the buyer gets everything back. One that is still in escrow
    /// goes back to `ForSale`, and so stays the seller's.
    pub fn write_off(
        &mut self,
        Receipt { id, leg, .. }: Receipt,
        phase: Phase,
        now: u64,
    ) -> Then<Event> {
        let mut item = self.stored(id);
        let refund = self.refund(&mut item, leg);
        item.enter(leg, phase, now);
        item.unlistings += 1;
        let for_sale = self.store(item);
        Then::Done(if phase == Phase::Ready { Event::NftGone(id.into()) } else { for_sale }, refund)
    }

    fn deliver(&mut self, call: &Call, leg: Leg, item: Item) -> Outcome {
        self.require_free(item.id, call.now)?;
        let receipt = Receipt { id: item.id, leg, earned: item.sellers_share(call.now) };
        let delivery = self.nft.deliver(item.buyer(leg), item.id);
        let plan = Plan::new(call.caller, Deal::Receive(receipt), [delivery.into()]);
        Ok(plan.locking(item.id).lasting().into())
    }
}
