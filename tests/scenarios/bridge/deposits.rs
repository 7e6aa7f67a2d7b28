//! From Ethereum, and the bridge's settings.

use super::*;
use fungible_token_io::Action as TokenAction;
use serde_json::json;

const OTHER_ERC20: H160 = H160([0xe3; 20]);

/// The amounts that were minted, and how many deposits are left.
#[track_caller]
fn minted(reply: Result<Event, Error>) -> (Vec<u128>, u32) {
    let Ok(Event::Minted { deposits, left, .. }) = reply else { panic!("{reply:?}") };
    (deposits.iter().map(|deposit| deposit.amount).collect(), left)
}

#[test]
fn a_deposit_is_minted_and_announced_once() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let segment = Segment::new(7, vec![receipt(&[deposit(ERC20, to, 500)]); 2], 3);
    site.trust(&segment);
    let (proof, token) = (segment.proof(1), site.token.id);
    let deposits = vec![Deposit { from: HOLDER, to, token, amount: 500 }];
    let event = Event::Minted { slot: 7, transaction_index: 1, deposits, left: 0 };

    let sent = site.redirect(&proof).run();
    let announced = sent.events.iter().filter(|event| event.program == site.bridge.id);
    assert_eq!(announced.map(|event| &event.payload).collect::<Vec<_>>(), [&event.encode()]);
    assert_eq!(inner(sent.reply), Ok(event));
    assert_eq!(site.relay(&proof), Err(Error::AlreadyProcessed));

    // Nor does another proof of it count, to a nearer checkpoint.
    let nearer = Segment::new(7, vec![receipt(&[deposit(ERC20, to, 500)]); 2], 0);
    site.trust(&nearer);
    assert_eq!(site.relay(&nearer.proof(1)), Err(Error::AlreadyProcessed));
    assert_eq!((site.balance(to), site.supply()), (500, 500));
    let processed = |transaction_index| {
        site.bridge.query(&StateQuery::Processed { slot: 7, transaction_index })
    };
    assert_eq!([0, 1].map(processed), [vec![], vec![0]].map(StateReply::Processed));

    // An equal deposit in another transaction does.
    assert_eq!(minted(site.relay(&segment.proof(0))), (vec![500], 0));
    assert_eq!(site.bridge.view::<u128>("locked", token), 1_000);
}

#[test]
fn one_receipt_twice_in_a_block_mints_once() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let second_of_two = |gas: u64| {
        let (before, proof) = (site.balance(to), site.mine(&[deposit(ERC20, to, 500)], 0));
        let twice = [(); 2].map(|()| site.redirect(&proof).gas(gas * 1_000_000_000));
        let [first, second] = <[_; 2]>::try_from(world.together(&twice)).unwrap();
        assert_eq!(minted(inner(first)), (vec![500], 0));
        assert_eq!((site.balance(to), site.supply()), (before + 500, before + 500));
        second
    };
    assert_eq!(inner(second_of_two(750)), Err(Error::NoSuchOperation));
    assert_eq!(second_of_two(30), Ok(Err(eth_proxy_io::Error::ClientFailed)));
}

#[test]
fn only_the_lockers_own_event_counts() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let changed = |pointer, value| {
        let mut log = deposit(ERC20, to, 1_000);
        *log.pointer_mut(pointer).unwrap() = value;
        log
    };
    let topics = deposit(ERC20, to, 1)["topics"].as_array().unwrap()[..3].into();
    let mut logs = vec![
        changed("/address", json!(hex(HOLDER))),
        changed("/topics/0", json!(hex([1; 32]))),
        changed("/topics", topics),
        changed("/data", json!(hex([0; 64]))),
    ];
    assert_eq!(site.relay(&site.mine(&logs, 0)), Err(Error::NoDeposit));
    logs.push(deposit(ERC20, to, 5));
    assert_eq!(minted(site.relay(&site.mine(&logs, 0))), (vec![5], 0));
    assert_eq!(site.supply(), 5);
}

#[test]
fn only_the_proxy_submits_and_it_does_nothing_else() {
    let world = World::default();
    let [proxy, to] = world.users();
    let site = Site::new(&world, BUILTIN, Some(proxy));
    let mut receipts = vec![receipt(&[deposit(ERC20, to, 5)]); 2];
    receipts[1]["status"] = 0.into();
    let [good, failed] = [0, 1].map(|index| Segment::new(1, receipts.clone(), 0).proof(index));
    let mut malformed = good.clone();
    malformed.receipt_rlp.push(0);

    assert_refused(&site.bridge, site.admin, &submission(&good), Error::NotProxy);
    assert_refused(&site.bridge, proxy, &submission(&failed), Error::FailedEthTransaction);
    assert_refused(&site.bridge, proxy, &submission(&malformed), Error::MalformedReceipt);
    let burn = Action::RequestBridging { token: site.token.id, amount: 1, receiver: HOLDER };
    assert_refused(&site.bridge, proxy, &burn, Error::NotForProxy);
    let sent = site.bridge.call(proxy, &submission(&good)).value(2 * VARA).run();
    assert_eq!((minted(sent.reply.unwrap()), sent.paid), ((vec![5], 0), 0));
}

#[test]
fn a_receipt_with_many_deposits_is_minted_a_few_at_a_time() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let proof = site.mine(&[1, 2, 3, 4, 5].map(|amount| deposit(ERC20, to, amount)), 0);
    assert_eq!(minted(site.relay(&proof)), (vec![1, 2, 3], 2));
    assert_eq!(minted(site.relay(&proof)), (vec![4, 5], 0));
    assert_eq!((site.relay(&proof), site.supply()), (Err(Error::AlreadyProcessed), 15));
}

#[test]
fn a_deposit_that_cannot_be_minted_holds_up_no_other_and_is_not_used_up() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let mut huge = deposit(ERC20, to, 0);
    huge["data"] = hex([1; 32]).into();
    for (log, error) in [
        (deposit(ERC20, ActorId::zero(), 9), Error::ZeroAddress),
        (huge, Error::AmountTooLarge),
        (deposit(ERC20, to, u128::MAX), Error::AmountTooLarge),
    ] {
        let proof = site.mine(&[log, deposit(ERC20, to, 1)], 0);
        assert_eq!((minted(site.relay(&proof)), site.relay(&proof)), ((vec![1], 1), Err(error)));
    }

    let proof = site.mine(&[deposit(OTHER_ERC20, to, 7)], 0);
    assert_eq!(site.relay(&proof), Err(Error::UnknownToken));
    let other = ft::deploy(&world, site.admin);
    other.send(site.admin, &TokenAction::GrantMinterRole { to: site.bridge.id }).unwrap();
    site.bridge
        .send(site.admin, &Action::AddToken { erc20: OTHER_ERC20, token: other.id })
        .unwrap();
    assert_eq!(minted(site.relay(&proof)), (vec![7], 0));
    assert_eq!((ft::balance(&other, to), site.supply()), (7, 3));
}

#[test]
fn mints_that_the_token_refuses_stay_owed_however_long() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let (admin, bridge) = (site.admin, site.bridge.id);
    let proof = site.mine(&vec![deposit(ERC20, to, 5); DEPOSITS_A_MESSAGE as usize + 1], 0);
    let unfinished = Err(Error::Unfinished { operation: 0, cause: Cause::NotAllowed });
    site.token.send(admin, &TokenAction::RevokeMinterRole { from: bridge }).unwrap();
    assert_eq!(site.relay(&proof), unfinished);
    assert_eq!(site.bridge.send(to, &Action::Resume(0)), unfinished);

    world.advance(PATIENCE_BLOCKS);
    site.token.send(admin, &TokenAction::GrantMinterRole { to: bridge }).unwrap();
    assert_eq!(minted(site.relay(&proof)), (vec![5], DEPOSITS_A_MESSAGE));
    assert_eq!(minted(site.relay(&proof)), (vec![5; DEPOSITS_A_MESSAGE as usize], 1));
    assert_eq!((site.relay(&proof), site.supply()), (Err(Error::AlreadyProcessed), 20));
    assert_refused(&site.bridge, to, &Action::Resume(0), Error::NoSuchOperation);
}

#[test]
fn the_admin_pairs_each_token_once_and_hands_over() {
    let world = World::default();
    let (Site { bridge, admin, token, .. }, heir) = (Site::standard(&world), world.user());
    let config = bridge.state::<State>().config;
    for config in [
        Config { proxy: ActorId::zero(), ..config },
        Config { locker: H160::zero(), ..config },
        Config { builtin: ActorId::zero(), ..config },
    ] {
        let refused = world.try_deploy::<()>("token_bridge", admin, config.encode(), 0);
        assert_eq!(refused.err(), Some(Failure::Panic("ZeroAddress".into())));
    }
    let add = |erc20, token| Action::AddToken { erc20, token };
    for (from, action, error) in [
        (heir, add(OTHER_ERC20, heir), Error::NotAdmin),
        (heir, Action::SetAdmin(heir), Error::NotAdmin),
        (heir, Action::Withdraw, Error::NothingToWithdraw),
        (admin, Action::SetAdmin(ActorId::zero()), Error::ZeroAddress),
        (admin, add(H160::zero(), heir), Error::ZeroAddress),
        (admin, add(OTHER_ERC20, ActorId::zero()), Error::ZeroAddress),
        (admin, add(ERC20, heir), Error::AlreadyPaired),
        (admin, add(OTHER_ERC20, token.id), Error::AlreadyPaired),
    ] {
        assert_refused(&bridge, from, &action, error);
    }
    let found =
        [ERC20, OTHER_ERC20].map(|erc20| bridge.view::<Option<ActorId>>("token_for", erc20));
    assert_eq!(found, [Some(token.id), None]);

    assert_eq!(bridge.send(admin, &Action::SetAdmin(heir)), Ok(Event::AdminSet(heir)));
    assert_refused(&bridge, admin, &add(OTHER_ERC20, heir), Error::NotAdmin);
    for number in 1..MAX_TOKENS {
        let (erc20, token) = (H160::from_low_u64_be(number.into()), u64::from(number).into());
        assert_eq!(bridge.send(heir, &add(erc20, token)), Ok(Event::TokenAdded { erc20, token }));
    }
    assert_refused(
        &bridge,
        heir,
        &add(OTHER_ERC20, heir),
        Error::TooManyTokens { max: MAX_TOKENS },
    );
    let all = Event::Answer(StateReply::All(bridge.state()));
    assert_eq!(bridge.send(admin, &Action::Query(StateQuery::All)), Ok(all));
}

#[test]
fn a_token_that_keeps_refusing_hides_no_later_mint_of_the_receipt() {
    let world = World::default();
    let (site, unruly, other) =
        (Site::standard(&world), Unruly::new(&world, Standard::Fungible), H160([3; 20]));
    unruly.behave(Behaviour::Panics);
    site.bridge.send(site.admin, &Action::AddToken { erc20: other, token: unruly.0.id }).unwrap();
    // The proxy as the recipient must not keep the mint from the outside either.
    let to = site.proxy.id;
    let proof =
        site.mine(&[vec![deposit(other, to, 1); 3], vec![deposit(ERC20, to, 5)]].concat(), 0);
    let role = |action| site.token.send(site.admin, &action).unwrap();
    let unfinished = |operation, cause| Err(Error::Unfinished { operation, cause });

    role(fungible_token_io::Action::RevokeMinterRole { from: site.bridge.id });
    assert_eq!(
        [site.relay(&proof), site.relay(&proof)],
        [unfinished(0, Cause::Panicked), unfinished(1, Cause::NotAllowed)]
    );
    role(fungible_token_io::Action::GrantMinterRole { to: site.bridge.id });
    assert_eq!(site.relay(&proof), unfinished(0, Cause::Panicked));
    let events = site.redirect(&proof).run().events;
    assert!(events.iter().any(|event| event.program == site.bridge.id && event.to.is_zero()));
    assert_eq!((site.balance(to), site.supply()), (5, 5));
}
