mod escrow;
mod faults;
mod on_a_node;
mod rules;
mod terms;

use crate::{
    fungible_token::{self as ft, Token},
    nft::{self, Nft},
    settlement::*,
};
use gearkit_testing::{BLOCK_MS, Program, VARA, World};
use supply_chain_io::{ItemState::*, SupplyChainAction as Action, SupplyChainEvent as Event, *};

settling!(SupplyChainMetadata, Action, supply_chain_io);

const PRICE: u128 = 101;
const P: i128 = PRICE as i128;
const FUNDS: u128 = 1_000_000_000;
/// Every order's delivery time.
const DELIVERY_BLOCKS: u32 = 30;
const DELIVERY_TIME: u64 = DELIVERY_BLOCKS as u64 * BLOCK_MS;
const RESPONSE_BLOCKS: u32 = (RESPONSE_TIME / BLOCK_MS) as u32;
const SEEN_BLOCKS: u32 = (gearkit_io::terms::SEEN_AFTER / BLOCK_MS) as u32;
const OFFERS: [ItemState; 3] = [ForSaleByProducer, ForSaleByDistributor, ForSaleByRetailer];

struct Trade<'w> {
    chain: Program<'w, SupplyChainMetadata>,
    money: Token<'w>,
    nft: Nft<'w>,
    admin: ActorId,
    producer: ActorId,
    distributor: ActorId,
    retailer: ActorId,
    consumer: ActorId,
    /// Another distributor, retailer and consumer.
    rival: ActorId,
}

impl<'w> Trade<'w> {
    fn new(world: &'w World) -> Self {
        let [admin, producer, distributor, retailer, consumer, rival] = world.users();
        let (money, nft): (_, Nft) =
            (ft::deploy(world, admin), world.deploy("nft", admin, &nft::init(None)));
        let init = InitSupplyChain {
            producers: [producer].into(),
            distributors: [distributor, rival].into(),
            retailers: [retailer, rival].into(),
            ft_program: money.id,
            nft_program: nft.id,
        };
        let chain: Program<SupplyChainMetadata> = world.deploy("supply_chain", admin, &init);
        nft.send(admin, &nft_io::Action::GrantMinterRole { to: chain.id });
        for party in [producer, distributor, retailer, consumer, rival] {
            money.send(admin, &ft::mint(party, FUNDS)).unwrap();
            money.send(party, &ft::approve(chain.id, u128::MAX)).unwrap();
            nft.send(party, &nft_io::Action::SetOperator { operator: chain.id, approved: true });
        }
        Self { chain, money, nft, admin, producer, distributor, retailer, consumer, rival }
    }

    /// Each step after `Produce`: who takes it, and the state that it leads to.
    fn journey(&self, item_id: ItemId) -> [(ActorId, Action, ItemState); 14] {
        let Self { producer, distributor, retailer, consumer, .. } = *self;
        let (price, delivery_time, approve) = (PRICE, DELIVERY_TIME, true);
        [
            (producer, Action::PutUpForSaleByProducer { item_id, price }, ForSaleByProducer),
            (
                distributor,
                Action::PurchaseByDistributor { item_id, delivery_time },
                PurchasedByDistributor,
            ),
            (producer, Action::ApproveByProducer { item_id, approve }, ApprovedByProducer),
            (producer, Action::ShipByProducer(item_id), ShippedByProducer),
            (distributor, Action::ReceiveByDistributor(item_id), ReceivedByDistributor),
            (distributor, Action::ProcessByDistributor(item_id), ProcessedByDistributor),
            (distributor, Action::PackageByDistributor(item_id), PackagedByDistributor),
            (
                distributor,
                Action::PutUpForSaleByDistributor { item_id, price },
                ForSaleByDistributor,
            ),
            (retailer, Action::PurchaseByRetailer { item_id, delivery_time }, PurchasedByRetailer),
            (distributor, Action::ApproveByDistributor { item_id, approve }, ApprovedByDistributor),
            (distributor, Action::ShipByDistributor(item_id), ShippedByDistributor),
            (retailer, Action::ReceiveByRetailer(item_id), ReceivedByRetailer),
            (retailer, Action::PutUpForSaleByRetailer { item_id, price }, ForSaleByRetailer),
            (consumer, Action::PurchaseByConsumer(item_id), PurchasedByConsumer),
        ]
    }

    /// The step that leads to `state`.
    fn step_to(&self, item_id: ItemId, state: ItemState) -> (ActorId, Action) {
        let (party, action, _) = self.journey(item_id)[state as usize - 1].clone();
        (party, action)
    }

    /// A new item that has just come to `state`.
    fn item_in(&self, state: ItemState) -> ItemId {
        let Ok(Event::Produced(item_id)) =
            self.chain.send(self.producer, &Action::Produce { token_metadata: nft::metadata() })
        else {
            panic!("the item was not produced");
        };
        for (party, action, next) in &self.journey(item_id)[..state as usize] {
            assert_eq!(self.chain.send(*party, action), Ok(next.event(item_id)));
        }
        item_id
    }

    fn info(&self, item_id: ItemId) -> ItemInfo {
        match self.chain.query(&StateQuery::ItemInfo(item_id)) {
            StateReply::ItemInfo(info) => info,
            other => panic!("{other:?}"),
        }
    }

    fn holder(&self, item_id: ItemId) -> ActorId {
        nft::owner_of(&self.nft, item_id.low_u128()).unwrap()
    }

    fn funds<const N: usize>(&self, accounts: [ActorId; N]) -> [i128; N] {
        accounts.map(|account| ft::balance(&self.money, account) as i128)
    }

    /// What each account gains while `action` runs.
    fn gains<const N: usize>(&self, accounts: [ActorId; N], action: impl FnOnce()) -> [i128; N] {
        let before = self.funds(accounts);
        action();
        let after = self.funds(accounts);
        std::array::from_fn(|at| after[at] - before[at])
    }

    /// The two sales with an order: the seller, the buyer, and the state in which it is offered.
    fn wholesale(&self) -> [(ActorId, ActorId, ItemState); 2] {
        [
            (self.producer, self.distributor, ForSaleByProducer),
            (self.distributor, self.retailer, ForSaleByDistributor),
        ]
    }

    /// Who buys an item that is `offered`.
    fn buyer(&self, offered: ItemState) -> ActorId {
        self.step_to(0.into(), self.after(offered, 1)).0
    }

    /// Who has an item on sale, and the actions with which it offers that anew at `price`.
    fn repricing(&self, item_id: ItemId, price: u128) -> (ActorId, [Action; 2]) {
        let (seller, offer) = match self.info(item_id).state {
            ForSaleByProducer => (self.producer, Action::PutUpForSaleByProducer { item_id, price }),
            ForSaleByDistributor => {
                (self.distributor, Action::PutUpForSaleByDistributor { item_id, price })
            }
            _ => (self.retailer, Action::PutUpForSaleByRetailer { item_id, price }),
        };
        (seller, [Action::Unlist(item_id), offer])
    }

    fn reprice(&self, item_id: ItemId, price: u128) {
        let (seller, actions) = self.repricing(item_id, price);
        actions.iter().for_each(|action| drop(self.chain.send(seller, action).unwrap()));
    }

    /// Sends `action` with the least gas that leaves its operation open.
    fn starve(&self, party: ActorId, action: &Action) -> OperationId {
        let opened = (5..40).find_map(|step| {
            self.chain.call(party, action).gas(step * 100_000_000).run_raw().reply.unwrap_err();
            operations(&self.chain).pop()
        });
        opened.expect("some limit stops it half-way").id
    }

    /// The state that is `steps` on from `state`.
    fn after(&self, state: ItemState, steps: usize) -> ItemState {
        self.journey(0.into())[state as usize + steps - 1].2
    }
}

fn purchase_at(item_id: ItemId, price: u128) -> Action {
    Action::PurchaseAt { item_id, price, delivery_time: DELIVERY_TIME }
}

fn reject(item_id: ItemId, offered: ItemState) -> Action {
    match offered {
        ForSaleByProducer => Action::ApproveByProducer { item_id, approve: false },
        _ => Action::ApproveByDistributor { item_id, approve: false },
    }
}
