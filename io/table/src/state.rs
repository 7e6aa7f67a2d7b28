use crate::*;
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Everything at a table but the game's own state.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Table {
    /// Zero once the role is given up.
    pub owner: ActorId,
    pub secret_timeout: u64,
    /// In the order in which they joined.
    pub players: Vec<ActorId>,
    /// The native value that the players' balances add up to.
    pub held: u128,
    /// What the owner can collect.
    pub rake: u128,
    pub bonuses: Vec<(String, u128)>,
    pub randoms: Vec<Random>,
    pub decisions: Vec<Decision>,
    /// The id of the next random or decision.
    pub next_id: u32,
    /// Who must act, and by when.
    pub action_timeout: Option<(ActorId, u64)>,
    pub wait_timeout: Option<u64>,
}

/// The whole table.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct TableState<Game> {
    pub table: Table,
    pub game: Game,
}

/// What can be read from a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    All,
    /// The steps of shuffles and decisions that are owed.
    Due,
    /// Each player's balance, with what it has at stake.
    Balances,
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// The owner and the successor that it has named, if any.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply<Game> {
    All(TableState<Game>),
    Due(Vec<Due>),
    Balances(Vec<(ActorId, u128)>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
}
