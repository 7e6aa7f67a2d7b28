use super::*;
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::collections::BTreeMap;

#[test]
fn balances_follow_the_events_and_add_up_to_each_supply() {
    for seed in 0..3 {
        let mut rng = StdRng::seed_from_u64(seed);
        let world = World::default();
        let users: [_; 3] = world.users();
        let token = deploy(&world, users[0]);
        let (mut replayed, mut successes) = (BTreeMap::<_, U256>::new(), 0);
        let mut before: State = token.state();
        for step in 0..400 {
            let [from, to] = [(); 2].map(|()| *users.choose(&mut rng).unwrap());
            let item = |_| (rng.gen_range(0..12), *[0, 1, 1, 2, 9].choose(&mut rng).unwrap());
            let items: Vec<_> = (0..1 + step % 3).map(item).collect();
            let described = |&(id, amount): &(u64, u64)| {
                (id, amount, sword().filter(|_| id >= 6 && step % 4 > 0))
            };
            let (caller, action) = match rng.gen_range(0..4) {
                0 => (users[0], mint(to, &items.iter().map(described).collect::<Vec<_>>())),
                1 => (users[0], burn(from, &items)),
                _ => (from, transfer(from, to, &items)),
            };
            let (reply, state, place) = (
                token.send(caller, &action),
                token.state::<State>(),
                format!("seed {seed}, step {step}"),
            );
            let (from, to, ids, amounts) = match reply {
                Ok(Event::Minted { to, ids, amounts }) => (None, Some(to), ids, amounts),
                Ok(Event::Burned { from, ids, amounts }) => (Some(from), None, ids, amounts),
                Ok(Event::Transfer { from, to, ids, amounts }) => {
                    (Some(from), Some(to), ids, amounts)
                }
                _ => {
                    assert_eq!(state, before, "{place}");
                    continue;
                }
            };
            successes += 1;
            for (id, amount) in ids.into_iter().zip(amounts) {
                from.iter().for_each(|from| *replayed.entry((*from, id)).or_default() -= amount);
                to.iter().for_each(|to| *replayed.entry((*to, id)).or_default() += amount);
            }
            replayed.retain(|_, amount| !amount.is_zero());
            let expected: Vec<_> =
                replayed.iter().map(|((account, id), amount)| (*account, *id, *amount)).collect();
            assert_eq!(state.balances, expected, "{place}");
            let mut supplies: BTreeMap<_, _> = state.total_supply.iter().copied().collect();
            assert!(
                state.token_metadata.iter().all(|(id, _)| supplies[id] == U256::one()),
                "{place}"
            );
            replayed.iter().for_each(|((_, id), amount)| *supplies.get_mut(id).unwrap() -= *amount);
            assert!(supplies.values().all(U256::is_zero), "{place}");
            before = state;
        }
        assert!((100..350).contains(&successes), "seed {seed} had {successes} successes");
    }
}
