// Each variant's comment covers its fields, and each reply is named after its query.
#![allow(missing_docs)]

use crate::{ActorId, Config, Members, TxId, TxRecord};
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The whole token but for its transaction records. Lists are in address order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub name: String,
    pub symbol: String,
    pub decimals: u8,
    /// The sum of all balances.
    pub total_supply: u128,
    /// Every account that holds tokens.
    pub balances: Vec<(ActorId, u128)>,
    /// The owner, the spender and what is left to spend.
    pub allowances: Vec<(ActorId, ActorId, u128)>,
    pub roles: Members,
    pub config: Config,
}

/// What can be read from the token.
///
/// A paged query gives up to `limit` items, at most 1,000, that come after the key `after`. A page
/// shorter than `limit` is the last.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply: about 169,000 holders.
    All,
    Name,
    Symbol,
    Decimals,
    TotalSupply,
    /// What an account holds.
    BalanceOf(ActorId),
    /// What `spender` may still spend of the tokens of `account`.
    Allowance {
        spender: ActorId,
        account: ActorId,
    },
    /// When the record of a transaction id expires; none if it has, or if the id is unused.
    GetTxValidityTime {
        account: ActorId,
        tx_id: TxId,
    },
    /// The admins, minters and burners.
    Roles,
    /// How new transaction ids are recorded.
    Config,
    /// A page of holders.
    Balances {
        after: Option<ActorId>,
        limit: u32,
    },
    /// A page of allowances, whose key is the owner and the spender.
    Allowances {
        after: Option<(ActorId, ActorId)>,
        limit: u32,
    },
    /// A page of the records that are stored for `account`, expired ones included.
    Transactions {
        account: ActorId,
        after: Option<TxId>,
        limit: u32,
    },
    /// Whether a call by `account` with this id has ever succeeded.
    IsTxUsed {
        account: ActorId,
        tx_id: TxId,
    },
    /// The open offers of a handover: from whom, and to whom.
    Offers,
    /// The native value that is held as transaction payments.
    PaymentsHeld,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Name(String),
    Symbol(String),
    Decimals(u8),
    TotalSupply(u128),
    BalanceOf(u128),
    Allowance(u128),
    GetTxValidityTime(Option<u64>),
    Roles(Members),
    Config(Config),
    Balances(Vec<(ActorId, u128)>),
    Allowances(Vec<(ActorId, ActorId, u128)>),
    Transactions(Vec<TxRecord>),
    IsTxUsed(bool),
    Offers(Vec<(ActorId, ActorId)>),
    PaymentsHeld(u128),
}
