use crate::*;
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Stage {
    Registration,
    Started,
    /// One winner, or two who drew the last fight.
    GameIsOver {
        winners: Vec<ActorId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct PlayerSettings {
    pub health: u16,
    pub attack: u16,
    /// The percentage of a hit that `Reflect` sends back.
    pub defence: u16,
    /// The percentage of hits that miss.
    pub dodge: u16,
}

/// What a player is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Standing {
    /// It is ready for an opponent.
    Waiting,
    Fighting,
    /// It has survived a fight, and is sent into the next at the block `until`.
    Resting {
        until: u32,
    },
    Defeated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Player {
    pub owner: ActorId,
    pub player_settings: PlayerSettings,
    pub number_of_victories: u8,
    /// For how many more rounds the move rests.
    pub ultimate_reload: u8,
    pub reflect_reload: u8,
    pub draws: u8,
    pub standing: Standing,
}

/// How a player is shown.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Profile {
    pub user_name: String,
    pub warrior_id: Option<ActorId>,
    pub appearance: Appearance,
}

/// What a fighter has sent for this round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Choice {
    Nothing,
    Committed([u8; 32]),
    Made(Move),
}

/// Two players in a fight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Pair {
    pub players: [ActorId; 2],
    pub choices: [Choice; 2],
    /// From 1.
    pub round: u8,
    /// In a battle with hidden moves, whether the time to commit is over.
    pub revealing: bool,
    /// When this round, or its reveal, began.
    pub round_start_time: u64,
    /// The block from which its moves are overdue.
    pub deadline: u32,
    /// The moves of the round before.
    pub last_moves: Option<[Move; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Battle {
    /// Its creator.
    pub admin: ActorId,
    pub battle_name: String,
    pub time_creation: u64,
    pub bid: u128,
    pub state: Stage,
    /// In the order in which they joined, the defeated too.
    pub participants: Vec<Player>,
    pub pairs: Vec<Pair>,
    pub hidden_moves: bool,
    /// The block from which it is cancelled unless it has started.
    pub cancel_at: u32,
    /// The block in which the clock runs next, if it is running.
    pub next_tick: Option<u32>,
    pub config: Config,
}

/// A battle, with a profile for each participant in the same order.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct BattleState {
    pub battle: Battle,
    pub profiles: Vec<Profile>,
}

/// What a player has sent towards the lots of a secret battle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Secret {
    Nothing,
    Committed([u8; 32]),
    Revealed([u8; 32]),
}

/// The time before the first fights of a secret battle, in which everyone gives a secret for the lots.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Ballot {
    /// Of those who are still in, in the order in which they joined.
    pub secrets: Vec<(ActorId, Secret)>,
    /// Whether all have committed, which binds their bids.
    pub revealing: bool,
    /// The block from which commitments, or reveals, are overdue.
    pub deadline: u32,
}

/// Where a battle's dodges and lots come from.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Chance {
    /// The chain's randomness at the creation. Anyone can work them out in advance.
    Chain,
    /// The players' secrets. There is a `ballot` while those for the lots are being collected.
    Secrets { ballot: Option<Ballot> },
}

/// The whole game.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// By creator.
    pub battles: Vec<BattleState>,
    pub players_to_battle_id: Vec<(ActorId, ActorId)>,
    pub admins: Vec<ActorId>,
    pub config: Config,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the game.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    GetBattle {
        game_id: ActorId,
    },
    /// The battle that a player is in.
    GetMyBattle {
        player_id: ActorId,
    },
    Admins,
    Config,
    /// An account's session and nonce.
    Session(ActorId),
    /// A page of battles: up to `limit`, at most 1,000, whose creators are above `after`.
    Battles {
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
    Chance {
        game_id: ActorId,
    },
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    GetBattle(Option<BattleState>),
    GetMyBattle(Option<BattleState>),
    Admins(Vec<ActorId>),
    Config(Config),
    Session(Delegation<ActionsForSession>),
    Battles(Vec<Battle>),
    Operations(Vec<Operation>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
    Chance(Option<Chance>),
}
