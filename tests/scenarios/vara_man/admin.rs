use super::*;
use crate::dns;
use parity_scale_codec::Encode;

#[test]
fn only_admins_change_settings_and_only_to_usable_ones() {
    let world = World::default();
    let (Arcade { game, admin }, [ann], zero) =
        (Arcade::new(&world, Status::Paused), world.users(), ActorId::zero());
    for action in [
        Action::ChangeStatus(Status::Paused),
        Action::ChangeConfig(CONFIG),
        Action::AddAdmin(ann),
        Action::ChangeLimits(Limits::default()),
        Action::WithdrawPool { amount: 0 },
        Action::WithdrawTokens { ft_address: ann, amount: 0 },
        Action::CloseTournament { admin_id: ann },
        Action::RegisterName { dns: ann, name: "game".into() },
        Action::Kill { inheritor: ann },
    ] {
        assert_refused(&game, ann, &action, Error::NotAdmin);
    }
    for action in [
        Action::AddAdmin(zero),
        Action::Kill { inheritor: zero },
        Action::ChangeStatus(Status::StartedWithFungibleToken { ft_address: zero }),
    ] {
        assert_refused(&game, admin, &action, Error::ZeroAddress);
    }
    for (config, fault) in [
        (
            Config { gas_for_finish_tournament: MIN_FINISH_GAS - 1, ..CONFIG },
            ConfigFault::FinishGas,
        ),
        (Config { time_for_single_round: 0, ..CONFIG }, ConfigFault::ZeroTime),
        (Config { points_per_silver_coin_hard: 1 << 100, ..CONFIG }, ConfigFault::Overflow),
    ] {
        let error = Error::InvalidConfig(fault);
        assert_refused(&game, admin, &Action::ChangeConfig(config), error);
        let failure = world.try_deploy::<()>("vara_man", ann, config.encode(), 0).err().unwrap();
        assert_eq!(failure.to_string(), format!("panic: {error:?}"));
    }
    let endless = Action::ChangeLimits(Limits { reward_period: 0, ..Default::default() });
    assert_refused(&game, admin, &endless, Error::InvalidConfig(ConfigFault::ZeroTime));

    assert_eq!(game.send(admin, &Action::AddAdmin(ann)), Ok(Event::AdminAdded(ann)));
    let config = Config { one_point_in_value: 7, ..CONFIG };
    assert_eq!(game.send(ann, &Action::ChangeConfig(config)), Ok(Event::ConfigChanged(config)));
    assert_eq!(
        game.send(ann, &Action::Query(StateQuery::Config)),
        Ok(Event::Answer(StateReply::Config(config)))
    );
    (2..100).for_each(|number| drop(game.send(ann, &Action::AddAdmin(number.into())).unwrap()));
    assert_refused(&game, ann, &Action::AddAdmin(world.user()), Error::TooManyAdmins { max: 100 });
}

#[test]
fn kill_waits_for_bids_and_tokens_and_then_frees_the_name() {
    let world = World::default();
    let [minter, ann, bob, inheritor] = world.users();
    let (token, names) = (ft::deploy(&world, minter), dns::deploy(&world));
    let arcade = Arcade::paying(&token, minter, 70);
    let (game, admin, kill) = (&arcade.game, arcade.admin, Action::Kill { inheritor });

    // The squatter would keep its hold on the name.
    names.send(ann, &dns::add("taken", game.id)).unwrap();
    names.send(ann, &dns_io::Action::AddAdmin { name: "taken".into(), admin: game.id }).unwrap();
    let register =
        |dns, name: &str| game.send(admin, &Action::RegisterName { dns, name: name.into() });
    for (dns, name) in [(names.id, "taken"), (names.id, "No Good"), (token.id, "vara-man")] {
        assert_eq!(register(dns, name), Err(Error::NameRefused));
    }
    assert_eq!(
        register(names.id, "vara-man"),
        Ok(Event::NameRegistered { name: "vara-man".into() })
    );
    assert_eq!(
        (register(names.id, "again"), dns::resolve(&names, "vara-man")),
        (Err(Error::AlreadyNamed), Some(game.id))
    );

    arcade.fund(5 * BID);
    arcade.gather(&[ann, bob]);
    assert_refused(game, admin, &kill, Error::OpenBids);
    let close = game.call(admin, &Action::CloseTournament { admin_id: ann });
    let replies = world.together(&[close, game.call(admin, &kill)]);
    assert_eq!(
        replies,
        [Ok(Ok(Event::TournamentCanceled { admin_id: ann })), Ok(Err(Error::OpenBids))]
    );
    arcade.set(Status::StartedUnrewarded);
    assert_eq!(game.send(admin, &kill), Err(Error::TokensLeft { amount: 70 }));
    let withdraw = Action::WithdrawTokens { ft_address: token.id, amount: 70 };
    assert_eq!(
        (game.send(admin, &withdraw), ft::balance(&token, admin)),
        (Ok(Event::TokensWithdrawn { amount: 70 }), 70)
    );

    // A bid that arrives while the token is asked is safe too.
    let replies =
        world.together(&[game.call(admin, &kill), arcade.with_value(ann, &create(), BID)]);
    assert_eq!(replies[0], Ok(Err(Error::OpenBids)));
    game.send(ann, &Action::CancelTournament).unwrap();

    assert_eq!(game.send(admin, &kill), Ok(Event::Killed { inheritor }));
    assert!(!world.chain().system().is_active_program(game.id));
    assert_eq!(
        (gains(&world, [ann, bob, inheritor], BID), dns::resolve(&names, "vara-man")),
        ([0, 0, 5], None)
    );
}

#[test]
fn a_program_that_is_being_killed_takes_no_more_value() {
    let world = World::default();
    let [minter, inheritor] = world.users();
    let token = ft::deploy(&world, minter);
    let arcade = Arcade::new(&world, Status::StartedWithFungibleToken { ft_address: token.id });
    let (game, admin) = (&arcade.game, arcade.admin);
    // The least gas under which the token's answer is handled leaves none for the exit.
    for gas in (10..).map(|step| step * 200_000_000) {
        game.call(admin, &Action::Kill { inheritor }).gas(gas).run().reply.unwrap_err();
        match operations(game).first().map(|open| (open.id, open.stage)) {
            Some((_, settlement_io::Stage::Committed)) => break,
            Some((id, _)) => {
                arcade.gather(&[minter]);
                assert_eq!(game.send(admin, &Action::Resume(id)), Err(Error::OpenBids));
                game.send(minter, &Action::CancelTournament).unwrap();
            }
            None => {}
        }
    }
    for action in [Action::FundPool, Action::ChangeStatus(Status::StartedUnrewarded)] {
        assert_refused(game, admin, &action, Error::Closing);
    }
    assert_refused(game, minter, &create(), Error::GameIsPaused);
    assert_eq!(
        game.send(minter, &Action::Resume(operations(game)[0].id)),
        Ok(Event::Killed { inheritor })
    );
    assert!(!world.chain().system().is_active_program(game.id));
}
