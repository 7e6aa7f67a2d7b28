use crate::{ActorId, ItemId, Operation, OperationId};
use alloc::vec::Vec;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Where an item is on its way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ItemState {
    #[default]
    Produced,
    ForSaleByProducer,
    PurchasedByDistributor,
    ApprovedByProducer,
    ShippedByProducer,
    ReceivedByDistributor,
    ProcessedByDistributor,
    PackagedByDistributor,
    ForSaleByDistributor,
    PurchasedByRetailer,
    ApprovedByDistributor,
    ShippedByDistributor,
    ReceivedByRetailer,
    ForSaleByRetailer,
    PurchasedByConsumer,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct ItemInfo {
    pub producer: ActorId,
    /// Zero until a distributor orders it, and again if that order falls through.
    pub distributor: ActorId,
    /// Likewise for a retailer.
    pub retailer: ActorId,
    pub state: ItemState,
    /// The latest price that it was offered at.
    pub price: u128,
    /// The latest order's delivery time, in milliseconds.
    pub delivery_time: u64,
}

/// Each list is in address order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Participants {
    pub producers: Vec<ActorId>,
    pub distributors: Vec<ActorId>,
    pub retailers: Vec<ActorId>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub items: Vec<(ItemId, ItemInfo)>,
    pub participants: Participants,
    pub ft_program: ActorId,
    pub nft_program: ActorId,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

pub type StateQuery = SupplyChainStateQuery;
pub type StateReply = SupplyChainStateReply;

/// What can be read from the supply chain.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum SupplyChainStateQuery {
    /// An item. One that does not exist is all zeros.
    ItemInfo(ItemId),
    Participants,
    FTProgram,
    NFTProgram,
    /// The whole state, as long as it fits in one reply.
    All,
    /// A page of items: up to `limit`, at most 1,000, with ids above `after`.
    Items {
        after: Option<ItemId>,
        limit: u32,
    },
    /// From when an order can be cancelled or its escrow released, if the item has one.
    WayOutFrom(ItemId),
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations {
        after: Option<OperationId>,
        limit: u32,
    },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// Who may `Return`, or zero once that has been given up.
    Owner,
    /// The owner and the successor that it has named, if there is one.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum SupplyChainStateReply {
    ItemInfo(ItemInfo),
    Participants(Participants),
    FTProgram(ActorId),
    NFTProgram(ActorId),
    All(State),
    Items(Vec<(ItemId, ItemInfo)>),
    WayOutFrom(Option<u64>),
    Operations(Vec<Operation>),
    Credit(u128),
    Owner(ActorId),
    Offers(Vec<(ActorId, ActorId)>),
}
