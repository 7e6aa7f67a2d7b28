//! The figures of Uniswap v2's own tests.

use super::*;

#[test]
fn swaps() {
    for (amount_in, reserves, amount_out) in [
        (1, [5, 10], 1_662_497_915_624_478_906),
        (1, [10, 5], 453_305_446_940_074_565),
        (2, [5, 10], 2_851_015_155_847_869_602),
        (2, [10, 5], 831_248_957_812_239_453),
        (1, [10, 10], 906_610_893_880_149_131),
        (1, [100, 100], 987_158_034_397_061_298),
        (1, [1_000, 1_000], 996_006_981_039_903_216),
    ] {
        let world = World::default();
        let (dex, _) = Dex::with(&world, reserves.map(|reserve| reserve * E18));
        let (amount_in, sender) = (amount_in * E18, dex.trader([amount_in * E18, 0]));
        assert_eq!(
            dex.pair.view::<Result<u128, Error>>("amount_out", (AForB, amount_in)),
            Ok(amount_out)
        );
        assert_refused(
            &dex.pair,
            sender,
            &sell(AForB, amount_in, amount_out + 1, sender),
            Error::BelowMinimum,
        );
        let swapped = Event::Swap { kind: AForB, sender, to: sender, amount_in, amount_out };
        assert_eq!(dex.pair.send(sender, &sell(AForB, amount_in, amount_out, sender)), Ok(swapped));
        assert_eq!(dex.balances(sender), [0, amount_out]);
        dex.assert_settled();
    }
}

#[test]
fn a_swap_for_an_exact_amount() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [5 * E18, 10 * E18]);
    let (cost, trader) = (557_227_237_267_357_629, dex.trader([E18, 0]));
    assert_eq!(dex.pair.view::<Result<u128, Error>>("amount_in", (AForB, E18)), Ok(cost));
    assert_refused(&dex.pair, trader, &buy(AForB, E18, cost - 1, trader), Error::AboveMaximum);
    dex.pair.send(trader, &buy(AForB, E18, u128::MAX, trader)).unwrap();
    assert_eq!(dex.balances(trader), [E18 - cost, E18]);
    dex.assert_settled();
}

#[test]
fn minting_and_burning_shares() {
    let world = World::default();
    let (dex, provider) = Dex::with(&world, [E18, 4 * E18]);
    assert_eq!((dex.shares(provider), dex.pool().total_shares), (2 * E18 - 1_000, 2 * E18));
    let liquidity = 2 * E18 - 1_000;
    let removed = Event::RemovedLiquidity {
        sender: provider,
        to: provider,
        amount_a: E18 - 500,
        amount_b: 4 * E18 - 2_000,
        liquidity,
    };
    assert_eq!(dex.pair.send(provider, &remove(liquidity, provider)), Ok(removed));
    assert_eq!((dex.pool().reserves, dex.pool().total_shares), ([500, 2_000], 1_000));
    dex.assert_settled();
}

#[test]
fn the_protocols_fee() {
    for fee_on in [false, true] {
        let world = World::default();
        let (dex, treasury) = (Dex::new(&world), world.user());
        if fee_on {
            dex.factory.send(dex.admin, &FactoryAction::SetFeeTo(treasury));
        }
        let provider = dex.trader([1_000 * E18, 1_001 * E18]);
        dex.pair.send(provider, &add([1_000 * E18; 2], provider)).unwrap();
        dex.pair.send(provider, &sell(BForA, E18, 996_006_981_039_903_216, provider)).unwrap();
        dex.pair.send(provider, &remove(1_000 * E18 - 1_000, provider)).unwrap();
        let fee = if fee_on { 249_750_499_251_388 } else { 0 };
        assert_eq!((dex.shares(treasury), dex.pool().total_shares), (fee, 1_000 + fee));
        if fee_on {
            assert_eq!(
                dex.balances(dex.pair.id),
                [1_000 + 249_501_683_697_445, 1_000 + 250_000_187_312_969]
            );
        }
    }
}
