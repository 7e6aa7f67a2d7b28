//! The messages and state of the concert.

#![no_std]

extern crate alloc;

pub use gearkit_io::{ActorId, U256};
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
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ConcertAction {
    /// The owner opens a concert whose tickets are the fungible id `token_id`. `date` is only shown.
    /// Replies `Creation`; fails with `NotOwner`, `AlreadyRunning`, `TokenIdUsed`, `ZeroTickets`,
    /// `ZeroAddress` or `TextTooLong`.
    Create {
        creator: ActorId,
        name: String,
        description: String,
        number_of_tickets: u128,
        date: u128,
        token_id: u128,
    },
    /// The creator ends the sale. Buyers' tickets are then burnt, and each becomes an NFT with its
    /// metadata. One message serves about 50 buyers, and anyone can send it again for the next.
    /// Replies `Hold` or `TicketsLeft`; fails with `NotRunning` or `NotCreator`.
    Hold,
    /// Mints 1 to 100 tickets to the caller, with one metadata each. Replies `Purchase`; fails with
    /// `NotRunning`, `SaleClosed`, `ZeroTickets`, `TooManyTickets`, `NotEnoughTickets`,
    /// `MetadataMismatch`, `TextTooLong` or `TokenRefused`.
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
    /// An earlier concert's tickets have this id.
    TokenIdUsed,
    /// The number of tickets is 0.
    ZeroTickets,
    /// The text has more than `max` bytes.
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
    /// Only the concert's creator starts `Hold`.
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
}

settlement_io::convert_settlement_errors!(ConcertError);

/// The current or the last concert.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Concert {
    /// Concerts count up from 0.
    pub concert_id: u128,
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
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Concert(Concert),
    Tickets(Vec<Ticket>),
    Operations(Vec<Operation>),
    Credit(u128),
}
