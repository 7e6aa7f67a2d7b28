// Each variant's comment covers its fields, and each reply is named after its query.
#![allow(missing_docs)]

use crate::{ActorId, Members, TokenId, TxConfig, TxId, TxRecord};
use alloc::{string::String, vec::Vec};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// What a token stands for, in at most 32 KiB of text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct TokenMetadata {
    pub name: String,
    pub description: String,
    /// The address of its picture or other media.
    pub media: String,
    /// The address of a file with more about it.
    pub reference: String,
}

impl TokenMetadata {
    /// The bytes of text, which [`MAX_METADATA`](crate::MAX_METADATA) limits.
    pub fn text_len(&self) -> usize {
        self.name.len() + self.description.len() + self.media.len() + self.reference.len()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Collection {
    /// At most 256 bytes.
    pub name: String,
    /// At most 32 KiB.
    pub description: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Config {
    /// How many tokens can ever be minted. Burning does not make room.
    pub max_mint_count: Option<u128>,
}

/// What a market is asked to pay from each sale. The token does not enforce it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Royalty {
    pub recipient: ActorId,
    /// 100 is 1% of the price.
    pub basis_points: u16,
}

/// The whole collection but for its transaction records. Lists are in the order of their keys.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub owner_by_id: Vec<(TokenId, ActorId)>,
    pub token_approvals: Vec<(TokenId, ActorId)>,
    pub token_metadata_by_id: Vec<(TokenId, TokenMetadata)>,
    pub tokens_for_owner: Vec<(ActorId, Vec<TokenId>)>,
    /// The id of the next token.
    pub token_id: TokenId,
    /// The deployer. Rights come from the roles alone.
    pub owner: ActorId,
    pub collection: Collection,
    pub config: Config,
    /// Set only by the `New` route.
    pub symbol: String,
    pub roles: Members,
    /// Each owner and an operator of its.
    pub operators: Vec<(ActorId, ActorId)>,
    pub default_royalty: Option<Royalty>,
    pub royalties: Vec<(TokenId, Royalty)>,
    pub tx_config: TxConfig,
}

/// What can be read from the collection.
///
/// A paged query gives up to `limit` items, at most 1,000, that come after the key `after`. A page
/// shorter than `limit` is the last.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    Config,
    Collection,
    /// The deployer.
    Owner,
    /// The id of the next token.
    CurrentTokenId,
    OwnerById {
        token_id: TokenId,
    },
    /// The token's approved account.
    TokenApprovals {
        token_id: TokenId,
    },
    TokenMetadata {
        token_id: TokenId,
    },
    /// All of an account's tokens; none if it has none.
    OwnerTokens {
        owner: ActorId,
    },
    /// A page of an account's tokens.
    OwnerTokensPage {
        owner: ActorId,
        after: Option<TokenId>,
        limit: u32,
    },
    /// A page of all tokens, with their owners.
    Tokens {
        after: Option<TokenId>,
        limit: u32,
    },
    /// How many tokens an account has.
    BalanceOf {
        owner: ActorId,
    },
    IsOperator {
        owner: ActorId,
        operator: ActorId,
    },
    /// A page of an account's operators.
    Operators {
        owner: ActorId,
        after: Option<ActorId>,
        limit: u32,
    },
    /// A token's own royalty, or else the default.
    Royalty {
        token_id: TokenId,
    },
    Symbol,
    /// The admins, minters and burners.
    Roles,
    /// How new transaction ids are recorded.
    TxConfig,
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
    /// The royalty of the tokens that have none of their own.
    DefaultRoyalty,
    /// A page of the tokens that have a royalty of their own.
    Royalties {
        after: Option<TokenId>,
        limit: u32,
    },
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Config(Config),
    Collection(Collection),
    Owner(ActorId),
    CurrentTokenId(TokenId),
    OwnerById(Option<ActorId>),
    TokenApprovals(Option<ActorId>),
    TokenMetadata(Option<TokenMetadata>),
    OwnerTokens(Option<Vec<TokenId>>),
    OwnerTokensPage(Vec<TokenId>),
    Tokens(Vec<(TokenId, ActorId)>),
    BalanceOf(u128),
    IsOperator(bool),
    Operators(Vec<ActorId>),
    Royalty(Option<Royalty>),
    Symbol(String),
    Roles(Members),
    TxConfig(TxConfig),
    GetTxValidityTime(Option<u64>),
    IsTxUsed(bool),
    Transactions(Vec<TxRecord>),
    Offers(Vec<(ActorId, ActorId)>),
    PaymentsHeld(u128),
    AllOperators(Vec<(ActorId, ActorId)>),
    DefaultRoyalty(Option<Royalty>),
    Royalties(Vec<(TokenId, Royalty)>),
}
