//! Vara's events, made from the executor's values.

use crate::runtime::{
    same_id,
    types::{
        frame_support::dispatch::{DispatchClass, DispatchInfo, Pays},
        frame_system::pallet::Event as SystemEvent,
        gear_common::event::{
            CodeChangeKind, DispatchStatus, MessageEntry, ProgramChangeKind, Reason,
            UserMessageReadRuntimeReason, UserMessageReadSystemReason,
        },
        pallet_balances::pallet::Event as BalancesEvent,
        pallet_gear::pallet::Event as GearEvent,
        sp_runtime::{DispatchError, ModuleError},
        sp_weights::weight_v2::Weight,
        vara_runtime::{RuntimeError, RuntimeEvent},
    },
};
use gearkit_chain::{ActorId, CodeId, MessageId};
use gsdk::ext::{
    gear_core::message::{ReplyDetails, UserMessage},
    gear_core_errors::ReplyCode,
};
use gtest::CoreLog;
use parity_scale_codec::Encode;

pub type ReadReason = Reason<UserMessageReadRuntimeReason, UserMessageReadSystemReason>;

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

pub fn transfer(from: ActorId, to: ActorId, amount: u128) -> RuntimeEvent {
    RuntimeEvent::Balances(BalancesEvent::Transfer { from: same_id(from), to: same_id(to), amount })
}

pub fn code_stored(id: CodeId) -> RuntimeEvent {
    let change = CodeChangeKind::Active { expiration: None };
    RuntimeEvent::Gear(GearEvent::CodeChanged { id: same_id(id), change })
}

pub fn program_changed(id: ActorId, change: ProgramChangeKind<u32>) -> RuntimeEvent {
    RuntimeEvent::Gear(GearEvent::ProgramChanged { id: same_id(id), change })
}

pub fn queued(id: MessageId, from: ActorId, to: ActorId, entry: MessageEntry) -> RuntimeEvent {
    let (id, source, destination) = (same_id(id), same_id(from), same_id(to));
    RuntimeEvent::Gear(GearEvent::MessageQueued { id, source, destination, entry })
}

pub fn read(id: MessageId, reason: ReadReason) -> RuntimeEvent {
    RuntimeEvent::Gear(GearEvent::UserMessageRead { id: same_id(id), reason })
}

pub fn user_message(log: &CoreLog, value: u128) -> UserMessage {
    let details = log
        .reply_to()
        .zip(log.reply_code())
        .map(|(to, code)| ReplyDetails::new(same_id(to), ReplyCode::from_bytes(code.to_bytes())));
    let payload = log.payload().to_vec().try_into().expect("both have the same limit");
    UserMessage::new(
        same_id(log.id()),
        same_id(log.source()),
        same_id(log.destination()),
        payload,
        value,
        details,
    )
}

pub fn sent(message: UserMessage, expiration: Option<u32>) -> RuntimeEvent {
    RuntimeEvent::Gear(GearEvent::UserMessageSent { message, expiration })
}

pub fn dispatched(
    total: u32,
    statuses: impl IntoIterator<Item = (MessageId, DispatchStatus)>,
    programs: impl IntoIterator<Item = ActorId>,
) -> RuntimeEvent {
    RuntimeEvent::Gear(GearEvent::MessagesDispatched {
        total,
        statuses: statuses.into_iter().map(|(id, status)| (same_id(id), status)).collect(),
        state_changes: programs.into_iter().map(same_id).collect(),
    })
}
