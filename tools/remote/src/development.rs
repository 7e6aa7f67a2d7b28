//! What only `gearkit node` can do.

use crate::connection::{Connection, Kind, hex};
use anyhow::{Result, bail};
use gearkit_chain::{ActorId, MessageId};
use gsdk::ext::subxt::ext::subxt_rpcs::rpc_params;
use serde_json::Value as Json;

pub const TRACE: &str = "dev_traceMessage";
pub const IMPERSONATE: &str = "dev_impersonateAccount";
/// A node cuts a trace off here, so the gas of one so long may be too low.
const MAX_EXECUTIONS: u64 = 10_000;

/// The gas of all the executions in a trace, if it is whole.
pub fn gas_in(trees: &[Json]) -> Option<u64> {
    let (mut open, mut count, mut gas): (Vec<_>, _, _) = (trees.iter().collect(), 0, 0_u64);
    while let Some(run) = open.pop() {
        (count, gas) = (count + 1, gas.saturating_add(run["gas"].as_u64()?));
        open.extend(run["children"].as_array()?);
    }
    (count < MAX_EXECUTIONS).then_some(gas)
}

impl Connection {
    pub async fn serves(&self, method: &str) -> Result<bool> {
        if self.kind == Kind::Other {
            return Ok(false);
        }
        let listed: Json = self.get("rpc_methods", rpc_params![]).await?;
        Ok(listed["methods"].as_array().is_some_and(|all| all.iter().any(|name| name == method)))
    }

    /// Refuses, in words that say what `method` is needed for, a node that lacks it.
    pub async fn require(&self, method: &str, purpose: &str) -> Result<()> {
        if !self.serves(method).await? {
            bail!("{} cannot {purpose}: it has no {method}, which `gearkit node` has", self.name);
        }
        Ok(())
    }

    pub async fn impersonate(&self, address: ActorId) -> Result<()> {
        self.require(IMPERSONATE, "send as an address whose key is not given").await?;
        self.get::<Json>(IMPERSONATE, rpc_params![hex(address)]).await.map(drop)
    }

    pub async fn trace(&self, message: MessageId) -> Result<Result<Vec<Json>, String>> {
        self.ask(TRACE, rpc_params![hex(message)]).await
    }

    pub async fn trace_blocks(&self, after: u32, last: u32) -> Result<Result<Vec<Json>, String>> {
        self.ask("dev_traceBlocks", rpc_params![after, last]).await
    }
}
