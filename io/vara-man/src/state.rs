use crate::*;
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Level {
    Easy,
    Medium,
    Hard,
}

/// Whether the game is open, and how it rewards single games.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Status {
    Paused,
    StartedUnrewarded,
    /// From the program's own balance in this `fungible-token`.
    StartedWithFungibleToken {
        ft_address: ActorId,
    },
    /// From the pool.
    StartedWithNativeToken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Config {
    /// A point's reward, in the smallest unit of the native value or of the token.
    pub one_point_in_value: u128,
    pub points_per_gold_coin_easy: u128,
    pub points_per_silver_coin_easy: u128,
    pub points_per_gold_coin_medium: u128,
    pub points_per_silver_coin_medium: u128,
    pub points_per_gold_coin_hard: u128,
    pub points_per_silver_coin_hard: u128,
    /// What `StartTournament` gives the delayed message. What it does not use goes back.
    pub gas_for_finish_tournament: u64,
    /// A tournament takes one result from a player in each period of this many milliseconds.
    pub time_for_single_round: u32,
}

impl Config {
    /// What a gold and a silver coin score.
    pub fn coin_points(&self, level: Level) -> (u128, u128) {
        match level {
            Level::Easy => (self.points_per_gold_coin_easy, self.points_per_silver_coin_easy),
            Level::Medium => (self.points_per_gold_coin_medium, self.points_per_silver_coin_medium),
            Level::Hard => (self.points_per_gold_coin_hard, self.points_per_silver_coin_hard),
        }
    }

    /// What these coins score, unless that is too large to count.
    pub fn points(&self, level: Level, gold_coins: u16, silver_coins: u16) -> Option<u128> {
        let (gold, silver) = self.coin_points(level);
        gold.checked_mul(gold_coins.into())?.checked_add(silver.checked_mul(silver_coins.into())?)
    }
}

/// What bounds a false score.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Limits {
    pub max_number_gold_coins: u16,
    pub max_number_silver_coins: u16,
    /// In milliseconds. Periods begin at its multiples.
    pub reward_period: u64,
    /// How many of one player's single games are rewarded in a period.
    pub games_per_player: u32,
    /// The same for all players together, because accounts cost nothing.
    pub games_in_total: u32,
}

impl Limits {
    /// Checks a result against the size of a maze.
    pub fn coins(&self, gold: u128, silver: u128) -> Result<(u16, u16), VaraManError> {
        let fits = gold <= self.max_number_gold_coins.into()
            && silver <= self.max_number_silver_coins.into();
        fits.then_some((gold as u16, silver as u16)).ok_or(VaraManError::ExceededLimit)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_number_gold_coins: 4,
            max_number_silver_coins: 200,
            reward_period: 24 * 60 * 60 * 1_000,
            games_per_player: 5,
            games_in_total: 500,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Stage {
    Registration,
    /// At this time.
    Started(u64),
    /// With these winners.
    Finished(Vec<ActorId>),
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Player {
    pub name: String,
    pub time: u128,
    pub points: u128,
    /// How many results it has recorded.
    pub rounds: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Tournament {
    pub tournament_name: String,
    /// Its creator.
    pub admin: ActorId,
    pub level: Level,
    /// In the order in which they joined.
    pub participants: Vec<(ActorId, Player)>,
    pub bid: u128,
    pub stage: Stage,
    pub duration_ms: u32,
    /// The config's `time_for_single_round` when it was created.
    pub round_ms: u32,
    /// What a gold and a silver coin scored then, so that an admin cannot change who wins.
    pub coin_points: (u128, u128),
    /// The limits then.
    pub limits: Limits,
}

impl Tournament {
    /// Those with the most points, and among them the least time.
    pub fn leaders(&self) -> Vec<ActorId> {
        let score = |player: &Player| (player.points, core::cmp::Reverse(player.time));
        let best = self.participants.iter().map(|(_, player)| score(player)).max();
        let leaders = self.participants.iter().filter(|(_, player)| Some(score(player)) == best);
        leaders.map(|(account, _)| *account).collect()
    }
}

/// Where an account stands with single games.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Rewards {
    /// How many more are rewarded in this period.
    pub games_left: u32,
    pub resets_at: u64,
    /// Native rewards that wait until they add up to 1 VARA.
    pub saved: u128,
}

/// The whole game.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// By creator.
    pub tournaments: Vec<(ActorId, Tournament)>,
    pub players_to_game_id: Vec<(ActorId, ActorId)>,
    pub status: Status,
    pub config: Config,
    pub admins: Vec<ActorId>,
    /// The `dns` program, and the game's name there.
    pub dns_info: Option<(ActorId, String)>,
    pub limits: Limits,
    /// The native value that is there for rewards.
    pub pool: u128,
    /// The native value that is held for tournaments.
    pub bids: u128,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the game. The first three work as long as they fit in one reply.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    All,
    AllGames,
    AllPlayers,
    /// The tournament that a player is in.
    Game {
        player_address: ActorId,
    },
    Player {
        player_address: ActorId,
    },
    Config,
    Admins,
    Status,
    Limits,
    Pool,
    Rewards(ActorId),
    /// An account's session and nonce.
    Session(ActorId),
    /// A page of tournaments: up to `limit`, at most 1,000, whose creators are above `after`.
    Games {
        after: Option<ActorId>,
        limit: u32,
    },
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations {
        after: Option<OperationId>,
        limit: u32,
    },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// The admins' standing offers of their places: from whom, and to whom.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    AllGames(Vec<(ActorId, Tournament)>),
    AllPlayers(Vec<(ActorId, Player)>),
    Game(Option<Tournament>),
    Config(Config),
    Admins(Vec<ActorId>),
    Status(Status),
    Player(Option<Player>),
    Limits(Limits),
    Pool(u128),
    Rewards(Rewards),
    Session(Delegation<ActionsForSession>),
    Games(Vec<Tournament>),
    Operations(Vec<Operation>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
}
