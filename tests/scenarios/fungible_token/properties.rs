use super::*;
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::collections::{BTreeMap, HashSet};

fn random_action(rng: &mut StdRng, users: &[ActorId]) -> Action {
    let tx_id = rng.gen_bool(0.4).then(|| rng.gen_range(0..60));
    let account =
        |rng: &mut StdRng| if rng.gen_ratio(1, 30) { ZERO } else { *users.choose(rng).unwrap() };
    let amount =
        |rng: &mut StdRng| *[0, 1, 7, 100, 250, u128::MAX / 3, u128::MAX].choose(rng).unwrap();
    let (from, to, value) = (account(rng), account(rng), amount(rng));
    let recipients = (0..rng.gen_range(0..4)).map(|_| (account(rng), amount(rng))).collect();
    match rng.gen_range(0..10) {
        0..4 => Action::Transfer { tx_id, from, to, amount: value },
        4 | 5 => Action::Approve { tx_id, to, amount: value },
        6 => Action::Mint { tx_id, to, amount: value },
        7 => Action::Burn { tx_id, from, amount: value },
        8 => Action::MintBatch { tx_id, recipients },
        _ => Action::TransferBatch { tx_id, from, recipients },
    }
}

#[test]
fn balances_follow_the_events_and_always_add_up_to_the_supply() {
    for seed in 0..4 {
        let mut rng = StdRng::seed_from_u64(seed);
        let world = World::default();
        let users: [_; 4] = world.users();
        let token = deploy(&world, users[0]);
        token.send(users[0], &Action::GrantMinterRole { to: users[1] }).unwrap();
        let (mut replayed, mut used_ids, mut successes) =
            (BTreeMap::<_, u128>::new(), HashSet::new(), 0);
        let mut before: State = token.state();
        for step in 0..400 {
            let (caller, action) =
                (*users.choose(&mut rng).unwrap(), random_action(&mut rng, &users));
            let reply = token.send(caller, &action);
            let (state, place) =
                (token.state::<State>(), format!("seed {seed}, step {step}: {action:?}"));
            let (from, recipients) = match reply.clone() {
                Ok(Event::Transferred { from, to, amount }) => (from, vec![(to, amount)]),
                Ok(Event::BatchTransferred { from, recipients }) => (from, recipients),
                _ => (ZERO, vec![]),
            };
            for (to, amount) in recipients {
                if from != ZERO {
                    let held = replayed.entry(from).or_default();
                    *held = held.checked_sub(amount).expect(&place);
                }
                *replayed.entry(to).or_default() += amount;
                replayed.retain(|account, amount| *account != ZERO && *amount > 0);
            }
            if reply.is_ok() {
                successes += 1;
                assert!(action.tx_id().is_none_or(|id| used_ids.insert((caller, id))), "{place}");
            } else {
                assert_eq!(state, before, "{place}");
            }
            assert_eq!(state.balances, Vec::from_iter(replayed.clone()), "{place}");
            assert_eq!(replayed.values().sum::<u128>(), state.total_supply, "{place}");
            before = state;
        }
        assert!((100..300).contains(&successes), "seed {seed} had {successes} successes");
    }
}
