// Each variant's comment covers its fields, and each reply is named after its query.
#![allow(missing_docs)]

use crate::{ActorId, Config, Members, TokenId, TxId, TxRecord, U256};
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// What an NFT stands for, in at most 32 KiB of text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct TokenMetadata {
    pub title: Option<String>,
    pub description: Option<String>,
    /// The address of its picture or other media.
    pub media: Option<String>,
    /// The address of a file with more about it.
    pub reference: Option<String>,
}

impl TokenMetadata {
    /// The bytes of text, which [`MAX_METADATA`](crate::MAX_METADATA) limits.
    pub fn text_len(&self) -> usize {
        let texts = [&self.title, &self.description, &self.media, &self.reference];
        texts.into_iter().flatten().map(String::len).sum()
    }
}

/// The whole program but for its transaction records. Lists are in the order of their keys.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub name: String,
    pub symbol: String,
    pub decimals: u8,
    /// Every id that was ever minted, and how much of it exists.
    pub total_supply: Vec<(TokenId, U256)>,
    /// Each account, an id that it holds, and how much.
    pub balances: Vec<(ActorId, TokenId, U256)>,
    /// Each account and an operator of its.
    pub approvals: Vec<(ActorId, ActorId)>,
    /// The NFTs.
    pub token_metadata: Vec<(TokenId, TokenMetadata)>,
    pub roles: Members,
    pub config: Config,
}

/// What can be read from the multi-token.
///
/// A paged query gives up to `limit` items, at most 1,000, that come after the key `after`. A page
/// shorter than `limit` is the last.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    BalanceOf {
        account: ActorId,
        id: TokenId,
    },
    /// The balance of each account in the id at the same position, for up to 500.
    BalanceOfBatch {
        accounts: Vec<ActorId>,
        ids: Vec<TokenId>,
    },
    IsApproved {
        account: ActorId,
        operator: ActorId,
    },
    Name,
    Symbol,
    Decimals,
    /// The supply of every id, as long as they fit in one reply.
    TotalSupply,
    /// An NFT's metadata.
    TokenMetadata {
        id: TokenId,
    },
    /// The supply of one id.
    SupplyOf {
        id: TokenId,
    },
    /// A page of ids, with their supplies.
    Supplies {
        after: Option<TokenId>,
        limit: u32,
    },
    /// A page of all balances, whose key is the account and the id.
    Balances {
        after: Option<(ActorId, TokenId)>,
        limit: u32,
    },
    /// A page of what one account holds.
    TokensOf {
        account: ActorId,
        after: Option<TokenId>,
        limit: u32,
    },
    /// A page of an account's operators.
    Operators {
        account: ActorId,
        after: Option<ActorId>,
        limit: u32,
    },
    /// The admins, minters and burners.
    Roles,
    /// How new transaction ids are recorded.
    Config,
    /// When the record of a transaction id expires; none if it has, or if the id is unused.
    GetTxValidityTime {
        account: ActorId,
        tx_id: TxId,
    },
    /// Whether a call by `account` with this id has ever succeeded.
    IsTxUsed {
        account: ActorId,
        tx_id: TxId,
    },
    /// A page of the records that are stored for `account`, expired ones included.
    Transactions {
        account: ActorId,
        after: Option<TxId>,
        limit: u32,
    },
    /// The open offers of a handover: from whom, and to whom.
    Offers,
    /// The native value that is held as transaction payments.
    PaymentsHeld,
    /// A page of every account's operators, whose key is the account and the operator.
    AllOperators {
        after: Option<(ActorId, ActorId)>,
        limit: u32,
    },
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    BalanceOf(U256),
    BalanceOfBatch(Vec<U256>),
    IsApproved(bool),
    Name(String),
    Symbol(String),
    Decimals(u8),
    TotalSupply(Vec<(TokenId, U256)>),
    TokenMetadata(Option<TokenMetadata>),
    SupplyOf(U256),
    Supplies(Vec<(TokenId, U256)>),
    Balances(Vec<(ActorId, TokenId, U256)>),
    TokensOf(Vec<(TokenId, U256)>),
    Operators(Vec<ActorId>),
    Roles(Members),
    Config(Config),
    GetTxValidityTime(Option<u64>),
    IsTxUsed(bool),
    Transactions(Vec<TxRecord>),
    Offers(Vec<(ActorId, ActorId)>),
    PaymentsHeld(u128),
    AllOperators(Vec<(ActorId, ActorId)>),
}
