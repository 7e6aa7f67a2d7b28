//! Asking a node, from code that cannot await.

use anyhow::{Context, Result};
use jsonrpsee::{
    client_transport::ws::Url,
    core::{ClientError, client::ClientT},
    ws_client::{WsClient, WsClientBuilder},
};
use serde_json::Value as Json;
use std::{sync::mpsc, thread, time::Duration};
use tokio::{sync::mpsc as inbox, time::timeout};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const REQUEST_TIMEOUT: Duration = Duration::from_secs(20);
const MAX_RESPONSE_BYTES: u32 = 100 << 20;

type Answer = Result<Json, String>;
type Request = (&'static str, Vec<Json>, mpsc::SyncSender<Answer>);

/// The connection has a thread of its own, because a page is asked for from a signal handler's
/// small stack. The thread ends when this is dropped.
pub struct Client {
    requests: inbox::UnboundedSender<Request>,
    /// The URL's scheme, host and port. The rest may hold a key.
    pub name: String,
}

impl Client {
    pub fn new(url: &str) -> Result<Self> {
        let url = Url::parse(url).ok().filter(|url| matches!(url.scheme(), "ws" | "wss"));
        let url = url.context("the address of a node to fork must be a ws:// or wss:// URL")?;
        let name = url.origin().ascii_serialization();
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let (requests, mut received) = inbox::unbounded_channel::<Request>();
        let serve = async move {
            let mut connection = None;
            while let Some((method, params, answer)) = received.recv().await {
                // The caller waits for it, unless it has panicked.
                let _ = answer.send(request(&mut connection, &url, method, params).await);
            }
        };
        thread::Builder::new().name("fork".into()).spawn(move || runtime.block_on(serve))?;
        Ok(Self { requests, name })
    }

    pub fn ask(&self, method: &'static str, params: Vec<Json>) -> Answer {
        let (answer, answered) = mpsc::sync_channel(1);
        let sent = self.requests.send((method, params, answer)).ok();
        sent.and_then(|()| answered.recv().ok()).ok_or("its connection has stopped")?
    }
}

/// Connects again if the connection was lost, so that a source may go and come back.
async fn request(
    connection: &mut Option<WsClient>,
    url: &Url,
    method: &str,
    params: Vec<Json>,
) -> Answer {
    let client = match connection.take().filter(WsClient::is_connected) {
        Some(client) => client,
        None => connect(url).await?,
    };
    let answer = match client.request(method, params).await {
        Ok(value) => Ok(value),
        Err(ClientError::Call(error)) => {
            let detail = error.data().map_or("", |data| data.get());
            let words = format!("{} {detail}", error.message()).replace(char::is_control, " ");
            Err(format!("it refused {method}: {:.300}", words.trim_end()))
        }
        Err(error) => return Err(format!("the connection failed: {error}")),
    };
    *connection = Some(client);
    answer
}

async fn connect(url: &Url) -> Result<WsClient, String> {
    let client = WsClientBuilder::new()
        .request_timeout(REQUEST_TIMEOUT)
        .max_response_size(MAX_RESPONSE_BYTES)
        .build(url);
    let client = timeout(CONNECT_TIMEOUT, client).await.map_err(|_| "it does not answer")?;
    client.map_err(|error| format!("cannot connect: {error}"))
}
