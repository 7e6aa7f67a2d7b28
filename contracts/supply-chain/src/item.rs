//! One item, and the three sales that it goes through.

use gearkit_terms::Notice;
use parity_scale_codec::{Decode, Encode};
use supply_chain_io::{
    ActorId, Error, ItemInfo, ItemState, ItemState::*, RESPONSE_TIME, UNDELIVERABLE_AFTER,
};

/// A sale, named after its seller.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub enum Leg {
    Producer,
    Distributor,
    Retailer,
}

pub const LEGS: [Leg; 3] = [Leg::Producer, Leg::Distributor, Leg::Retailer];
/// The legs whose goods are ordered and shipped.
pub const WHOLESALE: [Leg; 2] = [Leg::Producer, Leg::Distributor];

/// How far a sale has come.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub enum Phase {
    Ready,
    ForSale,
    Purchased,
    Approved,
    Shipped,
    Received,
}

/// Each leg's states, by phase. A consumer's purchase is the end.
const STATES: [&[ItemState]; 3] = [
    &[
        Produced,
        ForSaleByProducer,
        PurchasedByDistributor,
        ApprovedByProducer,
        ShippedByProducer,
        ReceivedByDistributor,
    ],
    &[
        PackagedByDistributor,
        ForSaleByDistributor,
        PurchasedByRetailer,
        ApprovedByDistributor,
        ShippedByDistributor,
        ReceivedByRetailer,
    ],
    &[ReceivedByRetailer, ForSaleByRetailer, PurchasedByConsumer],
];

impl Leg {
    pub fn state(self, phase: Phase) -> Option<ItemState> {
        STATES[self as usize].get(phase as usize).copied()
    }
}

#[derive(Clone, Copy, Default, Encode, Decode)]
pub struct Item {
    pub id: u128,
    pub info: ItemInfo,
    /// When it came to its state.
    pub since: u64,
    pub delivery_reported: bool,
    /// How often something has gone into escrow for it, and how often it was taken off sale. They
    /// tell a repeat of an interrupted action from the same action for a later order or offer.
    pub escrows: u32,
    pub unlistings: u32,
    /// For the purchases that name no price.
    pub price_notice: Notice,
    /// For the approvals that name no order.
    pub order_notice: Notice,
}

impl Item {
    pub fn seller(&self, leg: Leg) -> ActorId {
        [self.info.producer, self.info.distributor, self.info.retailer][leg as usize]
    }

    /// The buyer of a leg that has an order.
    pub fn buyer(&self, leg: Leg) -> ActorId {
        if leg == Leg::Producer { self.info.distributor } else { self.info.retailer }
    }

    /// A consumer is not recorded: the NFT shows who it is.
    pub fn set_buyer(&mut self, leg: Leg, buyer: ActorId) {
        match leg {
            Leg::Producer => self.info.distributor = buyer,
            Leg::Distributor => self.info.retailer = buyer,
            Leg::Retailer => {}
        }
    }

    pub fn require(&self, leg: Leg, phase: Phase) -> Result<(), Error> {
        let state = self.info.state;
        (leg.state(phase) == Some(state)).then_some(()).ok_or(Error::WrongState(state))
    }

    /// The one of `legs` that is in one of `phases`.
    pub fn leg_in(&self, legs: &[Leg], phases: &[Phase]) -> Result<Leg, Error> {
        let is_current =
            |leg: &&Leg| phases.iter().any(|phase| self.require(**leg, *phase).is_ok());
        legs.iter().find(is_current).copied().ok_or(Error::WrongState(self.info.state))
    }

    pub fn enter(&mut self, leg: Leg, phase: Phase, now: u64) {
        self.info.state = leg.state(phase).expect("the leg has this phase");
        self.since = now;
        self.delivery_reported = false;
    }

    /// Whether its NFT is the program's to keep.
    pub fn is_in_escrow(&self) -> bool {
        let ordered = self.leg_in(&WHOLESALE, &[Phase::Purchased, Phase::Approved, Phase::Shipped]);
        ordered.or(self.leg_in(&LEGS, &[Phase::ForSale])).is_ok()
    }

    /// From when the party whose turn it is can be passed over.
    pub fn way_out_from(&self) -> Option<u64> {
        match self.info.state {
            PurchasedByDistributor
            | ApprovedByProducer
            | PurchasedByRetailer
            | ApprovedByDistributor => Some(self.since + RESPONSE_TIME),
            ShippedByProducer | ShippedByDistributor => {
                Some(self.since + 2 * self.info.delivery_time + RESPONSE_TIME)
            }
            _ => None,
        }
    }

    /// Whether the seller has had its time to get the NFT of a shipped item delivered.
    pub fn is_past_hope(&self, now: u64) -> bool {
        self.way_out_from().is_some_and(|from| now >= from + UNDELIVERABLE_AFTER)
    }

    pub fn require_overdue(&self, now: u64) -> Result<(), Error> {
        match self.way_out_from() {
            Some(from) if now < from => Err(Error::TooEarly { from }),
            _ => Ok(()),
        }
    }

    /// What the seller of a shipped item gets if it is received at `now`.
    pub fn sellers_share(&self, now: u64) -> u128 {
        let (elapsed, ItemInfo { price, delivery_time, .. }) = (now - self.since, self.info);
        if elapsed <= delivery_time || self.way_out_from().is_some_and(|from| now >= from) {
            price
        } else if elapsed < 2 * delivery_time || self.delivery_reported {
            price / 2
        } else {
            0
        }
    }
}
