//! The proxy's checkpoints and roles, and how it treats its clients.

use super::*;
use eth_proxy_io::{Action, Error, Event, State, StateQuery, StateReply, *};
use gearkit_testing::{BLOCK_MS, Program};

fn checkpoint(slot: u64) -> Checkpoint {
    Checkpoint { slot, root: H256::repeat_byte(slot as u8) }
}

#[test]
fn only_the_keeper_adds_checkpoints_and_only_the_admin_mends_them() {
    let world = World::default();
    let [admin, keeper, heir] = world.users();
    let refused = world.try_deploy::<()>("eth_proxy", admin, ActorId::zero().encode(), 0);
    assert_eq!(refused.err(), Some(Failure::Panic("ZeroAddress".into())));
    let proxy: Program<EthProxyMetadata> = world.deploy("eth_proxy", admin, &Init { keeper });
    let add = |slot| Action::AddCheckpoint(checkpoint(slot));

    assert_refused(&proxy, admin, &add(5), Error::NotKeeper);
    for slot in [9, 5, 5, 0] {
        let sent = proxy.call(keeper, &add(slot)).value(VARA).run();
        assert_eq!((sent.reply, sent.paid), (Ok(Ok(Event::CheckpointAdded(checkpoint(slot)))), 0));
    }
    let other_root = Action::AddCheckpoint(Checkpoint { slot: 5, ..checkpoint(6) });
    assert_refused(&proxy, keeper, &other_root, Error::CheckpointConflict);
    for action in
        [Action::RemoveCheckpoint { slot: 5 }, Action::SetKeeper(heir), Action::SetAdmin(heir)]
    {
        assert_refused(&proxy, keeper, &action, Error::NotAdmin);
    }
    for action in [Action::SetKeeper, Action::SetAdmin] {
        assert_refused(&proxy, admin, &action(ActorId::zero()), Error::ZeroAddress);
    }
    assert_refused(
        &proxy,
        admin,
        &Action::RemoveCheckpoint { slot: 6 },
        Error::MissingCheckpoint { slot: 6 },
    );

    for (slot, found) in [(0, Some(0)), (5, Some(5)), (6, Some(9)), (10, None)] {
        let found = found.map(checkpoint);
        assert_eq!(proxy.query(&StateQuery::CheckpointFor(slot)), StateReply::CheckpointFor(found));
        assert_eq!(proxy.view::<Option<Checkpoint>>("checkpoint_for", slot), found);
    }
    assert_eq!(proxy.view::<Option<Checkpoint>>("latest_checkpoint", ()), Some(checkpoint(9)));
    let page = Action::Query(StateQuery::Checkpoints { after: Some(0), limit: 1 });
    assert_eq!(
        proxy.send(heir, &page),
        Ok(Event::Answer(StateReply::Checkpoints(vec![checkpoint(5)])))
    );

    let removed = proxy.send(admin, &Action::RemoveCheckpoint { slot: 5 });
    assert_eq!(removed, Ok(Event::CheckpointRemoved(checkpoint(5))));
    assert_eq!(proxy.send(admin, &Action::SetKeeper(heir)), Ok(Event::KeeperSet(heir)));
    assert_eq!(proxy.send(admin, &Action::SetAdmin(keeper)), Ok(Event::AdminSet(keeper)));
    assert_refused(&proxy, keeper, &add(5), Error::NotKeeper);
    assert_refused(&proxy, admin, &Action::SetAdmin(admin), Error::NotAdmin);
    let roles = Roles { admin: keeper, keeper: heir };
    assert_eq!(proxy.query(&StateQuery::Roles), StateReply::Roles(roles));
    let state = State { roles, checkpoints: [0, 9].map(checkpoint).into() };
    assert_eq!(proxy.query(&StateQuery::All), StateReply::All(state));
}

fn routed(proof: &Proof, client: ActorId, client_route: Vec<u8>) -> Action {
    Action::Redirect { slot: proof.block.slot, proofs: proof.encode(), client, client_route }
}

#[test]
fn the_client_gets_the_route_the_slot_the_index_and_the_receipt() {
    let world = World::default();
    let (site, client) = (Site::standard(&world), world.user());
    let proof = site.mine(&[], 2);
    for route in [vec![7], ("Ping_2", "A".repeat(63)).encode()] {
        // An account gets it as an event, and never replies.
        let sent = site.proxy.call(site.admin, &routed(&proof, client, route.clone())).run();
        let forwarded = [route, (1_u64, 0_u64, &proof.receipt_rlp).encode()].concat();
        let events: Vec<_> =
            sent.events.into_iter().map(|event| (event.to, event.payload)).collect();
        assert_eq!(
            (sent.reply, events),
            (Ok(Err(Error::ClientTimeout)), vec![(client, forwarded)])
        );
    }
    assert_refused(&site.proxy, site.admin, &redirect(&proof, ActorId::zero()), Error::ZeroAddress);
}

#[test]
fn a_route_cannot_carry_a_forged_receipt() {
    let world = World::default();
    let (site, thief) = (Site::standard(&world), world.user());
    let proof = site.mine(&[], 0);
    // A made-up deposit, and then a log whose data is exactly what the proxy appends.
    let appended = (proof.block.slot, proof.transaction_index, &proof.receipt_rlp).encode();
    let filler = serde_json::json!({"address": hex(HOLDER), "topics": [], "data": hex(&appended)});
    let forged =
        Segment::new(9, vec![receipt(&[deposit(ERC20, thief, 1_000), filler])], 0).proof(0);
    let forgery = submission(&forged).encode().strip_suffix(&appended[..]).unwrap().to_vec();

    let too_long = "A".repeat(64);
    let names = [("", "A"), ("A", ""), ("A", "B C"), ("A", &too_long)].map(|names| names.encode());
    for route in [forgery, vec![], vec![0, 0], ("A", "B", 0_u8).encode()].into_iter().chain(names) {
        assert_refused(
            &site.proxy,
            thief,
            &routed(&proof, site.bridge.id, route),
            Error::InvalidRoute,
        );
    }
    assert_eq!(site.supply(), 0);
}

#[test]
fn a_client_that_fails_or_says_too_much_is_reported() {
    let world = World::default();
    let (site, unruly) = (Site::standard(&world), Unruly::new(&world, Standard::Fungible));
    let proof = site.mine(&[], 0);
    for (behaviour, error) in [
        (Behaviour::Panics, Error::ClientFailed),
        (Behaviour::Silent, Error::ClientTimeout),
        (Behaviour::Late(TIMEOUT_BLOCKS + 2), Error::ClientTimeout),
    ] {
        unruly.behave(behaviour);
        assert_eq!(site.proxy.send(site.admin, &redirect(&proof, unruly.0.id)), Err(error));
        world.advance(3);
        assert_eq!(site.proxy.query(&StateQuery::Waiting), StateReply::Waiting(0));
    }

    // What a client attaches is the relayer's in any case.
    let talker = replier(&world, MAX_CLIENT_REPLY + 1, VARA);
    let sent = site.proxy.call(site.admin, &redirect(&proof, talker)).run();
    let too_large = Err(Error::ClientReplyTooLarge { max: MAX_CLIENT_REPLY });
    assert_eq!((sent.reply, -sent.paid), (Ok(too_large), VARA as i128));
}

#[test]
fn the_notes_of_starved_messages_are_dropped_after_an_hour() {
    let world = World::default();
    let site = Site::standard(&world);
    let proof = site.mine(&[], 0);
    let enough = site.redirect(&proof).run().gas;
    for _ in 0..2 {
        assert_eq!(
            site.redirect(&proof).gas(enough - 500_000_000).run_raw().reply,
            Err(Failure::OutOfGas)
        );
    }
    site.redirect(&proof).run();
    assert_eq!(site.proxy.query(&StateQuery::Waiting), StateReply::Waiting(2));
    world.advance((3_600_000 / BLOCK_MS) as u32);
    site.redirect(&proof).run();
    assert_eq!(site.proxy.query(&StateQuery::Waiting), StateReply::Waiting(0));
}

#[test]
fn the_keeper_hands_over_in_two_steps_and_one_power_always_remains() {
    let world = World::default();
    let [admin, from, to] = world.users();
    let proxy: Program<EthProxyMetadata> = world.deploy("eth_proxy", admin, &Init { keeper: from });
    let (keeper, add) = (Action::KeeperHandover, Action::AddCheckpoint(checkpoint(1)));
    let refused = |by, action, error| assert_refused(&proxy, by, &action, Error::Handover(error));
    for action in [Action::SetKeeper, Action::SetAdmin] {
        assert_refused(&proxy, admin, &action(proxy.id), Error::InvalidRecipient);
    }
    refused(admin, keeper(Handover::Offer(to)), HandoverError::NotHolder);

    // A keeper who is replaced leaves no offer behind.
    proxy.send(from, &keeper(Handover::Offer(to))).unwrap();
    assert_eq!(proxy.query(&StateQuery::KeeperOffers), StateReply::KeeperOffers(vec![(from, to)]));
    proxy.send(admin, &Action::SetKeeper(admin)).unwrap();
    refused(to, keeper(Handover::Accept), HandoverError::NoOffer);

    proxy.send(admin, &keeper(Handover::GiveUp)).unwrap();
    assert_refused(&proxy, admin, &add, Error::NotKeeper);
    refused(admin, Action::Handover(Handover::GiveUp), HandoverError::InUse);
    proxy.send(admin, &Action::SetKeeper(from)).unwrap();
    proxy.send(admin, &Action::Handover(Handover::GiveUp)).unwrap();
    refused(from, keeper(Handover::GiveUp), HandoverError::InUse);

    proxy.send(from, &keeper(Handover::Offer(to))).unwrap();
    assert_refused(&proxy, to, &add, Error::NotKeeper);
    let accepted = Event::KeeperHandover(Handed::Accepted { from, to });
    assert_eq!(proxy.send(to, &keeper(Handover::Accept)), Ok(accepted));
    assert_refused(&proxy, from, &add, Error::NotKeeper);
    assert_eq!(proxy.send(to, &add), Ok(Event::CheckpointAdded(checkpoint(1))));
}

#[test]
fn what_a_client_attached_for_a_starved_relayer_is_no_surplus_and_reaches_it() {
    let world = World::default();
    let (site, relayer) = (Site::standard(&world), world.user());
    let proof = site.mine(&[], 0);
    // A client attaches its value once, so each try has a new one.
    let relay =
        |bytes| site.proxy.call(relayer, &redirect(&proof, replier(&world, bytes, 3 * VARA)));
    let enough = relay(0).run().gas;
    let mut tries = (1..20).map(|step| relay(step).gas(enough - u64::from(step) * 100_000_000));
    assert!(tries.any(|relay| relay.run_raw().reply == Err(Failure::OutOfGas)));
    assert_eq!(world.balance(site.proxy.id), 4 * VARA);
    let take = Action::Return { asset: Asset::Native { amount: VARA }, to: site.admin };
    assert_refused(&site.proxy, site.admin, &take, Error::NotSurplus);

    world.advance((3_600_000 / BLOCK_MS) as u32);
    let before = world.balance(relayer);
    site.redirect(&proof).run();
    assert_eq!((world.balance(relayer) - before, world.balance(site.proxy.id)), (3 * VARA, VARA));
}
