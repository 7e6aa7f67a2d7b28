//! For a command that knows one contract's types.

use crate::{Remote, connection::hex};
use anyhow::{Context, Result, ensure};
use gearkit_chain::{Account, ActorId, Chain, Gas, MAX_GAS, Message, Target, program_id};
use gsdk::ext::{gear_core::rpc::ReplyInfo, subxt::ext::subxt_rpcs::rpc_params};
use parity_scale_codec::{DecodeAll, Encode};

/// Any account can ask, whatever it holds.
const ASKER: [u8; 32] = [1; 32];

fn decode<R: DecodeAll>(program: ActorId, mut reply: &[u8]) -> Result<R> {
    R::decode_all(&mut reply)
        .ok()
        .with_context(|| format!("the reply of {program} is of another type"))
}

impl Remote {
    /// What `program` would reply to `payload`. Nothing is sent.
    pub fn calculate_reply(
        &self,
        from: ActorId,
        program: ActorId,
        payload: &[u8],
    ) -> Result<Vec<u8>> {
        self.runtime.block_on(async {
            ensure!(self.node.has_program(program).await?, "there is no program at {program}");
            let params = rpc_params![hex(from), hex(program), hex(payload), MAX_GAS, 0];
            let reply: ReplyInfo = self.node.get("gear_calculateReplyForHandle", params).await?;
            let words = String::from_utf8_lossy(&reply.payload);
            ensure!(reply.code.is_success(), "{program} refuses: {words:.200}");
            Ok(reply.payload)
        })
    }

    /// The same for a query by message, which unlike a state read works for a program of any size.
    pub fn ask<R: DecodeAll>(&self, program: ActorId, action: &impl Encode) -> Result<R> {
        decode(program, &self.calculate_reply(ASKER.into(), program, &action.encode())?)
    }

    /// Sends `action` with enough gas, and waits for the reply.
    pub fn call<R: DecodeAll>(
        &mut self,
        from: &Account,
        program: ActorId,
        action: &impl Encode,
    ) -> Result<R> {
        decode(program, &self.reply_to(from, Target::Program(program), action)?)
    }

    /// Uploads a program to a new address.
    pub fn deploy(&mut self, from: &Account, code: Vec<u8>, init: &impl Encode) -> Result<ActorId> {
        let salt = self.salt("deploy");
        let address = program_id(&code, &salt);
        self.reply_to(from, Target::New { code: code.into(), salt }, init).map(|_| address)
    }

    fn reply_to(
        &mut self,
        from: &Account,
        target: Target,
        payload: &impl Encode,
    ) -> Result<Vec<u8>> {
        let message =
            Message { target, payload: payload.encode(), value: 0, gas: Gas::Auto { margin: 0.0 } };
        Ok(self.send(&[(from, &message)])?.remove(0).reply?)
    }
}
