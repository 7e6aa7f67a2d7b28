//! An execution node's JSON-RPC.

use crate::{
    Error,
    abi::name_of_revert,
    http::Server,
    json::{self, bytes},
    prover::Receipts,
};
use alloy_primitives::B256;
use anyhow::{Context, Result, anyhow};
use serde_json::{Value as Json, json};

/// An Ethereum execution node.
pub struct Ethereum(Server);

impl Ethereum {
    /// The node at an `http://` or `https://` URL.
    pub fn new(url: &str) -> Result<Self> {
        Server::new(url).map(Self)
    }

    /// Calls a JSON-RPC method, and gives its result to `read`.
    pub fn ask<T>(
        &self,
        method: &str,
        params: Json,
        read: impl FnOnce(&Json) -> Result<T>,
    ) -> Result<T, Error> {
        let request = json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params});
        let (answer, name) = (self.0.post(&request)?, &self.0.name);
        if let Some(error) = answer.get("error").filter(|error| !error.is_null()) {
            let words = self.0.redact(error["message"].as_str().unwrap_or("no reason is given"));
            return Err(match bytes(&error["data"]) {
                Ok(data) => Error::Reverted(name_of_revert(&data).unwrap_or(words)),
                Err(_) => anyhow!("{name} refuses {method}: {words}").into(),
            });
        }
        let result = answer.get("result").context("it has no result").and_then(read);
        Ok(result.with_context(|| format!("the answer of {name} to {method}"))?)
    }

    /// A transaction's receipt, once it is mined.
    pub(crate) fn receipt(&self, transaction: B256) -> Result<Option<Json>, Error> {
        let read = |receipt: &Json| Ok((!receipt.is_null()).then(|| receipt.clone()));
        self.ask("eth_getTransactionReceipt", json!([json::hex(transaction)]), read)
    }

    pub(crate) fn receipts(&self, block: B256) -> Result<Receipts, Error> {
        self.ask("eth_getBlockReceipts", json!([json::hex(block)]), Receipts::read)
    }
}
