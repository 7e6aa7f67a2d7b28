//! The messages and state of the streaming schedule.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};

use alloc::{string::String, vec::Vec};
use gmeta::{InOut, Metadata};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The most bytes in a title, a name or a surname.
pub const MAX_TITLE: u32 = 512;
pub const MAX_LINK: u32 = 2_048;
pub const MAX_DESCRIPTION: u32 = 8_192;
/// The most streams, and the most subscriptions, that one account has.
pub const MAX_LISTED: u32 = 1_000;

/// What `meta.txt` is made from.
pub struct StreamingMetadata;

impl Metadata for StreamingMetadata {
    type Init = ();
    type Handle = InOut<Action, Event>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// What the program can be asked to do. A refusal is a panic with the error's name. Streams and
/// subscriptions need a profile, and any text can fail with `TooLong`.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Replies `StreamIsScheduled`; fails with `NotRegistered`, `EmptyTitle`, `EndsBeforeStart` or
    /// `TooManyStreams`.
    NewStream {
        title: String,
        description: Option<String>,
        start_time: u64,
        end_time: u64,
        img_link: String,
    },
    /// For its broadcaster. Replies `StreamDeleted`; fails with `NoSuchStream` or `NotBroadcaster`.
    DeleteStream { stream_id: String },
    /// For its broadcaster. `None` leaves a field as it is. Replies `StreamEdited`; fails with
    /// `NoSuchStream`, `NotBroadcaster`, `EmptyTitle` or `EndsBeforeStart`.
    EditStream {
        stream_id: String,
        start_time: Option<u64>,
        end_time: Option<u64>,
        title: Option<String>,
        img_link: Option<String>,
        description: Option<String>,
    },
    /// Lets the caller watch an account's streams. Replies `Subscribed`; fails with `NotRegistered`,
    /// `NoSuchUser`, `SelfSubscription`, `AlreadySubscribed` or `TooManySubscriptions`.
    Subscribe { account_id: ActorId },
    /// Creates or changes the caller's profile. `None` leaves a field as it is. Replies
    /// `ProfileEdited`.
    EditProfile { name: Option<String>, surname: Option<String>, img_link: Option<String> },
    /// Replies `Unsubscribed`; fails with `NotSubscribed`.
    Unsubscribe { account_id: ActorId },
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// The custodian, at first the deployer, sends on an asset that was sent to this program by
    /// mistake. It does not wait for the token's answer. Replies `Returned`; fails with
    /// `NotCustodian`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
    /// Passes the custodian's power on in two steps, or gives it up. Replies `Handover`; fails with
    /// `Handover`.
    Handover(Handover),
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    /// Ids count up from `"1"`, and are never used again.
    StreamIsScheduled {
        id: String,
    },
    StreamDeleted {
        id: String,
    },
    StreamEdited,
    Subscribed,
    ProfileEdited,
    Unsubscribed,
    /// The answer to `Query`.
    Answer(StateReply),
    /// A step of a handover was taken.
    Handover(Handed),
    /// The asset is on its way to `to`.
    Returned {
        asset: Asset,
        to: ActorId,
    },
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// Send `EditProfile` first.
    NotRegistered,
    TooLong {
        field: &'static str,
        max: u32,
    },
    EmptyTitle,
    /// A stream ends after it starts.
    EndsBeforeStart,
    TooManyStreams {
        max: u32,
    },
    NoSuchStream,
    NotBroadcaster,
    NoSuchUser,
    SelfSubscription,
    AlreadySubscribed,
    TooManySubscriptions {
        max: u32,
    },
    NotSubscribed,
    ZeroAddress,
    /// The account is this program, which could never use what it got.
    InvalidRecipient,
    NotCustodian,
    /// That step of a handover cannot be taken.
    Handover(HandoverError),
    /// The program does not hold that much.
    NotSurplus,
}

gearkit_io::convert_guard_errors!(Error: InvalidRecipient, Handover, NotSurplus, Return);

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Stream {
    pub broadcaster: ActorId,
    pub start_time: u64,
    pub end_time: u64,
    pub title: String,
    pub img_link: String,
    pub description: Option<String>,
    /// Always empty: who is watching is known only to the signaling server.
    pub watchers: Vec<ActorId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Subscription {
    pub account_id: ActorId,
    pub sub_date: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Profile {
    pub name: Option<String>,
    pub surname: Option<String>,
    pub img_link: Option<String>,
    pub stream_ids: Vec<String>,
    /// In the `Profile` query, the first 1,000.
    pub subscribers: Vec<ActorId>,
    pub subscriptions: Vec<Subscription>,
}

/// A profile without its lists.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Card {
    pub account_id: ActorId,
    pub name: Option<String>,
    pub surname: Option<String>,
    pub img_link: Option<String>,
}

/// Every stream and profile.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// Oldest first.
    pub streams: Vec<(String, Stream)>,
    /// In address order.
    pub users: Vec<(ActorId, Profile)>,
}

/// What can be read. A page has up to `limit` items, at most 1,000, that follow `after`.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    Stream(String),
    Profile(ActorId),
    IsSubscribed {
        subscriber: ActorId,
        account_id: ActorId,
    },
    Streams {
        after: Option<String>,
        limit: u32,
    },
    Users {
        after: Option<ActorId>,
        limit: u32,
    },
    Subscribers {
        account_id: ActorId,
        after: Option<ActorId>,
        limit: u32,
    },
    /// Who may send `Return`. Zero once that is given up.
    Custodian,
    /// The custodian's open offer of a handover: from whom, and to whom.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Stream(Option<Stream>),
    Profile(Option<Profile>),
    IsSubscribed(bool),
    Streams(Vec<(String, Stream)>),
    Users(Vec<Card>),
    Subscribers(Vec<ActorId>),
    Custodian(ActorId),
    Offers(Vec<(ActorId, ActorId)>),
}
