//! The messages and state of the Dutch auction.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId, U256,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use settlement_io::{Cause, Operation, OperationId};

use alloc::vec::Vec;
use gmeta::{InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The longest auction, 366 days, in milliseconds.
pub const MAX_DURATION: u64 = 366 * 24 * 60 * 60 * 1_000;
/// The most accounts that `SetSellers` takes.
pub const MAX_SELLERS: u32 = 1_000;

/// What `meta.txt` is made from.
pub struct AuctionMetadata;

impl Metadata for AuctionMetadata {
    type Init = ();
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// What the auction can be asked to do. It sells one NFT at a time, for native value.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// An NFT's owner, who has approved this program, puts it into escrow and starts the clock.
    /// Replies `AuctionStarted`; fails with `AlreadyRunning`, `InvalidDuration`,
    /// `PriceFallsBelowZero`, `InvalidToken`, `NotSeller` or `TokenRefused`.
    Create(CreateConfig),
    /// As `BuyLot`, for whatever is on sale when it arrives. It fails with `UnderNotice` for a minute
    /// after a lot was withdrawn, if another or a dearer one has replaced it.
    Buy,
    /// Ends the auction and returns the NFT. For the seller or the program's owner, and for anyone
    /// once it has expired. Replies `AuctionStopped`; fails with `NotRunning` or `NotAllowed`.
    ForceStop,
    /// Anyone has the price paid to the seller. Replies `Rewarded`; fails with `NothingToReward`.
    Reward,
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// Buys this NFT at the current price, for at most the attached value. Replies `Bought`, with
    /// the change; fails with `NotRunning`, `AuctionExpired`, `TermsChanged`, `NotEnoughValue` or `Busy`.
    BuyLot { nft_contract_actor_id: ActorId, token_id: U256 },
    /// The program's owner says who may list besides itself. `None`, as at first, is anyone. Replies
    /// `SellersSet`; fails with `NotAllowed` or `TooManySellers`.
    SetSellers { sellers: Option<Vec<ActorId>> },
    /// As `Return`, for an NFT. A seller also collects with it a lot that was stopped under a
    /// purchase which then failed.
    ReturnNft { nft_contract_actor_id: ActorId, token_id: U256, to: ActorId },
    /// The owner of an open operation calls it off. Replies `OperationCancelled`; fails with
    /// `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The program's owner sends back what arrived unasked. Replies `Returned`; fails with
    /// `NotAllowed`, `InvalidRecipient`, or `NotSurplus` for anything that is owed to anyone.
    Return { asset: Asset, to: ActorId },
    /// Passes the program's ownership on, or gives it up. Replies `Handover`.
    Handover(Handover),
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct CreateConfig {
    /// An `nft` program.
    pub nft_contract_actor_id: ActorId,
    pub token_id: U256,
    pub starting_price: u128,
    /// How much the price falls each millisecond.
    pub discount_rate: u128,
    pub duration: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Duration {
    pub hours: u64,
    pub minutes: u64,
    pub seconds: u64,
}

impl Duration {
    /// The whole duration, unless it is too long to count.
    pub fn in_milliseconds(self) -> Option<u64> {
        let minutes = self.hours.checked_mul(60)?.checked_add(self.minutes)?;
        minutes.checked_mul(60)?.checked_add(self.seconds)?.checked_mul(1_000)
    }
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// The NFT is in escrow, and on sale from `price` down.
    AuctionStarted { token_owner: ActorId, price: u128, token_id: U256 },
    /// The buyer has the NFT.
    Bought { price: u128 },
    /// The seller has the NFT back, unless a purchase of it had been open for ten minutes.
    AuctionStopped { token_owner: ActorId, token_id: U256 },
    /// The seller has been paid.
    Rewarded { price: u128 },
    /// The reply carries this much native value.
    Withdrawn { amount: u128 },
    /// The answer to `Query`.
    Answer(StateReply),
    /// Who may list besides the program's owner. `None` is anyone.
    SellersSet { sellers: Option<Vec<ActorId>> },
    /// The operation is undone, and its owner has everything back.
    OperationCancelled { operation: OperationId },
    /// `to` has the asset.
    Returned { asset: Asset, to: ActorId },
    /// What came of a `Handover`.
    Handover(Handed),
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// The last auction's NFT is still in escrow. If it has expired, anyone can `ForceStop` it.
    AlreadyRunning,
    /// The duration is 0, or above 366 days.
    InvalidDuration,
    /// The discount over the whole duration is more than the starting price.
    PriceFallsBelowZero,
    /// The NFT program is the zero address or the auction, or the id is wider than an NFT's 128 bits.
    InvalidToken,
    /// No NFT is on sale.
    NotRunning,
    /// The time is up.
    AuctionExpired,
    /// The attached value is below `price`.
    NotEnoughValue { price: u128 },
    /// It is for the program's owner, or to stop an auction early also for the seller.
    NotAllowed,
    /// No sale is waiting to be paid out.
    NothingToReward,
    /// That operation holds what this call needs. Try again, or `Resume` it.
    Busy { operation: OperationId },
    /// That operation is still open. `Resume` it, or send the same action again.
    Unfinished { operation: OperationId, cause: Cause },
    /// No operation with this id is open. Another message may have finished it.
    NoSuchOperation,
    /// A token refused a step, and the operation is undone.
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    NothingToWithdraw,
    /// Another NFT is on sale.
    TermsChanged,
    /// The lot has just been replaced. Send `BuyLot`, or wait until this time.
    UnderNotice { until: u64 },
    /// The program's owner has not let the caller list.
    NotSeller,
    /// The list has more than `max` accounts.
    TooManySellers { max: u32 },
    /// The recipient is the zero address.
    ZeroAddress,
    /// The recipient is the auction or the asset's own program, where it would be lost.
    InvalidRecipient,
    /// Its owner left the operation for ten minutes, so it is undone.
    OperationExpired,
    /// Its owner cancelled the operation.
    OperationCancelled,
    /// Only its owner can cancel an operation.
    NotYourOperation,
    /// The operation has taken effect.
    TooLateToCancel,
    /// The auction does not hold that asset, or owes it to someone.
    NotSurplus,
    /// Why a `Handover` was refused.
    Handover(HandoverError),
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: TermsChanged, UnderNotice, InvalidRecipient, Handover);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Status {
    /// There has been no auction yet.
    #[default]
    None,
    IsRunning,
    /// Sold. The seller has not been paid yet.
    Purchased {
        price: u128,
    },
    Rewarded {
        price: u128,
    },
    /// Not sold in time. The NFT is in escrow until `ForceStop`.
    Expired,
    Stopped,
}

/// The current or the last auction.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct AuctionInfo {
    pub nft_contract_actor_id: ActorId,
    pub token_id: U256,
    /// The seller.
    pub token_owner: ActorId,
    /// The program's owner, at first its deployer. Zero once that is given up.
    pub auction_owner: ActorId,
    pub starting_price: u128,
    /// What `Buy` costs now, or what it cost.
    pub current_price: u128,
    pub discount_rate: u128,
    /// In milliseconds, while it runs.
    pub time_left: u64,
    pub started_at: u64,
    /// The first moment at which it is too late to buy.
    pub expires_at: u64,
    pub status: Status,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// The bare state, which the metawasm functions take.
pub type State = AuctionInfo;

impl AuctionInfo {
    /// Brings the price, the time left and the status up to `now`.
    pub fn as_of(mut self, now: u64) -> Self {
        if self.status == Status::IsRunning {
            self.time_left = self.expires_at.saturating_sub(now);
        }
        (self.status, self.current_price) = self.quote(now);
        self
    }

    /// The status and the price at `now`.
    pub fn quote(&self, now: u64) -> (Status, u128) {
        if self.status != Status::IsRunning {
            return (self.status, self.current_price);
        }
        let elapsed = now.min(self.expires_at).saturating_sub(self.started_at);
        let price = self.starting_price - self.discount_rate * u128::from(elapsed);
        (if now < self.expires_at { Status::IsRunning } else { Status::Expired }, price)
    }
}

/// What can be read from the auction.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The auction, as of now.
    All,
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations { after: Option<OperationId>, limit: u32 },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// Who may list besides the program's owner. `None` is anyone.
    Sellers,
    /// The offer of the program's ownership, if one stands: from whom, to whom.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(AuctionInfo),
    Operations(Vec<Operation>),
    Credit(u128),
    Sellers(Option<Vec<ActorId>>),
    Offers(Vec<(ActorId, ActorId)>),
}
