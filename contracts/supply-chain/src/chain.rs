//! The supply chain's state, and which action is which step of which sale.

use crate::item::{Item, Leg, Phase};
use gearkit_program::{
    Call,
    query::{Budget, collect, page},
};
use gearkit_settlement::{Fungible, NonFungible, Plan, Response, Settlement, Settles, Then};
use gearkit_storage::{BlobMap, PagedMap};
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use supply_chain_io::{SupplyChainAction as Action, SupplyChainEvent as Event, *};

pub struct Chain {
    pub money: Fungible,
    pub nft: NonFungible,
    /// Each participant, under the leg in which it sells.
    members: PagedMap<(u64, ActorId), (), 128>,
    items: BlobMap<u128, Item, 64>,
    pub settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    Produce {
        producer: ActorId,
    },
    /// The item as it will be once the steps have succeeded. Its lock keeps it from changing
    /// meanwhile.
    Become(Item),
    /// The same for a sale to a consumer, after which the retailer is paid.
    Retail(Item),
    Payout,
}

impl Settles for Chain {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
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
                self.order(call, Producer, item_id, delivery_time)
            }
            Action::PurchaseByRetailer { item_id, delivery_time } => {
                self.order(call, Distributor, item_id, delivery_time)
            }
            Action::PurchaseByConsumer(item_id) => self.retail(call, item_id),
            Action::ApproveByProducer { item_id, approve } => {
                self.answer_order(call, Producer, item_id, approve)
            }
            Action::ApproveByDistributor { item_id, approve } => {
                self.answer_order(call, Distributor, item_id, approve)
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
            Action::Withdraw => {
                Ok(Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? }))
            }
            Action::Query(query) => Ok(Response::Reply(Event::Answer(self.answer(query)))),
        }
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, now: u64) -> Result<Then<Event>, Error> {
        let (item, payouts) = match *deal {
            Deal::Produce { producer } => {
                let item = Item {
                    id: result.low_u128(),
                    info: ItemInfo { producer, ..Default::default() },
                    ..Default::default()
                };
                (item, Vec::new())
            }
            Deal::Become(item) => (item, Vec::new()),
            Deal::Retail(item) => (item, self.payments([(item.info.retailer, item.info.price)])),
            Deal::Payout => unreachable!("it has no steps"),
        };
        Ok(Then::Done(self.store(Item { since: now, ..item }), payouts))
    }

    fn epoch(&self, action: &Action) -> u64 {
        // Each goes by the count that it does not move itself.
        let count = match *action {
            Action::PutUpForSaleByProducer { item_id, .. }
            | Action::PutUpForSaleByDistributor { item_id, .. }
            | Action::PutUpForSaleByRetailer { item_id, .. }
            | Action::PurchaseByDistributor { item_id, .. }
            | Action::PurchaseByRetailer { item_id, .. } => {
                self.item(item_id).map(|item| item.reversals)
            }
            Action::ApproveByProducer { item_id, .. }
            | Action::ApproveByDistributor { item_id, .. }
            | Action::CancelPurchase(item_id)
            | Action::ReleaseEscrow(item_id)
            | Action::Unlist(item_id) => self.item(item_id).map(|item| item.escrows),
            _ => Ok(0),
        };
        count.unwrap_or(0).into()
    }
}

impl Chain {
    pub fn new(init: InitSupplyChain) -> Result<Self, Error> {
        let mut members = PagedMap::new();
        for (leg, accounts) in (0..).zip([init.producers, init.distributors, init.retailers]) {
            if accounts.len() > MAX_PARTICIPANTS as usize {
                return Err(Error::TooManyParticipants { max: MAX_PARTICIPANTS });
            }
            if accounts.contains(&ActorId::zero())
                || init.ft_program.is_zero()
                || init.nft_program.is_zero()
            {
                return Err(Error::ZeroAddress);
            }
            accounts.into_iter().for_each(|account| members.insert((leg, account), ()));
        }
        Ok(Self {
            money: Fungible(init.ft_program),
            nft: NonFungible(init.nft_program),
            members,
            items: BlobMap::default(),
            settlement: Settlement::default(),
        })
    }

    fn produce(
        &mut self,
        producer: ActorId,
        metadata: TokenMetadata,
    ) -> Result<Response<Self>, Error> {
        self.require_member(Leg::Producer, producer)?;
        if metadata.text_len() > nft_io::MAX_METADATA as usize {
            return Err(Error::MetadataTooLong { max: nft_io::MAX_METADATA });
        }
        let mint = self.nft.mint(producer, metadata);
        Ok(Plan::new(producer, Deal::Produce { producer }, [mint.into()]).into())
    }

    pub fn require_member(&self, leg: Leg, account: ActorId) -> Result<(), Error> {
        self.members.get(&(leg as u64, account)).ok_or(Error::NotAllowed)
    }

    pub fn item(&self, item_id: ItemId) -> Result<Item, Error> {
        item_id.try_into().ok().and_then(|id| self.items.get(id)).ok_or(Error::ItemNotFound)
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

    pub fn state(&self) -> State {
        let mut budget = Budget::new("the Items query");
        budget.blobs(&self.items);
        State {
            items: self.list(None).collect(),
            participants: self.participants(),
            ft_program: self.money.0,
            nft_program: self.nft.0,
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::ItemInfo(item_id) => {
                StateReply::ItemInfo(self.item(item_id).unwrap_or_default().info)
            }
            StateQuery::Participants => StateReply::Participants(self.participants()),
            StateQuery::FTProgram => StateReply::FTProgram(self.money.0),
            StateQuery::NFTProgram => StateReply::NFTProgram(self.nft.0),
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Items { after, limit } => {
                let after = after.map(|id| id.try_into().unwrap_or(u128::MAX));
                StateReply::Items(collect(self.list(after), page(limit)))
            }
            StateQuery::WayOutFrom(item_id) => {
                StateReply::WayOutFrom(self.item(item_id).ok().and_then(|item| item.way_out_from()))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
        }
    }

    fn list(&self, after: Option<u128>) -> impl Iterator<Item = (ItemId, ItemInfo)> {
        self.items.values_after(after).map(|item| (item.id.into(), item.info))
    }

    fn participants(&self) -> Participants {
        let [producers, distributors, retailers] = [0, 1, 2]
            .map(|leg| self.members.iter_under(leg, None).map(|(account, ())| account).collect());
        Participants { producers, distributors, retailers }
    }
}
