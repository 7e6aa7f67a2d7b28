//! Connecting to a node, and asking it things.

use anyhow::{Context, Result, anyhow};
use gearkit_chain::{ActorId, Journal, Unsettled};
use gsdk::{
    Api,
    ext::{
        sp_core::crypto::Ss58Codec,
        sp_runtime,
        subxt::{
            backend::rpc::RpcClient,
            ext::subxt_rpcs::{self, client::RpcParams, rpc_params},
            utils::AccountId32,
        },
    },
};
use jsonrpsee::{
    client_transport::ws::Url,
    core::DeserializeOwned,
    ws_client::{PingConfig, WsClientBuilder},
};
use serde::Serialize;
use std::{fmt::Display, sync::Arc, time::Duration};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const MAX_MESSAGE_BYTES: u32 = 100 << 20;

pub struct Connection {
    pub api: Api,
    /// The URL's scheme, host and port.
    pub name: String,
    pub kind: Kind,
    pub journal: Option<Arc<dyn Journal>>,
    /// The voucher that pays for whatever one can.
    pub voucher: Option<ActorId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// `gearkit node`, making a block for each extrinsic.
    Instant,
    /// `gearkit node --block-time`.
    Timed,
    Other,
}

pub fn hex(bytes: impl AsRef<[u8]>) -> String {
    format!("0x{}", hex::encode(bytes))
}

pub fn account(id: ActorId) -> AccountId32 {
    AccountId32(id.into_bytes())
}

impl Connection {
    pub async fn open(url: &str) -> Result<Self> {
        let url = Url::parse(url).ok().filter(|url| matches!(url.scheme(), "ws" | "wss"));
        let url = url.context("a node's address must be a ws:// or wss:// URL")?;
        let name = url.origin().ascii_serialization();
        let failed =
            |error: &dyn Display| anyhow!("cannot connect to {name}, so nothing was sent: {error}");
        let client = WsClientBuilder::new()
            .connection_timeout(CONNECT_TIMEOUT)
            .max_request_size(MAX_MESSAGE_BYTES)
            .max_response_size(MAX_MESSAGE_BYTES)
            .enable_ws_ping(PingConfig::new())
            .build(url);
        // The client's own timeout does not cover a server that accepts and says nothing.
        let client = tokio::time::timeout(CONNECT_TIMEOUT, client)
            .await
            .map_err(|_| failed(&"it does not answer"))?;
        let client = RpcClient::new(client.map_err(|error| failed(&error))?);
        let api = Api::from_rpc_client(client).await.map_err(|error| failed(&error))?;
        let kind = match api.rpc().request("dev_hasBlockTimer", rpc_params![]).await {
            Ok(false) => Kind::Instant,
            Ok(true) => Kind::Timed,
            Err(_) => Kind::Other,
        };
        Ok(Self { api, name, kind, journal: None, voucher: None })
    }

    pub fn failed(&self, error: impl Display) -> anyhow::Error {
        Unsettled(format!("the connection to {} failed: {error}", self.name)).into()
    }

    /// Tells the node's refusal, in its words, from a failure to hear from it.
    pub fn answer<T>(&self, result: Result<T, subxt_rpcs::Error>) -> Result<Result<T, String>> {
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(subxt_rpcs::Error::User(error)) => {
                let detail = error.data.and_then(|data| serde_json::from_str(data.get()).ok());
                Ok(Err(detail.map_or(error.message, unquoted)))
            }
            Err(error) => Err(self.failed(error)),
        }
    }

    pub async fn ask<T: DeserializeOwned>(
        &self,
        method: &str,
        params: RpcParams,
    ) -> Result<Result<T, String>> {
        self.answer(self.api.rpc().request(method, params).await)
    }

    /// For what a working node never refuses.
    pub async fn get<T: DeserializeOwned>(&self, method: &str, params: RpcParams) -> Result<T> {
        self.ask(method, params)
            .await?
            .map_err(|cause| anyhow!("{} refused {method}: {cause}", self.name))
    }

    /// The first nonce that neither the best block nor the pool has used.
    pub async fn next_nonce(&self, account: ActorId) -> Result<u64> {
        let address = sp_runtime::AccountId32::new(account.into_bytes()).to_ss58check();
        self.get("system_accountNextIndex", rpc_params![address]).await
    }

    pub fn recall<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        let note = self.journal.as_ref().and_then(|journal| journal.recall(key));
        let damaged = || Unsettled(format!("the record's note `{key}` is damaged"));
        note.map(serde_json::from_value).transpose().with_context(damaged)
    }

    pub fn remember(&self, key: &str, note: Option<impl Serialize>) -> Result<()> {
        let Some(journal) = &self.journal else { return Ok(()) };
        journal.remember(key, note.map(serde_json::to_value).transpose()?)
    }
}

/// Gear's node gives an error's text as Rust's `{:?}` writes it.
fn unquoted(text: String) -> String {
    let Some(mut rest) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return text;
    };
    let mut plain = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let coded = after.strip_prefix("u{").and_then(|code| code.split_once('}'));
        let (character, next) = match (coded, after.split_at_checked(1)) {
            (Some((code, next)), _) => {
                (u32::from_str_radix(code, 16).ok().and_then(char::from_u32), next)
            }
            (_, Some(("n", next))) => (Some('\n'), next),
            (_, Some(("r", next))) => (Some('\r'), next),
            (_, Some(("t", next))) => (Some('\t'), next),
            (_, Some(("0", next))) => (Some('\0'), next),
            (_, Some((itself, next))) => (itself.chars().next(), next),
            _ => (None, after),
        };
        plain.push_str(before);
        plain.extend(character);
        rest = next;
    }
    plain + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_quoted_error_is_read_back_as_it_was() {
        let words = "trap: 'say \"hi\"\n\tC:\\u{1} \u{1b}\0 é'";
        assert_eq!(super::unquoted(format!("{words:?}")), words);
        assert_eq!(super::unquoted(words.into()), words);
    }
}
