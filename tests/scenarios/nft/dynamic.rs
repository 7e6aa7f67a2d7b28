use super::*;
use dynamic_nft_io::{
    self as dynamic, DynamicAction, DynamicError, DynamicEvent, DynamicNftMetadata, DynamicQuery,
    DynamicReply, MAX_PERIOD, MAX_UPDATES, MediaList,
};
use gearkit_io::Extended::{Base, Own};

type Dynamic<'w> = Program<'w, DynamicNftMetadata>;

fn mint_with(
    to: ActorId,
    tx_id: Option<TxId>,
    current_media_index: u64,
    media: &[&str],
) -> dynamic::Action {
    let media = media.iter().map(|text| text.to_string()).collect();
    let token_metadata =
        dynamic::TokenMetadata { current_media_index, media, ..Default::default() };
    Own(DynamicAction::MintDynamic { tx_id, to, token_metadata })
}

/// Alice is the admin, and bob owns token 0, which shows the first of three media.
fn deploy(world: &World) -> (Dynamic<'_>, [ActorId; 3]) {
    let users = world.users();
    let nft: Dynamic = world.deploy("dynamic_nft", users[0], &init(None));
    nft.send(users[0], &mint_with(users[1], None, 0, &["dawn", "noon", "dusk"]));
    (nft, users)
}

fn start(updates_count: u32, update_period_in_blocks: u32) -> dynamic::Action {
    Own(DynamicAction::StartMetadataUpdate { updates_count, update_period_in_blocks, token_id: 0 })
}

const STOP: dynamic::Action = Own(DynamicAction::StopMetadataUpdate { token_id: 0 });

/// By query and by metawasm function, which must agree.
fn shown(nft: &Dynamic) -> String {
    let Base(StateReply::TokenMetadata(Some(metadata))) =
        nft.query(&Base(StateQuery::TokenMetadata { token_id: 0 }))
    else {
        panic!("the token has no metadata");
    };
    assert_eq!(nft.view::<Option<String>>("current_media", 0_u128).as_ref(), Some(&metadata.media));
    metadata.media
}

fn steps_in(world: &World, blocks: u32) -> usize {
    world.advance(blocks).events.len()
}

#[test]
fn the_admin_updates_the_data_once_for_each_id() {
    let world = World::default();
    let (nft, [alice, bob, _]) = deploy(&world);
    let update = |transaction_id, data: &[u8]| {
        Own(DynamicAction::UpdateDynamicData { transaction_id, data: data.into() })
    };
    assert_refused(&nft, bob, &update(0, b"abc"), Error::NotAdmin);
    assert_refused(
        &nft,
        alice,
        &update(0, &[0; 128 * 1024 + 1]),
        DynamicError::DataTooLong { max: 128 * 1024 },
    );

    // The published blake2b-256 of "abc".
    let data_hash =
        "bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319".parse().unwrap();
    let sent = nft.call(alice, &update(0, b"abc")).run();
    assert_eq!(
        (sent.announced(), sent.reply),
        (vec![DynamicEvent::Updated { data_hash }], Ok(Own(DynamicEvent::Updated { data_hash })))
    );
    nft.send(alice, &update(1, b"later"));
    assert_eq!(nft.send(alice, &update(0, b"abc")), Base(Event::TxAlreadyExists { minted: None }));
    assert_eq!(
        nft.query(&Own(DynamicQuery::DynamicData)),
        Own(DynamicReply::DynamicData(b"later".into()))
    );
    assert_eq!(nft.view::<Vec<u8>>("dynamic_data", ()), b"later");
}

#[test]
fn a_dynamic_mint_needs_a_minter_and_a_usable_list() {
    let world = World::default();
    let (nft, [alice, bob, _]) = deploy(&world);
    assert_refused(&nft, bob, &mint_with(bob, None, 0, &["a"]), Error::NotMinter);
    assert_refused(&nft, alice, &mint_with(bob, None, 0, &[]), DynamicError::EmptyMediaList);
    assert_refused(&nft, alice, &mint_with(bob, None, 1, &["a"]), DynamicError::InvalidMediaIndex);
    assert_refused(
        &nft,
        alice,
        &mint_with(bob, None, 0, &[""; 40_000]),
        Error::MetadataTooLong { max: 32 * 1024 },
    );
    let once = mint_with(bob, Some(0), 1, &["a", "b"]);
    assert_eq!(nft.send(alice, &once), Base(Event::TokenMinted { to: bob, token_id: 1 }));
    assert_eq!(nft.send(alice, &once), Base(Event::TxAlreadyExists { minted: Some(1) }));

    let list = Some(MediaList {
        media: vec!["a".into(), "b".into()],
        current_media_index: 1,
        updates_left: 0,
    });
    assert_eq!(nft.view::<Option<MediaList>>("media_list", 1_u128), list);
    let query = Own(DynamicAction::Query(Own(DynamicQuery::MediaList { token_id: 1 })));
    assert_eq!(
        nft.send(bob, &query),
        Own(DynamicEvent::Answer(Own(DynamicReply::MediaList(list))))
    );
}

#[test]
fn a_schedule_steps_at_once_then_by_delayed_messages_alone_and_wraps() {
    let world = World::default();
    let (nft, [_, bob, _]) = deploy(&world);
    let started = DynamicEvent::MetadataStartedUpdaing {
        updates_count: 4,
        update_period_in_blocks: 5,
        token_id: 0,
    };
    assert_eq!((nft.send(bob, &start(4, 5)), shown(&nft)), (Own(started), "noon".into()));
    for (current_media_index, media) in [(2, "dusk"), (0, "dawn"), (1, "noon")] {
        assert_eq!(steps_in(&world, 4), 0);
        let event = DynamicEvent::decode(&mut &world.advance(1).events[0].payload[..]);
        assert_eq!(event, Ok(DynamicEvent::MetadataUpdated { token_id: 0, current_media_index }));
        assert_eq!(shown(&nft), media);
    }
    assert_eq!(steps_in(&world, 20), 0);
    nft.send(bob, &start(1, 5));
    assert_eq!((steps_in(&world, 20), shown(&nft)), (0, "dusk".into()));
}

#[test]
fn the_least_gas_that_starts_a_schedule_also_finishes_it() {
    for (count, period) in [(2, 1), (MAX_UPDATES, 1), (3, 5_000)] {
        let world = World::default();
        let (nft, [_, bob, _]) = deploy(&world);
        let attempt = |gas| nft.call(bob, &start(count, period)).gas(gas).run();
        let refusal = attempt(2_000_000_000).panic().to_owned();
        let required = refusal.strip_prefix("NotEnoughGas { required: ").unwrap();
        let required: u64 = required.trim_end_matches(" }").parse().unwrap();
        let mut limits = (required - 2_000_000_000..=required).step_by(10_000_000);
        let least = limits.find(|gas| attempt(*gas).reply.is_ok()).expect("`required` is enough");
        assert!(least > required - 2_000_000_000, "the search began too high");
        assert_eq!(steps_in(&world, count * period), count as usize - 1);
    }
}

#[test]
fn a_schedule_that_cannot_run_is_refused() {
    let world = World::default();
    let (nft, [alice, bob, _]) = deploy(&world);
    assert_refused(&nft, alice, &start(2, 5), Error::NotOwner);
    for count in [0, MAX_UPDATES + 1] {
        assert_refused(&nft, bob, &start(count, 5), DynamicError::InvalidCount { max: 366 });
    }
    for period in [0, MAX_PERIOD + 1] {
        assert_refused(
            &nft,
            bob,
            &start(2, period),
            DynamicError::InvalidPeriod { max: MAX_PERIOD },
        );
    }
    assert_refused(
        &nft,
        bob,
        &start(366, MAX_PERIOD),
        DynamicError::InvalidPeriod { max: 2_493_149 },
    );
    assert_refused(&nft, bob, &STOP, DynamicError::NotUpdating);
    nft.send(alice, &Base(mint(bob)));
    let plain = DynamicAction::StartMetadataUpdate {
        updates_count: 2,
        update_period_in_blocks: 5,
        token_id: 1,
    };
    assert_refused(&nft, bob, &plain, DynamicError::NoMediaList);

    nft.send(bob, &start(2, 50));
    assert_refused(&nft, bob, &start(2, 50), DynamicError::AlreadyUpdating);
    assert_refused(&nft, alice, &STOP, Error::NotOwner);
    let forged = DynamicAction::UpdateMetadata {
        token_id: 0,
        owner: bob,
        update_period: 50,
        updates_count: 1,
    };
    assert_refused(&nft, bob, &forged, DynamicError::NotProgram);
}

#[test]
fn a_stopped_schedules_timer_does_not_join_the_next_schedule() {
    let world = World::default();
    let (nft, [_, bob, _]) = deploy(&world);
    // In one block, so that both timers are due together and carry the same payload.
    let ids = [start(3, 5), STOP, start(3, 5)].map(|action| nft.call(bob, &action).queue());
    assert!(world.chain().settle(&ids).unwrap().iter().all(|outcome| outcome.reply.is_ok()));
    assert_eq!([steps_in(&world, 5), steps_in(&world, 5), steps_in(&world, 20)], [1, 1, 0]);
}

#[test]
fn a_transfer_or_a_burn_ends_the_schedule_and_its_timer_does_not_panic() {
    for ending in [Action::Burn { token_id: 0 }, transfer(7.into(), 0)] {
        let world = World::default();
        let (nft, [_, bob, _]) = deploy(&world);
        nft.send(bob, &start(5, 3));
        let ended = nft.call(bob, &Base(ending.clone())).run();
        assert_eq!(
            ended.announced::<DynamicEvent>(),
            [DynamicEvent::MetadataStoppedUpdating { token_id: 0 }]
        );
        world.advance(1);
        let timers_block = world.chain().system().run_next_block();
        assert!(
            !timers_block.succeed.is_empty()
                && timers_block.failed.is_empty()
                && timers_block.log.is_empty()
        );
        let lists = nft.state::<dynamic::State>().media_lists;
        assert_eq!(lists.len(), usize::from(matches!(ending, Action::Transfer { .. })));
        assert_eq!(steps_in(&world, 20), 0);
    }
}
