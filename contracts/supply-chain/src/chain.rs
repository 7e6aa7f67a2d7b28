//! The supply chain's state, and which action is which step of which sale.

use crate::item::{Item, Leg, Phase};
use gearkit_program::Call;
use gearkit_roles::Owner;
use gearkit_settlement::{
    Fungible, NonFungible, Order, Plan, Response, Settlement, Settles, Then, address_in,
};
use gearkit_storage::{BlobMap, PagedMap};
use gearkit_terms::check_recipient;
use gstd::{Box, Vec, exec, msg};
use parity_scale_codec::{Decode, Encode};
use supply_chain_io::{SupplyChainAction as Action, SupplyChainEvent as Event, *};

pub type Outcome = Result<Response<Chain>, Error>;

/// Few actions read the boxed maps. Their roots are too large for the heap's first page, which is
/// left to operations.
pub struct Chain {
    pub money: Fungible,
    pub nft: NonFungible,
    pub owner: Owner,
    /// Each participant, under the leg in which it sells.
    pub members: Box<PagedMap<(u64, ActorId), (), 400>>,
    pub items: BlobMap<u128, Item, 64>,
    /// The prices of all orders that have been neither received nor refunded.
    pub escrowed: U256,
    /// How often a buyer's order of an item has been refunded.
    pub refunds: Box<PagedMap<(u128, ActorId), u64, 400>>,
    pub settlement: Settlement,
}

#[derive(Clone, Copy, Encode, Decode)]
pub enum Deal {
    Produce {
        producer: ActorId,
    },
    /// The NFT is going into escrow.
    Offer {
        id: u128,
        leg: Leg,
        price: u128,
    },
    /// The price is going into escrow. The item stays free meanwhile.
    Purchase(Purchase),
    /// A consumer has paid, and the NFT is on its way to it.
    Retail {
        id: u128,
    },
    /// The NFT is on its way to a wholesale buyer.
    Receive(Receipt),
    /// The NFT would not go, and is being asked who has it.
    Trace(Receipt, Cause),
    Payout,
}

#[derive(Clone, Copy, Encode, Decode)]
pub struct Purchase {
    pub id: u128,
    pub leg: Leg,
    pub buyer: ActorId,
    pub price: u128,
    pub delivery_time: u64,
}

#[derive(Clone, Copy, Encode, Decode)]
pub struct Receipt {
    pub id: u128,
    pub leg: Leg,
    /// The seller's share, as of the message that confirmed the delivery.
    pub earned: u128,
}

/// Named like the variants of `Error`. Printing that would put all its names on the page of statics.
#[derive(Debug)]
pub enum InitError {
    ZeroAddress,
    TooManyParticipants {
        #[expect(dead_code, reason = "it is only printed")]
        max: u32,
    },
}

pub fn only(party: ActorId, call: &Call) -> Result<(), Error> {
    (call.caller == party).then_some(()).ok_or(Error::NotAllowed)
}

impl Settles for Chain {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Outcome {
        use {ItemState::*, Leg::*};
        match action {
            Action::Produce { token_metadata } => self.produce(call.caller, token_metadata),
            Action::PutUpForSaleByProducer { item_id, price } => {
                self.offer(call, Producer, item_id, price)
            }
            Action::PutUpForSaleByDistributor { item_id, price } => {
                self.offer(call, Distributor, item_id, price)
            }
            Action::PutUpForSaleByRetailer { item_id, price } => {
                self.offer(call, Retailer, item_id, price)
            }
            Action::PurchaseByDistributor { item_id, delivery_time } => {
                self.purchase_unnamed(call, Producer, item_id, delivery_time)
            }
            Action::PurchaseByRetailer { item_id, delivery_time } => {
                self.purchase_unnamed(call, Distributor, item_id, delivery_time)
            }
            Action::PurchaseByConsumer(item_id) => {
                self.purchase_unnamed(call, Retailer, item_id, 0)
            }
            Action::PurchaseAt { item_id, price, delivery_time } => {
                self.purchase_at(call, item_id, price, delivery_time)
            }
            Action::AnswerOrder { item_id, buyer, delivery_time, approve } => {
                self.answer_named(call, item_id, (buyer, delivery_time), approve)
            }
            Action::ApproveByProducer { item_id, approve } => {
                self.answer_unnamed(call, Producer, item_id, approve)
            }
            Action::ApproveByDistributor { item_id, approve } => {
                self.answer_unnamed(call, Distributor, item_id, approve)
            }
            Action::ShipByProducer(item_id) => self.ship(call, Producer, item_id),
            Action::ShipByDistributor(item_id) => self.ship(call, Distributor, item_id),
            Action::ReceiveByDistributor(item_id) => self.receive(call, Producer, item_id),
            Action::ReceiveByRetailer(item_id) => self.receive(call, Distributor, item_id),
            Action::ProcessByDistributor(item_id) => {
                self.work_on(call, item_id, ReceivedByDistributor, ProcessedByDistributor)
            }
            Action::PackageByDistributor(item_id) => {
                self.work_on(call, item_id, ProcessedByDistributor, PackagedByDistributor)
            }
            Action::CancelPurchase(item_id) => self.cancel(call, item_id),
            Action::ReleaseEscrow(item_id) => self.release_escrow(call, item_id),
            Action::ReportDelivery(item_id) => self.report_delivery(call, item_id),
            Action::Unlist(item_id) => self.unlist(call, item_id),
            Action::Resume(id) => Ok(Response::Resume(id)),
            Action::Cancel(id) => Ok(Response::Cancel(id)),
            Action::Return { asset, to } => {
                only(self.owner.get(), call)?;
                check_recipient(to, &self.tokens())?;
                Ok(Response::Return(asset, to))
            }
            Action::Handover(step) => {
                Ok(Response::Reply(Event::Handover(self.owner.hand_over(call.caller, step)?)))
            }
            Action::Withdraw => {
                Ok(Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? }))
            }
            Action::Query(query) => Ok(Response::Reply(Event::Answer(self.answer(query)))),
        }
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, now: u64) -> Result<Then<Event>, Error> {
        match *deal {
            Deal::Produce { producer } => {
                let info = ItemInfo { producer, ..Default::default() };
                let item = Item { id: result.low_u128(), info, since: now, ..Default::default() };
                Ok(Then::Done(self.store(item), Vec::new()))
            }
            Deal::Offer { id, leg, price } => Ok(self.commit_offer(id, leg, price, now)),
            Deal::Purchase(purchase) => self.commit_purchase(deal, purchase, now),
            Deal::Retail { id } => Ok(self.commit_retail(id, now)),
            Deal::Receive(receipt) => Ok(self.commit_receipt(receipt, now)),
            Deal::Trace(receipt, cause) => self.traced(receipt, cause, address_in(result), now),
            Deal::Payout => unreachable!("it has no steps"),
        }
    }

    fn refused(&mut self, deal: &mut Deal, cause: Cause) -> Option<Then<Event>> {
        let now = exec::block_timestamp();
        match *deal {
            // It would not say who has the token either.
            Deal::Receive(receipt)
                if matches!(cause, Cause::NoAnswer | Cause::BadReply)
                    && self.stored(receipt.id).is_past_hope(now) =>
            {
                Some(self.write_off(receipt, Phase::Ready, now))
            }
            Deal::Receive(receipt) => {
                *deal = Deal::Trace(receipt, cause);
                Some(Then::Steps([self.nft.owner_of(receipt.id)].into()))
            }
            Deal::Trace(receipt, _) => Some(self.write_off(receipt, Phase::Ready, now)),
            _ => None,
        }
    }

    fn epoch(&self, action: &Action) -> u64 {
        // Each goes by a count that it does not move itself.
        let count = match *action {
            Action::PutUpForSaleByProducer { item_id, .. }
            | Action::PutUpForSaleByDistributor { item_id, .. }
            | Action::PutUpForSaleByRetailer { item_id, .. } => {
                self.item(item_id).map(|item| item.unlistings)
            }
            // Only the refund of its own order makes a buyer's repeat a new one. If anything that
            // others do did, they could turn a retry into a purchase on new terms.
            Action::PurchaseByDistributor { item_id, .. }
            | Action::PurchaseByRetailer { item_id, .. }
            | Action::PurchaseAt { item_id, .. } => {
                return self.refunds.get(&(item_id.low_u128(), msg::source())).unwrap_or(0);
            }
            Action::ApproveByProducer { item_id, .. }
            | Action::ApproveByDistributor { item_id, .. }
            | Action::AnswerOrder { item_id, .. }
            | Action::CancelPurchase(item_id)
            | Action::ReleaseEscrow(item_id)
            | Action::Unlist(item_id) => self.item(item_id).map(|item| item.escrows),
            _ => Ok(0),
        };
        count.unwrap_or(0).into()
    }

    fn owes(&self, asset: &Asset) -> U256 {
        match *asset {
            Asset::Fungible { token, .. } if token == self.money.0 => self.escrowed,
            Asset::Nft { token, token_id } if token == self.nft.0 => {
                u8::from(self.items.get(token_id).is_some_and(|item| item.is_in_escrow())).into()
            }
            _ if asset.token().is_some_and(|token| self.tokens().contains(&token)) => U256::MAX,
            _ => U256::zero(),
        }
    }
}

impl Chain {
    pub fn new(deployer: ActorId, init: InitSupplyChain) -> Result<Self, InitError> {
        let settlement = Settlement::default();
        let mut members = Box::new(PagedMap::new());
        for (leg, accounts) in (0..).zip([init.producers, init.distributors, init.retailers]) {
            if accounts.len() > MAX_PARTICIPANTS as usize {
                return Err(InitError::TooManyParticipants { max: MAX_PARTICIPANTS });
            }
            if accounts.contains(&ActorId::zero())
                || init.ft_program.is_zero()
                || init.nft_program.is_zero()
            {
                return Err(InitError::ZeroAddress);
            }
            accounts.into_iter().for_each(|account| members.insert((leg, account), ()));
        }
        Ok(Self {
            money: Fungible(init.ft_program),
            nft: NonFungible(init.nft_program),
            owner: Owner::new(deployer),
            members,
            items: BlobMap::default(),
            escrowed: U256::zero(),
            refunds: Box::default(),
            settlement,
        })
    }

    fn produce(&mut self, producer: ActorId, metadata: TokenMetadata) -> Outcome {
        self.require_member(Leg::Producer, producer)?;
        if metadata.text_len() > nft_io::MAX_METADATA as usize {
            return Err(Error::MetadataTooLong { max: nft_io::MAX_METADATA });
        }
        let mint = self.nft.mint(producer, metadata);
        Ok(Plan::new(producer, Deal::Produce { producer }, [mint.into()]).into())
    }

    fn tokens(&self) -> [ActorId; 2] {
        [self.money.0, self.nft.0]
    }

    pub fn require_member(&self, leg: Leg, account: ActorId) -> Result<(), Error> {
        self.members.get(&(leg as u64, account)).ok_or(Error::NotAllowed)
    }

    pub fn item(&self, item_id: ItemId) -> Result<Item, Error> {
        item_id.try_into().ok().and_then(|id| self.items.get(id)).ok_or(Error::ItemNotFound)
    }

    /// The item of an open operation.
    pub fn stored(&self, id: u128) -> Item {
        self.items.get(id).expect("an item is never removed")
    }

    /// The item, if it is in this phase of this leg.
    pub fn item_in(&self, item_id: ItemId, leg: Leg, phase: Phase) -> Result<Item, Error> {
        self.item(item_id).and_then(|item| item.require(leg, phase).map(|()| item))
    }

    /// Returns the event of the item's new state.
    pub fn store(&mut self, item: Item) -> Event {
        self.items.insert(item.id, &item);
        item.info.state.event(item.id.into())
    }

    pub fn payments<const N: usize>(&self, shares: [(ActorId, u128); N]) -> Vec<Order> {
        let due = shares.into_iter().filter(|(_, amount)| *amount > 0);
        due.map(|(to, amount)| self.money.pay(to, amount)).collect()
    }
}
