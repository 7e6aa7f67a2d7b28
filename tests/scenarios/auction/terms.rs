//! A buyer gets the lot that it saw, once.

use super::*;
use gearkit_io::terms::{NOTICE, SEEN_AFTER};
use gearkit_testing::{BLOCK_MS, sweep::TermsCase, sweep_terms};

const SEEN_BLOCKS: u32 = (SEEN_AFTER / BLOCK_MS) as u32;
const NOTICE_BLOCKS: u32 = (NOTICE / BLOCK_MS) as u32;
const BOUGHT: Result<Reply, gearkit_testing::Failure> = Ok(Ok(Event::Bought { price: PRICE }));

fn sweep_replacing_the_lot(name: &str, names_it: bool) {
    let world = World::default();
    let market = &Market::new(&world);
    sweep_terms(name, &world, || {
        let [seller, buyer] = world.users();
        world.advance(NOTICE_BLOCKS);
        let (junk, seen) = (market.consign(seller), market.list(seller));
        world.advance(SEEN_BLOCKS);
        let change = [Action::ForceStop, Action::Create(junk.clone())];
        TermsCase {
            action: if names_it { market.buy_lot(buyer, &seen) } else { market.buy(buyer) }
                .untyped(),
            change: change
                .iter()
                .map(|action| market.auction.call(seller, action).untyped())
                .collect(),
            open: open(&market.auction),
            check: Box::new(move || {
                market.clear();
                let has_it = market.holder(&seen) == buyer;
                assert_eq!(market.holder(&junk), seller);
                assert_eq!(market.prices_gained(buyer), -i128::from(has_it));
                has_it
            }),
        }
    });
}

#[test]
fn sweep_buy() {
    sweep_replacing_the_lot("auction Buy", false);
}

#[test]
fn sweep_buy_lot() {
    sweep_replacing_the_lot("auction BuyLot", true);
}

#[test]
fn a_replaced_lot_can_be_bought_by_name_at_once_and_otherwise_a_minute_later() {
    for names_it in [true, false] {
        let world = World::default();
        let (market, [seller, buyer]) = (Market::new(&world), world.users());
        let seen = market.list(seller);
        world.advance(SEEN_BLOCKS);
        let until = world.next_time() + NOTICE;
        market.auction.send(seller, &Action::ForceStop).unwrap();
        let next = market.list(seller);
        assert_refused(&market.auction, buyer, &Action::Buy, Error::UnderNotice { until });
        let stale = market.buy_lot(buyer, &seen).run();
        assert_eq!((stale.reply, stale.paid), (Ok(Err(Error::TermsChanged)), 0));
        if names_it {
            assert_eq!(market.buy_lot(buyer, &next).run().reply, BOUGHT);
        } else {
            world.advance(NOTICE_BLOCKS);
            assert_eq!(market.buy(buyer).run().reply, BOUGHT);
        }
    }
}

#[test]
fn the_same_lot_needs_a_notice_only_if_it_is_dearer() {
    for (starting_price, is_dearer) in [(PRICE, false), (PRICE + 1, true)] {
        let world = World::default();
        let (market, [seller, buyer]) = (Market::new(&world), world.users());
        let lot = market.list(seller);
        world.advance(SEEN_BLOCKS);
        let until = world.next_time() + NOTICE;
        market.auction.send(seller, &Action::ForceStop).unwrap();
        market.nft.send(seller, &nft::approve(market.auction.id, 0));
        market
            .auction
            .send(seller, &Action::Create(CreateConfig { starting_price, ..lot }))
            .unwrap();
        let expected = if is_dearer { Ok(Err(Error::UnderNotice { until })) } else { BOUGHT };
        assert_eq!(market.buy(buyer).run().reply, expected);
    }
}

#[test]
fn a_purchase_of_a_stopped_lot_is_not_revived_by_an_order_for_the_next() {
    for (blocks, reply) in [(0, Ok(Err(Error::OperationExpired))), (WRITE_OFF_BLOCKS, BOUGHT)] {
        let world = World::default();
        let (market, [seller, buyer]) = (Market::new(&world), world.users());
        let stopped = market.list(seller);
        stall(market.buy(buyer));
        world.advance(PATIENCE_BLOCKS);
        market.auction.send(seller, &Action::ForceStop).unwrap();
        world.advance(NOTICE_BLOCKS + blocks);
        let next = market.list(seller);
        assert_eq!(market.buy(buyer).run().reply, reply);
        assert_eq!(market.holder(&stopped), market.auction.id);
        assert_eq!(market.holder(&next) == buyer, reply == BOUGHT);
    }
}

#[test]
fn a_listing_is_found_by_its_retry_after_a_rivals_sale() {
    let world = World::default();
    let (market, [seller, rival, buyer]) = (Market::new(&world), world.users());
    let create = Action::Create(market.consign(seller));
    interrupt(market.auction.call(seller, &create));
    market.list(rival);
    assert_eq!(market.buy(buyer).run().reply, BOUGHT);
    market.auction.send(seller, &create).unwrap();
    assert_eq!((market.info().token_owner, market.info().operations), (seller, vec![]));
}

#[test]
fn sales_follow_each_other_without_a_wait() {
    let world = World::default();
    let (market, [seller, buyer]) = (Market::new(&world), world.users());
    for blocks_on_sale in [0, 100, 0, 0, 100, 0] {
        market.list(seller);
        world.advance(blocks_on_sale);
        assert_eq!(market.buy(buyer).run().reply, BOUGHT);
    }
    assert_eq!(market.prices_gained(buyer), -6);
}

#[test]
fn the_retry_of_an_expired_purchase_does_not_buy_the_next_lot() {
    let world = World::default();
    let (market, [seller, buyer, other]) = (Market::new(&world), world.users());
    market.list(seller);
    stall(market.buy(buyer));
    world.advance(PATIENCE_BLOCKS);
    assert_eq!(market.auction.send(other, &Action::Resume(1)), Err(Error::OperationExpired));
    assert_eq!(market.buy(other).run().reply, BOUGHT);
    market.list(seller);
    let retry = market.buy(buyer).run();
    assert_eq!((retry.reply, market.prices_gained(buyer)), (Ok(Err(Error::OperationExpired)), 0));
}

#[test]
fn the_owner_chooses_who_may_list_also_for_a_listing_on_its_way() {
    let world = World::default();
    let (market, [seller, squatter]) = (Market::new(&world), world.users());
    let (auction, owner) = (&market.auction, market.owner);
    let only = |sellers: Vec<ActorId>| Action::SetSellers { sellers: Some(sellers) };
    assert_refused(auction, seller, &only(vec![seller]), Error::NotAllowed);
    let too_many = only(vec![seller; MAX_SELLERS as usize + 1]);
    assert_refused(auction, owner, &too_many, Error::TooManySellers { max: MAX_SELLERS });

    let junk = market.consign(squatter);
    interrupt(auction.call(squatter, &Action::Create(junk.clone())));
    auction.send(owner, &only(vec![seller])).unwrap();
    assert_eq!(auction.query(&StateQuery::Sellers), StateReply::Sellers(Some(vec![seller])));
    assert_eq!(auction.send(squatter, &Action::Resume(0)), Err(Error::NotSeller));
    assert_eq!(market.holder(&junk), squatter);
    assert_refused(auction, squatter, &Action::Create(junk), Error::NotSeller);
    for account in [seller, owner] {
        market.list(account);
        market.clear();
    }
    auction.send(owner, &Action::SetSellers { sellers: None }).unwrap();
    market.list(squatter);
}

#[test]
fn an_auction_lasts_a_year_at_most() {
    let world = World::default();
    let (market, seller) = (Market::new(&world), world.user());
    let lot = market.consign(seller);
    let create = |seconds| {
        let duration = Duration { hours: 366 * 24, minutes: 0, seconds };
        Action::Create(CreateConfig { duration, ..lot.clone() })
    };
    assert_refused(&market.auction, seller, &create(1), Error::InvalidDuration);
    market.auction.send(seller, &create(0)).unwrap();
}
