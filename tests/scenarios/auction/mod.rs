mod faults;
mod on_a_node;
mod rules;
mod terms;
mod unruly;
mod ways_out;

use crate::{
    nft::{self, Nft},
    settlement::*,
};
use dutch_auction_io::*;
use gearkit_testing::{Program, Request, VARA, World};

settling!(AuctionMetadata, Action, dutch_auction_io);

type Reply = Result<Event, Error>;

/// Far above what gas costs, so that a balance shows who has paid.
const PRICE: u128 = 1_000 * VARA;

struct Market<'w> {
    auction: Program<'w, AuctionMetadata>,
    nft: Nft<'w>,
    owner: ActorId,
}

/// An hour at [`PRICE`], with no discount.
fn config(nft: ActorId, token_id: u128) -> CreateConfig {
    let duration = Duration { hours: 0, minutes: 60, seconds: 0 };
    CreateConfig {
        nft_contract_actor_id: nft,
        token_id: token_id.into(),
        starting_price: PRICE,
        discount_rate: 0,
        duration,
    }
}

impl<'w> Market<'w> {
    fn new(world: &'w World) -> Self {
        let owner = world.user();
        Self {
            auction: world.deploy("dutch_auction", owner, &()),
            nft: world.deploy("nft", owner, &nft::init(None)),
            owner,
        }
    }

    /// Mints a token for `seller`, who approves the auction.
    fn consign(&self, seller: ActorId) -> CreateConfig {
        let nft_io::StateReply::CurrentTokenId(token_id) =
            self.nft.query(&nft_io::StateQuery::CurrentTokenId)
        else {
            unreachable!()
        };
        self.nft.send(self.owner, &nft::mint(seller));
        self.nft.send(seller, &nft::approve(self.auction.id, token_id));
        config(self.nft.id, token_id)
    }

    fn list(&self, seller: ActorId) -> CreateConfig {
        let config = self.consign(seller);
        self.auction.send(seller, &Action::Create(config.clone())).unwrap();
        config
    }

    /// With half as much again as the price.
    fn buy(&self, buyer: ActorId) -> Request<'w, Reply> {
        self.auction.call(buyer, &Action::Buy).value(PRICE * 3 / 2)
    }

    fn buy_lot(&self, buyer: ActorId, lot: &CreateConfig) -> Request<'w, Reply> {
        let CreateConfig { nft_contract_actor_id, token_id, .. } = *lot;
        let action = Action::BuyLot { nft_contract_actor_id, token_id };
        self.auction.call(buyer, &action).value(PRICE * 3 / 2)
    }

    /// Ends whatever a case has left, so that the next can list a token.
    fn clear(&self) {
        for action in [Action::ForceStop, Action::Reward] {
            let _ = self.auction.send(self.owner, &action);
        }
        assert_eq!(self.held(), 0);
    }

    fn holder(&self, config: &CreateConfig) -> ActorId {
        nft::owner_of(&self.nft, config.token_id.low_u128()).unwrap()
    }

    fn info(&self) -> AuctionInfo {
        self.auction.state()
    }

    /// The native value that the program holds beyond its deposit.
    fn held(&self) -> u128 {
        self.auction.world.balance(self.auction.id) - VARA
    }

    /// How many times [`PRICE`] an account has gained since it was made. Gas is rounded away, and
    /// half a price that went astray is not.
    fn prices_gained(&self, account: ActorId) -> i128 {
        let gained = self.auction.world.balance(account) as i128 - 1_000_000 * VARA as i128
            + PRICE as i128 / 10;
        assert!(gained.rem_euclid(PRICE as i128) <= PRICE as i128 / 10, "change went astray");
        gained.div_euclid(PRICE as i128)
    }
}
