//! A block that has been made.

use crate::{
    events::Events,
    runtime::types::{
        pallet_gear::pallet::Call as GearCall, pallet_timestamp::pallet::Call as TimestampCall,
        vara_runtime::RuntimeCall,
    },
};
use gearkit_chain::{
    ActorId,
    engine::{Engine, Slot, State},
};
use gsdk::{
    config::Header,
    ext::{sp_core::blake2_256, subxt::utils::H256},
};
use parity_scale_codec::{Decode, Encode};
use std::ops::Deref;

const UNSIGNED_V4: u8 = 4;
/// About what an old state keeps of the tree above an entry that has changed.
const BYTES_A_CHANGE: usize = 512;

/// What is saved of a block.
#[derive(Encode, Decode)]
pub struct Record {
    pub header: Header,
    /// What programs take for the block's number.
    pub gear_height: u32,
    pub timestamp: u64,
    /// The inherent that sets the time, the signed ones, and the inherent that runs the queue.
    pub extrinsics: Vec<Vec<u8>>,
    /// The encoded value of `System.Events`.
    pub events: Vec<u8>,
    /// Whether it changed nothing, and has only its inherents' events.
    pub is_quiet: bool,
}

pub struct Block {
    pub hash: H256,
    record: Record,
    /// The chain as it left it. Only the first block can outlive that.
    pub chain: Option<Engine>,
    /// The programs whose entries it wrote.
    pub programs: Vec<ActorId>,
    /// About how much memory it takes up.
    pub bytes: usize,
}

/// What a block did to one entry of storage.
pub struct Change {
    pub key: Vec<u8>,
    pub before: Slot,
    pub after: Slot,
}

impl Record {
    /// `name` stands where the state's root would. It tells chains apart.
    pub fn new(
        (parent_hash, number, name): (H256, u32, H256),
        state: &State,
        signed: Vec<Vec<u8>>,
        events: &Events,
        is_quiet: bool,
    ) -> Self {
        let (gear_height, timestamp) = (state.height(), state.timestamp());
        let [first, last] = [
            RuntimeCall::Timestamp(TimestampCall::set { now: timestamp }),
            RuntimeCall::Gear(GearCall::run { max_gas: None }),
        ]
        .map(|call| (UNSIGNED_V4, call).encode().encode());
        let extrinsics: Vec<_> = [first].into_iter().chain(signed).chain([last]).collect();
        let header = Header {
            parent_hash,
            number,
            state_root: name,
            extrinsics_root: extrinsics.using_encoded(blake2_256).into(),
            digest: Default::default(),
        };
        Self { header, gear_height, timestamp, extrinsics, events: events.encode(), is_quiet }
    }

    pub fn decoded_events(&self) -> Events {
        Events::decode(&mut &self.events[..]).expect("they were encoded as this type")
    }
}

impl Block {
    pub fn new(record: Record, chain: Option<Engine>, changes: &[Change]) -> Self {
        let size = |slot: &Slot| if let Slot::Filled(value) = slot { value.len() } else { 0 };
        let replaced = changes.iter().map(|change| size(&change.before) + BYTES_A_CHANGE);
        let own = record.events.len() + record.extrinsics.iter().map(Vec::len).sum::<usize>();
        let (hash, bytes) =
            (record.header.using_encoded(blake2_256).into(), own + replaced.sum::<usize>());
        Self { hash, record, chain, programs: Vec::new(), bytes }
    }

    pub fn number(&self) -> u32 {
        self.header.number
    }
}

impl Deref for Block {
    type Target = Record;

    fn deref(&self) -> &Record {
        &self.record
    }
}
