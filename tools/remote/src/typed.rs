//! For a command that knows one contract's types.

use crate::Remote;
use anyhow::{Context, Result};
use gearkit_chain::{ASKER, Account, ActorId, Chain, Failure, Gas, Message, Target, program_id};
use parity_scale_codec::{DecodeAll, Encode};

/// These calls have no metadata to state a limit, so they get the one that most contracts state.
const USUAL_GAS: u64 = 20_000_000_000;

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
        self.query(from, program, payload).map_err(|error| match error.is::<Failure>() {
            true => error.context(format!("{program} refuses")),
            false => error,
        })
    }

    /// The same for a query by message, which unlike a state read works for a program of any size.
    pub fn ask<R: DecodeAll>(&self, program: ActorId, action: &impl Encode) -> Result<R> {
        decode(program, &self.calculate_reply(ASKER, program, &action.encode())?)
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
        let message = Message {
            target,
            payload: payload.encode(),
            value: 0,
            gas: Gas::enough(Some(USUAL_GAS), 0.0),
        };
        Ok(self.send(&[(from, &message)])?.remove(0).reply?)
    }
}
