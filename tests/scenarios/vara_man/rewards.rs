use super::*;

fn prize(reply: Result<Event, Error>) -> Result<u128, Error> {
    reply.map(|event| {
        if let Event::SingleGameFinished { prize, .. } = event {
            prize
        } else {
            panic!("{event:?}")
        }
    })
}

#[test]
fn each_status_pays_its_own_way_and_a_pause_not_at_all() {
    let world = World::default();
    let [minter, player] = world.users();
    let token = ft::deploy(&world, minter);
    let arcade = Arcade::paying(&token, minter, 100 * VARA);
    arcade.fund(100 * VARA);
    let hard = Action::FinishSingleGame { gold_coins: 2, silver_coins: 10, level: Level::Hard };
    let result = |prize| Event::SingleGameFinished {
        gold_coins: 2,
        silver_coins: 10,
        points: 50,
        maximum_possible_points: 640,
        maximum_number_gold_coins: 4,
        maximum_number_silver_coins: 200,
        prize,
    };
    for (status, prize, native) in [
        (Status::StartedWithFungibleToken { ft_address: token.id }, 5 * VARA, 0),
        (Status::StartedUnrewarded, 0, 0),
        (Status::StartedWithNativeToken, 5 * VARA, 5 * VARA as i128),
    ] {
        arcade.set(status);
        let sent = arcade.with_value(player, &hard, 2 * VARA).run();
        assert_eq!(sent.reply, Ok(Ok(result(prize))));
        // A message that waits pays a few units of rent.
        assert_eq!(
            (sent.paid / 1_000_000_000, ft::balance(&token, player)),
            (-native / 1_000_000_000, 5 * VARA)
        );
    }
    let too_many = Action::FinishSingleGame { gold_coins: 5, silver_coins: 0, level: Level::Easy };
    assert_refused(&arcade.game, player, &too_many, Error::ExceededLimit);
    assert_refused(&arcade.game, player, &single(65_536), Error::ExceededLimit);
    arcade.set(Status::Paused);
    assert_refused(&arcade.game, player, &hard, Error::GameIsPaused);
    assert_eq!((arcade.game.view("pool", ()), arcade.held()), (95 * VARA, 95 * VARA));
}

#[test]
fn repeating_a_game_is_limited_for_each_player_and_in_total() {
    let world = World::default();
    let (arcade, [ann, bob, cy]) =
        (Arcade::new(&world, Status::StartedWithNativeToken), world.users());
    let limits = Limits {
        games_per_player: 2,
        games_in_total: 3,
        reward_period: 100 * BLOCK_MS,
        ..Default::default()
    };
    assert_eq!(
        arcade.game.send(arcade.admin, &Action::ChangeLimits(limits)),
        Ok(Event::LimitsChanged(limits))
    );
    arcade.fund(1_000 * VARA);
    world.advance(101 - (world.next_time() / BLOCK_MS % 100) as u32);

    let (paid, refused) = (
        Ok(20 * VARA),
        Err(Error::RewardLimitReached { resets_at: arcade.rewards(ann).resets_at }),
    );
    let play = |player| prize(arcade.game.send(player, &single(200)));
    assert_eq!(
        [ann, ann, ann, bob, bob, cy].map(play),
        [paid, paid, refused, paid, refused, refused]
    );
    world.advance(100);
    assert_eq!((play(ann), arcade.held()), (paid, 920 * VARA));
}

#[test]
fn rewards_never_come_out_of_bids() {
    let world = World::default();
    let (arcade, [ann]) = (Arcade::new(&world, Status::StartedWithNativeToken), world.users());
    arcade.gather(&[ann]);
    arcade.fund(19 * VARA);
    let short = Error::PoolTooSmall { pool: 19 * VARA };
    assert_refused(&arcade.game, ann, &single(200), short);
    assert_refused(&arcade.game, arcade.admin, &Action::WithdrawPool { amount: 20 * VARA }, short);
    let sent = arcade.game.call(arcade.admin, &Action::WithdrawPool { amount: 19 * VARA }).run();
    assert_eq!(
        (sent.reply, sent.paid),
        (Ok(Ok(Event::PoolChanged { pool: 0 })), -19 * VARA as i128)
    );
    assert_eq!((arcade.rewards(ann).games_left, arcade.held()), (5, BID));
}

#[test]
fn a_reward_under_one_vara_is_saved_up() {
    let world = World::default();
    let (arcade, [ann]) = (Arcade::new(&world, Status::StartedWithNativeToken), world.users());
    arcade.fund(10 * VARA);
    let play =
        || (-arcade.game.call(ann, &single(6)).run().paid as u128, arcade.rewards(ann).saved);
    assert_eq!([play(), play()], [(0, VARA * 6 / 10), (VARA * 12 / 10, 0)]);
}

#[test]
fn a_reward_that_the_token_refuses_uses_up_no_game() {
    let world = World::default();
    let [minter, ann] = world.users();
    let token = ft::deploy(&world, minter);
    let arcade = Arcade::paying(&token, minter, VARA);
    assert_eq!(
        arcade.game.send(ann, &single(11)),
        Err(Error::TokenRefused(Cause::NotEnoughBalance))
    );
    assert_eq!((arcade.rewards(ann).games_left, operations(&arcade.game)), (5, vec![]));
    assert_refused(&arcade.game, ann, &Action::Resume(0), Error::NoSuchOperation);
}

#[test]
fn a_reward_that_a_silent_token_leaves_open_is_paid_once() {
    let world = World::default();
    let (token, [ann, bob]) = (Unruly::new(&world, Standard::Fungible), world.users());
    let Arcade { game, .. } =
        Arcade::new(&world, Status::StartedWithFungibleToken { ft_address: token.0.id });
    token.behave(Behaviour::Silent);
    assert_eq!(
        game.send(ann, &single(10)),
        Err(Error::Unfinished { operation: 0, cause: Cause::NoAnswer })
    );
    token.behave(Behaviour::Honest);
    let replies = world
        .together(&[ann, bob].map(|from| game.call(from, &Action::Resume(0)).gas(20_000_000_000)));
    assert_eq!(
        replies.into_iter().map(|reply| reply.map(prize)).collect::<Vec<_>>(),
        [Ok(Ok(VARA)), Err(too_little_to_overtake())]
    );
    assert_eq!((token.ran(), operations(&game)), (1, vec![]));
}
