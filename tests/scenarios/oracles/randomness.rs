use super::*;
use gearkit_testing::{Failure, VARA};

const QUICKNET_KEY: &str = "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d1064510d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a";
const ROUND_1000: &str = "b44679b9a59af2ec876b1a6b1ad52ea9b1615fc3982b19576350f93447cb1125e342b73a8dd2bacbe47e4b6b63ed5e39";
const ROUND_123: &str = "b75c69d0b72a5d906e854e808ba7e2accb1542ac355ae486d591aa9d43765482e26cd02df835d3546d23c4b13e0dfc92";

fn quicknet() -> DrandChain {
    DrandChain {
        public_key: hex::decode(QUICKNET_KEY).unwrap(),
        genesis_time: 1_692_803_367,
        period: 3,
    }
}

fn bytes(signature: &str) -> [u8; 48] {
    hex::decode(signature).unwrap().try_into().unwrap()
}

fn latest(oracle: &Beacons) -> Result<Event, Error> {
    oracle.send(oracle.world.user(), &Action::GetLastRoundWithRandomValue)
}

#[test]
fn anyone_submits_real_quicknet_beacons_in_any_order() {
    let world = World::default();
    let [owner, anyone] = world.users();
    let oracle = deploy(&world, owner, Some(quicknet()));
    for (round, signature) in [(1_000, ROUND_1000), (123, ROUND_123)] {
        let Action::SetRandomValue { value, .. } = submit(round, bytes(signature)) else {
            unreachable!()
        };
        assert_eq!(
            oracle.send(anyone, &submit(round, bytes(signature))),
            Ok(Event::NewRandomValue { round, value: value.clone() })
        );
        assert_eq!(oracle.view::<Option<Random>>("value", round), Some(value));
    }
    let random_value = (0xfe290beca10872ef2fb164d2aa4442de, 0x4566183ec51c56ff3cd603d930e54fdd);
    assert_eq!(latest(&oracle), Ok(Event::LastRoundWithRandomValue { round: 1_000, random_value }));
    assert_eq!(
        oracle.send(anyone, &Action::GetRandomValue { round: 1_000 }),
        Ok(Event::RandomValue { round: 1_000, random_value })
    );
    assert_refused(&oracle, anyone, &Action::GetRandomValue { round: 999 }, Error::NoValue);
    assert_refused(&oracle, anyone, &submit(123, bytes(ROUND_123)), Error::AlreadyStored);
    assert_eq!(
        [0, 1_692_803_367_000, 1_692_806_366_999, 1_692_806_367_000]
            .map(|time| quicknet().round_at(time)),
        [0, 1, 1_000, 1_001]
    );
}

#[test]
fn a_forged_beacon_is_refused_also_from_the_manager() {
    let world = World::default();
    let owner = world.user();
    let (oracle, real) = (deploy(&world, owner, Some(quicknet())), bytes(ROUND_1000));
    let changed = |at: usize, mask: u8| {
        let mut signature = real;
        signature[at] ^= mask;
        signature
    };
    // Half of all x are on the curve, and next to none of those points are in the subgroup.
    let with_flipped_bit = |on_curve| {
        let mut flips = (0..8).map(|bit| changed(47, 1 << bit));
        flips
            .find(|signature| {
                bool::from(G1Affine::from_compressed_unchecked(signature).is_some()) == on_curve
            })
            .unwrap()
    };
    for (round, signature, fault) in [
        (1_000, changed(0, 0x20), BeaconFault::WrongSignature),
        (1_000, with_flipped_bit(false), BeaconFault::Malformed),
        (1_000, with_flipped_bit(true), BeaconFault::NotInSubgroup),
        (1_000, G1Affine::identity().to_compressed(), BeaconFault::PointAtInfinity),
        (1_001, real, BeaconFault::WrongSignature),
        (1_000, TestChain::FUTURE.sign(1_000), BeaconFault::WrongSignature),
    ] {
        assert_refused(&oracle, owner, &submit(round, signature), Error::InvalidBeacon(fault));
    }
    for round in [0, (1 << 64) + 1_000] {
        assert_refused(&oracle, owner, &submit(round, real), Error::InvalidRound);
    }
    assert_refused(&oracle, owner, &made_up(5), Error::InvalidBeacon(BeaconFault::Malformed));
    let chosen =
        Random { randomness: (7, 7), signature: ROUND_1000.into(), prev_signature: String::new() };
    assert_refused(
        &oracle,
        owner,
        &Action::SetRandomValue { round: 1_000, value: chosen },
        Error::WrongRandomness,
    );
    assert_eq!(latest(&oracle), Err(Error::NoValue));
}

#[test]
fn the_manager_is_believed_until_the_owner_sets_a_chain_for_good() {
    let world = World::default();
    let [owner, manager, stranger] = world.users();
    let oracle = deploy(&world, owner, None);
    assert_eq!(oracle.send(owner, &Action::UpdateManager(manager)), Ok(Event::NewManager(manager)));
    for from in [stranger, manager] {
        assert_refused(&oracle, from, &Action::UpdateManager(stranger), Error::NotOwner);
        assert_refused(&oracle, from, &Action::SetDrandChain(quicknet()), Error::NotOwner);
    }
    assert_refused(&oracle, owner, &Action::UpdateManager(ActorId::zero()), Error::ZeroAddress);
    assert_refused(&oracle, owner, &made_up(1), Error::NotManager);
    let long =
        Random { randomness: (0, 0), signature: "0".repeat(513), prev_signature: String::new() };
    assert_refused(
        &oracle,
        manager,
        &Action::SetRandomValue { round: 1, value: long },
        Error::SignatureTooLong { max: 512 },
    );

    [u128::MAX, 1_000]
        .into_iter()
        .for_each(|round| drop(oracle.send(manager, &made_up(round)).unwrap()));
    assert_eq!(
        latest(&oracle),
        Ok(Event::LastRoundWithRandomValue { round: 1_000, random_value: (1_000, 7) })
    );

    let identity = G2Affine::identity().to_compressed().into();
    for chain in [
        DrandChain { period: 0, ..quicknet() },
        DrandChain { public_key: identity, ..quicknet() },
        DrandChain { public_key: vec![1; 96], ..quicknet() },
    ] {
        assert_refused(&oracle, owner, &Action::SetDrandChain(chain), Error::InvalidChain);
    }
    oracle.send(owner, &Action::SetDrandChain(quicknet())).unwrap();
    assert_eq!((oracle.state::<State>().values, oracle.view("last_round", ())), (vec![], 0_u128));
    assert_refused(
        &oracle,
        owner,
        &Action::SetDrandChain(TestChain::FUTURE.info()),
        Error::ChainAlreadySet,
    );
    assert!(oracle.view::<Option<u64>>("current_round", ()) > Some(30_000_000));
}

#[test]
fn the_history_keeps_the_latest_1024_arrivals() {
    let world = World::default();
    let owner = world.user();
    let oracle = deploy(&world, owner, None);
    (1..=1_030)
        .for_each(|round| _ = oracle.call(owner, &made_up(round)).gas(5_000_000_000).queue());
    world.advance(5);
    let rounds: Vec<_> = oracle.state::<State>().values.iter().map(|entry| entry.0).collect();
    assert_eq!(rounds, (7..=1_030).collect::<Vec<_>>());
}

#[test]
fn a_message_waits_for_its_round_or_for_its_blocks() {
    let world = World::default();
    let [owner, ann, bob] = world.users();
    let oracle = deploy(&world, owner, None);
    let wait = |round, blocks| Action::WaitForRound { round, blocks };
    assert_refused(&oracle, ann, &wait(5, 1), Error::ValueWhileWaiting);
    assert_refused(&oracle, ann, &wait(5, 1_201), Error::WaitTooLong { max: 1_200 });
    assert_refused(&oracle, ann, &wait(0, 0), Error::InvalidRound);
    let start = world.next_time();
    assert_eq!(
        (oracle.send(ann, &wait(5, 10)), world.next_time() - start),
        (Ok(Event::RoundWanted { round: 5 }), 33_000)
    );
    assert_eq!(oracle.call(bob, &wait(6, 0)).value(VARA).run().paid, 0);
    assert_eq!(
        [None, Some(ann), Some(owner)].map(|by| wanted(&oracle, by)),
        [vec![5, 6], vec![5], vec![]]
    );

    let mut requests: Vec<_> =
        (0..65).map(|_| oracle.call(bob, &wait(5, 100)).gas(5_000_000_000)).collect();
    requests.push(oracle.call(owner, &made_up(5)));
    let replies = world.together(&requests);
    assert_eq!(
        replies[..64],
        vec![Ok(Ok(Event::RandomValue { round: 5, random_value: (5, 7) })); 64]
    );
    assert_eq!(
        (&replies[64], wanted(&oracle, Some(bob))),
        (&Ok(Err(Error::TooManyWaiters { max: 64 })), vec![6])
    );
}

/// A wait is no operation, so the fault sweep cannot see it. This climbs the same ladder.
#[test]
fn a_wait_that_runs_out_of_gas_anywhere_holds_up_no_round() {
    let world = World::default();
    let [owner, ann] = world.users();
    let (oracle, mut stops) = (deploy(&world, owner, None), std::collections::BTreeSet::new());
    for round in 1.. {
        let starved = oracle
            .call(ann, &Action::WaitForRound { round, blocks: 50 })
            .gas(round as u64 * 200_000_000)
            .queue();
        let has_failed = world.chain().system().run_next_block().failed.contains(&starved);
        assert_eq!(wanted(&oracle, Some(ann)), if has_failed { vec![] } else { vec![round] });
        let submission = oracle.call(owner, &made_up(round)).queue();
        let ids = if has_failed { vec![submission] } else { vec![submission, starved] };
        let replies: Vec<_> =
            world.chain().settle(&ids).unwrap().into_iter().map(|outcome| outcome.reply).collect();
        assert_eq!((replies[0].as_ref().unwrap()[0], wanted(&oracle, None)), (0, vec![]));
        match replies.get(1) {
            Some(Ok(_)) => break,
            Some(Err(failure)) => assert_eq!(*failure, Failure::OutOfGas),
            None => {}
        }
        stops.insert(has_failed);
    }
    assert_eq!(stops.len(), 2);
}
