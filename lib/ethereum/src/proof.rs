//! The proof that a receipt is in a block from which a checkpoint descends.

use crate::{
    Hash, Receipt,
    beacon::{Block, Header, MAX_EXTRA_DATA},
    trie,
};
use alloc::vec::Vec;
use eth_proxy_io::{Error, MAX_HEADERS, MAX_PROOF};
use parity_scale_codec::{Compact, Decode, Encode, Output};

const HEADER_BYTES: usize = 112;
/// A key is at most 18 nibbles, and each node but the leaf takes one or more.
const MAX_NODES: u32 = 19;

/// It encodes as Vara's bridge programs expect it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    /// The block that has the transaction.
    pub block: Block,
    /// Its descendants, oldest first, up to the checkpoint. None if it is the checkpoint itself.
    pub headers: Vec<Header>,
    /// The trie's nodes, from the root to the receipt.
    pub nodes: Vec<Vec<u8>>,
    /// The transaction's position in the block.
    pub transaction_index: u64,
    /// What [`Receipt::decode`] reads.
    pub receipt_rlp: Vec<u8>,
}

impl Encode for Proof {
    fn encode_to<T: Output + ?Sized>(&self, out: &mut T) {
        self.block.encode_to(out);
        if let Some(root) = &self.block.body.execution_requests {
            root.encode_to(out);
        }
        (&self.headers, &self.nodes, self.transaction_index, &self.receipt_rlp).encode_to(out);
    }
}

fn read<T: Decode>(input: &mut &[u8]) -> Result<T, Error> {
    T::decode(input).map_err(|_| Error::MalformedProof)
}

/// The length of the list at the start of `input`.
fn length(mut input: &[u8]) -> Result<u32, Error> {
    read::<Compact<u32>>(&mut input).map(|length| length.0)
}

impl Proof {
    /// Decodes a Deneb or an Electra proof of a receipt in `slot`, and [verifies](Self::verify) it.
    pub fn open(
        bytes: &[u8],
        slot: u64,
        checkpoint: impl Fn(u64) -> Option<Hash>,
    ) -> Result<Self, Error> {
        if bytes.len() > MAX_PROOF as usize {
            return Err(Error::ProofTooLarge { max: MAX_PROOF });
        }
        // Nothing in the bytes names the fork. Either reading is safe, as it must hash to the checkpoint.
        let mut refusal = Error::MalformedProof;
        for is_electra in [true, false] {
            let checked = Self::decode(bytes, is_electra).and_then(|proof| {
                if proof.block.slot != slot {
                    return Err(Error::WrongSlot);
                }
                proof.verify(&checkpoint)?;
                Ok(proof)
            });
            match checked {
                Ok(proof) => return Ok(proof),
                Err(error) if refusal == Error::MalformedProof => refusal = error,
                Err(_) => {}
            }
        }
        Err(refusal)
    }

    fn decode(mut input: &[u8], is_electra: bool) -> Result<Self, Error> {
        let input = &mut input;
        let mut block: Block = read(input)?;
        block.body.execution_requests = is_electra.then(|| read(input)).transpose()?;
        match length(input)? {
            count if count as usize > input.len() / HEADER_BYTES => {
                return Err(Error::MalformedProof);
            }
            count if count > MAX_HEADERS => return Err(Error::TooManyHeaders { max: MAX_HEADERS }),
            _ => {}
        }
        let headers = read(input)?;
        if length(input)? > MAX_NODES {
            return Err(Error::MalformedProof);
        }
        let (nodes, transaction_index, receipt_rlp) = read(input)?;
        let proof = Self { block, headers, nodes, transaction_index, receipt_rlp };
        input.is_empty().then_some(proof).ok_or(Error::MalformedProof)
    }

    /// The slot in which the proof ends, and which must have a checkpoint.
    pub fn checkpoint_slot(&self) -> u64 {
        self.headers.last().map_or(self.block.slot, |header| header.slot)
    }

    /// Gives the receipt, successful or not, if it is proven. `checkpoint` gives the trusted root
    /// of a slot.
    pub fn verify(&self, checkpoint: impl Fn(u64) -> Option<Hash>) -> Result<Receipt<'_>, Error> {
        let (slot, payload) = (self.checkpoint_slot(), &self.block.body.execution_payload);
        if payload.extra_data.len() > MAX_EXTRA_DATA {
            return Err(Error::MalformedProof);
        }
        let mut trusted = checkpoint(slot).ok_or(Error::MissingCheckpoint { slot })?;
        let own = self.block.header();
        for (depth, header) in self.headers.iter().rev().chain([&own]).enumerate() {
            if header.root() != trusted {
                return Err(match depth {
                    0 => Error::CheckpointMismatch,
                    _ if depth < self.headers.len() => Error::BrokenHeaderChain,
                    _ => Error::InvalidBlockProof,
                });
            }
            trusted = header.parent_root;
        }
        let receipt = Receipt::decode(&self.receipt_rlp).ok_or(Error::MalformedReceipt)?;
        trie::verify(
            payload.receipts_root,
            &self.nodes,
            self.transaction_index,
            receipt.trie_value,
        )?;
        Ok(receipt)
    }
}
