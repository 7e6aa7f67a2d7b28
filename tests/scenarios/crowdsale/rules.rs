use super::*;
use gearkit_testing::Failure;
use parity_scale_codec::Encode;

#[test]
fn a_sale_runs_from_start_to_end_and_the_owner_may_buy_too() {
    let world = World::default();
    let (token, [bob, carol]) = (token(&world), world.users());
    let ico = Ico::ready(&token);
    let price =
        || (ico.sale.view::<u128>("current_price", ()), ico.sale.query(&StateQuery::CurrentPrice));
    assert_eq!(price(), (0, StateReply::CurrentPrice(0)));
    let started = Event::SaleStarted {
        transaction_id: 0,
        duration: 1_200_000,
        start_price: VARA,
        tokens_goal: GOAL,
        price_increase_step: 1,
        time_increase_step: 30_000,
    };
    assert_eq!(ico.sale.send(ico.owner, &start(BLOCKS)), started);
    assert_eq!(ft::balance(&token.0, ico.sale.id), GOAL);

    world.advance(8);
    for (buyer, amount, unit_price) in
        [(bob, 100, VARA), (carol, 50, VARA + 1), (bob, 10, VARA + 1), (ico.owner, 40, VARA + 1)]
    {
        let (sent, cost) = (ico.buy(buyer, amount).run(), amount * unit_price);
        assert_eq!(
            (sent.reply, sent.paid),
            (Ok(Event::Bought { buyer, amount, change: 2 * amount * VARA - cost }), cost as i128)
        );
    }
    assert_eq!(price(), (VARA + 1, StateReply::CurrentPrice(VARA + 1)));
    assert_eq!(
        (ico.sale.view::<u128>("tokens_left", ()), ico.sale.view::<u128>("balance_of", bob)),
        (800, 110)
    );
    let state: State = ico.sale.state();
    for (query, reply) in [
        (StateQuery::All, StateReply::All(state.clone())),
        (StateQuery::Sale, StateReply::Sale(state.sale)),
        (StateQuery::TokensLeft, StateReply::TokensLeft(800)),
        (StateQuery::BalanceOf(carol), StateReply::BalanceOf(50)),
        (StateQuery::Unclaimed(bob), StateReply::Unclaimed(110)),
        (
            StateQuery::Buyers { after: Some(state.token_holders[0].0), limit: 1 },
            StateReply::Buyers(vec![state.token_holders[1]]),
        ),
    ] {
        assert_eq!(ico.sale.send(bob, &Action::Query(query)), Event::Answer(reply));
    }

    world.advance(BLOCKS);
    let ended = ico.sale.call(ico.owner, &Action::EndSale).value(VARA).run();
    assert_eq!((ended.reply, ended.paid), (Ok(Event::SaleEnded(4)), -(200 * VARA as i128 + 100)));
    assert_eq!(
        [bob, carol, ico.owner, ico.sale.id].map(|account| ft::balance(&token.0, account)),
        [110, 50, GOAL + 840, 0]
    );
    assert_eq!(ico.held(), 0);
    ico.assert_refused(ico.owner, &Action::EndSale, Error::AlreadyEnded);
    ico.assert_refused(bob, &Action::Claim, Error::NothingToClaim);
}

#[test]
fn each_refusal_names_its_cause() {
    let world = World::default();
    let (token, bob) = (token(&world), world.user());
    let init = IcoInit { token_address: ActorId::zero(), owner: bob }.encode();
    assert_eq!(
        world.try_deploy::<()>("crowdsale", bob, init, 0).err(),
        Some(Failure::Panic("ZeroAddress".into()))
    );
    let ico = Ico::ready(&token);
    ico.assert_refused(bob, &start(BLOCKS), Error::NotOwner);
    for zero in 0..5 {
        let [duration, start_price, tokens_goal, price_increase_step, time_increase_step] =
            std::array::from_fn(|at| u128::from(at != zero));
        let action = Action::StartSale {
            duration: duration as u64,
            start_price,
            tokens_goal,
            price_increase_step,
            time_increase_step,
        };
        ico.assert_refused(ico.owner, &action, Error::ZeroParameter);
    }
    for action in [Action::Buy(1), Action::EndSale, Action::Claim] {
        ico.assert_refused(ico.owner, &action, Error::NotStarted);
    }
    let ico = ico.started(10);
    ico.assert_refused(ico.owner, &start(BLOCKS), Error::AlreadyStarted);
    ico.assert_refused(bob, &Action::Buy(0), Error::ZeroParameter);
    ico.assert_refused(bob, &Action::Buy(GOAL + 1), Error::NotEnoughTokens { left: GOAL });
    ico.assert_refused(bob, &Action::Buy(3), Error::NotEnoughValue { cost: 3 * VARA });
    ico.assert_refused(bob, &Action::Claim, Error::SaleNotOver);
    ico.assert_refused(bob, &Action::EndSale, Error::NotOwner);
    ico.assert_refused(bob, &Action::Resume(0), Error::NoSuchOperation);
    ico.assert_refused(bob, &Action::Withdraw, Error::NothingToWithdraw);
    ico.assert_refused(ico.owner, &Action::EndSale, Error::SaleNotOver);
    ico.assert_refused(bob, &Action::Buy(1), Error::SaleOver);
}

#[test]
fn a_start_without_an_approval_fails_and_can_be_made_again() {
    let world = World::default();
    let token = token(&world);
    let ico = Ico::ready(&token);
    token.0.send(ico.owner, &ft::approve(ico.sale.id, 0)).unwrap();
    let refused = ico.sale.call(ico.owner, &start(BLOCKS)).value(VARA).run();
    assert_eq!((refused.reply, refused.paid), (Ok(Event::TransactionFailed(0)), 0));
    token.0.send(ico.owner, &ft::approve(ico.sale.id, 2 * GOAL)).unwrap();

    let replies = world
        .together(&[BLOCKS, BLOCKS + 1].map(|blocks| ico.sale.call(ico.owner, &start(blocks))));
    assert!(matches!(replies[0], Ok(Event::SaleStarted { transaction_id: 1, .. })));
    assert_eq!(replies[1], Err(Failure::Panic("Busy { operation: 1 }".into())));
    assert_eq!(ft::balance(&token.0, ico.sale.id), GOAL);
}

#[test]
fn buyers_claim_without_the_owner_once_it_is_sold_out() {
    let world = World::default();
    let (token, [bob, carol]) = (token(&world), world.users());
    let ico = Ico::ready(&token).started(BLOCKS);
    ico.sell(&[(bob, 600), (carol, 400)]);
    assert_eq!(ico.sale.send(bob, &Action::Claim), Event::Claimed { account: bob, amount: 600 });
    ico.assert_refused(bob, &Action::Claim, Error::NothingToClaim);
    assert_eq!(ico.sale.send(ico.owner, &Action::EndSale), Event::SaleEnded(3));
    assert_eq!(
        [bob, carol, ico.sale.id].map(|account| ft::balance(&token.0, account)),
        [600, 400, 0]
    );
}

#[test]
fn many_buyers_are_paid_in_batches_that_anyone_can_carry_on() {
    let world = World::default();
    let token = token(&world);
    let ico = Ico::ready(&token).started(BLOCKS);
    let buyers: Vec<_> = (0..250).map(|_| (world.user(), 4)).collect();
    ico.sell(&buyers);
    assert_eq!(ico.sale.send(ico.owner, &Action::EndSale), Event::PayoutsLeft);
    assert_eq!(ft::balance(&token.0, ico.sale.id), 50 * 4);
    assert_eq!(ico.sale.send(world.user(), &Action::EndSale), Event::SaleEnded(251));
    assert!(buyers.iter().all(|(buyer, amount)| ft::balance(&token.0, *buyer) == *amount));
}
