//! Choosing a message's gas limit from an estimate that cannot see everything.

use crate::connection::{Connection, hex};
use anyhow::Result;
use gearkit_chain::{Account, ActorId, Failure, GAS_PRICE, Gas, MAX_GAS, Message, Target, VARA};
use gsdk::{GasInfo, ext::subxt::ext::subxt_rpcs::rpc_params};

/// Added to every estimate, because the state moves on before the message runs.
const BASE_MARGIN: f64 = 0.1;
/// What a sender keeps back for the existential deposit, a new program's, and fees.
const KEPT_BACK: u128 = 3 * VARA;
/// How a node says that the program asked for the gas that it has left.
const FORBIDDEN_CALL: &str = "Unable to call a forbidden function";

impl Connection {
    /// The limit for `message`, which goes into one block with the others of `block`.
    pub async fn gas_limit(
        &self,
        from: ActorId,
        message: &Message,
        block: &[(&Account, &Message)],
    ) -> Result<Result<u64, Failure>> {
        let (stated, margin) = match message.gas {
            Gas::Limit(limit) => return Ok(Ok(limit)),
            Gas::Auto { margin } => (None, margin),
            Gas::Stated { limit, margin } => (Some(limit), margin),
        };
        // An estimate cannot see the other messages.
        if block.len() > 1 {
            return self.affordable_gas(from, block).await.map(Ok);
        }
        let (seen, is_whole) = match self.estimate(from, message).await? {
            Ok(info) => {
                ((info.min_limit as f64 * (1.0 + BASE_MARGIN + margin)) as u64, !info.waited)
            }
            Err(cause) if cause.contains(FORBIDDEN_CALL) => (0, false),
            Err(cause) => {
                return Ok(Err(Failure::panic_in(&cause).unwrap_or(Failure::NotSent(cause))));
            }
        };
        // What is not burnt comes back, so too much costs nothing.
        let wanted = stated.unwrap_or(if is_whole { 0 } else { MAX_GAS });
        let spare =
            if wanted > seen { wanted.min(self.affordable_gas(from, block).await?) } else { 0 };
        Ok(Ok(seen.max(spare).min(MAX_GAS)))
    }

    async fn estimate(&self, from: ActorId, message: &Message) -> Result<Result<GasInfo, String>> {
        let (method, target) = match &message.target {
            Target::Program(id) => ("gear_calculateGasForHandle", hex(id)),
            Target::New { code, .. } => ("gear_calculateGasForUpload", hex(code)),
        };
        let params = rpc_params![hex(from), target, hex(&message.payload), message.value, true];
        self.ask(method, params).await
    }

    /// An equal share, for each of the sender's messages in `block`, of what the sender has.
    async fn affordable_gas(&self, from: ActorId, block: &[(&Account, &Message)]) -> Result<u64> {
        let own = block.iter().filter(|(sender, _)| sender.address() == from);
        let spent = own.clone().fold(0_u128, |sum, (_, message)| {
            sum.saturating_add(message.value).saturating_add(KEPT_BACK)
        });
        let spare = self.balance(from).await?.saturating_sub(spent);
        Ok((spare / GAS_PRICE / own.count() as u128).min(MAX_GAS.into()) as u64)
    }
}
