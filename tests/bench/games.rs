//! Syndote, Vara-Man and Battle.

use crate::measure::{Row, Run, gas_of, new_world};
use gearkit_testing::{Program, VARA};

/// Games between four sample players. Each figure includes the players' gas.
pub fn syndote(games: u64) -> Vec<Row> {
    use syndote_io::*;
    let world = new_world();
    let admin = world.user();
    let master: Program<SyndoteMetadata> = world.deploy("syndote", admin, &());
    let players = [(); 4]
        .map(|()| world.try_deploy::<()>("syndote_player", admin, vec![], 0).expect("a player").id);
    let (mut turns, mut totals) = (Run::default(), Run::default());
    for seed in 0..games {
        let seats = players.map(|player| GameAction::Register { player });
        let reservations =
            vec![GameAction::ReserveGas; 3 - master.state::<State>().reservations as usize];
        for action in [
            &[GameAction::StartRegistration],
            &seats[..],
            &reservations,
            &[GameAction::SetSeed(Some(seed)), GameAction::Play],
        ]
        .concat()
        {
            gas_of(master.call(admin, &action));
        }
        let gas = world.advance(10).gas;
        let state: State = master.state();
        assert_eq!(state.game_status, GameStatus::Finished);
        turns.push(gas / state.current_step);
        totals.push(gas);
    }
    vec![
        Row::new("Syndote, a turn", games as usize, "games", &turns),
        Row::new("Syndote, a game", games as usize, "games", &totals),
    ]
}

pub fn vara_man(players: usize) -> Vec<Row> {
    use vara_man_io::*;
    let world = new_world();
    let (admin, key) = (world.user(), world.user());
    let config = Config {
        one_point_in_value: VARA,
        points_per_gold_coin_easy: 1,
        points_per_silver_coin_easy: 1,
        points_per_gold_coin_medium: 1,
        points_per_silver_coin_medium: 1,
        points_per_gold_coin_hard: 1,
        points_per_silver_coin_hard: 1,
        gas_for_finish_tournament: MIN_FINISH_GAS,
        time_for_single_round: 30_000,
    };
    let game: Program<VaraManMetadata> = world.deploy("vara_man", admin, &VaraManInit { config });
    gas_of(game.call(admin, &VaraManAction::ChangeStatus(Status::StartedWithNativeToken)));
    gas_of(game.call(admin, &VaraManAction::FundPool).value(1_000 * VARA));
    let (mut sessions, mut games) = (Run::default(), Run::default());
    for number in 0..players {
        let account = gearkit_chain::Account::from_secret(&format!("//{number}")).expect("a key");
        let terms = SessionTerms {
            key,
            duration: 60_000,
            allowed_actions: vec![ActionsForSession::FinishSingleGame],
        };
        let mut signed = SignedTerms {
            owner: account.address(),
            nonce: 0,
            deadline: u64::MAX,
            terms,
            signature: vec![],
        };
        signed.signature = account.sign(&signed.message(game.id)).into();
        sessions.push(gas_of(game.call(key, &VaraManAction::CreateSignedSession(signed))));
        let action =
            PlayerAction::FinishSingleGame { gold_coins: 1, silver_coins: 1, level: Level::Easy };
        games.push(gas_of(
            game.call(key, &VaraManAction::ForAccount { account: account.address(), action }),
        ));
    }
    vec![
        Row::new("Vara-Man `CreateSignedSession`", players, "players", &sessions),
        Row::new("Vara-Man, a rewarded game by a key", players, "players", &games),
    ]
}

/// One tournament in which nobody moves. Dodges would decide how many rounds it takes, and the
/// figure would be luck, so the fighters have none.
pub fn battle(players: u8) -> Vec<Row> {
    use battle_io::*;
    let world = new_world();
    let config = Config {
        health: 100,
        max_participants: players,
        attack_range: (10, 20),
        defence_range: (0, 10),
        dodge_range: (0, 10),
        available_points: 15,
        time_for_move_in_blocks: 5,
        block_duration_ms: 3_000,
        gas_for_create_warrior: 0,
        gas_to_cancel_the_battle: 10_000_000_000,
        time_to_cancel_the_battle: 10_000,
        reservation_amount: 300_000_000_000,
        reservation_time: 28_800,
    };
    let (game_id, mut joins, mut total) = (world.user(), Run::default(), Run::default());
    let game: Program<BattleMetadata> = world.deploy("battle", game_id, &config);
    let (body_color, back_color) = ("#008000".into(), "#0000ff".into());
    let looks = Appearance {
        head_index: 0,
        hat_index: 0,
        body_index: 0,
        accessory_index: 0,
        body_color,
        back_color,
    };
    let (name, warrior_id, attack, defence, dodge) = (|| "Ann".into(), None, 20, 5, 0);
    let appearance = || Some(looks.clone());
    gas_of(game.call(
        game_id,
        &Action::CreateNewBattle {
            battle_name: name(),
            user_name: name(),
            warrior_id,
            appearance: appearance(),
            attack,
            defence,
            dodge,
        },
    ));
    for _ in 1..players {
        let register = Action::Register {
            game_id,
            warrior_id,
            appearance: appearance(),
            user_name: name(),
            attack,
            defence,
            dodge,
        };
        joins.push(gas_of(game.call(world.user(), &register)));
    }
    gas_of(game.call(game_id, &Action::StartBattle));
    total.push(world.advance(2_000).gas);
    assert!(!game.view::<Vec<ActorId>>("winners", game_id).is_empty());
    vec![
        Row::new("Battle `Register`", players.into(), "players", &joins),
        Row::new("Battle, an idle tournament without dodges", players.into(), "players", &total),
    ]
}
