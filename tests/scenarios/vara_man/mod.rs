mod admin;
mod faults;
mod on_a_node;
mod powers;
mod properties;
mod rewards;
mod terms;
mod tournaments;

use crate::{
    fungible_token::{self as ft, Token},
    settlement::*,
};
use gearkit_testing::{BLOCK_MS, Program, Request, VARA, World};
use vara_man_io::{VaraManAction as Action, VaraManError as Error, VaraManEvent as Event, *};

settling!(VaraManMetadata, Action, vara_man_io);

const BID: u128 = 1_000 * VARA;
/// How long a tournament lasts. It takes a result every 10 blocks.
const BLOCKS: u32 = 40;
const DURATION: u32 = BLOCKS * BLOCK_MS as u32;

/// On `Easy` a gold coin is worth half a VARA, and a silver one a tenth.
pub const CONFIG: Config = Config {
    one_point_in_value: VARA / 10,
    points_per_gold_coin_easy: 5,
    points_per_silver_coin_easy: 1,
    points_per_gold_coin_medium: 8,
    points_per_silver_coin_medium: 2,
    points_per_gold_coin_hard: 10,
    points_per_silver_coin_hard: 3,
    gas_for_finish_tournament: MIN_FINISH_GAS,
    time_for_single_round: 10 * BLOCK_MS as u32,
};

pub struct Arcade<'w> {
    pub game: Program<'w, VaraManMetadata>,
    pub admin: ActorId,
}

fn create() -> Action {
    create_with(Level::Easy, DURATION)
}

fn create_with(level: Level, duration_ms: u32) -> Action {
    let (tournament_name, name) = ("Cup".into(), "Ann".into());
    Action::CreateNewTournament { tournament_name, name, level, duration_ms }
}

fn on_terms(admin_id: ActorId, level: Level, duration_ms: u32) -> Action {
    Action::RegisterOnTerms { admin_id, name: "Bob".into(), level, duration_ms }
}

fn register(admin_id: ActorId) -> Action {
    Action::RegisterForTournament { admin_id, name: "Bob".into() }
}

fn record(time: u128, silver_coins: u128) -> Action {
    Action::RecordTournamentResult { time, gold_coins: 0, silver_coins }
}

fn single(silver_coins: u128) -> Action {
    Action::FinishSingleGame { gold_coins: 0, silver_coins, level: Level::Easy }
}

impl<'w> Arcade<'w> {
    pub fn new(world: &'w World, status: Status) -> Self {
        let admin = world.user();
        let arcade =
            Self { game: world.deploy("vara_man", admin, &VaraManInit { config: CONFIG }), admin };
        arcade.set(status);
        arcade
    }

    /// In token mode, with `pool` of the token.
    fn paying(token: &Token<'w>, minter: ActorId, pool: u128) -> Self {
        let arcade =
            Self::new(token.world, Status::StartedWithFungibleToken { ft_address: token.id });
        token.send(minter, &ft::mint(arcade.game.id, pool)).unwrap();
        arcade
    }

    fn set(&self, status: Status) {
        assert_eq!(
            self.game.send(self.admin, &Action::ChangeStatus(status)),
            Ok(Event::StatusChanged(status))
        );
    }

    fn with_value(
        &self,
        from: ActorId,
        action: &Action,
        value: u128,
    ) -> Request<'w, Result<Event, Error>> {
        self.game.call(from, action).value(value)
    }

    pub fn fund(&self, pool: u128) {
        self.with_value(self.admin, &Action::FundPool, pool).run().reply.unwrap().unwrap();
    }

    /// A tournament that the first of `players` has created.
    fn gather(&self, players: &[ActorId]) {
        for player in players {
            let action = if *player == players[0] { create() } else { register(players[0]) };
            self.with_value(*player, &action, BID).run().reply.unwrap().unwrap();
        }
    }

    /// Starts it, and gives the action that finishes it.
    fn start(&self, admin_id: ActorId) -> Action {
        let time_start = self.game.world.next_time();
        assert_eq!(self.game.send(admin_id, &Action::StartTournament), Ok(Event::GameStarted));
        Action::FinishTournament { admin_id, time_start }
    }

    fn held(&self) -> u128 {
        self.game.world.balance(self.game.id) - VARA
    }

    fn rewards(&self, player: ActorId) -> Rewards {
        match self.game.query(&StateQuery::Rewards(player)) {
            StateReply::Rewards(rewards) => rewards,
            other => panic!("{other:?}"),
        }
    }
}
