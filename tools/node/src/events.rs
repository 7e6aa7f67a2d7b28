//! Vara's events, made from the engine's.

use crate::runtime::{
    same_id,
    types::{
        frame_support::dispatch::{DispatchClass, DispatchInfo, Pays},
        frame_system::pallet::Event as SystemEvent,
        gear_common::event::{
            CodeChangeKind, DispatchStatus, MessageEntry, MessageWaitedRuntimeReason,
            MessageWokenRuntimeReason, MessageWokenSystemReason, ProgramChangeKind, Reason,
            UserMessageReadRuntimeReason, UserMessageReadSystemReason,
        },
        pallet_balances::pallet::Event as BalancesEvent,
        pallet_gear::pallet::Event as GearEvent,
        pallet_gear_eth_bridge::pallet::Event as BridgeEvent,
        pallet_gear_eth_bridge_primitives::EthMessage,
        primitive_types::U256,
        sp_runtime::{DispatchError, ModuleError},
        sp_weights::weight_v2::Weight,
        vara_runtime::{RuntimeError, RuntimeEvent},
    },
};
use gearkit_chain::{
    ActorId,
    engine::{Entry, Event, ReadReason, Status, Wait, WakeReason},
};
use parity_scale_codec::{Decode, Encode};

pub fn module_error(error: &RuntimeError) -> DispatchError {
    let bytes = error.encode();
    DispatchError::Module(ModuleError { index: bytes[0], error: [bytes[1], 0, 0, 0] })
}

/// Extrinsics weigh and cost nothing here.
pub fn free_weight() -> Weight {
    Weight { ref_time: 0, proof_size: 0 }
}

pub fn extrinsic_end(result: Result<(), DispatchError>) -> RuntimeEvent {
    let dispatch_info =
        DispatchInfo { weight: free_weight(), class: DispatchClass::Normal, pays_fee: Pays::No };
    RuntimeEvent::System(match result {
        Ok(()) => SystemEvent::ExtrinsicSuccess { dispatch_info },
        Err(dispatch_error) => SystemEvent::ExtrinsicFailed { dispatch_error, dispatch_info },
    })
}

pub fn balance_set(account: ActorId, free: u128) -> RuntimeEvent {
    RuntimeEvent::Balances(BalancesEvent::BalanceSet { who: same_id(account), free })
}

pub fn program_changed(id: ActorId, change: ProgramChangeKind<u32>) -> RuntimeEvent {
    RuntimeEvent::Gear(GearEvent::ProgramChanged { id: same_id(id), change })
}

/// This node has one queue, which is never reset.
pub fn bridge_root_changed(root: [u8; 32]) -> RuntimeEvent {
    RuntimeEvent::GearEthBridge(BridgeEvent::QueueMerkleRootChanged {
        queue_id: 0,
        root: root.into(),
    })
}

/// Vara's form of an event, but for a program's change, whose form depends on the state.
pub fn of_engine(event: &Event) -> Option<RuntimeEvent> {
    Some(RuntimeEvent::Gear(match event.clone() {
        Event::ProgramChanged { .. } => return None,
        Event::Transferred { from, to, value: amount } => {
            let (from, to) = (same_id(from), same_id(to));
            return Some(RuntimeEvent::Balances(BalancesEvent::Transfer { from, to, amount }));
        }
        Event::BridgeQueued { nonce, source, destination, payload, hash } => {
            let (source, destination) = (source.into_bytes().into(), destination.0.into());
            let message =
                EthMessage { nonce: U256([nonce, 0, 0, 0]), source, destination, payload };
            let hash = hash.0.into();
            return Some(RuntimeEvent::GearEthBridge(BridgeEvent::MessageQueued { message, hash }));
        }
        Event::CodeStored(id) => GearEvent::CodeChanged {
            id: same_id(id),
            change: CodeChangeKind::Active { expiration: None },
        },
        Event::Queued { id, source, destination, entry } => GearEvent::MessageQueued {
            id: same_id(id),
            source: same_id(source),
            destination: same_id(destination),
            entry: message_entry(entry),
        },
        Event::SentToUser { message, expiration, .. } => {
            GearEvent::UserMessageSent { message: same_value(message), expiration }
        }
        Event::MailRead { id, reason, .. } => {
            GearEvent::UserMessageRead { id: same_id(id), reason: read_reason(reason) }
        }
        Event::Waited { id, payer, wait, expiration } => GearEvent::MessageWaited {
            id: same_id(id),
            origin: same_value(payer),
            reason: Reason::Runtime(wait_reason(wait)),
            expiration,
        },
        Event::Woken { id, reason } => {
            GearEvent::MessageWoken { id: same_id(id), reason: wake_reason(reason) }
        }
        Event::Dispatched { total, statuses, changed } => GearEvent::MessagesDispatched {
            total,
            statuses: statuses.into_iter().map(|(id, end)| (same_id(id), status(end))).collect(),
            state_changes: changed.into_iter().map(same_id).collect(),
        },
    }))
}

/// gsdk's types are those of an older gear-core than the executor's.
fn same_value<T: Decode>(value: impl Encode) -> T {
    T::decode(&mut &value.encode()[..]).expect("both versions have one encoding")
}

fn message_entry(entry: Entry) -> MessageEntry {
    match entry {
        Entry::Init => MessageEntry::Init,
        Entry::Handle => MessageEntry::Handle,
        Entry::Reply(to) => MessageEntry::Reply(same_id(to)),
        Entry::Signal => MessageEntry::Signal,
    }
}

fn status(status: Status) -> DispatchStatus {
    match status {
        Status::Success => DispatchStatus::Success,
        Status::Failed => DispatchStatus::Failed,
        Status::NotExecuted => DispatchStatus::NotExecuted,
    }
}

fn read_reason(
    reason: ReadReason,
) -> Reason<UserMessageReadRuntimeReason, UserMessageReadSystemReason> {
    match reason {
        ReadReason::Replied => Reason::Runtime(UserMessageReadRuntimeReason::MessageReplied),
        ReadReason::Claimed => Reason::Runtime(UserMessageReadRuntimeReason::MessageClaimed),
        ReadReason::OutOfRent => Reason::System(UserMessageReadSystemReason::OutOfRent),
    }
}

fn wait_reason(wait: Wait) -> MessageWaitedRuntimeReason {
    match wait {
        Wait::Wait => MessageWaitedRuntimeReason::WaitCalled,
        Wait::WaitFor => MessageWaitedRuntimeReason::WaitForCalled,
        Wait::WaitUpTo => MessageWaitedRuntimeReason::WaitUpToCalled,
        Wait::WaitUpToFull => MessageWaitedRuntimeReason::WaitUpToCalledFull,
    }
}

fn wake_reason(reason: WakeReason) -> Reason<MessageWokenRuntimeReason, MessageWokenSystemReason> {
    match reason {
        WakeReason::Called => Reason::Runtime(MessageWokenRuntimeReason::WakeCalled),
        // Vara has no better name for it.
        WakeReason::ProgramEnded => Reason::System(MessageWokenSystemReason::ProgramGotInitialized),
        WakeReason::OutOfRent => Reason::System(MessageWokenSystemReason::OutOfRent),
    }
}
