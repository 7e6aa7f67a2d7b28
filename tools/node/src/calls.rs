//! The calls that the node takes, and what each does to the ledger.

mod vouchers;

pub use gearkit_chain::engine::Recipient;
pub use vouchers::{Prepaid, VoucherCall};

use crate::{
    events,
    ledger::Ledger,
    runtime::{
        METADATA, same_id,
        types::{
            pallet_balances::pallet::Call as BalancesCall,
            pallet_gear::pallet::{Call as GearCall, Error as GearError},
            pallet_utility::pallet::{Call as UtilityCall, Event as UtilityEvent},
            sp_runtime::{DispatchError, TokenError},
            vara_runtime::{RuntimeCall, RuntimeError, RuntimeEvent},
        },
    },
    transaction::Invalid,
};
use gearkit_chain::{
    ActorId, MAX_PAYLOAD, MessageId,
    engine::{self, Refusal},
};
use gsdk::ext::subxt::utils::{AccountId32, MultiAddress};
use parity_scale_codec::Encode;
use std::mem;

/// The most calls in one extrinsic, over all its batches.
const MAX_CALLS: usize = 10_000;

#[derive(Clone)]
pub enum Call {
    Send(Letter),
    UploadCode(Vec<u8>),
    ClaimValue(MessageId),
    /// With no `value`, all that can go.
    Transfer {
        to: ActorId,
        value: Option<u128>,
        keep_alive: bool,
    },
    Batch(OnError, Vec<Call>),
    Voucher(VoucherCall),
}

/// A user's message.
#[derive(Clone)]
pub struct Letter {
    pub to: Recipient,
    pub payload: Vec<u8>,
    pub gas_limit: u64,
    pub value: u128,
    pub keep_alive: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    UndoAll,
    GoOn,
}

/// Why a call failed.
pub struct Failed {
    pub error: DispatchError,
}

impl Failed {
    pub fn token(error: TokenError) -> Self {
        Self { error: DispatchError::Token(error) }
    }
}

impl From<Refusal> for Failed {
    fn from(refusal: Refusal) -> Self {
        let error = match refusal {
            Refusal::GasLimitTooHigh(_) => GearError::GasLimitTooHigh,
            Refusal::ProgramExists(_) => GearError::ProgramAlreadyExists,
            Refusal::NoProgram(_) => GearError::ProgramNotFound,
            Refusal::InactiveProgram(_) => GearError::InactiveProgram,
            Refusal::InvalidCode(_) => GearError::ProgramConstructionFailed,
            Refusal::InsufficientBalance { .. } => GearError::InsufficientBalance,
            Refusal::CodeExists(_) => GearError::CodeAlreadyExists,
            Refusal::NoCode(_) => GearError::CodeDoesntExist,
            Refusal::NoMail(_) => GearError::MessageNotFound,
            _ => return Self { error: DispatchError::Other },
        };
        Self { error: events::module_error(&RuntimeError::Gear(error)) }
    }
}

impl Letter {
    fn new(
        to: Recipient,
        payload: Vec<u8>,
        gas_limit: u64,
        value: u128,
        keep_alive: bool,
    ) -> Result<Self, Invalid> {
        match payload.len() {
            0..=MAX_PAYLOAD => Ok(Self { to, payload, gas_limit, value, keep_alive }),
            _ => Err(Invalid::Unsupported("a payload of more than 8 MiB".into())),
        }
    }

    pub fn signed(&self, from: ActorId, sponsor: Option<ActorId>) -> engine::Letter {
        let Self { to, payload, gas_limit, value, keep_alive } = self.clone();
        engine::Letter { from, to, payload, gas_limit, value, keep_alive, sponsor }
    }
}

impl Call {
    pub fn new(call: RuntimeCall) -> Result<Self, Invalid> {
        let call = Self::convert(call)?;
        if call.count() > MAX_CALLS {
            return Err(Invalid::Unsupported(format!("more than {MAX_CALLS} calls at once")));
        }
        Ok(call)
    }

    fn count(&self) -> usize {
        match self {
            Self::Batch(_, calls) => 1 + calls.iter().map(Self::count).sum::<usize>(),
            _ => 1,
        }
    }

    fn convert(call: RuntimeCall) -> Result<Self, Invalid> {
        use RuntimeCall::{Balances, Gear, GearVoucher, Utility};
        let send = |to, payload, gas_limit, value, keep_alive| {
            Letter::new(to, payload, gas_limit, value, keep_alive).map(Self::Send)
        };
        let transfer = |to: MultiAddress<AccountId32, ()>, value, keep_alive| match to {
            MultiAddress::Id(to) => Ok(Self::Transfer { to: to.0.into(), value, keep_alive }),
            _ => Err(Invalid::Unsupported("a recipient that is not an account id".into())),
        };
        let batch = |on_error, calls: Vec<RuntimeCall>| {
            Ok(Self::Batch(
                on_error,
                calls.into_iter().map(Self::convert).collect::<Result<_, _>>()?,
            ))
        };
        match call {
            Gear(GearCall::upload_code { code }) => Ok(Self::UploadCode(code)),
            Gear(GearCall::upload_program {
                code,
                salt,
                init_payload,
                gas_limit,
                value,
                keep_alive,
            }) => send(
                Recipient::Upload { code: code.into(), salt },
                init_payload,
                gas_limit,
                value,
                keep_alive,
            ),
            Gear(GearCall::create_program {
                code_id,
                salt,
                init_payload,
                gas_limit,
                value,
                keep_alive,
            }) => send(
                Recipient::Create { code_id: same_id(code_id), salt },
                init_payload,
                gas_limit,
                value,
                keep_alive,
            ),
            Gear(GearCall::send_message { destination, payload, gas_limit, value, keep_alive }) => {
                send(Recipient::Actor(same_id(destination)), payload, gas_limit, value, keep_alive)
            }
            Gear(GearCall::send_reply { reply_to_id, payload, gas_limit, value, keep_alive }) => {
                send(
                    Recipient::ReplyTo(same_id(reply_to_id)),
                    payload,
                    gas_limit,
                    value,
                    keep_alive,
                )
            }
            Gear(GearCall::claim_value { message_id }) => Ok(Self::ClaimValue(same_id(message_id))),
            Balances(BalancesCall::transfer_allow_death { dest, value }) => {
                transfer(dest, Some(value), false)
            }
            Balances(BalancesCall::transfer_keep_alive { dest, value }) => {
                transfer(dest, Some(value), true)
            }
            Balances(BalancesCall::transfer_all { dest, keep_alive }) => {
                transfer(dest, None, keep_alive)
            }
            Utility(UtilityCall::batch { calls }) => batch(OnError::Stop, calls),
            Utility(UtilityCall::batch_all { calls }) => batch(OnError::UndoAll, calls),
            Utility(UtilityCall::force_batch { calls }) => batch(OnError::GoOn, calls),
            GearVoucher(call) => vouchers::convert(call),
            other => Err(Invalid::Unsupported(name_of(&other.encode()).unwrap_or_default())),
        }
    }

    pub fn apply(&self, ledger: &mut Ledger, signer: ActorId) -> Result<(), Failed> {
        match self {
            Self::Send(letter) => ledger.send(signer, letter, None),
            Self::UploadCode(code) => ledger.upload_code(code),
            Self::Voucher(call) => ledger.apply_voucher_call(signer, call),
            Self::ClaimValue(id) => ledger.claim_value(signer, *id),
            Self::Transfer { to, value, keep_alive } => {
                ledger.transfer(signer, *to, *value, *keep_alive)
            }
            Self::Batch(on_error, calls) => {
                // The events stay out of the copy, which would otherwise grow with each call.
                let earlier = mem::take(&mut ledger.events);
                let before = ledger.clone();
                let result = apply_batch(calls, *on_error, ledger, signer);
                if result.is_err() {
                    *ledger = before;
                }
                let own = mem::replace(&mut ledger.events, earlier);
                ledger.events.extend(own);
                result
            }
        }
    }
}

fn name_of(call: &[u8]) -> Option<String> {
    let pallet = METADATA.pallet_by_index(*call.first()?)?;
    Some(format!(
        "the call {}.{}",
        pallet.name(),
        pallet.call_variant_by_index(*call.get(1)?)?.name
    ))
}

fn apply_batch(
    calls: &[Call],
    on_error: OnError,
    ledger: &mut Ledger,
    signer: ActorId,
) -> Result<(), Failed> {
    let mut end = UtilityEvent::BatchCompleted;
    for (index, call) in (0..).zip(calls) {
        let event = match call.apply(ledger, signer) {
            Ok(()) => UtilityEvent::ItemCompleted,
            Err(failed) if on_error == OnError::UndoAll => return Err(failed),
            Err(Failed { error }) if on_error == OnError::GoOn => {
                end = UtilityEvent::BatchCompletedWithErrors;
                UtilityEvent::ItemFailed { error }
            }
            Err(Failed { error }) => {
                end = UtilityEvent::BatchInterrupted { index, error };
                break;
            }
        };
        ledger.events.push(RuntimeEvent::Utility(event));
    }
    ledger.events.push(RuntimeEvent::Utility(end));
    Ok(())
}
