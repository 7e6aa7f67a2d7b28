//! What changes when the ledger is large.

use super::*;
use rand::{Rng, SeedableRng, rngs::StdRng};

fn mint_to_new_holders(
    token: &Token,
    admin: ActorId,
    rng: &mut StdRng,
    count: usize,
) -> Vec<ActorId> {
    let holders: Vec<ActorId> = (0..count).map(|_| rng.r#gen::<[u8; 32]>().into()).collect();
    for batch in holders.chunks(1_000) {
        let recipients = batch.iter().map(|holder| (*holder, 1)).collect();
        token.send(admin, &Action::MintBatch { tx_id: None, recipients }).unwrap();
    }
    holders
}

#[test]
fn pages_that_holders_leave_are_used_again() {
    let (world, mut rng) = (World::default(), StdRng::seed_from_u64(1));
    let (token, [admin, bob, _]) = funded(&world);
    let holders = mint_to_new_holders(&token, admin, &mut rng, 3_000);
    let full = token.memory_bytes();
    for holder in holders {
        token.send(admin, &burn(holder, 1)).unwrap();
    }
    // Another map takes them, so it is the pages that are reused and not only their entries.
    for number in 1..1_000 {
        token.send(bob, &approve(number.into(), 1)).unwrap();
    }
    assert_eq!(token.memory_bytes(), full);
    let state: State = token.state();
    assert_eq!((state.balances, state.allowances.len()), (vec![(admin, 1_000)], 999));
}

#[test]
fn a_ledger_stays_readable_past_each_of_the_platforms_limits() {
    let (world, mut rng) = (World::default(), StdRng::seed_from_u64(2));
    let (token, [admin, ..]) = funded(&world);
    mint_to_new_holders(&token, admin, &mut rng, 169_000);
    assert_eq!(token.state::<State>().balances.len(), 169_001);
    assert_eq!(token.view::<u128>("balance_of", admin), 1_000);

    mint_to_new_holders(&token, admin, &mut rng, 1_000);
    let refusal = "panic: StateTooLarge: read it in pages with the Balances and Allowances queries";
    assert_eq!(token.read_raw(&[]), Err(refusal.into()));
    assert_eq!(token.read_raw(&StateQuery::All.encode()), Err(refusal.into()));
    assert_eq!(balance(&token, admin), 1_000);
    let mut holders: Vec<(ActorId, u128)> = Vec::new();
    while holders.len().is_multiple_of(1_000) {
        let query = StateQuery::Balances { after: holders.last().map(|last| last.0), limit: 1_000 };
        let StateReply::Balances(page) = token.query(&query) else { panic!("another reply") };
        assert!(!page.is_empty());
        holders.extend(page);
    }
    let total = holders.iter().map(|holder| holder.1).sum();
    assert_eq!(
        (holders.len(), token.query(&StateQuery::TotalSupply)),
        (170_001, StateReply::TotalSupply(total))
    );

    mint_to_new_holders(&token, admin, &mut rng, 280_000);
    let query = StateQuery::BalanceOf(admin);
    assert!(token.read_raw(&query.encode()).unwrap_err().contains("outgrown the 32 MiB"));
    assert_eq!(
        token.send(admin, &Action::Query(query)),
        Ok(Event::Answer(StateReply::BalanceOf(1_000)))
    );
}
