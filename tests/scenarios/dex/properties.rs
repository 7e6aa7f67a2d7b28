use super::*;
use num_bigint::BigUint;
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};

const TRADERS: usize = 6;

fn big(number: u128) -> BigUint {
    number.into()
}

/// What each account must hold, going only by the events of operations that took effect.
struct Books(std::collections::HashMap<ActorId, [u128; 3]>);

impl Books {
    fn apply(&mut self, event: &Event) {
        let mut add = |account, at: usize, amount: u128, gained: bool| {
            let held = &mut self.0.get_mut(&account).unwrap()[at];
            *held = if gained { held.wrapping_add(amount) } else { held.wrapping_sub(amount) };
        };
        match *event {
            Event::Swap { kind, sender, to, amount_in, amount_out } => {
                add(sender, kind.sides().0, amount_in, false);
                add(to, kind.sides().1, amount_out, true);
            }
            Event::AddedLiquidity { to, amount_a, amount_b, liquidity, .. }
            | Event::RemovedLiquidity { to, amount_a, amount_b, liquidity, .. } => {
                let removed = matches!(event, Event::RemovedLiquidity { .. });
                add(to, 0, amount_a, removed);
                add(to, 1, amount_b, removed);
                add(to, 2, liquidity, !removed);
            }
            // Nothing is ever donated, so there is nothing to find.
            Event::Skim { amount_a, amount_b, .. } => assert_eq!((amount_a, amount_b), (0, 0)),
            _ => {}
        }
    }
}

fn random_action(rng: &mut StdRng, dex: &Dex, trader: ActorId, scale: u128) -> Action {
    let amount = |rng: &mut StdRng| {
        if rng.gen_ratio(1, 20) {
            u128::MAX
        } else {
            rng.gen_range(0..=scale) >> rng.gen_range(0..6)
        }
    };
    let kind = *[AForB, BForA].choose(rng).unwrap();
    match rng.gen_range(0..12) {
        0..3 => {
            sell(kind, amount(rng), if rng.gen_bool(0.2) { amount(rng) / 2 } else { 0 }, trader)
        }
        3..5 => buy(kind, amount(rng) / 2, u128::MAX, trader),
        5..7 => add([amount(rng), amount(rng)], trader),
        7 => remove(dex.shares(trader) >> rng.gen_range(0..3), trader),
        8 => [Action::Skim(trader), Action::Sync].choose(rng).unwrap().clone(),
        _ => Action::Resume(operations(&dex.pair).choose(rng).map_or(0, |open| open.id)),
    }
}

#[test]
fn concurrent_and_starved_trading_never_takes_from_the_pool() {
    // The traders share a whole supply, which in the last run is the largest `u128`.
    for (seed, supply) in [(1, 600_000), (2, 600 * E18), (3, u128::MAX)] {
        let (mut rng, world) = (StdRng::seed_from_u64(seed), World::default());
        let (dex, stake) = (Dex::new(&world), supply / TRADERS as u128);
        let traders = [(); TRADERS].map(|()| dex.trader([stake; 2]));
        let mut books = Books(traders.map(|trader| (trader, [stake, stake, 0])).into());
        books.apply(&dex.pair.send(traders[0], &add([stake, stake / 2], traders[0])).unwrap());
        let (mut before, mut last) = (dex.pool(), traders.map(|_| Action::Sync));
        let (mut effects, mut interruptions, mut untold) = (0, 0, Vec::new());

        for round in 0.. {
            let open = operations(&dex.pair);
            interruptions += open.len();
            let mut requests = Vec::new();
            if round >= 120 {
                let Some(open) = open.first() else { break };
                assert!(round < 300, "seed {seed}: operations cannot be finished");
                requests.push(dex.pair.call(dex.admin, &Action::Resume(open.id)));
            }
            for at in (0..TRADERS).filter(|_| round < 120) {
                // Often the same bytes as before: a retry if that is open, and a replay if not.
                if rng.gen_bool(0.7) {
                    last[at] = random_action(&mut rng, &dex, traders[at], stake);
                }
                let gas = if rng.gen_bool(0.5) {
                    rng.gen_range(500_000_000..9_000_000_000)
                } else {
                    100_000_000_000
                };
                requests.push(dex.pair.call(traders[at], &last[at]).gas(gas));
            }
            let ids: Vec<_> = requests.iter().map(|request| request.queue()).collect();
            let outcomes = world.chain().settle(&ids).unwrap();
            // An operation's event comes in its owner's reply, or else to the zero address. In that
            // case the owner's retry is told it too, once, and moves nothing.
            let mut told = Vec::new();
            for (request, outcome) in requests.iter().zip(outcomes) {
                let announced = outcome
                    .activity
                    .events
                    .iter()
                    .filter(|event| event.program == dex.pair.id && event.to.is_zero());
                let reply = outcome
                    .reply
                    .iter()
                    .filter(|reply| reply[0] == 0)
                    .map(|reply| (&reply[1..], true));
                for (mut bytes, replied) in
                    announced.map(|event| (&event.payload[..], false)).chain(reply)
                {
                    let event = <Event as parity_scale_codec::Decode>::decode(&mut bytes).unwrap();
                    let sender = match event {
                        Event::Swap { sender, .. }
                        | Event::AddedLiquidity { sender, .. }
                        | Event::RemovedLiquidity { sender, .. } => sender,
                        _ => request.sender(),
                    };
                    if !replied {
                        books.apply(&event);
                        untold.push(event);
                        effects += 1;
                    } else if sender == request.sender() {
                        told.push(event);
                    }
                }
            }
            for event in told {
                if let Some(index) = untold.iter().position(|announced| *announced == event) {
                    untold.remove(index);
                } else {
                    books.apply(&event);
                    effects += 1;
                }
            }

            let (pool, held) = (dex.pool(), dex.balances(dex.pair.id));
            let k_times = |of: &Pool, other: &Pool| {
                big(of.reserves[0]) * of.reserves[1] * other.total_shares * other.total_shares
            };
            assert!(
                k_times(&pool, &before) >= k_times(&before, &pool),
                "seed {seed}, round {round}: k a share fell"
            );
            assert!(
                pool.reserves[0] <= held[0] && pool.reserves[1] <= held[1],
                "seed {seed}, round {round}"
            );
            before = pool;
        }
        dex.assert_settled();
        for trader in traders {
            let [a, b] = dex.balances(trader);
            assert_eq!([a, b, dex.shares(trader)], books.0[&trader], "seed {seed}");
        }
        assert!(
            effects > 150 && interruptions > 100,
            "seed {seed}: {effects} effects, {interruptions} interruptions"
        );
    }
}
