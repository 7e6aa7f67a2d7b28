// Shares keep the variant numbers of the fungible token, so its clients work on them unchanged.

use crate::{
    ActorId, Asset, Handed, Handover, OperationId, StateQuery, StateReply, SwapKind, TxId,
};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Creates an empty pool of two different `fungible-token` programs. The factory sends this.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct InitPair {
    pub token_a: ActorId,
    pub token_b: ActorId,
    /// Who is asked where the protocol's fee goes. With none, there is no such fee.
    pub factory: Option<ActorId>,
}

/// What the pair can be asked to do. It takes tokens from the caller, who must have approved it.
/// A `deadline` is the last block time, in milliseconds, at which the call may take effect.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Moves liquidity shares, as the fungible token's `Transfer` does.
    #[codec(index = 0)]
    Transfer { tx_id: Option<TxId>, from: ActorId, to: ActorId, amount: u128 },
    /// Lets `to` spend shares, as the fungible token's `Approve` does.
    #[codec(index = 1)]
    Approve { tx_id: Option<TxId>, to: ActorId, amount: u128 },
    /// Asks for an account's shares. Replies `Balance`.
    #[codec(index = 10)]
    BalanceOf(ActorId),
    /// Deposits as much of the desired amounts as matches the pool's price, and gives `to` shares.
    /// Replies `AddedLiquidity`; fails with `BelowMinimum` or `AmountTooSmall`.
    #[codec(index = 32)]
    AddLiquidity {
        amount_a_desired: u128,
        amount_b_desired: u128,
        amount_a_min: u128,
        amount_b_min: u128,
        to: ActorId,
        deadline: u64,
    },
    /// Burns the caller's shares and pays `to` their part of both reserves. Replies
    /// `RemovedLiquidity`; fails with `NotEnoughBalance`, `BelowMinimum` or `AmountTooSmall`.
    #[codec(index = 33)]
    RemoveLiquidity {
        liquidity: u128,
        amount_a_min: u128,
        amount_b_min: u128,
        to: ActorId,
        deadline: u64,
    },
    /// Sells exactly `amount_in`. Replies `Swap`; fails with `BelowMinimum`, `AmountTooSmall` or
    /// `InsufficientLiquidity`.
    #[codec(index = 34)]
    SwapExactTokensForTokens {
        swap_kind: SwapKind,
        amount_in: u128,
        amount_out_min: u128,
        to: ActorId,
        deadline: u64,
    },
    /// Buys exactly `amount_out`. Replies `Swap`; fails with `AboveMaximum`, `PriceKeepsMoving`,
    /// `AmountTooSmall` or `InsufficientLiquidity`.
    #[codec(index = 35)]
    SwapTokensForExactTokens {
        swap_kind: SwapKind,
        amount_out: u128,
        amount_in_max: u128,
        to: ActorId,
        deadline: u64,
    },
    /// Pays this account whatever was sent to the pair outside its own calls. Replies `Skim`.
    #[codec(index = 36)]
    Skim(ActorId),
    /// Makes the reserves match the pair's token balances. Replies `Sync`; fails with
    /// `InsufficientLiquidity` before the first deposit.
    #[codec(index = 37)]
    Sync,
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    #[codec(index = 38)]
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    #[codec(index = 39)]
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    #[codec(index = 40)]
    Query(StateQuery),
    /// Calls off the caller's interrupted order, and gives back what it took. Replies
    /// `OperationCancelled`; fails with `NotYourOperation` or `TooLateToCancel`.
    #[codec(index = 41)]
    Cancel(OperationId),
    /// The owner sends on something that arrived unasked, other than the pair's own two tokens and
    /// shares. The owner is the factory's fee setter or, with no factory, at first the deployer.
    /// Replies `Returned`; fails with `NotOwner` or `NotSurplus`.
    #[codec(index = 42)]
    Return { asset: Asset, to: ActorId },
    /// Passes on the owner's right, which is only to `Return`, in a pair that has no factory. Replies
    /// and fails with `Handover`.
    #[codec(index = 43)]
    Handover(Handover),
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// Shares moved.
    #[codec(index = 0)]
    Transferred { from: ActorId, to: ActorId, amount: u128 },
    /// `to` may now spend `amount` of the shares of `from`.
    #[codec(index = 1)]
    Approved { from: ActorId, to: ActorId, amount: u128 },
    /// The answer to `BalanceOf`.
    #[codec(index = 4)]
    Balance { account: ActorId, amount: u128 },
    /// `to` has `liquidity` new shares for these amounts.
    #[codec(index = 32)]
    AddedLiquidity { sender: ActorId, to: ActorId, amount_a: u128, amount_b: u128, liquidity: u128 },
    /// `to` has been paid these amounts for `liquidity` shares.
    #[codec(index = 33)]
    RemovedLiquidity {
        sender: ActorId,
        to: ActorId,
        amount_a: u128,
        amount_b: u128,
        liquidity: u128,
    },
    /// `sender` has paid `amount_in`, and `to` has `amount_out`.
    #[codec(index = 34)]
    Swap { kind: SwapKind, sender: ActorId, to: ActorId, amount_in: u128, amount_out: u128 },
    /// `to` has been paid the surplus.
    #[codec(index = 35)]
    Skim { to: ActorId, amount_a: u128, amount_b: u128 },
    /// The reserves after a `Sync`.
    #[codec(index = 36)]
    Sync { reserve_a: u128, reserve_b: u128 },
    /// The reply carries this much native value.
    #[codec(index = 37)]
    Withdrawn { amount: u128 },
    /// The answer to `Query`.
    #[codec(index = 38)]
    Answer(StateReply),
    /// The operation is undone.
    #[codec(index = 39)]
    OperationCancelled { operation: OperationId },
    /// `to` has the asset.
    #[codec(index = 40)]
    Returned { asset: Asset, to: ActorId },
    /// The step that the handover has taken.
    #[codec(index = 41)]
    Handover(Handed),
}
