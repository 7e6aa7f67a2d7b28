mod delivery;
mod faults;
mod on_a_node;
mod owner;
mod rules;
mod terms;

use crate::{
    fungible_token::{self as ft, Token},
    settlement::*,
};
use crowdsale_io::{IcoAction as Action, IcoEvent as Event, *};
use gearkit_testing::{BLOCK_MS, Program, Request, VARA, World};

settling!(CrowdsaleMetadata, Action, crowdsale_io);

const GOAL: u128 = 1_000;
/// How long a sale lasts. Its price rises by 1 every 10 blocks.
const BLOCKS: u32 = 400;

struct Ico<'w> {
    sale: Program<'w, CrowdsaleMetadata>,
    owner: ActorId,
}

fn start(duration_blocks: u32) -> Action {
    Action::StartSale {
        duration: u64::from(duration_blocks) * BLOCK_MS,
        start_price: VARA,
        tokens_goal: GOAL,
        price_increase_step: 1,
        time_increase_step: 10 * u128::from(BLOCK_MS),
    }
}

fn token(world: &World) -> (Token<'_>, ActorId) {
    let admin = world.user();
    (ft::deploy(world, admin), admin)
}

impl<'w> Ico<'w> {
    fn of(world: &'w World, token_address: ActorId) -> Self {
        let owner = world.user();
        Self {
            sale: world.deploy("crowdsale", world.user(), &IcoInit { token_address, owner }),
            owner,
        }
    }

    /// A sale whose owner holds twice the goal, and has approved it all.
    fn ready((token, admin): &(Token<'w>, ActorId)) -> Self {
        let ico = Self::of(token.world, token.id);
        token.send(*admin, &ft::mint(ico.owner, 2 * GOAL)).unwrap();
        token.send(ico.owner, &ft::approve(ico.sale.id, 2 * GOAL)).unwrap();
        ico
    }

    fn started(self, blocks: u32) -> Self {
        assert!(matches!(self.sale.send(self.owner, &start(blocks)), Event::SaleStarted { .. }));
        self
    }

    fn buy(&self, buyer: ActorId, amount: u128) -> Request<'w, Event> {
        self.sale.call(buyer, &Action::Buy(amount)).value(2 * amount * VARA)
    }

    fn sell(&self, purchases: &[(ActorId, u128)]) {
        purchases
            .iter()
            .for_each(|(buyer, amount)| drop(self.buy(*buyer, *amount).run().reply.unwrap()));
    }

    fn held(&self) -> u128 {
        self.sale.world.balance(self.sale.id) - VARA
    }

    #[track_caller]
    fn assert_refused(&self, from: ActorId, action: &Action, error: Error) {
        let sent = self.sale.call(from, action).value(2 * VARA).run();
        assert_eq!((sent.panic(), sent.paid), (&*format!("{error:?}"), 0));
    }
}
