use super::*;
use crate::dns;
use gearkit_io::terms::SEEN_AFTER;
use gearkit_testing::sweep::{Case, Expect, TermsCase, sweep, sweep_terms};

#[test]
fn sweep_a_token_reward() {
    let world = World::default();
    let minter = world.user();
    let token = &ft::deploy(&world, minter);
    let arcade = &Arcade::paying(token, minter, 10_000 * VARA);
    let limits = Limits { games_per_player: 1, reward_period: u64::MAX, ..Default::default() };
    arcade.game.send(arcade.admin, &Action::ChangeLimits(limits)).unwrap();
    sweep("vara-man FinishSingleGame", &world, Expect::Done, 4, || {
        let (player, pool) = (world.user(), ft::balance(token, arcade.game.id));
        Case {
            action: arcade.game.call(player, &single(10)).untyped(),
            rival: arcade.game.call(player, &single(20)).untyped(),
            open: open(&arcade.game),
            check: Box::new(move |_| {
                let won = ft::balance(token, player);
                assert!([0, VARA, 2 * VARA].contains(&won), "{won}");
                assert_eq!(
                    (ft::balance(token, arcade.game.id), arcade.rewards(player).games_left),
                    (pool - won, u32::from(won == 0))
                );
                won == VARA
            }),
        }
    });
}

#[test]
fn sweep_withdraw_tokens() {
    let world = World::default();
    let minter = world.user();
    let token = &ft::deploy(&world, minter);
    sweep("vara-man WithdrawTokens", &world, Expect::Done, 4, || {
        let (arcade, player) = (Arcade::paying(token, minter, VARA), world.user());
        Case {
            action: arcade
                .game
                .call(
                    arcade.admin,
                    &Action::WithdrawTokens { ft_address: token.id, amount: VARA / 2 },
                )
                .untyped(),
            rival: arcade.game.call(player, &single(10)).untyped(),
            open: open(&arcade.game),
            check: Box::new(move |_| {
                let held = [arcade.admin, player, arcade.game.id]
                    .map(|account| ft::balance(token, account));
                assert!(
                    [[0, 0, VARA], [0, VARA, 0], [VARA / 2, 0, VARA / 2]].contains(&held),
                    "{held:?}"
                );
                held[0] > 0
            }),
        }
    });
}

#[test]
fn sweep_register_name() {
    let world = World::default();
    let names = &dns::deploy(&world);
    sweep("vara-man RegisterName", &world, Expect::Done, 4, || {
        let Arcade { game, admin } = Arcade::new(&world, Status::Paused);
        let [own, other] = ["a", "b"].map(|start| format!("{start}{}", game.id));
        let register = |name: &String| {
            game.call(admin, &Action::RegisterName { dns: names.id, name: name.clone() }).untyped()
        };
        Case {
            action: register(&own),
            rival: register(&other),
            open: open(&game),
            check: Box::new(move |_| {
                let known = game.state::<State>().dns_info.map(|(_, name)| name);
                let listed = names.query(&dns_io::StateQuery::NamesOf {
                    program_id: game.id,
                    after: None,
                    limit: 9,
                });
                assert_eq!(listed, dns_io::StateReply::NamesOf(known.iter().cloned().collect()));
                known == Some(own)
            }),
        }
    });
}

#[test]
fn sweep_kill() {
    let world = &World::default();
    let minter = world.user();
    let (token, names) = (&ft::deploy(world, minter), &dns::deploy(world));
    sweep("vara-man Kill", world, Expect::Done, 4, || {
        let arcade = Arcade::new(world, Status::StartedWithFungibleToken { ft_address: token.id });
        let (game, admin, [player, inheritor]) = (arcade.game.clone(), arcade.admin, world.users());
        let (id, name) = (game.id, game.id.to_string());
        game.send(admin, &Action::RegisterName { dns: names.id, name: name.clone() }).unwrap();
        arcade.fund(5 * BID);
        let (is_alive, open) = (move || world.chain().system().is_active_program(id), open(&game));
        Case {
            action: game.call(admin, &Action::Kill { inheritor }).untyped(),
            rival: arcade.with_value(player, &create(), BID).untyped(),
            open: Box::new(move |by| if is_alive() { open(by) } else { Vec::new() }),
            check: Box::new(move |has_rival| {
                let found = (gains(world, [player, inheritor], BID), dns::resolve(names, &name));
                if is_alive() {
                    assert_eq!(found, ([-i128::from(has_rival), 0], Some(id)));
                    assert_eq!(arcade.held(), (5 + u128::from(has_rival)) * BID);
                } else {
                    assert_eq!(found, ([0, 5], None));
                }
                !is_alive()
            }),
        }
    });
}

/// The creator puts a short, hard tournament in the place of the one that a player is joining.
fn sweep_entry(name: &str, action: impl Fn(ActorId) -> Action) {
    let world = &World::default();
    let arcade = &Arcade::new(world, Status::StartedUnrewarded);
    sweep_terms(name, world, || {
        let [creator, player] = world.users();
        arcade.gather(&[creator]);
        world.advance((SEEN_AFTER / BLOCK_MS) as u32);
        let other = create_with(Level::Hard, MIN_DURATION_WITH_BID_MS);
        TermsCase {
            action: arcade.with_value(player, &action(creator), BID).untyped(),
            change: vec![
                arcade.game.call(creator, &Action::CancelTournament).untyped(),
                arcade.with_value(creator, &other, BID).untyped(),
            ],
            open: open(&arcade.game),
            check: Box::new(move || {
                let joined = arcade.game.view::<Option<Tournament>>("tournament_of", player);
                let terms = joined.map(|tournament| (tournament.level, tournament.duration_ms));
                assert!([None, Some((Level::Easy, DURATION))].contains(&terms), "{terms:?}");
                assert_eq!(gains(world, [player], BID), [-i128::from(terms.is_some())]);
                arcade.game.send(creator, &Action::CancelTournament).unwrap();
                assert_eq!(arcade.held(), 0);
                terms.is_some()
            }),
        }
    });
}

#[test]
fn sweep_the_terms_of_register_on_terms() {
    sweep_entry("vara-man RegisterOnTerms", |creator| on_terms(creator, Level::Easy, DURATION));
}

#[test]
fn sweep_the_terms_of_register_for_tournament() {
    sweep_entry("vara-man RegisterForTournament", register);
}
