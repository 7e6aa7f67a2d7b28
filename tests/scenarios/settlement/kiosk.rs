//! What the library does for a contract that asks for none of its guards.

#[path = "../../programs/kiosk/src/messages.rs"]
mod messages;

use super::{BEFORE_TOKEN, HALF_WAY, PATIENCE_BLOCKS, WRITE_OFF_BLOCKS};
use fungible_token_io as ft;
use gearkit_testing::{ActorId, Failure, Program, Request, VARA, World};
use messages::{Action, Error};
use parity_scale_codec::Encode;
use settlement_io::Cause;

const PRICE: u128 = 10;
const FUNDS: u128 = 1_000;

type Reply = Result<u32, Error>;

struct Kiosk<'w> {
    program: Program<'w, ()>,
    token: Program<'w, ft::FungibleTokenMetadata>,
    admin: ActorId,
}

impl<'w> Kiosk<'w> {
    fn new(world: &'w World) -> Self {
        let admin = world.user();
        let init = ft::Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 0 };
        let token: Program<_> = world.deploy("fungible_token", admin, &init);
        let program = world.try_deploy("fixtures/kiosk", admin, token.id.encode(), 0).unwrap();
        Self { program, token, admin }
    }

    fn customer(&self) -> ActorId {
        let (to, amount, tx_id) = (self.program.world.user(), FUNDS, None);
        self.token.send(self.admin, &ft::Action::Mint { tx_id, to, amount }).unwrap();
        self.token.send(to, &ft::Action::Approve { tx_id, to: self.program.id, amount }).unwrap();
        to
    }

    fn buy(&self, customer: ActorId) -> Request<'w, Reply> {
        self.program.raw(customer, Action::Buy(PRICE).encode())
    }

    fn resume(&self, by: ActorId, id: u64) -> Request<'w, Reply> {
        self.program.raw(by, Action::Resume(id).encode())
    }

    #[track_caller]
    fn starve(&self, customer: ActorId, gas: u64) {
        assert_eq!(self.buy(customer).gas(gas).run().reply, Err(Failure::OutOfGas));
    }

    fn spent(&self, customer: ActorId) -> u128 {
        FUNDS - self.token.view::<u128>("balance_of", customer)
    }

    fn charge_for_ids(&self, tx_payment: u128) {
        let config = ft::Config { tx_payment, ..Default::default() };
        self.token.send(self.admin, &ft::Action::SetConfig(config)).unwrap();
    }
}

#[test]
fn what_a_stranger_finished_answers_one_retry_of_either_kind() {
    for by_id in [false, true] {
        let world = World::default();
        let kiosk = Kiosk::new(&world);
        let (customer, stranger) = (kiosk.customer(), world.user());
        kiosk.starve(customer, HALF_WAY);
        assert_eq!(kiosk.resume(stranger, 0).run().reply, Ok(Ok(1)));
        assert_eq!(kiosk.resume(stranger, 0).run().reply, Ok(Err(Error::NoSuchOperation)));

        let retry = if by_id { kiosk.resume(customer, 0) } else { kiosk.buy(customer) };
        let retry = retry.value(3 * VARA).run();
        assert_eq!((retry.reply, retry.paid, kiosk.spent(customer)), (Ok(Ok(1)), 0, PRICE));
        assert_eq!(kiosk.buy(customer).run().reply, Ok(Ok(2)));
    }
}

#[test]
fn after_a_day_the_same_bytes_are_a_new_order() {
    let world = World::default();
    let kiosk = Kiosk::new(&world);
    let customer = kiosk.customer();
    kiosk.starve(customer, HALF_WAY);
    assert_eq!(kiosk.resume(world.user(), 0).run().reply, Ok(Ok(1)));
    world.advance(WRITE_OFF_BLOCKS);
    assert_eq!((kiosk.buy(customer).run().reply, kiosk.spent(customer)), (Ok(Ok(2)), 2 * PRICE));
}

#[test]
fn an_abandoned_order_expires_for_a_stranger_and_not_for_its_owner() {
    for (gas, taken) in [(BEFORE_TOKEN, 0), (HALF_WAY, PRICE)] {
        let world = World::default();
        let kiosk = Kiosk::new(&world);
        let (customer, stranger) = (kiosk.customer(), world.user());
        kiosk.starve(customer, gas);
        assert_eq!(kiosk.spent(customer), taken);
        world.advance(PATIENCE_BLOCKS);
        let expired = Ok(Err(Error::TokenRefused(Cause::NoAnswer)));
        assert_eq!((kiosk.resume(stranger, 0).run().reply, kiosk.spent(customer)), (expired, 0));
        // A step that had not run was not run just to be undone.
        assert_eq!(
            kiosk.token.view::<u128>("allowance", (kiosk.program.id, customer)),
            FUNDS - taken
        );

        kiosk.starve(customer, gas);
        world.advance(PATIENCE_BLOCKS);
        assert_eq!(
            (kiosk.resume(customer, 1).run().reply, kiosk.spent(customer)),
            (Ok(Ok(1)), PRICE)
        );
    }
}

#[test]
fn a_lock_with_nothing_behind_it_holds_for_its_own_block_only() {
    let world = World::default();
    let kiosk = Kiosk::new(&world);
    let (squatter, customer) = (world.user(), kiosk.customer());
    let starved = kiosk.buy(squatter).gas(BEFORE_TOKEN).queue();
    assert_eq!(kiosk.buy(customer).run().reply, Ok(Err(Error::Busy { operation: 0 })));
    assert_eq!(kiosk.buy(customer).run().reply, Ok(Ok(1)));
    assert_eq!(world.chain().settle(&[starved]).unwrap().remove(0).reply, Err(Failure::OutOfGas));
    assert_eq!(
        kiosk.resume(customer, 0).run().reply,
        Ok(Err(Error::TokenRefused(Cause::NoAnswer)))
    );
}

#[test]
fn a_tokens_payment_comes_out_of_the_attached_value() {
    let world = World::default();
    let kiosk = Kiosk::new(&world);
    let (customer, stranger) = (kiosk.customer(), world.user());
    kiosk.charge_for_ids(2 * VARA);
    let short = kiosk.buy(customer).value(VARA).run();
    let refused = Ok(Err(Error::TokenRefused(Cause::PaymentRequired)));
    assert_eq!((short.reply, short.paid), (refused, 0));
    let own = kiosk.buy(customer).value(5 * VARA).run();
    assert_eq!((own.reply, own.paid), (Ok(Ok(1)), 2 * VARA as i128));

    kiosk.starve(customer, BEFORE_TOKEN);
    let sponsored = kiosk.resume(stranger, 2).value(5 * VARA).run();
    assert_eq!((sponsored.reply, sponsored.paid), (Ok(Ok(2)), 2 * VARA as i128));

    // It is paid for, and then refused for another reason.
    let unfunded = kiosk.buy(stranger).value(5 * VARA).run();
    assert_eq!(
        (unfunded.reply, unfunded.paid),
        (Ok(Err(Error::TokenRefused(Cause::NotAllowed))), 0)
    );
    assert_eq!((kiosk.spent(customer), world.balance(kiosk.program.id)), (2 * PRICE, VARA));
}

#[test]
fn a_payment_is_made_once_and_the_rest_comes_back_wherever_gas_runs_out() {
    let world = World::default();
    let kiosk = Kiosk::new(&world);
    kiosk.charge_for_ids(2 * VARA);
    for (sales, gas) in (1..).zip((1..=60).map(|step| step * 200_000_000)) {
        let customer = kiosk.customer();
        let buy = || kiosk.buy(customer).value(50 * VARA);
        let reply = match buy().gas(gas).run().reply {
            Err(_) | Ok(Err(Error::Unfinished { .. })) => buy().run().reply,
            reply => reply,
        };
        assert_eq!((reply, kiosk.spent(customer)), (Ok(Ok(sales)), PRICE), "with {gas} gas");
        assert_eq!(
            [kiosk.program.id, kiosk.token.id].map(|program| world.balance(program) - VARA),
            [0, u128::from(sales) * 2 * VARA]
        );
    }
}

#[test]
fn later_sales_clear_what_starved_messages_left() {
    let world = World::default();
    let kiosk = Kiosk::new(&world);
    let (stranger, regular) = (world.user(), kiosk.customer());
    for id in 0..12 {
        kiosk.starve(kiosk.customer(), HALF_WAY);
        kiosk.resume(stranger, id).run().reply.unwrap().unwrap();
    }
    // A waiter, an attempt and an outcome each, less the few that are already old.
    assert!(kiosk.program.state::<u32>() > 24);
    world.advance(WRITE_OFF_BLOCKS);
    for _ in 0..16 {
        kiosk.buy(regular).run().reply.unwrap().unwrap();
    }
    assert_eq!(kiosk.program.state::<u32>(), 0);
}
