//! The calls of the `GearVoucher` pallet.

use super::{Call, Letter, Recipient};
use crate::{
    runtime::{
        same_id,
        types::pallet_gear_voucher::{internal::PrepaidCall, pallet::Call as PalletCall},
    },
    transaction::Invalid,
};
use gearkit_chain::ActorId;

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

pub fn convert(call: PalletCall) -> Result<Call, Invalid> {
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
