//! What the long-running commands share: a node connection that heals, a thread that owns it, a
//! listener and an HTTP client.

#![warn(missing_docs)]

use anyhow::{Context, Result, ensure};
use gearkit_remote::Remote;
use std::{net::SocketAddr, sync::Arc, thread, time::Duration};
use tokio::{
    net::TcpListener,
    sync::{mpsc, oneshot},
};
use ureq::{Agent, http::Uri, tls::TlsConfig};

/// How many requests wait for the node before further ones are refused.
const QUEUED_JOBS: usize = 256;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// A node, which is connected to again after a failure.
pub struct Link {
    url: String,
    node: Option<Remote>,
}

impl Link {
    /// Connects for the first time.
    pub fn open(url: &str) -> Result<Self> {
        Ok(Self { node: Some(Remote::connect(url)?), url: url.into() })
    }

    /// A second connection to the same node.
    pub fn another(&self) -> Result<Self> {
        Self::open(&self.url)
    }

    /// Runs `work`, and drops the connection if it fails.
    pub fn with<T>(&mut self, work: impl FnOnce(&mut Remote) -> Result<T>) -> Result<T> {
        let mut node = self.node.take().map_or_else(|| Remote::connect(&self.url), Ok)?;
        let result = work(&mut node)?;
        self.node = Some(node);
        Ok(result)
    }
}

type Job<S> = Box<dyn FnOnce(&mut S) + Send>;

/// A thread that owns a state and does one blocking job after another.
pub struct Worker<S>(mpsc::Sender<Job<S>>);

impl<S> Clone for Worker<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S: Send + 'static> Worker<S> {
    /// Starts the thread.
    pub fn start(mut state: S) -> Self {
        let (jobs, mut inbox) = mpsc::channel::<Job<S>>(QUEUED_JOBS);
        thread::spawn(move || {
            while let Some(job) = inbox.blocking_recv() {
                job(&mut state);
            }
        });
        Self(jobs)
    }

    /// The job's result, or none if too many are waiting.
    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(&mut S) -> T + Send + 'static,
    ) -> Option<T> {
        let (answer, answered) = oneshot::channel();
        self.0.try_send(Box::new(move |state| drop(answer.send(job(state))))).ok()?;
        answered.await.ok()
    }
}

/// Calls `listening` with the bound address, and then serves `routes` and runs `chore` for ever.
pub fn serve(
    address: SocketAddr,
    routes: axum::Router,
    chore: impl Future<Output = ()> + Send + 'static,
    listening: impl FnOnce(SocketAddr),
) -> Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = TcpListener::bind(address)
            .await
            .with_context(|| format!("cannot listen on {address}"))?;
        listening(listener.local_addr()?);
        tokio::spawn(chore);
        Ok(axum::serve(listener, routes).await?)
    })
}

/// A client for `url` that follows no redirect, and leaves statuses to its caller.
pub fn http_agent(url: &str, timeout: Duration) -> Result<Agent> {
    let is_http =
        url.parse::<Uri>().is_ok_and(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
    ensure!(is_http, "it must be an http:// or https:// URL");
    #[allow(deprecated, reason = "Gear's client links ring already, and its successor needs cmake")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = Agent::config_builder()
        .timeout_global(Some(timeout))
        .timeout_connect(Some(CONNECT_TIMEOUT))
        .max_redirects(0)
        .http_status_as_error(false)
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build());
    Ok(config.build().into())
}
