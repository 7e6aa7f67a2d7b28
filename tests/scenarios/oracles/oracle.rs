use super::*;
use crate::dns;
use gearkit_testing::{
    BLOCK_MS, VARA,
    sweep::{Case, Expect, sweep},
};
use oracle_io::{Action, Cause, Error, Event, InitConfig, OracleMetadata, State};
use parity_scale_codec::Encode;

settling!(OracleMetadata, Action, oracle_io);

pub fn oracle(world: &World, owner: ActorId, manager: ActorId) -> Program<'_, OracleMetadata> {
    world.deploy("oracle", world.user(), &InitConfig { owner, manager })
}

#[test]
fn a_value_comes_from_a_randomness_oracle_or_from_a_user() {
    let world = World::default();
    let [owner, manager, anyone] = world.users();
    let source = deploy(&world, owner, None);
    let oracle = oracle(&world, owner, source.id);
    assert_eq!(oracle.send(anyone, &Action::RequestValue), Err(Error::NoValue(Cause::BadReply)));
    source.send(owner, &made_up(42)).unwrap();
    assert_eq!(oracle.send(anyone, &Action::RequestValue), Ok(Event::NewValue { value: 42 }));

    assert_refused(&oracle, anyone, &Action::ChangeManager(anyone), Error::NotOwner);
    [ActorId::zero(), oracle.id].into_iter().for_each(|bad| {
        assert_refused(&oracle, owner, &Action::ChangeManager(bad), Error::InvalidAddress)
    });
    assert_eq!(oracle.send(owner, &Action::ChangeManager(manager)), Ok(Event::NewManager(manager)));
    assert_refused(&oracle, manager, &Action::ChangeManager(anyone), Error::NotOwner);
    let request = oracle.call(anyone, &Action::RequestValue).queue();
    world.advance(3);
    world
        .chain()
        .system()
        .get_mailbox(manager)
        .reply(gtest::Log::builder().source(oracle.id), 9_u128, 0)
        .unwrap();
    let reply = world.chain().settle(&[request]).unwrap().remove(0).reply;
    assert_eq!(reply, Ok(Ok::<_, Error>(Event::NewValue { value: 9 }).encode()));
    assert_eq!(
        (oracle.view("owner", ()), oracle.view("manager", ()), oracle.view("last_value", ())),
        (owner, manager, Some(9_u128))
    );

    let unanswered = Err(Error::Unfinished { operation: 3, cause: Cause::NoAnswer });
    assert_eq!(oracle.send(anyone, &Action::RequestValue), unanswered);
    assert_refused(&oracle, anyone, &Action::Resume(9), Error::NoSuchOperation);
    assert_refused(&oracle, anyone, &Action::Withdraw, Error::NothingToWithdraw);
}

#[test]
fn asking_again_gives_up_on_a_manager_that_has_long_been_silent_and_returns_the_value() {
    let world = World::default();
    let [owner, ann] = world.users();
    let oracle = oracle(&world, owner, owner);
    let before = oracle.state::<State>();
    let ask = || oracle.call(ann, &Action::RequestValue).value(10 * VARA).run();
    assert_eq!(ask().reply, Ok(Err(Error::Unfinished { operation: 0, cause: Cause::NoAnswer })));
    world.advance((settlement_io::PATIENCE / BLOCK_MS) as u32);
    assert_eq!(ask().reply, Ok(Err(Error::NoValue(Cause::NoAnswer))));
    assert_eq!((oracle.state::<State>(), world.balance(oracle.id)), (before, VARA));
}

#[test]
fn the_owner_names_it_once() {
    let world = World::default();
    let [owner, stranger] = world.users();
    let (oracle, names) = (oracle(&world, owner, owner), dns::deploy(&world));
    let register = |name: &str| Action::RegisterName { dns: names.id, name: name.into() };
    names.send(stranger, &dns::add("taken", stranger)).unwrap();
    assert_refused(&oracle, stranger, &register("oracle"), Error::NotOwner);
    assert_eq!(oracle.send(owner, &register("taken")), Err(Error::NameRefused));
    let replies =
        world.together(&["oracle", "other"].map(|name| oracle.call(owner, &register(name))));
    assert_eq!(
        replies,
        [
            Ok(Ok(Event::NameRegistered { name: "oracle".into() })),
            Ok(Err(Error::Busy { operation: 1 }))
        ]
    );
    assert_refused(&oracle, owner, &register("again"), Error::AlreadyNamed);
    assert_eq!(dns::resolve(&names, "oracle"), Some(oracle.id));
}

#[test]
fn sweep_request_value() {
    let world = World::default();
    let owner = world.user();
    let source = &deploy(&world, owner, None);
    let (oracle, mut round) = (&oracle(&world, owner, source.id), 0);
    sweep("oracle RequestValue", &world, Expect::Done, 4, || {
        round += 2;
        source.send(owner, &made_up(round)).unwrap();
        let before = oracle.state::<State>().last_value;
        Case {
            action: oracle.call(world.user(), &Action::RequestValue).untyped(),
            rival: source.call(owner, &made_up(round + 1)).untyped(),
            open: open(oracle),
            check: Box::new(move |_| {
                let after = oracle.state::<State>().last_value;
                assert!([before, Some(round), Some(round + 1)].contains(&after));
                after != before
            }),
        }
    });
}

#[test]
fn sweep_register_name() {
    let world = World::default();
    let (names, [owner, squatter]) = (&dns::deploy(&world), world.users());
    sweep("oracle RegisterName", &world, Expect::Done, 4, || {
        let oracle = oracle(&world, owner, owner);
        let name = oracle.id.to_string();
        Case {
            action: oracle
                .call(owner, &Action::RegisterName { dns: names.id, name: name.clone() })
                .untyped(),
            rival: names.call(squatter, &dns::add(&name, squatter)).untyped(),
            open: open(&oracle),
            check: Box::new(move |_| {
                let is_named = oracle.state::<State>().dns_info.is_some();
                assert_eq!(dns::resolve(names, &name) == Some(oracle.id), is_named);
                is_named
            }),
        }
    });
}
