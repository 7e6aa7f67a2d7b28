//! The events whose form depends on the state.

use super::Ledger;
use crate::{
    events,
    runtime::types::{
        gear_common::event::ProgramChangeKind, pallet_gear_eth_bridge::internal::QueueInfo,
        primitive_types::U256,
    },
};
use gearkit_chain::{
    ActorId,
    engine::{Event, Item, Program, ProgramChange},
};
use gearkit_ethereum::queue;

static QUEUE_ID: Item<(), u64> = Item::new("GearEthBridge", "QueueId");
static NONCE: Item<(), [u64; 4]> = Item::new("GearEthBridge", "MessageNonce");
static ROOT: Item<(), [u8; 32]> = Item::new("GearEthBridge", "QueueMerkleRoot");
static QUEUES: Item<u64, QueueInfo> = Item::new("GearEthBridge", "QueuesInfo");

impl Ledger<'_> {
    /// Reports what a user's call did.
    pub(super) fn report(&mut self, events: &[Event]) {
        // Programs pay no rent. Vara says so only of those that users create.
        events.iter().for_each(|event| self.report_event(event, u32::MAX));
    }

    /// Reports what the timers and the queue did.
    pub(super) fn report_work(&mut self, events: &[Event]) {
        let now = self.chain.state().height();
        events.iter().for_each(|event| self.report_event(event, now));
    }

    /// `expiration` is the one that a new program is announced with.
    fn report_event(&mut self, event: &Event, expiration: u32) {
        match event {
            Event::ProgramChanged { id, change } => self.report_program(*id, *change, expiration),
            _ => self.events.extend(events::of_engine(event)),
        }
    }

    fn report_program(&mut self, id: ActorId, change: ProgramChange, expiration: u32) {
        let change = match (change, self.chain.state().program(id)) {
            (ProgramChange::Created, _) => ProgramChangeKind::ProgramSet { expiration },
            (ProgramChange::Initialised, Some(Program::Active(program))) => {
                ProgramChangeKind::Active { expiration: program.expiration_block }
            }
            (ProgramChange::Initialised, _) => ProgramChangeKind::Active { expiration },
            (ProgramChange::Exited, _) => ProgramChangeKind::Inactive,
            (ProgramChange::InitFailed, _) => ProgramChangeKind::Terminated,
        };
        self.events.push(events::program_changed(id, change));
    }

    pub(super) fn report_bridge_root(&mut self) {
        let leaves: Vec<_> = self.chain.state().bridge_queue().iter().map(|hash| hash.0).collect();
        let ((root, _), storage) = (queue::root_and_path(&leaves, 0), self.chain.storage_mut());
        let id = QUEUE_ID.get(storage, ()).unwrap_or(0);
        let last = NONCE.get(storage, ()).map_or(0, |next| next[0].saturating_sub(1));
        let (highest_root, latest_nonce_used) = (root.into(), U256([last, 0, 0, 0]));
        ROOT.set(storage, (), &root);
        QUEUES.set(storage, id, &QueueInfo::NonEmpty { highest_root, latest_nonce_used });
        self.events.push(events::bridge_root_changed(id, root));
    }
}
