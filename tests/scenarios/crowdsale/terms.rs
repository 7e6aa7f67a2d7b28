//! What a start and a purchase name, and how long a sale can hold them.

use super::*;

const E18: u128 = 1_000_000_000_000_000_000;
const DAY: u64 = 24 * 60 * 60 * 1_000;

fn start_per_unit(duration: u64, start_price: u128, tokens_goal: u128, unit: u128) -> Action {
    Action::StartSalePerUnit {
        duration,
        start_price,
        tokens_goal,
        price_increase_step: 1,
        time_increase_step: u128::MAX,
        unit,
    }
}

#[test]
fn a_price_can_be_for_a_whole_token_and_a_cost_is_rounded_up() {
    let world = World::default();
    let (token, bob) = (token(&world), world.user());
    // The second is one whose price times an amount is beyond a `u128`.
    for unit in [E18, E18 * E18 / 1_000] {
        let ico = Ico::of(&world, token.0.id);
        token.0.send(token.1, &ft::mint(ico.owner, 6 * unit)).unwrap();
        token.0.send(ico.owner, &ft::approve(ico.sale.id, 6 * unit)).unwrap();
        let started = ico.sale.send(ico.owner, &start_per_unit(DAY, 2 * VARA, 6 * unit, unit));
        assert!(matches!(started, Event::SaleStarted { .. }), "{started:?}");
        assert_eq!(ico.sale.query(&StateQuery::Unit), StateReply::Unit(unit));

        for (amount, cost) in [(5 * unit, 10 * VARA), (1, 1), (unit - 1, 2 * VARA)] {
            assert_eq!(ico.sale.query(&StateQuery::CostOf(amount)), StateReply::CostOf(Some(cost)));
            let sent = ico.sale.call(bob, &Action::Buy(amount)).value(20 * VARA).run();
            let bought = Event::Bought { buyer: bob, amount, change: 20 * VARA - cost };
            assert_eq!((sent.reply, sent.paid), (Ok(bought), cost as i128));
        }
        let claimed = Event::Claimed { account: bob, amount: 6 * unit };
        assert_eq!(ico.sale.send(bob, &Action::Claim), claimed);
        assert_eq!(ico.sale.call(ico.owner, &Action::EndSale).run().paid, -12 * VARA as i128 - 1);
    }
}

#[test]
fn a_cost_that_is_too_large_to_count_is_refused() {
    let world = World::default();
    let ico = Ico::ready(&token(&world));
    ico.sale.send(ico.owner, &start_per_unit(DAY, u128::MAX, GOAL, 2));
    assert_eq!(ico.sale.query(&StateQuery::CostOf(3)), StateReply::CostOf(None));
    ico.assert_refused(ico.owner, &Action::Buy(3), Error::NotEnoughValue { cost: u128::MAX });
}

#[test]
fn a_purchase_that_names_its_terms_is_made_once_and_only_on_them() {
    let world = World::default();
    let (ico, bob) = (Ico::ready(&token(&world)).started(BLOCKS), world.user());
    let up_to = |total, max_price, deadline| Action::BuyUpTo { total, max_price, deadline };
    let pay = |action| ico.sale.call(bob, &action).value(10 * VARA).run().paid;

    let first = up_to(2, VARA, world.next_time());
    assert_eq!(pay(first.clone()), 2 * VARA as i128);
    ico.assert_refused(bob, &first, Error::AlreadyBought { bought: 2 });
    ico.assert_refused(bob, &up_to(3, VARA, world.next_time() - 1), Error::DeadlineExceeded);
    ico.assert_refused(ico.owner, &up_to(0, VARA, u64::MAX), Error::ZeroParameter);

    world.advance(10);
    ico.assert_refused(bob, &up_to(3, VARA, u64::MAX), Error::TermsChanged);
    assert_eq!(pay(up_to(3, 2 * VARA, u64::MAX)), VARA as i128 + 1);
    assert_eq!(ico.sale.query(&StateQuery::BalanceOf(bob)), StateReply::BalanceOf(3));
}

#[test]
fn a_sale_of_up_to_two_years_holds_its_tokens_until_it_is_over() {
    let world = World::default();
    let (token, bob) = (token(&world), world.user());
    for duration in [92 * DAY, MAX_DURATION] {
        let ico = Ico::ready(&token);
        let too_long = Error::InvalidDuration { max: 731 * DAY };
        ico.assert_refused(ico.owner, &start_per_unit(MAX_DURATION + 1, VARA, GOAL, 1), too_long);
        ico.assert_refused(ico.owner, &start_per_unit(DAY, VARA, GOAL, 0), Error::ZeroParameter);
        ico.sale.send(ico.owner, &start_per_unit(duration, VARA, GOAL, 1));
        ico.sell(&[(bob, 5)]);
        ico.assert_refused(bob, &Action::Claim, Error::SaleNotOver);
        ico.assert_refused(bob, &Action::Refund, Error::SaleNotOver);
        ico.assert_refused(ico.owner, &Action::EndSale, Error::SaleNotOver);
    }
}

#[test]
fn a_longer_sale_holds_nobodys_assets() {
    let world = World::default();
    let (token, bob) = (token(&world), world.user());
    let ico = Ico::ready(&token).started(u32::MAX);
    for amount in [5, 7] {
        ico.sell(&[(bob, amount)]);
        interrupt(ico.sale.call(bob, &Action::Claim));
        let operation = operations(&ico.sale)[0].id;
        ico.assert_refused(bob, &Action::Buy(1), Error::Busy { operation });
        assert_eq!(ico.sale.send(bob, &Action::Claim), Event::Claimed { account: bob, amount });
    }
    ico.assert_refused(bob, &Action::EndSale, Error::NotOwner);
    assert_eq!(ico.sale.send(ico.owner, &Action::EndSale), Event::SaleEnded(4));
    assert_eq!((ft::balance(&token.0, ico.owner), ico.held()), (2 * GOAL - 12, 0));
    ico.assert_refused(bob, &Action::Buy(1), Error::SaleOver);
}

#[test]
fn an_interrupted_start_can_be_cancelled_and_expires() {
    let world = World::default();
    let (token, stranger) = (token(&world), world.user());
    let ico = Ico::ready(&token);
    let escrow = || (ft::balance(&token.0, ico.sale.id), ico.sale.view::<u128>("tokens_left", ()));

    interrupt(ico.sale.call(ico.owner, &start(BLOCKS)));
    assert_eq!(escrow(), (GOAL, 0));
    ico.assert_refused(stranger, &Action::Cancel(0), Error::NotYourOperation);
    let cancelled = ico.sale.send(ico.owner, &Action::Cancel(0));
    assert_eq!((cancelled, escrow()), (Event::OperationCancelled { operation: 0 }, (0, 0)));

    interrupt(ico.sale.call(ico.owner, &start(BLOCKS)));
    world.advance(PATIENCE_BLOCKS);
    let resumed = ico.sale.send(stranger, &Action::Resume(1));
    assert_eq!((resumed, escrow()), (Event::Failed(Error::OperationExpired), (0, 0)));
}

#[test]
fn a_cost_is_what_256_bit_arithmetic_gives() {
    let numbers =
        [1, 2, 3, 7, VARA, E18 - 1, E18, 1 << 64, u128::MAX / 3, u128::MAX - 1, u128::MAX];
    for (amount, price) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        assert_eq!(cost_of(amount, price, 0), None);
        for unit in numbers {
            let [a, p, u] = [amount, price, unit].map(gearkit_io::U256::from);
            let exact = (a * p + u - 1_u64) / u;
            assert_eq!(
                cost_of(amount, price, unit),
                u128::try_from(exact).ok(),
                "{amount} {price} {unit}"
            );
        }
    }
}
