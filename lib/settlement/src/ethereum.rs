//! The step that queues a message for Ethereum.
//!
//! The builtin actor knows no transaction ids, so a second request would queue a second message.
//! The request is sent once. It and its reply each get gas of their own, and cannot be starved.

use crate::{Order, Step, wire::Verdict};
use gearkit_io::{ActorId, U256};
use gstd::{
    MessageId, Vec,
    errors::{CoreError, ReplyCode},
    exec, msg,
};
use parity_scale_codec::DecodeAll;
use settlement_io::{Cause, TokenCall};

const REQUEST_GAS: u64 = 5_000_000_000;
const REPLY_GAS: u64 = 10_000_000_000;

/// A last step that sends `request` to the bridge's builtin actor. What the plan is
/// [`charging`](crate::Plan::charging) goes with it as the fee, and what comes back is change.
///
/// The contract must set [`SENDS_TO_ETHEREUM`](crate::Settles::SENDS_TO_ETHEREUM). Read the result
/// with [`queued_in`].
pub fn send_to_ethereum(builtin: ActorId, request: Vec<u8>) -> Step {
    Order { token: builtin, call: TokenCall::SendEthMessage { request } }.into()
}

/// The nonce of the queued message, and the block that has it.
pub fn queued_in(U256([low, middle, high, block]): U256) -> (U256, u32) {
    (U256([low, middle, high, 0]), block as u32)
}

pub(crate) fn send(builtin: ActorId, request: Vec<u8>, fee: u128) -> Result<MessageId, CoreError> {
    let message = msg::send_bytes_with_gas(builtin, request, REQUEST_GAS, fee)?;
    exec::reply_deposit(message, REPLY_GAS).map(|()| message)
}

pub(crate) fn verdict(code: ReplyCode, mut reply: &[u8]) -> Verdict {
    if !code.is_success() {
        return Verdict::Refused(Cause::Rejected);
    }
    // The runtime says this for an address that is not the builtin, so nothing was queued.
    if reply.is_empty() {
        return Verdict::Refused(Cause::BadReply);
    }
    // `EthMessageQueued {block_number, hash, nonce, queue_id}`. Nonces count up from 0, so the
    // block fits in the top word.
    match <(u8, u32, [u8; 32], [u64; 4], u64)>::decode_all(&mut reply) {
        Ok((0, block, _, [low, middle, high, 0], _)) => {
            Verdict::Done(U256([low, middle, high, block.into()]))
        }
        _ => Verdict::Unknown(Cause::BadReply),
    }
}
