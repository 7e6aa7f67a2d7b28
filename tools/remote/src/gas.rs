//! Choosing a message's gas limit from an estimate that cannot see everything.

use crate::connection::{Connection, hex};
use anyhow::Result;
use gear_core_errors::ReplyCode;
use gearkit_chain::{
    Account, ActorId, Failure, GAS_PRICE, Gas, MAX_GAS, Post, VARA, engine::Recipient,
};
use gsdk::{
    GasInfo,
    ext::{gear_core::rpc::ReplyInfo, subxt::ext::subxt_rpcs::rpc_params},
};

/// Added to every estimate, because the state moves on before the message runs.
const BASE_MARGIN: f64 = 0.1;
/// What a payer keeps back for the existential deposit, a new program's, and fees.
const KEPT_BACK: u128 = 3 * VARA;
const TRAP: &str = "terminated with a trap";
/// How a node says that the program asked for the gas that it has left.
const FORBIDDEN_CALL: &str = "Unable to call a forbidden function";

impl Connection {
    /// The limit for `post`, which goes into one block with the others of `block`.
    pub async fn gas_limit(
        &self,
        from: ActorId,
        post: &Post,
        block: &[(&Account, &Post)],
    ) -> Result<Result<u64, Failure>> {
        let (stated, margin) = match post.gas {
            Gas::Limit(limit) => return Ok(Ok(limit)),
            Gas::Auto { margin } => (None, margin),
            Gas::Stated { limit, margin } => (Some(limit), margin),
            Gas::Estimated { stated } => (stated, 0.0),
        };
        // An estimate cannot see the other messages.
        if block.len() > 1 {
            return self.affordable_gas(from, post, block).await.map(Ok);
        }
        let (least, seen, is_whole) = match self.estimate(from, post).await? {
            Ok(GasInfo { min_limit, waited, .. }) => {
                let with_margin = (min_limit as f64 * (1.0 + BASE_MARGIN + margin)) as u64;
                // A wait with no end takes all the gas that it finds, and does with less.
                (if waited { 0 } else { min_limit }, with_margin, !waited)
            }
            Err(cause) if cause.contains(FORBIDDEN_CALL) => (0, 0, false),
            Err(cause) => return self.explain(from, post, cause).await.map(Err),
        };
        // What is not burnt comes back, so too much costs nothing.
        let wanted = stated.unwrap_or(if is_whole { 0 } else { MAX_GAS }).max(seen).min(MAX_GAS);
        if is_whole && wanted <= seen {
            return Ok(Ok(wanted));
        }
        let affordable = self.affordable_gas(from, post, block).await?;
        // With nothing to spare, the estimate is tried, and the chain says if that is too much.
        let floor = if affordable == 0 && !is_whole { seen.min(MAX_GAS) } else { least };
        Ok(match wanted.min(affordable).max(floor) {
            0 => {
                Err(Failure::NotSent("InsufficientBalance: nothing is left to pay for gas".into()))
            }
            limit => Ok(limit),
        })
    }

    async fn estimate(&self, from: ActorId, post: &Post) -> Result<Result<GasInfo, String>> {
        let (method, target) = match &post.to {
            Recipient::Actor(id) => ("gear_calculateGasForHandle", hex(id)),
            Recipient::Upload { code, .. } => ("gear_calculateGasForUpload", hex(code)),
            Recipient::Create { code_id, .. } => ("gear_calculateGasForCreate", hex(code_id)),
            Recipient::ReplyTo(id) => ("gear_calculateGasForReply", hex(id)),
        };
        let params = rpc_params![hex(from), target, hex(&post.payload), post.value, true];
        self.ask(method, params).await
    }

    /// An estimate's error shortens a panic that is not text, and has only words for another trap.
    /// A trial reply has all the bytes, and the reason's name.
    async fn explain(&self, from: ActorId, post: &Post, cause: String) -> Result<Failure> {
        let is_trap = cause.contains(TRAP);
        let told = Failure::panic_in(&cause).unwrap_or(Failure::NotSent(cause));
        let (Recipient::Actor(to), true) = (&post.to, is_trap) else { return Ok(told) };
        Ok(match self.try_reply(from, *to, &post.payload, post.value).await? {
            Ok(Err(whole)) => whole,
            _ => told,
        })
    }

    /// The reply that a message would get, or why the node cannot tell.
    pub async fn try_reply(
        &self,
        from: ActorId,
        to: ActorId,
        payload: &[u8],
        value: u128,
    ) -> Result<Result<Result<Vec<u8>, Failure>, String>> {
        let params = rpc_params![hex(from), hex(to), hex(payload), MAX_GAS, value];
        let reply = self.ask::<ReplyInfo>("gear_calculateReplyForHandle", params).await?;
        Ok(reply.map(|reply| match ReplyCode::from_bytes(reply.code.to_bytes()) {
            ReplyCode::Error(reason) => Err(Failure::from_reply(reason, &reply.payload)),
            _ => Ok(reply.payload),
        }))
    }

    /// An equal share, for each of the sender's messages in `block`, of what their payer has.
    async fn affordable_gas(
        &self,
        from: ActorId,
        post: &Post,
        block: &[(&Account, &Post)],
    ) -> Result<u64> {
        let own = block.iter().filter(|(sender, _)| sender.address() == from);
        let sponsor = self.sponsor(post);
        let spent = own.clone().fold(0_u128, |sum, (_, post)| {
            let value = if sponsor.is_some() { 0 } else { post.value };
            sum.saturating_add(value).saturating_add(KEPT_BACK)
        });
        let spare = self.balance(sponsor.unwrap_or(from)).await?.saturating_sub(spent);
        Ok((spare / GAS_PRICE / own.count() as u128).min(MAX_GAS.into()) as u64)
    }
}
