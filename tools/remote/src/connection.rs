//! Connecting to a node, and asking it things.

use anyhow::{Context, Result, anyhow};
use gearkit_chain::ActorId;
use gsdk::{
    Api,
    ext::subxt::{
        backend::rpc::RpcClient,
        ext::subxt_rpcs::{self, client::RpcParams, rpc_params},
        utils::AccountId32,
    },
    gear::{storage, system::storage::types::account::Account},
};
use jsonrpsee::{
    client_transport::ws::Url,
    core::DeserializeOwned,
    ws_client::{PingConfig, WsClientBuilder},
};
use std::{fmt::Display, time::Duration};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const MAX_MESSAGE_BYTES: u32 = 100 << 20;

pub struct Connection {
    pub api: Api,
    /// The URL's scheme, host and port.
    pub name: String,
    pub kind: Kind,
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
        Ok(Self { api, name, kind })
    }

    pub fn failed(&self, error: impl Display) -> anyhow::Error {
        anyhow!("the connection to {} failed: {error}", self.name)
    }

    /// Tells the node's refusal, in its words, from a failure to hear from it.
    pub fn answer<T>(&self, result: Result<T, subxt_rpcs::Error>) -> Result<Result<T, String>> {
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(subxt_rpcs::Error::User(error)) => {
                let detail = error.data.and_then(|data| serde_json::from_str(data.get()).ok());
                Ok(Err(detail.unwrap_or(error.message)))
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

    pub async fn balance(&self, id: ActorId) -> Result<u128> {
        Ok(self.account_info(id).await?.data.free)
    }

    pub async fn account_info(&self, id: ActorId) -> Result<Account> {
        let address = storage().system().account(account(id));
        let read = async { self.api.storage().at_latest().await?.fetch_or_default(&address).await };
        read.await.map_err(|error| self.failed(error))
    }

    pub async fn has_program(&self, id: ActorId) -> Result<bool> {
        let root = storage().gear_program().program_storage_iter().to_root_bytes();
        let key = hex([&root, id.as_ref()].concat());
        Ok(self.get::<Option<String>>("state_getStorage", rpc_params![key]).await?.is_some())
    }
}
