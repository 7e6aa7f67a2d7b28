//! The calls that the node takes.

use crate::{
    invalid::Invalid,
    runtime::{
        METADATA, same_id,
        types::{
            pallet_balances::pallet::Call as BalancesCall,
            pallet_gear::pallet::Call as GearCall,
            pallet_gear_voucher::{internal::PrepaidCall, pallet::Call as PalletCall},
            pallet_utility::pallet::Call as UtilityCall,
            vara_runtime::RuntimeCall,
        },
    },
};
use gearkit_chain::{
    ActorId, MAX_PAYLOAD, MessageId,
    engine::{self, Recipient},
};
use gsdk::ext::subxt::utils::{AccountId32, MultiAddress};
use parity_scale_codec::Encode;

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

#[derive(Clone)]
pub enum VoucherCall {
    /// The voucher pays for what its spender sends.
    Use(ActorId, Prepaid),
    /// Issuing, updating, revoking or declining.
    Manage(PalletCall),
}

#[derive(Clone)]
pub enum Prepaid {
    Send(Letter),
    UploadCode(Vec<u8>),
    Decline,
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
            GearVoucher(call) => convert_voucher_call(call),
            other => Err(Invalid::Unsupported(name_of(&other.encode()).unwrap_or_default())),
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

fn convert_voucher_call(call: PalletCall) -> Result<Call, Invalid> {
    let PalletCall::call { voucher_id, call } = call else {
        return Ok(Call::Voucher(VoucherCall::Manage(call)));
    };
    let prepaid = match call {
        PrepaidCall::SendMessage { destination, payload, gas_limit, value, keep_alive } => {
            Prepaid::Send(Letter::new(
                Recipient::Actor(same_id(destination)),
                payload,
                gas_limit,
                value,
                keep_alive,
            )?)
        }
        PrepaidCall::SendReply { reply_to_id, payload, gas_limit, value, keep_alive } => {
            Prepaid::Send(Letter::new(
                Recipient::ReplyTo(same_id(reply_to_id)),
                payload,
                gas_limit,
                value,
                keep_alive,
            )?)
        }
        PrepaidCall::UploadCode { code } => Prepaid::UploadCode(code),
        PrepaidCall::DeclineVoucher => Prepaid::Decline,
    };
    Ok(Call::Voucher(VoucherCall::Use(voucher_id.0.into(), prepaid)))
}
