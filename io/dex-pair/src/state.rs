use crate::{ActorId, Error, Operation, OperationId, Pool, SwapKind};
use alloc::vec::Vec;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The whole pair but for the allowances of shares.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub token_a: ActorId,
    pub token_b: ActorId,
    pub factory: Option<ActorId>,
    pub pool: Pool,
    /// Each holder's shares, in address order. The pair itself holds the locked ones.
    pub balances: Vec<(ActorId, u128)>,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the pair.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    /// Token A and token B.
    Tokens,
    /// The reserves, the shares, and the prices summed up to now.
    Pool,
    /// An account's shares.
    BalanceOf(ActorId),
    /// How many of the shares of `account` that `spender` may spend.
    Allowance { spender: ActorId, account: ActorId },
    /// A page of holders: up to `limit`, at most 1,000, with addresses above `after`.
    Balances { after: Option<ActorId>, limit: u32 },
    /// What a swap of `amount_in` would give now.
    AmountOut { swap_kind: SwapKind, amount_in: u128 },
    /// What a swap for `amount_out` would cost now.
    AmountIn { swap_kind: SwapKind, amount_out: u128 },
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations { after: Option<OperationId>, limit: u32 },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// Who may `Return`. It is zero once given up, and where the factory's fee setter has the right.
    Owner,
    /// The owner and the successor that it has named, if there is one.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Tokens(ActorId, ActorId),
    Pool(Pool),
    BalanceOf(u128),
    Allowance(u128),
    Balances(Vec<(ActorId, u128)>),
    AmountOut(Result<u128, Error>),
    AmountIn(Result<u128, Error>),
    Operations(Vec<Operation>),
    Credit(u128),
    Owner(ActorId),
    Offers(Vec<(ActorId, ActorId)>),
}
