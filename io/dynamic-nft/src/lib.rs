//! The messages and state of the dynamic NFT: those of `nft`, data that the admin changes, and
//! tokens that step through a list of media by themselves.

#![no_std]

extern crate alloc;

use alloc::{string::String, vec::Vec};
use gearkit_io::{Extended, H256};
use gmeta::{In, InOut, Metadata, Out};
use nft_io::{ActorId, InitNft, TokenId, TxId};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

pub type Action = Extended<nft_io::Action, DynamicAction>;
pub type Event = Extended<nft_io::Event, DynamicEvent>;
pub type Error = Extended<nft_io::Error, DynamicError>;
pub type StateQuery = Extended<nft_io::StateQuery, DynamicQuery>;
pub type StateReply = Extended<nft_io::StateReply, DynamicReply>;

/// The most bytes of the collection's dynamic data.
pub const MAX_DATA: u32 = 128 * 1024;
/// The most steps in one schedule. One message's gas must pay for them all.
pub const MAX_UPDATES: u32 = 366;
/// The longest wait between steps: a year of blocks.
pub const MAX_PERIOD: u32 = 10_540_800;
/// The gas that is set aside for each delayed step, apart from 100 for each block that it waits.
pub const STEP_GAS: u64 = 1_800_000_000;

/// What `meta.txt` is made from.
pub struct DynamicNftMetadata;

impl Metadata for DynamicNftMetadata {
    type Init = In<InitNft>;
    type Handle = InOut<Action, Event>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// The metadata of a token with several media, in at most 32 KiB.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct TokenMetadata {
    pub name: String,
    pub description: String,
    /// Which of `media` the token shows now.
    pub current_media_index: u64,
    /// The addresses of its pictures or other media. Never empty.
    pub media: Vec<String>,
    pub reference: String,
}

/// Every `nft` action, and the dynamic ones. A refusal is a panic with the error's name.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum DynamicAction {
    /// Answers a state query by message. Replies `Answer`.
    #[codec(index = 20)]
    Query(StateQuery),
    /// An admin replaces the collection's data, of up to 128 KiB. Replies `Updated`; fails with
    /// `NotAdmin` or `DataTooLong`.
    #[codec(index = 64)]
    UpdateDynamicData { transaction_id: TxId, data: Vec<u8> },
    /// The owner moves the token to its next media now, and then every period until it has moved
    /// `updates_count` times. The message must bring the gas for every step. Replies
    /// `MetadataStartedUpdaing`; fails with `NotOwner`, `NoMediaList`, `InvalidCount`,
    /// `InvalidPeriod`, `AlreadyUpdating` or `NotEnoughGas`.
    #[codec(index = 65)]
    StartMetadataUpdate { updates_count: u32, update_period_in_blocks: u32, token_id: TokenId },
    /// A delayed step, with `updates_count` left to make. Only the program sends it: anyone else
    /// fails with `NotProgram`.
    #[codec(index = 66)]
    UpdateMetadata { token_id: TokenId, owner: ActorId, update_period: u32, updates_count: u32 },
    /// The owner ends a schedule. Replies `MetadataStoppedUpdating`; fails with `NotOwner` or
    /// `NotUpdating`.
    #[codec(index = 67)]
    StopMetadataUpdate { token_id: TokenId },
    /// `Mint` for a token with a list of media. Replies `TokenMinted`; also fails with
    /// `EmptyMediaList` or `InvalidMediaIndex`.
    #[codec(index = 68)]
    MintDynamic { tx_id: Option<TxId>, to: ActorId, token_metadata: TokenMetadata },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum DynamicEvent {
    /// The answer to `Query`.
    #[codec(index = 16)]
    Answer(StateReply),
    /// The collection has new data, with this blake2-256 hash.
    #[codec(index = 64)]
    Updated { data_hash: H256 },
    /// A schedule has made its first step. The spelling is the standard's.
    #[codec(index = 65)]
    MetadataStartedUpdaing { updates_count: u32, update_period_in_blocks: u32, token_id: TokenId },
    /// The token shows other media. Each step sends this to the zero address.
    #[codec(index = 66)]
    MetadataUpdated { token_id: TokenId, current_media_index: u64 },
    /// A schedule has ended early. Also sent to the zero address when a transfer or a burn ends it.
    #[codec(index = 67)]
    MetadataStoppedUpdating { token_id: TokenId },
}

/// Why a dynamic action was refused, if not for one of the `nft` reasons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum DynamicError {
    /// The data has more than `max` bytes.
    #[codec(index = 64)]
    DataTooLong { max: u32 },
    /// A token needs at least one media.
    #[codec(index = 65)]
    EmptyMediaList,
    /// The first index is past the end of the list.
    #[codec(index = 66)]
    InvalidMediaIndex,
    /// The token was not minted with `MintDynamic`.
    #[codec(index = 67)]
    NoMediaList,
    /// The count must be from 1 to `max`.
    #[codec(index = 68)]
    InvalidCount { max: u32 },
    /// The period must be from 1 to `max` blocks.
    #[codec(index = 69)]
    InvalidPeriod { max: u32 },
    /// The token already has a schedule.
    #[codec(index = 70)]
    AlreadyUpdating,
    /// The token has no schedule.
    #[codec(index = 71)]
    NotUpdating,
    /// The gas does not cover the whole schedule. A limit of `required` does.
    #[codec(index = 72)]
    NotEnoughGas { required: u64 },
    /// Only the program itself sends a step.
    #[codec(index = 73)]
    NotProgram,
}

/// A token's media, and its schedule.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct MediaList {
    pub media: Vec<String>,
    /// Which of `media` the token shows now.
    pub current_media_index: u64,
    /// How many delayed steps are still to come. 0 means no schedule.
    pub updates_left: u32,
}

/// The collection and its dynamic parts. In `nft`, a token's `media` is the one that it shows now.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub nft: nft_io::State,
    pub dynamic_data: Vec<u8>,
    /// In the order of the tokens.
    pub media_lists: Vec<(TokenId, MediaList)>,
}

/// Every `nft` query, and the dynamic ones.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum DynamicQuery {
    /// The whole state, as long as it fits in one reply.
    #[codec(index = 0)]
    All,
    /// The collection's data.
    #[codec(index = 64)]
    DynamicData,
    /// A token's media and schedule, if it has a list.
    #[codec(index = 65)]
    MediaList { token_id: TokenId },
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum DynamicReply {
    #[codec(index = 0)]
    All(State),
    #[codec(index = 64)]
    DynamicData(Vec<u8>),
    #[codec(index = 65)]
    MediaList(Option<MediaList>),
}
