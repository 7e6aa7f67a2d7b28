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
    /// What `program` would reply to `action`. Nothing is sent, and unlike a state read this works
    /// for a program of any size.
    pub fn ask<R: DecodeAll>(&self, program: ActorId, action: &impl Encode) -> Result<R> {
        let params = rpc_params![hex(ASKER), hex(program), hex(action.encode()), MAX_GAS, 0];
        let info: ReplyInfo =
            self.runtime.block_on(self.node.get("gear_calculateReplyForHandle", params))?;
        ensure!(
            info.code.is_success(),
            "it fails: {}",
            String::from_utf8_lossy(&info.payload).escape_debug()
        );
        decode(program, &info.payload)
    }

    /// Sends `action` with enough gas, and waits for the reply.
    pub fn call<R: DecodeAll>(
        &mut self,
        from: &Account,
        program: ActorId,
        action: &impl Encode,
    ) -> Result<R> {
        decode(program, &self.deliver(from, Target::Program(program), action)?)
    }

    /// Uploads a program to a new address.
    pub fn deploy(&mut self, from: &Account, code: Vec<u8>, init: &impl Encode) -> Result<ActorId> {
        let salt = self.salt("deploy");
        let address = program_id(&code, &salt);
        self.deliver(from, Target::New { code: code.into(), salt }, init).map(|_| address)
    }

    fn deliver(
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
