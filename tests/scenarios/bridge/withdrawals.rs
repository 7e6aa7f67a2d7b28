//! To Ethereum.

use super::*;

#[test]
fn tokens_are_burnt_and_each_message_gets_a_nonce() {
    let world = World::default();
    let site = Site::standard(&world);
    let (sender, token) = (site.holder_of(500), site.token.id);
    for (nonce, amount) in [(0, 200), (1, 300)] {
        // This builtin asks no fee, and sends all the value back.
        let sent = site.send_back(sender, amount).value(2 * VARA).run();
        let (nonce, block) = (nonce.into(), world.chain().system().block_height());
        let event =
            Event::BridgingRequested { nonce, block, sender, receiver: HOLDER, token, amount };
        assert_eq!((sent.reply, sent.paid), (Ok(Ok(event)), 0));
    }
    assert_eq!((site.balance(sender), site.supply()), (0, 0));
    assert_eq!(site.bridge.query(&StateQuery::Credit(BUILTIN)), StateReply::Credit(0));
}

#[test]
fn a_fee_below_the_existential_deposit_comes_back_too() {
    let world = World::default();
    let site = Site::standard(&world);
    let sender = site.holder_of(500);
    for fee in [1, VARA - 1] {
        let sent = site.send_back(sender, 200).value(fee).run();
        assert!(matches!(sent.reply, Ok(Ok(Event::BridgingRequested { .. }))), "{:?}", sent.reply);
        assert_eq!(sent.paid, 0);
    }
    assert_eq!((site.balance(sender), site.supply()), (100, 100));
}

#[test]
fn a_refused_request_burns_nothing() {
    let world = World::default();
    let site = Site::standard(&world);
    let (sender, token) = (site.holder_of(500), site.token.id);
    let request = |token, amount, receiver| Action::RequestBridging { token, amount, receiver };
    for (action, error) in [
        (request(sender, 1, HOLDER), Error::UnknownToken),
        (request(token, 0, HOLDER), Error::ZeroAmount),
        (request(token, 1, H160::zero()), Error::ZeroAddress),
        (request(token, 501, HOLDER), Error::TokenRefused(Cause::NotEnoughBalance)),
    ] {
        assert_refused(&site.bridge, sender, &action, error);
    }
    assert_eq!(site.supply(), 500);

    // What another minter made has nothing behind it on Ethereum.
    site.token.send(site.admin, &ft::mint(sender, 100)).unwrap();
    let sent = site.send_back(sender, 501).value(VARA).run();
    assert_eq!((sent.reply, sent.paid), (Ok(Err(Error::NotEnoughLocked { locked: 500 })), 0));
    assert_eq!(site.balance(sender), 600);
}

#[test]
fn a_burn_and_its_fee_come_back_when_the_builtin_refuses() {
    let world = World::default();
    let builtin = Unruly::new(&world, Standard::Fungible);
    let site = Site::new(&world, builtin.0.id, None);
    let sender = site.holder_of(500);
    for (behaviour, fee) in
        [(Behaviour::Panics, VARA), (Behaviour::Loops, VARA), (Behaviour::Exits, 0)]
    {
        builtin.behave(behaviour);
        let sent = site.send_back(sender, 200).value(fee).run();
        assert_eq!((sent.reply, sent.paid), (Ok(Err(Error::BuiltinRefused)), 0));
        assert_eq!(
            (site.balance(sender), site.supply(), operations(&site.bridge)),
            (500, 500, vec![])
        );
    }
}

#[test]
fn a_burn_comes_back_when_the_builtins_address_is_another_programs() {
    let world = World::default();
    let site = Site::new(&world, replier(&world, 0, 0), None);
    let sender = site.holder_of(500);
    assert_eq!(site.send_back(sender, 200).run().reply, Ok(Err(Error::BuiltinRefused)));
    assert_eq!((site.balance(sender), site.supply()), (500, 500));
}

#[test]
fn a_request_whose_fate_is_unknown_is_neither_sent_again_nor_refunded() {
    let world = World::default();
    let builtin = Unruly::new(&world, Standard::Fungible);
    let site = Site::new(&world, builtin.0.id, None);
    let sender = site.holder_of(500);
    builtin.behave(Behaviour::Garbage);
    let sent = site.send_back(sender, 200).value(VARA).run();
    let unfinished = Err(Error::Unfinished { operation: 1, cause: Cause::BadReply });
    assert_eq!((sent.reply, sent.paid), (Ok(unfinished.clone()), VARA as i128));

    let payload = [sender.as_ref(), &HOLDER.0, &ERC20.0, &[0; 31], &[200]].concat();
    assert_eq!(builtin.0.state::<Vec<Vec<u8>>>(), [(0_u8, LOCKER, payload).encode()]);

    // If it were asked again, this refusal would undo the burn.
    builtin.behave(Behaviour::Panics);
    for blocks in [1, PATIENCE_BLOCKS, WRITE_OFF_BLOCKS, WRITE_OFF_BLOCKS] {
        world.advance(blocks);
        assert_eq!(site.bridge.send(sender, &Action::Resume(1)), unfinished);
    }
    assert_eq!((site.balance(sender), site.supply()), (300, 300));
}

#[test]
fn a_program_withdraws_the_change_that_it_could_not_take() {
    let world = World::default();
    let (site, user) = (Site::standard(&world), world.user());
    let program = world.try_deploy::<()>("fixtures/relay", user, vec![], 0).unwrap();
    site.relay(&site.mine(&[deposit(ERC20, program.id, 500)], 0)).unwrap();
    let through =
        |action: Action| program.raw::<()>(user, (site.bridge.id, action.encode()).encode());

    // There is gas for the burn and not for the builtin, so a stranger finishes it.
    let request = Action::RequestBridging { token: site.token.id, amount: 200, receiver: HOLDER };
    through(request).value(2 * VARA).gas(6_000_000_000).run();
    world.advance(22);
    assert!(matches!(
        site.bridge.send(user, &Action::Resume(1)),
        Ok(Event::BridgingRequested { .. })
    ));
    assert_eq!(site.bridge.query(&StateQuery::Credit(program.id)), StateReply::Credit(2 * VARA));

    let before = world.balance(program.id);
    through(Action::Withdraw).run();
    assert_eq!((world.balance(program.id) - before, site.supply()), (2 * VARA, 300));
}
