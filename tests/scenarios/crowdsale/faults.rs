use super::*;
use gearkit_testing::sweep::{Case, Expect, TermsCase, sweep, sweep_terms};
use parity_scale_codec::Encode;

#[test]
fn sweep_start_sale() {
    let world = World::default();
    let token = &token(&world);
    sweep("crowdsale StartSale", &world, Expect::Done, 4, || {
        let ico = Ico::ready(token);
        Case {
            action: ico.sale.call(ico.owner, &start(BLOCKS)).untyped(),
            rival: ico.sale.call(ico.owner, &start(BLOCKS + 1)).untyped(),
            open: open(&ico.sale),
            check: Box::new(move |_| {
                let state = ico.sale.state::<State>().sale.ico_state;
                let escrow = u128::from(state.ico_started) * GOAL;
                assert_eq!(
                    [ico.sale.id, ico.owner].map(|account| ft::balance(&token.0, account)),
                    [escrow, 2 * GOAL - escrow]
                );
                state.duration == u64::from(BLOCKS) * BLOCK_MS
            }),
        }
    });
}

#[test]
fn sweep_buy_up_to_while_the_price_rises() {
    let world = World::default();
    let ico = &Ico::ready(&token(&world));
    let start = Action::StartSale {
        duration: MAX_DURATION,
        start_price: VARA,
        tokens_goal: GOAL,
        price_increase_step: VARA,
        time_increase_step: BLOCK_MS.into(),
    };
    ico.sale.send(ico.owner, &start);
    sweep_terms("crowdsale BuyUpTo", &world, || {
        let (buyer, held) = (world.user(), ico.held());
        let max_price = ico.sale.state::<State>().sale.price_at(world.next_time());
        let buy = Action::BuyUpTo { total: 1, max_price, deadline: u64::MAX };
        TermsCase {
            action: ico.sale.call(buyer, &buy).value(2 * max_price).untyped(),
            // The price rises by the block, so the owner only has to hold the message up.
            change: vec![ico.sale.call(ico.owner, &Action::Query(StateQuery::Sale)).untyped()],
            open: open(&ico.sale),
            check: Box::new(move || {
                let bought = ico.sale.view::<u128>("balance_of", buyer);
                assert!([(0, 0), (1, max_price)].contains(&(bought, ico.held() - held)));
                bought == 1
            }),
        }
    });
}

#[test]
fn sweep_claim() {
    let world = World::default();
    let token = &token(&world);
    let ico = &Ico::ready(token).started(2 * BLOCKS);
    let mut buyers: Vec<_> = (0..500).map(|_| (world.user(), 2)).collect();
    ico.sell(&buyers);
    sweep("crowdsale Claim", &world, Expect::Done, 4, || {
        let (buyer, _) = buyers.pop().unwrap();
        let claim = || ico.sale.call(buyer, &Action::Claim).untyped();
        Case {
            action: claim(),
            rival: claim(),
            open: open(&ico.sale),
            check: Box::new(move |_| {
                let received = ft::balance(&token.0, buyer);
                assert!([0, 2].contains(&received));
                assert_eq!(
                    ico.sale.query(&StateQuery::Unclaimed(buyer)),
                    StateReply::Unclaimed(2 - received)
                );
                received == 2
            }),
        }
    });
}

#[test]
fn sweep_end_sale() {
    let world = World::default();
    let token = &token(&world);
    sweep("crowdsale EndSale", &world, Expect::BatchDone, 6, || {
        let (ico, buyer) = (Ico::ready(token).started(2), world.user());
        ico.sell(&[(buyer, 300)]);
        let before = world.balance(ico.owner);
        Case {
            action: ico.sale.call(ico.owner, &Action::EndSale).untyped(),
            rival: ico.sale.call(buyer, &Action::Claim).untyped(),
            open: open(&ico.sale),
            check: Box::new(move |_| {
                assert_eq!(
                    [buyer, ico.owner, ico.sale.id].map(|account| ft::balance(&token.0, account)),
                    [300, 2 * GOAL - 300, 0]
                );
                // Less a few VARA of gas.
                assert_eq!(
                    (ico.held(), (token.0.world.balance(ico.owner) - before).div_ceil(10 * VARA)),
                    (0, 30)
                );
                ico.sale.state::<State>().sale.ico_state.ico_ended
            }),
        }
    });
}

#[test]
fn a_retry_after_the_token_has_pruned_its_record_does_not_pay_twice() {
    use fungible_token_io as io;
    let world = World::default();
    let (token, [bob, carol]) = (token(&world), world.users());
    token
        .0
        .send(token.1, &io::Action::SetConfig(io::Config { tx_storage_period: 1, tx_payment: 0 }))
        .unwrap();
    let ico = Ico::ready(&token).started(BLOCKS);
    ico.sell(&[(bob, 300), (carol, 700)]);
    interrupt(ico.sale.call(bob, &Action::Claim));
    assert_eq!(ft::balance(&token.0, bob), 300);
    for tx_id in 0..40 {
        token
            .0
            .send(carol, &io::Action::Approve { tx_id: Some(tx_id), to: bob, amount: 0 })
            .unwrap();
    }
    let records = io::StateQuery::Transactions { account: ico.sale.id, after: None, limit: 9 };
    assert_eq!(token.0.query(&records), io::StateReply::Transactions(vec![]));
    assert_eq!(ico.sale.send(bob, &Action::Claim), Event::Claimed { account: bob, amount: 300 });
    assert_eq!([bob, ico.sale.id].map(|account| ft::balance(&token.0, account)), [300, 700]);
}

/// A sold-out sale of the unruly token, with four buyers.
fn sold_out(world: &World) -> (Ico<'_>, Unruly<'_>, [ActorId; 4]) {
    let (token, buyers) = (Unruly::new(world, Standard::Fungible), world.users());
    let ico = Ico::of(world, token.0.id).started(BLOCKS);
    ico.sell(&buyers.map(|buyer| (buyer, GOAL / 4)));
    (ico, token, buyers)
}

#[test]
fn one_buyers_failure_blocks_nobody_else() {
    let world = World::default();
    let (ico, token, buyers) = sold_out(&world);
    token.behave(Behaviour::Shuns(*buyers.iter().min().unwrap()));
    let stuck = Event::Failed(Error::Unfinished { operation: 1, cause: Cause::Panicked });
    assert_eq!(ico.sale.send(ico.owner, &Action::EndSale), stuck);
    assert_eq!((token.ran(), ico.held(), operations(&ico.sale).len()), (1 + 3, GOAL / 4 * VARA, 1));
    assert_eq!(ico.sale.send(buyers[0], &Action::EndSale), stuck);
    token.behave(Behaviour::Honest);
    assert_eq!(
        (ico.sale.send(buyers[0], &Action::EndSale), token.ran(), ico.held()),
        (Event::SaleEnded(5), 1 + 4, 0)
    );
}

#[test]
fn whatever_the_token_does_each_payout_stays_owed_and_runs_once() {
    let callback = Behaviour::CallsBack(Action::EndSale.encode());
    for behaviour in
        [Behaviour::Panics, Behaviour::Silent, Behaviour::Late(30), Behaviour::Garbage, callback]
    {
        let world = World::default();
        let (ico, token, _) = sold_out(&world);
        token.behave(behaviour.clone());
        let first = ico.sale.call(ico.owner, &Action::EndSale).run().reply;
        assert!(first != Ok(Event::SaleEnded(5)) || token.ran() == 1 + 4, "{behaviour:?}");
        token.behave(Behaviour::Honest);
        let last = ico.sale.call(ico.owner, &Action::EndSale).run();
        assert!(
            last.reply == Ok(Event::SaleEnded(5)) || last.panic() == "AlreadyEnded",
            "{behaviour:?}"
        );
        world.advance(50);
        assert_eq!((token.ran(), operations(&ico.sale)), (1 + 4, vec![]), "{behaviour:?}");
    }
}

#[test]
fn a_panic_after_an_unanswered_attempt_is_not_taken_for_a_refusal() {
    let world = World::default();
    let token = Unruly::new(&world, Standard::Fungible);
    let ico = Ico::of(&world, token.0.id);
    ico.sale.call(ico.owner, &start(BLOCKS)).gas(2_200_000_000).run().reply.unwrap_err();
    assert_eq!(token.ran(), 1);
    token.behave(Behaviour::Panics);
    assert_eq!(
        ico.sale.send(ico.owner, &start(BLOCKS)),
        Event::Failed(Error::Unfinished { operation: 0, cause: Cause::Panicked })
    );
    token.behave(Behaviour::Honest);
    // The tokens did arrive, so they go back.
    assert_eq!(
        (ico.sale.send(ico.owner, &start(BLOCKS)), token.ran()),
        (Event::TransactionFailed(0), 2)
    );
}
