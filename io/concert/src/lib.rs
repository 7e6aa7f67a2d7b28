//! The messages and state of the concert.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId, U256,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use multi_token_io::TokenMetadata;
pub use settlement_io::{Cause, Operation, OperationId};

use alloc::{string::String, vec::Vec};
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The most tickets in one purchase.
pub const MAX_PURCHASE: u32 = 100;
/// The most bytes of text in a ticket's metadata.
pub const MAX_TICKET_METADATA: u32 = 2 * 1024;
/// The most bytes in a concert's name and description together.
pub const MAX_TEXT: u32 = 16 * 1024;
/// A ticket's metadata is long above this many bytes. Only long metadata has a budget.
pub const SHORT_METADATA: u32 = 256;
/// The most bytes of long metadata in one concert, which a read of the whole state has room for.
pub const CONCERT_METADATA: u32 = 1024 * 1024;
/// How many of those bytes one account can use.
pub const ACCOUNT_METADATA: u32 = 256 * 1024;
/// After a concert has been on sale for this many milliseconds, a year, anyone may hold it.
pub const MAX_SALE: u64 = 365 * 24 * 60 * 60 * 1_000;

/// What `meta.txt` is made from.
pub struct ConcertMetadata;

impl Metadata for ConcertMetadata {
    type Init = In<InitConcert>;
    type Handle = InOut<ConcertAction, Result<ConcertEvent, ConcertError>>;
    type Reply = ();
    type Others = Out<ConcertEvent>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct InitConcert {
    /// Who may create concerts.
    pub owner_id: ActorId,
    /// A `multi-token` in which this program is a minter and a burner.
    pub mtk_contract: ActorId,
}

/// What the concert program can be asked to do. It serves one concert after another.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ConcertAction {
    /// The owner opens a concert whose tickets are the fungible id `token_id`, of which the
    /// multi-token must have no supply. `date` is only shown. Replies `Creation`; fails with
    /// `NotOwner`, `AlreadyRunning`, `TokenIdUsed`, `ZeroTickets`, `ZeroAddress`, `InvalidRecipient`,
    /// `TextTooLong` or `TokenRefused`.
    Create {
        creator: ActorId,
        name: String,
        description: String,
        number_of_tickets: u128,
        date: u128,
        token_id: u128,
    },
    /// The creator or the owner ends the sale, and after a year anyone may. Buyers' tickets are then
    /// burnt, and each becomes an NFT with its metadata. One message serves about 50 buyers, and
    /// anyone can send it again for the next. Replies `Hold` or `TicketsLeft`; fails with `NotRunning` or `NotCreator`.
    ///
    /// Gas limit: 750,000,000,000, because more tickets may be sold first.
    Hold,
    /// Mints 1 to 100 tickets of whichever concert is on sale to the caller, with one metadata each.
    /// Replies `Purchase`; fails with `NotRunning`, `SaleClosed`, `ZeroTickets`, `TooManyTickets`,
    /// `NotEnoughTickets`, `MetadataMismatch`, `TextTooLong`, `UnderNotice` or `TokenRefused`.
    BuyTickets { amount: u128, metadata: Vec<Option<TokenMetadata>> },
    /// After `Hold`, turns up to 20 tickets that were passed on to the caller into NFTs. Replies
    /// `Converted`; fails with `NothingToRedeem`.
    Redeem { concert_id: u128 },
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// The owner of an open operation calls it off, while it can be undone. Replies
    /// `OperationCancelled`; fails with `NoSuchOperation`, `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The owner sends back what arrived unasked. Replies `Returned`; fails with `NotOwner`,
    /// `ZeroAddress`, `InvalidRecipient`, `NotSurplus` or `TokenRefused`.
    Return { asset: Asset, to: ActorId },
    /// Passes the owner's role on, or gives it up. Replies `Handover`; fails with `Handover`.
    Handover(Handover),
    /// The same for the creator's role in the latest concert. Replies `CreatorHandover`.
    CreatorHandover(Handover),
    /// `BuyTickets` of one ticket for each metadata, for this concert and no other. `bought` is how
    /// many the caller has bought for it so far, so that sent twice it buys once. It also fails with
    /// `TermsChanged` or `Busy`, and is under no notice.
    BuyTicketsFor { concert_id: u128, bought: u128, metadata: Vec<Option<TokenMetadata>> },
    /// `Hold`, for this concert and no other. It also fails with `TermsChanged`.
    HoldConcert { concert_id: u128 },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ConcertEvent {
    /// Tickets are on sale.
    Creation { creator: ActorId, concert_id: u128, number_of_tickets: u128, date: u128 },
    /// Every buyer has been served, and the next concert can be created.
    Hold { concert_id: u128 },
    /// The caller has `amount` more tickets.
    Purchase { concert_id: u128, amount: u128 },
    /// `Hold` has done one message's share. Send it again.
    TicketsLeft { concert_id: u128 },
    /// Tickets of `holder` have become these NFTs.
    Converted { concert_id: u128, holder: ActorId, nft_ids: Vec<U256> },
    /// The reply carries this much native value.
    Withdrawn { amount: u128 },
    /// The answer to `Query`.
    Answer(StateReply),
    /// The operation is undone.
    OperationCancelled { operation: OperationId },
    /// What had arrived unasked has gone to `to`.
    Returned { asset: Asset, to: ActorId },
    /// A step in passing the owner's role on.
    Handover(Handed),
    /// A step in passing the creator's role on.
    CreatorHandover(Handed),
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ConcertError {
    /// The owner, the creator or the token is the zero address.
    ZeroAddress,
    /// Only the program's owner creates concerts.
    NotOwner,
    /// The last concert has not been held.
    AlreadyRunning,
    /// An earlier concert's tickets have this id, or the multi-token has a supply of it.
    TokenIdUsed,
    /// The number of tickets is 0.
    ZeroTickets,
    /// The text has more than `max` bytes, which for a purchase's long metadata is what is left of
    /// the concert's budget or of the buyer's share.
    TextTooLong { max: u32 },
    /// There is no concert.
    NotRunning,
    /// The concert is being held.
    SaleClosed,
    /// A purchase is of at most `max` tickets.
    TooManyTickets { max: u32 },
    /// Only `left` tickets are unsold.
    NotEnoughTickets { left: u128 },
    /// There must be one metadata for each ticket.
    MetadataMismatch,
    /// For a year, only the concert's creator or the owner starts `Hold`.
    NotCreator,
    /// The caller holds no ticket of that concert that can become an NFT now.
    NothingToRedeem,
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
    /// The operation was left for too long, and is undone.
    OperationExpired,
    /// Its owner called the operation off, and it is undone.
    OperationCancelled,
    /// Only an operation's owner cancels it.
    NotYourOperation,
    /// The operation has gone too far to be undone. `Resume` it.
    TooLateToCancel,
    /// The program owes that asset to someone, or does not hold it.
    NotSurplus,
    /// The address is this program's, or that of one that it works with.
    InvalidRecipient,
    /// That step of a handover is refused.
    Handover(HandoverError),
    /// The concert, or how many tickets the caller has bought, is not what the message names.
    TermsChanged,
    /// This concert has just replaced one that was called off. Wait until `until`, or send `BuyTicketsFor`.
    UnderNotice { until: u64 },
}

settlement_io::convert_settlement_errors!(ConcertError);
gearkit_io::convert_guard_errors!(ConcertError: TermsChanged, UnderNotice, InvalidRecipient, Handover);

/// The current or the last concert.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Concert {
    /// Concerts count up from 0.
    pub concert_id: u128,
    /// Zero once the role is given up.
    pub creator: ActorId,
    pub name: String,
    pub description: String,
    pub date: u128,
    /// The tickets' fungible id.
    pub token_id: u128,
    pub number_of_tickets: u128,
    pub tickets_left: u128,
    /// From `Create` until `Hold` has served everyone.
    pub running: bool,
    /// Whether `Hold` has begun.
    pub sale_closed: bool,
}

/// A ticket that has not become an NFT.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Ticket {
    /// Zero once `Hold` has found that the buyer passed it on.
    pub buyer: ActorId,
    /// The id that its NFT will have.
    pub nft_id: U256,
    pub metadata: TokenMetadata,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// Zero once the role is given up.
    pub owner_id: ActorId,
    /// The `multi-token`.
    pub contract_id: ActorId,
    pub concert: Concert,
    /// That concert's tickets, by buyer and then id.
    pub tickets: Vec<Ticket>,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the concert program.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    /// The concert, without its tickets.
    Concert,
    /// A page of a concert's tickets: up to `limit`, at most 1,000, after this buyer and NFT id.
    Tickets { concert_id: u128, after: Option<(ActorId, U256)>, limit: u32 },
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations { after: Option<OperationId>, limit: u32 },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// The owner and the successor that it has named, if any.
    Offers,
    /// The same for the creator.
    CreatorOffers,
    /// How many tickets an account has bought for the concert that is on sale.
    Bought(ActorId),
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Concert(Concert),
    Tickets(Vec<Ticket>),
    Operations(Vec<Operation>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
    CreatorOffers(Vec<(ActorId, ActorId)>),
    Bought(u128),
}
