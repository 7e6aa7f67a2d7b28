//! The messages and state of the crowdsale.

#![no_std]

extern crate alloc;

mod cost;

pub use cost::cost_of;
pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use settlement_io::{Cause, Operation, OperationId};

use alloc::vec::Vec;
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// How many parties one `EndSale` pays.
pub const PARTIES_A_MESSAGE: u32 = 200;

const DAY: u64 = 24 * 60 * 60 * 1_000;

/// The most milliseconds for which a sale holds anyone's assets. In a longer one, buyers can `Claim`
/// and the owner can `EndSale` at any time.
pub const MAX_DURATION: u64 = 731 * DAY;
/// For how many milliseconds the token must have refused a buyer's payout before a `Refund`.
pub const REFUND_AFTER: u64 = DAY;

/// What `meta.txt` is made from.
pub struct CrowdsaleMetadata;

impl Metadata for CrowdsaleMetadata {
    type Init = In<IcoInit>;
    type Handle = InOut<IcoAction, IcoEvent>;
    type Reply = ();
    type Others = Out<IcoEvent>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// Creates a program for one sale. Fails with `ZeroAddress` or `InvalidRecipient`.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct IcoInit {
    /// The `fungible-token` that is sold.
    pub token_address: ActorId,
    /// Who supplies the tokens, and gets what is raised.
    pub owner: ActorId,
}

/// What the crowdsale can be asked to do. A refusal is a panic with the error's name.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum IcoAction {
    /// The owner, who has approved this program, puts `tokens_goal` on sale for `duration`
    /// milliseconds. The price of the token's smallest unit rises by `price_increase_step` every
    /// `time_increase_step` milliseconds. Replies `SaleStarted`, or `TransactionFailed` if the token
    /// refuses; fails with `NotOwner`, `AlreadyStarted` or `ZeroParameter`.
    StartSale {
        duration: u64,
        start_price: u128,
        tokens_goal: u128,
        price_increase_step: u128,
        time_increase_step: u128,
    },
    /// Buys this many units with the attached value. They are delivered after the end. Replies
    /// `Bought`, with the change; fails with `NotStarted`, `SaleOver`, `ZeroParameter`,
    /// `NotEnoughTokens` or `NotEnoughValue`.
    Buy(u128),
    /// The owner ends a sale that is out of time or tokens. It sends up to 200 parties their tokens,
    /// and pays the owner for those that arrive. Anyone can send it again for the next. Replies
    /// `SaleEnded` or `PayoutsLeft`; fails with `NotOwner`, `NotStarted`, `SaleNotOver` or
    /// `AlreadyEnded`.
    ///
    /// Gas limit: 750,000,000,000, because more buyers may come first.
    EndSale,
    /// A buyer takes its tokens once the sale is out of time or tokens, or tries again a payout that
    /// is still owed. Replies `Claimed`; fails with `SaleNotOver` or `NothingToClaim`.
    Claim,
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// As `StartSale`, but the prices are for `unit` of the token's smallest units, and a cost is
    /// rounded up. Also fails with `InvalidDuration`, above 731 days.
    StartSalePerUnit {
        duration: u64,
        start_price: u128,
        tokens_goal: u128,
        price_increase_step: u128,
        time_increase_step: u128,
        unit: u128,
    },
    /// Buys what brings the caller's purchases up to `total`, so sent twice it buys once. `deadline`
    /// is the last block time for it. Replies `Bought`, with the change; fails as `Buy` does, or
    /// with `TermsChanged` above `max_price`, `DeadlineExceeded` or `AlreadyBought`.
    BuyUpTo { total: u128, max_price: u128, deadline: u64 },
    /// A buyer takes its money back once the token has refused its payout for a day. Until a refusal
    /// it acts as `Claim`. Replies `Refunded`, or `Claimed` if the tokens go through after all; fails
    /// as `Claim` does, or with `TooEarly`.
    ///
    /// Gas limit: 250,000,000,000, because an overdue payout has 200 billion to itself.
    Refund,
    /// The owner calls off its start while that is open, and has its tokens back. Replies
    /// `OperationCancelled`; fails with `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The owner sends on something that arrived unasked. Replies `Returned`; fails with `NotOwner`,
    /// `ZeroAddress`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
    /// Passes the sale on, with the proceeds and the unsold tokens that are still in it. It cannot be
    /// given up between the start and `SaleEnded`. Replies and fails with `Handover`.
    Handover(Handover),
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum IcoEvent {
    /// The tokens are in escrow and the clock runs. `transaction_id` is the operation's id.
    SaleStarted {
        transaction_id: u64,
        duration: u64,
        start_price: u128,
        tokens_goal: u128,
        price_increase_step: u128,
        time_increase_step: u128,
    },
    /// `amount` units are reserved for the buyer, and the reply carries `change`.
    Bought { buyer: ActorId, amount: u128, change: u128 },
    /// Everyone has been paid. The number is how many operations that took, with the start.
    SaleEnded(u64),
    /// The token refused to hand over the tokens for the sale, in the operation with this id.
    TransactionFailed(u64),
    /// The call could not finish, after it was too late to panic.
    Failed(Error),
    /// `account` has received its tokens: a buyer's purchase, or the owner's unsold rest.
    Claimed { account: ActorId, amount: u128 },
    /// `EndSale` has done one message's share. Send it again.
    PayoutsLeft,
    /// The reply carries this much native value.
    Withdrawn { amount: u128 },
    /// The answer to `Query`.
    Answer(StateReply),
    /// `buyer` has been sent `value` in place of its `amount` units, which are the owner's again.
    Refunded { buyer: ActorId, amount: u128, value: u128 },
    /// The operation is undone.
    OperationCancelled { operation: OperationId },
    /// `to` has the asset.
    Returned { asset: Asset, to: ActorId },
    /// The step that the handover has taken.
    Handover(Handed),
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// The token, the owner or a recipient is the zero address.
    ZeroAddress,
    /// Only the sale's owner may do this.
    NotOwner,
    /// A program holds one sale.
    AlreadyStarted,
    /// A number that must be positive is 0.
    ZeroParameter,
    NotStarted,
    /// The time is up.
    SaleOver,
    /// Only `left` units are unsold.
    NotEnoughTokens {
        left: u128,
    },
    /// The attached value is below `cost`, which is the largest `u128` if it is too large to count.
    NotEnoughValue {
        cost: u128,
    },
    /// There is time left, and tokens too.
    SaleNotOver,
    /// Everyone has been paid.
    AlreadyEnded,
    /// The caller bought nothing, or its tokens have been sent.
    NothingToClaim,
    /// That operation holds what this call needs. Try again, or `Resume` it.
    Busy {
        operation: OperationId,
    },
    /// That operation is still open. `Resume` it, or send the same action again.
    Unfinished {
        operation: OperationId,
        cause: Cause,
    },
    /// No operation with this id is open. Another message may have finished it.
    NoSuchOperation,
    /// A token refused a step, and the operation is undone.
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    NothingToWithdraw,
    /// The order was over 10 minutes old when someone else carried it on, and is undone.
    OperationExpired,
    /// Its owner called the operation off, and it is undone.
    OperationCancelled,
    /// Only an operation's owner can cancel it.
    NotYourOperation,
    /// The operation has taken effect, or has sent a call that cannot be undone.
    TooLateToCancel,
    /// The program does not hold that much beyond what it owes.
    NotSurplus,
    /// The address is this program or its token, where an asset would be lost.
    InvalidRecipient,
    /// The duration is above `max` milliseconds.
    InvalidDuration {
        max: u64,
    },
    /// The price is above `max_price`.
    TermsChanged,
    /// The block time is past `deadline`.
    DeadlineExceeded,
    /// The caller has `bought` units, which is `total` or more.
    AlreadyBought {
        bought: u128,
    },
    /// The token has refused the payout for under a day. Try again from this block time on.
    TooEarly {
        from: u64,
    },
    /// Why the step of a handover was refused.
    Handover(HandoverError),
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: TermsChanged, InvalidRecipient, Handover);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct IcoState {
    pub ico_started: bool,
    /// 0 before the start.
    pub start_time: u64,
    /// 0 before the start.
    pub duration: u64,
    /// Whether the owner has sent `EndSale`.
    pub ico_ended: bool,
}

/// The sale, without its lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Sale {
    pub ico_state: IcoState,
    pub start_price: u128,
    pub price_increase_step: u128,
    pub time_increase_step: u128,
    /// A refund does not put tokens on sale again, so they stay counted.
    pub tokens_sold: u128,
    pub tokens_goal: u128,
    /// Zero once it has been given up.
    pub owner: ActorId,
    pub token_address: ActorId,
    /// The native value that buyers have paid, less refunds.
    pub raised: u128,
}

impl Sale {
    /// The price of the sale's `Unit` at `now`: 0 before the start, and the last price after the end.
    pub fn price_at(&self, now: u64) -> u128 {
        let IcoState { start_time, duration, .. } = self.ico_state;
        let elapsed = now.saturating_sub(start_time).min(duration.saturating_sub(1));
        let steps = u128::from(elapsed).checked_div(self.time_increase_step).unwrap_or(0);
        self.start_price.saturating_add(self.price_increase_step.saturating_mul(steps))
    }

    pub fn tokens_left(&self) -> u128 {
        self.tokens_goal - self.tokens_sold
    }
}

/// The whole sale.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub sale: Sale,
    /// What each buyer has bought, delivered or not, in address order.
    pub token_holders: Vec<(ActorId, u128)>,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the crowdsale.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    /// The state without its lists.
    Sale,
    CurrentPrice,
    TokensLeft,
    /// What an account has bought.
    BalanceOf(ActorId),
    /// What `Claim` would send an account once the sale is over.
    Unclaimed(ActorId),
    /// A page of buyers: up to `limit`, at most 1,000, with addresses above `after`.
    Buyers {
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
    /// How many of the token's smallest units a price is for.
    Unit,
    /// What this many smallest units cost now, unless that is too large to count.
    CostOf(u128),
    /// From when an account can have a `Refund`, if the token is refusing its payout.
    RefundFrom(ActorId),
    /// The owner and the successor that it has named, if there is one.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Sale(Sale),
    CurrentPrice(u128),
    TokensLeft(u128),
    BalanceOf(u128),
    Unclaimed(u128),
    Buyers(Vec<(ActorId, u128)>),
    Operations(Vec<Operation>),
    Credit(u128),
    Unit(u128),
    CostOf(Option<u128>),
    RefundFrom(Option<u64>),
    Offers(Vec<(ActorId, ActorId)>),
}
