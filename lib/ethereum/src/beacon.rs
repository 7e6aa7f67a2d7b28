//! A beacon block with its large parts replaced by their roots, which leaves its own root the same.

// The fields are those of Ethereum's consensus specification.
#![allow(missing_docs)]

use crate::{
    Hash,
    ssz::{chunk, container, number, with_length},
};
use alloc::vec::Vec;
use parity_scale_codec::{Decode, Encode};

/// The most bytes in [`ExecutionPayload::extra_data`].
pub const MAX_EXTRA_DATA: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct Header {
    pub slot: u64,
    pub proposer_index: u64,
    pub parent_root: Hash,
    pub state_root: Hash,
    pub body_root: Hash,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct Block {
    pub slot: u64,
    pub proposer_index: u64,
    pub parent_root: Hash,
    pub state_root: Hash,
    pub body: Body,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct Body {
    pub randao_reveal: Hash,
    pub eth1_data: Hash,
    pub graffiti: [u8; 32],
    pub proposer_slashings: Hash,
    pub attester_slashings: Hash,
    pub attestations: Hash,
    pub deposits: Hash,
    pub voluntary_exits: Hash,
    pub sync_aggregate: Hash,
    pub execution_payload: ExecutionPayload,
    pub bls_to_execution_changes: Hash,
    pub blob_kzg_commitments: Hash,
    /// Electra has it and Deneb does not. The wire has no tag for that, so [`crate::Proof`] codes it.
    #[codec(skip)]
    pub execution_requests: Option<Hash>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct ExecutionPayload {
    pub parent_hash: Hash,
    pub fee_recipient: [u8; 20],
    pub state_root: Hash,
    pub receipts_root: Hash,
    pub logs_bloom: Hash,
    pub prev_randao: Hash,
    pub block_number: u64,
    pub gas_limit: u64,
    pub gas_used: u64,
    pub timestamp: u64,
    pub extra_data: Vec<u8>,
    /// Little-endian.
    pub base_fee_per_gas: [u8; 32],
    pub block_hash: Hash,
    pub transactions: Hash,
    pub withdrawals: Hash,
    pub blob_gas_used: u64,
    pub excess_blob_gas: u64,
}

impl Header {
    pub fn root(&self) -> Hash {
        container([
            number(self.slot),
            number(self.proposer_index),
            self.parent_root,
            self.state_root,
            self.body_root,
        ])
    }
}

impl Block {
    /// Its header, which has the same root.
    pub fn header(&self) -> Header {
        let Self { slot, proposer_index, parent_root, state_root, ref body } = *self;
        Header { slot, proposer_index, parent_root, state_root, body_root: body.root() }
    }
}

impl Body {
    fn root(&self) -> Hash {
        container([
            self.randao_reveal,
            self.eth1_data,
            self.graffiti,
            self.proposer_slashings,
            self.attester_slashings,
            self.attestations,
            self.deposits,
            self.voluntary_exits,
            self.sync_aggregate,
            self.execution_payload.root(),
            self.bls_to_execution_changes,
            self.blob_kzg_commitments,
            // Both forks pad their fields to 16 with zeros.
            self.execution_requests.unwrap_or_default(),
        ])
    }
}

impl ExecutionPayload {
    fn root(&self) -> Hash {
        container([
            self.parent_hash,
            chunk(&self.fee_recipient),
            self.state_root,
            self.receipts_root,
            self.logs_bloom,
            self.prev_randao,
            number(self.block_number),
            number(self.gas_limit),
            number(self.gas_used),
            number(self.timestamp),
            with_length(&chunk(&self.extra_data), self.extra_data.len()),
            self.base_fee_per_gas,
            self.block_hash,
            self.transactions,
            self.withdrawals,
            number(self.blob_gas_used),
            number(self.excess_blob_gas),
        ])
    }
}
