//! Vara's events, made from the engine's.

use crate::runtime::{
    same_id, same_value,
    types::{
        frame_support::dispatch::{DispatchClass, DispatchInfo, Pays},
        frame_system::{EventRecord, Phase, pallet::Event as SystemEvent},
        gear_common::event::{
            CodeChangeKind, DispatchStatus, MessageEntry, MessageWaitedRuntimeReason,
            MessageWokenRuntimeReason, MessageWokenSystemReason, ProgramChangeKind, Reason,
            UserMessageReadRuntimeReason, UserMessageReadSystemReason,
        },
        pallet_balances::pallet::Event as BalancesEvent,
        pallet_gear::pallet::Event as GearEvent,
        pallet_gear_eth_bridge::pallet::Event as BridgeEvent,
        pallet_gear_eth_bridge_primitives::EthMessage,
        pallet_gear_staking_rewards::pallet::Event as RewardsEvent,
        pallet_transaction_payment::pallet::Event as PaymentEvent,
        pallet_treasury::pallet::Event as TreasuryEvent,
        primitive_types::U256,
        sp_runtime::DispatchError,
        sp_weights::weight_v2,
        vara_runtime::RuntimeEvent,
    },
};
use gearkit_chain::{
    ActorId,
    engine::{
        Entry, Event, ReadReason, Status, Wait, WakeReason,
        fees::Weight,
        rules::{DUST_POOL, SCHEDULE},
    },
};
use gsdk::ext::subxt::utils::H256;

pub type Events = Vec<EventRecord<RuntimeEvent, H256>>;

pub fn vara_weight(weight: Weight) -> weight_v2::Weight {
    weight_v2::Weight { ref_time: weight.time, proof_size: weight.proof }
}

fn end(
    result: Result<(), DispatchError>,
    weight: Weight,
    class: DispatchClass,
    pays: bool,
) -> RuntimeEvent {
    let (weight, pays_fee) =
        (vara_weight(weight + Weight::BASE), if pays { Pays::Yes } else { Pays::No });
    let dispatch_info = DispatchInfo { weight, class, pays_fee };
    RuntimeEvent::System(match result {
        Ok(()) => SystemEvent::ExtrinsicSuccess { dispatch_info },
        Err(dispatch_error) => SystemEvent::ExtrinsicFailed { dispatch_error, dispatch_info },
    })
}

pub fn extrinsic_end(
    result: Result<(), DispatchError>,
    weight: Weight,
    pays: bool,
) -> RuntimeEvent {
    end(result, weight, DispatchClass::Normal, pays)
}

/// The end of a block's first inherent.
pub fn time_set() -> RuntimeEvent {
    end(Ok(()), Weight::SET_TIME, DispatchClass::Mandatory, true)
}

/// The end of its last one.
pub fn queue_run(gas: u64) -> RuntimeEvent {
    let weight = Weight { time: gas + SCHEDULE.db_weights.write.ref_time, proof: 0 };
    end(Ok(()), weight, DispatchClass::Mandatory, false)
}

/// Those of a block in which nothing runs.
pub fn of_inherents() -> Events {
    let record = |(index, event)| EventRecord {
        phase: Phase::ApplyExtrinsic(index),
        event,
        topics: Vec::new(),
    };
    (0..).zip([time_set(), queue_run(0)]).map(record).collect()
}

/// `received` is what the treasury got.
pub fn fee_paid(payer: ActorId, received: u128, actual_fee: u128, tip: u128) -> [RuntimeEvent; 2] {
    let paid = PaymentEvent::TransactionFeePaid { who: same_id(payer), actual_fee, tip };
    [
        RuntimeEvent::Treasury(TreasuryEvent::Deposit { value: received }),
        RuntimeEvent::TransactionPayment(paid),
    ]
}

pub fn balance_set(account: ActorId, free: u128) -> RuntimeEvent {
    RuntimeEvent::Balances(BalancesEvent::BalanceSet { who: same_id(account), free })
}

pub fn program_changed(id: ActorId, change: ProgramChangeKind<u32>) -> RuntimeEvent {
    RuntimeEvent::Gear(GearEvent::ProgramChanged { id: same_id(id), change })
}

pub fn bridge_root_changed(queue_id: u64, root: [u8; 32]) -> RuntimeEvent {
    RuntimeEvent::GearEthBridge(BridgeEvent::QueueMerkleRootChanged { queue_id, root: root.into() })
}

/// Vara's form of an event, but for a program's change, whose form depends on the state.
pub fn of_engine(event: &Event) -> Vec<RuntimeEvent> {
    use RuntimeEvent::{Balances, StakingRewards, System};
    let one = |event| vec![Balances(event)];
    vec![RuntimeEvent::Gear(match event.clone() {
        Event::ProgramChanged { .. } => return Vec::new(),
        Event::Transferred { from, to, value: amount } => {
            return one(BalancesEvent::Transfer { from: same_id(from), to: same_id(to), amount });
        }
        Event::AccountOpened { account, balance: free_balance } => {
            return vec![
                System(SystemEvent::NewAccount { account: same_id(account) }),
                Balances(BalancesEvent::Endowed { account: same_id(account), free_balance }),
            ];
        }
        Event::AccountWiped(account) => {
            return vec![System(SystemEvent::KilledAccount { account: same_id(account) })];
        }
        Event::DustLost { account, value: amount } => {
            return vec![
                Balances(BalancesEvent::DustLost { account: same_id(account), amount }),
                Balances(BalancesEvent::Deposit { who: same_id(DUST_POOL), amount }),
                StakingRewards(RewardsEvent::Minted { amount }),
            ];
        }
        Event::Locked { account, value: amount } => {
            return one(BalancesEvent::Locked { who: same_id(account), amount });
        }
        Event::Unlocked { account, value: amount } => {
            return one(BalancesEvent::Unlocked { who: same_id(account), amount });
        }
        Event::Withdrawn { account, value: amount } => {
            return one(BalancesEvent::Withdraw { who: same_id(account), amount });
        }
        Event::Deposited { account, value: amount } => {
            return one(BalancesEvent::Deposit { who: same_id(account), amount });
        }
        Event::BridgeQueued { nonce, source, destination, payload, hash } => {
            let (source, destination) = (source.into_bytes().into(), destination.0.into());
            let message =
                EthMessage { nonce: U256([nonce, 0, 0, 0]), source, destination, payload };
            let hash = hash.0.into();
            return vec![RuntimeEvent::GearEthBridge(BridgeEvent::MessageQueued { message, hash })];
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
    })]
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
