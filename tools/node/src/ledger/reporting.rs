//! From what the engine says to Vara's events and storage, and to the node's own output.

use super::Ledger;
use crate::{
    events,
    runtime::types::gear_common::{event::ProgramChangeKind, storage::primitives::Interval},
};
use gearkit_chain::{
    ActorId,
    engine::{
        Block, Event, Program, ProgramChange,
        builtins::{ETH_BRIDGE, GTEST_ETH_BRIDGE},
    },
};
use gearkit_codec::printable;
use gearkit_ethereum::{Hash, queue, ssz::number};
use gsdk::gear::storage;

impl Ledger {
    /// Reports what a user's call did.
    pub(super) fn report(&mut self, events: Vec<Event>) {
        // Programs pay no rent. Vara says so only of those that users create.
        events.iter().for_each(|event| self.report_event(event, u32::MAX));
    }

    pub(super) fn report_block(&mut self, block: &Block) {
        let now = self.chain.state().height();
        block.events.iter().for_each(|event| self.report_event(event, now));
        if block.events.iter().any(|event| matches!(event, Event::BridgeQueued { .. })) {
            self.report_bridge_root();
        }
        for fault in &block.faults {
            eprintln!("warning: a message was dropped: {fault}");
        }
        for execution in &block.executions {
            for line in &execution.debug {
                eprintln!("debug {}: {}", execution.program, printable(line));
            }
            if execution.program == GTEST_ETH_BRIDGE {
                eprintln!(
                    "warning: a message went to gtest's Ethereum builtin, which queues nothing; this node's is {}",
                    *ETH_BRIDGE
                );
            }
        }
    }

    /// `expiration` is the one that a new program is announced with.
    fn report_event(&mut self, event: &Event, expiration: u32) {
        let state = self.chain.state();
        match event {
            Event::CodeStored(id) => {
                if let Some(code) = state.code(*id) {
                    self.storage.set_code(*id, &code.original, &code.metadata);
                }
            }
            Event::SentToUser { message, expiration: Some(finish), .. } => {
                self.storage.add_mail(message, Interval { start: state.height(), finish: *finish });
            }
            Event::MailRead { id, user, .. } => self.storage.remove_mail(*user, *id),
            Event::ProgramChanged { id, change } => self.report_program(*id, *change, expiration),
            _ => {}
        }
        self.events.extend(events::of_engine(event));
    }

    fn report_program(&mut self, id: ActorId, change: ProgramChange, expiration: u32) {
        let change = match (change, self.chain.state().program(id)) {
            (ProgramChange::Created, _) => {
                self.storage.list_program(id);
                ProgramChangeKind::ProgramSet { expiration }
            }
            (ProgramChange::Initialised, Some(Program::Active(program))) => {
                ProgramChangeKind::Active { expiration: program.expiration_block }
            }
            (ProgramChange::Initialised, _) => ProgramChangeKind::Active { expiration },
            (ProgramChange::Exited, _) => ProgramChangeKind::Inactive,
            (ProgramChange::InitFailed, _) => ProgramChangeKind::Terminated,
        };
        self.events.push(events::program_changed(id, change));
    }

    /// The queue for Ethereum as it was at the end of the engine's block `height`.
    pub fn bridge_leaves(&self, height: u32) -> Vec<Hash> {
        self.chain.state().bridge_queue(height).into_iter().map(|hash| hash.0).collect()
    }

    fn report_bridge_root(&mut self) {
        let (leaves, keys) = (self.bridge_leaves(u32::MAX), storage().gear_eth_bridge());
        let (root, _) = queue::root_and_path(&leaves, 0);
        self.events.push(events::bridge_root_changed(root));
        self.storage.set(keys.queue_merkle_root().to_root_bytes(), root);
        self.storage.set(keys.message_nonce().to_root_bytes(), number(leaves.len() as u64));
        self.storage.set(keys.queue().to_root_bytes(), leaves);
    }
}
