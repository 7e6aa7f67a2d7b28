//! The queue of messages for Ethereum, and the builtin actor that fills it.
//!
//! gtest's own builtin does not tell what it was sent. So the node has one of its own, as a mock
//! program at the address that Vara's has.

use super::Ledger;
use crate::{
    journal::{self, Journal},
    runtime::{
        constant,
        types::{
            pallet_gear_eth_bridge::pallet::Event, pallet_gear_eth_bridge_primitives::EthMessage,
            primitive_types::U256, vara_runtime::RuntimeEvent,
        },
    },
};
use anyhow::Result;
use gearkit_chain::{ActorId, Chain, MessageId};
use gearkit_ethereum::{Hash, queue, ssz::number};
use gsdk::gear::storage;
use gtest::{
    BlockRunResult, ETH_BRIDGE_ID, EthBridgeRequest, EthBridgeResponse, Program, WasmProgram,
};
use parity_scale_codec::{Decode, Encode};
use std::{cell::RefCell, collections::HashMap, sync::LazyLock};

/// This node has one queue, which is never reset.
const QUEUE_ID: u64 = 0;
/// Pays for the builtin's init.
const STARTER: ActorId = ActorId::new(*b"gearkit/node/eth-bridge/starter/");

static BUILTIN: LazyLock<ActorId> = LazyLock::new(|| constant("GearEthBridge", "BuiltinAddress"));

#[derive(Default)]
struct Queue {
    leaves: Vec<Hash>,
    /// The block in which each leaf was added.
    blocks: Vec<u32>,
    unreported: Vec<Event>,
    /// Who sent each message that is on its way to the builtin, which gtest does not tell a mock.
    senders: HashMap<MessageId, ActorId>,
}

thread_local! {
    static QUEUE: RefCell<Queue> = RefCell::default();
}

pub fn note_sender(message: MessageId, from: ActorId, to: ActorId) {
    if to == *BUILTIN {
        QUEUE.with_borrow_mut(|queue| queue.senders.insert(message, from));
    }
}

/// The queue as it was at the end of `block`.
pub fn leaves_at(block: u32) -> Vec<Hash> {
    QUEUE.with_borrow(|queue| {
        queue.leaves[..queue.blocks.partition_point(|added| *added <= block)].to_vec()
    })
}

impl Queue {
    fn push(&mut self, mut request: &[u8]) -> Result<EthBridgeResponse, &'static str> {
        let (id, block_number) = journal::running().ok_or("no message is running")?;
        let source = self.senders.remove(&id).ok_or("this node takes no delayed request")?;
        let EthBridgeRequest::SendEthMessage { destination, payload } =
            Decode::decode(&mut request).map_err(|_| "Message decoding error")?;
        if payload.len() > constant::<u32>("GearEthBridge", "MaxPayloadSize") as usize {
            return Err("MaxPayloadSizeExceeded");
        }
        let nonce = self.leaves.len() as u64;
        let mut big_endian = number(nonce);
        big_endian.reverse();
        let hash = queue::leaf(&big_endian, &source.into_bytes(), &destination.0, &payload);
        self.leaves.push(hash);
        self.blocks.push(block_number);
        let message = EthMessage {
            nonce: U256([nonce, 0, 0, 0]),
            source: source.into_bytes().into(),
            destination: destination.0.into(),
            payload,
        };
        self.unreported.push(Event::MessageQueued { message, hash: hash.into() });
        let (hash, nonce) = (hash.into(), nonce.into());
        Ok(EthBridgeResponse::EthMessageQueued { block_number, hash, nonce, queue_id: QUEUE_ID })
    }
}

#[derive(Debug)]
struct Builtin;

impl WasmProgram for Builtin {
    fn init(&mut self, _: Vec<u8>) -> Result<Option<Vec<u8>>, &'static str> {
        Ok(None)
    }

    fn handle(&mut self, request: Vec<u8>) -> Result<Option<Vec<u8>>, &'static str> {
        QUEUE.with_borrow_mut(|queue| queue.push(&request)).map(|queued| Some(queued.encode()))
    }

    fn clone_boxed(&self) -> Box<dyn WasmProgram> {
        Box::new(Self)
    }

    fn state(&mut self) -> Result<Vec<u8>, &'static str> {
        Err("a builtin actor has no state")
    }
}

impl Ledger {
    /// Runs a block. The first also starts the builtin, and shows nothing of that.
    pub(super) fn next_block(&mut self) -> Result<BlockRunResult> {
        if self.chain.system().get_program(*BUILTIN).is_some() {
            return self.chain.next_block();
        }
        self.chain.open_account(STARTER)?;
        let builtin = Program::mock_with_id(self.chain.system(), *BUILTIN, Builtin);
        let init = builtin.send_bytes_with_gas(STARTER, [], 1_000_000_000, 0);
        let mut block = self.chain.next_block()?;
        block.total_processed -= u32::from(block.succeed.remove(&init));
        block.log.retain(|log| log.destination() != STARTER);
        // This keeps it off the list of programs whose state has changed.
        block.not_executed.insert(init);
        Ok(block)
    }

    /// Turns what the block has queued into events and storage.
    pub(super) fn report_bridge_queue(&mut self, block: u32, journal: &Journal) {
        if journal.executions.iter().any(|run| run.program == ETH_BRIDGE_ID) {
            eprintln!(
                "warning: a message went to gtest's Ethereum builtin, which queues nothing; this node's is {}",
                *BUILTIN
            );
        }
        let queued = QUEUE.with_borrow_mut(|queue| std::mem::take(&mut queue.unreported));
        if queued.is_empty() {
            return;
        }
        let (leaves, keys) = (leaves_at(block), storage().gear_eth_bridge());
        let (root, _) = queue::root_and_path(&leaves, 0);
        let changed = Event::QueueMerkleRootChanged { queue_id: QUEUE_ID, root: root.into() };
        self.events.extend(queued.into_iter().chain([changed]).map(RuntimeEvent::GearEthBridge));
        self.storage.set(keys.queue_merkle_root().to_root_bytes(), root);
        self.storage.set(keys.message_nonce().to_root_bytes(), number(leaves.len() as u64));
        self.storage.set(keys.queue().to_root_bytes(), leaves);
    }
}
