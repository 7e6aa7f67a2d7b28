//! What a script signs, as Vara's calls.

use crate::{
    connection::{Connection, account, hex},
    submit::Unsigned,
};
use anyhow::{Context, Result};
use gearkit_chain::{Account, ActorId, Call, MAX_GAS, Post, engine::Recipient};
use gsdk::{
    ext::subxt::ext::subxt_rpcs::rpc_params,
    gear::{
        runtime_types::pallet_gear_voucher::internal::{PrepaidCall, VoucherId},
        tx,
    },
};
use serde_json::Value as Json;
use std::rc::Rc;

fn prepaid(voucher: ActorId, call: PrepaidCall<u128>) -> Unsigned {
    Rc::new(tx().gear_voucher().call(VoucherId(voucher.into_bytes()), call))
}

impl Connection {
    /// Who pays for the gas of `post`. No voucher can create a program.
    pub fn sponsor(&self, post: &Post) -> Option<ActorId> {
        self.voucher.filter(|_| !post.creates())
    }

    pub fn post_call(&self, post: &Post, gas_limit: u64) -> Unsigned {
        let (payload, value, keep_alive) = (post.payload.clone(), post.value, true);
        let gear = tx().gear();
        match (post.to.clone(), self.sponsor(post)) {
            (Recipient::Actor(id), None) => {
                Rc::new(gear.send_message(id.into_bytes().into(), payload, gas_limit, value, true))
            }
            (Recipient::Actor(id), Some(voucher)) => {
                let destination = id.into_bytes().into();
                let call =
                    PrepaidCall::SendMessage { destination, payload, gas_limit, value, keep_alive };
                prepaid(voucher, call)
            }
            (Recipient::ReplyTo(id), None) => {
                Rc::new(gear.send_reply(id.into_bytes().into(), payload, gas_limit, value, true))
            }
            (Recipient::ReplyTo(id), Some(voucher)) => {
                let reply_to_id = id.into_bytes().into();
                let call =
                    PrepaidCall::SendReply { reply_to_id, payload, gas_limit, value, keep_alive };
                prepaid(voucher, call)
            }
            (Recipient::Upload { code, salt }, _) => {
                Rc::new(gear.upload_program(code.to_vec(), salt, payload, gas_limit, value, true))
            }
            (Recipient::Create { code_id, salt }, _) => {
                let code = code_id.into_bytes().into();
                Rc::new(gear.create_program(code, salt, payload, gas_limit, value, true))
            }
        }
    }

    /// A message gets the most gas, which does not change its fee.
    pub fn unsigned(&self, call: &Call) -> Unsigned {
        match (call, self.voucher) {
            (Call::Post(post), _) => self.post_call(post, MAX_GAS),
            (Call::UploadCode(code), None) => Rc::new(tx().gear().upload_code(code.to_vec())),
            (Call::UploadCode(code), Some(voucher)) => {
                prepaid(voucher, PrepaidCall::UploadCode { code: code.to_vec() })
            }
            (Call::Transfer { to, value }, _) => {
                Rc::new(tx().balances().transfer_keep_alive(account(*to).into(), *value))
            }
            (Call::Claim(id), _) => Rc::new(tx().gear().claim_value(id.into_bytes().into())),
        }
    }

    /// The node is shown an extrinsic with no real signature, so that it could not pass it on.
    pub async fn fee(&self, from: ActorId, call: &Call) -> Result<u128> {
        let (from, block) = (Account::without_key(from), self.final_block().await?);
        let extrinsic = self.sign(&from, &self.unsigned(call), 0, block)?;
        let quote: Json = self.get("payment_queryInfo", rpc_params![hex(extrinsic)]).await?;
        let fee = quote["partialFee"].to_string();
        fee.trim_matches('"').parse().ok().with_context(|| format!("{} quotes no fee", self.name))
    }
}
