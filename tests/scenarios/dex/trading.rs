use super::*;
use gearkit_testing::{BLOCK_MS, Failure};
use parity_scale_codec::Encode;

#[test]
fn a_later_deposit_matches_the_price_and_views_show_each_share() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [10_000, 40_000]);
    let [sender, to] = [dex.trader([10_000, 10_000]), world.user()];
    for (desired, amount_a, amount_b) in
        [([1_000, 9_000], 1_000, 4_000), ([9_000, 2_000], 500, 2_000)]
    {
        let added =
            Event::AddedLiquidity { sender, to, amount_a, amount_b, liquidity: 2 * amount_a };
        assert_eq!(dex.pair.send(sender, &add(desired, to)), Ok(added));
    }
    assert_eq!(dex.balances(sender), [8_500, 4_000]);
    assert_eq!(dex.pair.view::<[u128; 2]>("share_of", to), [1_500, 6_000]);
    assert_eq!(
        (dex.pair.view::<u128>("balance_of", to), dex.pair.view::<u128>("total_supply", ())),
        (3_000, 23_000)
    );
    assert_eq!(dex.pair.view::<[u128; 2]>("reserves", ()), [11_500, 46_000]);
    assert_eq!(dex.pair.view::<Result<u128, Error>>("quote", (BForA, 40_u128)), Ok(10));
    let (state, [a, b]) = (dex.pair.state::<State>(), dex.tokens.each_ref().map(|token| token.id));
    assert_eq!(dex.pair.view::<(ActorId, ActorId)>("tokens", ()), (a, b));
    for (query, reply) in [
        (StateQuery::Tokens, StateReply::Tokens(a, b)),
        (
            StateQuery::Balances { after: None, limit: 2 },
            StateReply::Balances(state.balances[..2].into()),
        ),
        (
            StateQuery::AmountOut { swap_kind: AForB, amount_in: 100 },
            StateReply::AmountOut(Ok(395)),
        ),
        (StateQuery::AmountIn { swap_kind: AForB, amount_out: 395 }, StateReply::AmountIn(Ok(100))),
        (StateQuery::All, StateReply::All(state)),
    ] {
        assert_eq!(dex.pair.send(to, &Action::Query(query)), Ok(Event::Answer(reply)));
    }
}

#[test]
fn prices_are_summed_over_time_at_the_reserves_that_held() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [10_000, 40_000]);
    let since = world.next_time() - BLOCK_MS;
    let prices = [U256::from(4) << 128, U256::one() << 126];
    assert_eq!(dex.pair.view::<[U256; 2]>("prices", ()), prices);
    let trader = dex.trader([10_000, 0]);
    let before_swap = U256::from(world.next_time() - since);
    dex.pair.send(trader, &sell(AForB, 10_000, 0, trader)).unwrap();
    world.advance(7);
    let later: [U256; 2] = dex.pair.view("prices", ());
    let sums = [0, 1].map(|side| prices[side] * before_swap + later[side] * (7 * BLOCK_MS));
    assert_eq!(
        (dex.pair.view("cumulative_prices", ()), dex.pool().cumulative_prices),
        (sums, sums)
    );
}

#[test]
fn each_refusal_names_its_cause() {
    let world = World::default();
    let dex = Dex::new(&world);
    let trader = dex.trader([u128::MAX / 2; 2]);
    let refuse = |action, error| assert_refused(&dex.pair, trader, &action, error);
    refuse(sell(AForB, 10, 0, trader), Error::InsufficientLiquidity);
    refuse(Action::Sync, Error::InsufficientLiquidity);
    refuse(add([1_000, 1_000], trader), Error::AmountTooSmall);
    dex.pair.send(trader, &add([u128::MAX / 4, 10_000], trader)).unwrap();
    refuse(sell(AForB, 1, 0, trader), Error::AmountTooSmall);
    refuse(buy(AForB, 0, 5, trader), Error::AmountTooSmall);
    refuse(buy(AForB, 10_000, u128::MAX, trader), Error::InsufficientLiquidity);
    refuse(buy(AForB, 9_999, u128::MAX, trader), Error::Overflow);
    refuse(sell(BForA, 10, 0, ActorId::zero()), Error::ZeroAddress);
    refuse(Action::Skim(dex.pair.id), Error::InvalidRecipient);
    refuse(remove(dex.shares(trader) + 1, trader), Error::NotEnoughBalance);
    refuse(
        Action::Transfer { tx_id: None, from: trader, to: dex.pair.id, amount: 1 },
        Error::InvalidRecipient,
    );
    refuse(remove(0, trader), Error::AmountTooSmall);
    let liquidity = dex.shares(trader);
    refuse(
        Action::RemoveLiquidity {
            liquidity,
            amount_a_min: 0,
            amount_b_min: 10_000,
            to: trader,
            deadline: NEVER,
        },
        Error::BelowMinimum,
    );
    refuse(
        Action::RemoveLiquidity {
            liquidity,
            amount_a_min: 0,
            amount_b_min: 0,
            to: trader,
            deadline: world.next_time() - 1,
        },
        Error::DeadlineExceeded,
    );
    refuse(Action::Resume(0), Error::NoSuchOperation);
    refuse(Action::Withdraw, Error::NothingToWithdraw);
    assert_refused(
        &dex.pair,
        world.user(),
        &sell(BForA, 10, 0, trader),
        Error::TokenRefused(Cause::NotAllowed),
    );
    for (token_b, error) in [(trader, "IdenticalTokens"), (ActorId::zero(), "ZeroAddress")] {
        let init = InitPair { token_a: trader, token_b, factory: None }.encode();
        assert_eq!(
            world.try_deploy::<()>("dex_pair", trader, init, 0).err(),
            Some(Failure::Panic(error.into()))
        );
    }
}

#[test]
fn the_first_token_comes_back_when_the_second_is_refused() {
    let world = World::default();
    let dex = Dex::new(&world);
    let trader = dex.trader([5_000, 4_999]);
    assert_eq!(
        dex.pair.send(trader, &add([5_000; 2], trader)),
        Err(Error::TokenRefused(Cause::NotEnoughBalance))
    );
    assert_eq!((dex.balances(trader), dex.shares(trader)), ([5_000, 4_999], 0));
    dex.assert_settled();
}

#[test]
fn shares_speak_the_fungible_tokens_own_messages() {
    use fungible_token_io::{Action as Call, Error as Refusal, Event as Reply};
    let world = World::default();
    let (dex, provider) = Dex::with(&world, [10_000; 2]);
    let (shares, friend) = (Token::at(&world, "dex_pair", dex.pair.id), world.user());
    let take = |amount| Call::Transfer { tx_id: Some(1), from: provider, to: friend, amount };
    assert_eq!(shares.send(friend, &take(70)), Err(Refusal::NotAllowedToTransfer));
    assert_eq!(
        shares.send(provider, &ft::approve(friend, 100)),
        Ok(Reply::Approved { from: provider, to: friend, amount: 100 })
    );
    assert_eq!(
        shares.call(friend, &take(70)).run().announced::<Reply>(),
        [Reply::Transferred { from: provider, to: friend, amount: 70 }]
    );
    assert_eq!(
        (shares.send(friend, &take(70)), shares.send(friend, &take(1))),
        (Err(Refusal::TxAlreadyExists), Err(Refusal::TxIdReused))
    );
    assert_eq!(
        shares.send(friend, &ft::transfer(friend, provider, 71)),
        Err(Refusal::NotEnoughBalance)
    );
    assert_eq!(
        shares.send(friend, &ft::transfer(friend, ActorId::zero(), 1)),
        Err(Refusal::ZeroAddress)
    );
    assert_eq!(
        shares.send(friend, &Call::BalanceOf(friend)),
        Ok(Reply::Balance { account: friend, amount: 70 })
    );
    assert_eq!(
        dex.pair.query(&StateQuery::Allowance { spender: friend, account: provider }),
        StateReply::Allowance(30)
    );
    world.advance(WRITE_OFF_BLOCKS);
    assert_eq!(shares.send(friend, &take(70)), Err(Refusal::TxExpired));
}

#[test]
fn a_donation_to_an_empty_pair_disables_nothing_and_can_be_skimmed_or_synced() {
    let world = World::default();
    let (dex, finder) = (Dex::new(&world), world.user());
    dex.donate([1, 0]);
    assert_refused(&dex.pair, finder, &Action::Sync, Error::InsufficientLiquidity);
    let provider = dex.trader([10_000; 2]);
    dex.pair.send(provider, &add([10_000; 2], provider)).unwrap();
    dex.donate([4, 7]);
    let skims = world.together(&[(); 2].map(|()| dex.pair.call(finder, &Action::Skim(finder))));
    let found = |amount_a, amount_b| Ok(Ok(Event::Skim { to: finder, amount_a, amount_b }));
    assert_eq!((skims, dex.balances(finder)), (vec![found(5, 7), found(0, 0)], [5, 7]));

    dex.donate([3, 0]);
    dex.tokens[1]
        .send(
            dex.admin,
            &fungible_token_io::Action::Burn { tx_id: None, from: dex.pair.id, amount: 10 },
        )
        .unwrap();
    assert_eq!(
        dex.pair.send(finder, &Action::Sync),
        Ok(Event::Sync { reserve_a: 10_003, reserve_b: 9_990 })
    );
    dex.assert_settled();
}

#[test]
fn swaps_in_one_block_are_priced_one_after_another_or_refunded() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [5 * E18, 10 * E18]);
    let traders = [(); 3].map(|()| dex.trader([E18, 0]));
    let best = 1_662_497_915_624_478_906;
    let swaps = [0, 1, 2].map(|at| {
        dex.pair.call(traders[at], &sell(AForB, E18, if at == 2 { best } else { 0 }, traders[at]))
    });
    assert_eq!(world.together(&swaps)[2], Ok(Err(Error::BelowMinimum)));
    let second = 997 * (10 * E18 - best) / (6_000 + 997);
    assert_eq!(traders.map(|trader| dex.balances(trader)), [[0, best], [0, second], [E18, 0]]);
    dex.assert_settled();
}

#[test]
fn an_exact_purchase_tops_up_twice_at_most_and_returns_what_it_did_not_need() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [100_000; 2]);
    let traders = [(); 4].map(|()| dex.trader([10_000, 0]));
    let replies = world.together(
        &traders.map(|trader| dex.pair.call(trader, &buy(AForB, 1_000, u128::MAX, trader))),
    );
    assert_eq!(replies[3], Ok(Err(Error::PriceKeepsMoving)));
    let paid = traders.map(|trader| 10_000 - dex.balances(trader)[0]);
    assert_eq!(paid, [1_014, 1_034, 1_056, 0]);

    let [seller, buyer] = [dex.trader([0, 50_000]), dex.trader([10_000, 0])];
    let replies = world.together(&[
        dex.pair.call(seller, &sell(BForA, 50_000, 0, seller)),
        dex.pair.call(buyer, &buy(AForB, 1_000, 2_000, buyer)),
    ]);
    let Ok(Ok(Event::Swap { amount_in, .. })) = replies[1] else { panic!("{replies:?}") };
    assert!(amount_in < 500 && dex.balances(buyer) == [10_000 - amount_in, 1_000]);
    dex.assert_settled();
}

#[test]
fn a_pair_without_a_factory_works_alone() {
    let world = World::default();
    let mut dex = Dex::new(&world);
    dex.pair = world.deploy(
        "dex_pair",
        dex.admin,
        &InitPair { token_a: dex.tokens[0].id, token_b: dex.tokens[1].id, factory: None },
    );
    let provider = dex.trader([10_000; 2]);
    dex.pair.send(provider, &add([10_000; 2], provider)).unwrap();
    dex.pair.send(provider, &remove(9_000, provider)).unwrap();
    assert_eq!(dex.balances(provider), [9_000; 2]);
    dex.assert_settled();
}

#[test]
fn a_deposit_at_an_unchanged_price_is_rounded_once() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [1_000_000, 1_000_000_000]);
    let to = dex.trader([100, 10_999]);
    let deposit = Action::AddLiquidity {
        amount_a_desired: 100,
        amount_b_desired: 10_999,
        amount_a_min: 0,
        amount_b_min: 10_500,
        to,
        deadline: NEVER,
    };
    dex.pair.send(to, &deposit).unwrap();
    assert_eq!(dex.balances(to), [90, 0]);
}
