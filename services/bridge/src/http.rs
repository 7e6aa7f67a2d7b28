//! JSON over HTTP. No error shows more of a URL than its host and port, because the rest may be an
//! access key.

use anyhow::{Context, Result, anyhow};
use gearkit_service::http_agent;
use serde_json::Value as Json;
use std::{fmt::Display, time::Duration};
use ureq::{
    Agent, Body,
    http::{Response, Uri},
};

const TIMEOUT: Duration = Duration::from_secs(60);
const MAX_ANSWER: u64 = 128 << 20;
/// Shorter parts of a URL, such as `v2`, are not keys.
const SHORTEST_SECRET: usize = 6;

pub struct Server {
    agent: Agent,
    url: String,
    pub name: String,
}

impl Server {
    pub fn new(url: &str) -> Result<Self> {
        let url = url.trim();
        let name = url.parse::<Uri>().ok().and_then(|uri| {
            let scheme = uri.scheme_str().filter(|scheme| ["http", "https"].contains(scheme))?;
            let port = uri.port_u16().map(|port| format!(":{port}")).unwrap_or_default();
            Some(format!("{scheme}://{}{port}", uri.host()?))
        });
        let name = name.context("expected an http:// or https:// URL")?;
        Ok(Self { agent: http_agent(url, TIMEOUT)?, url: url.into(), name })
    }

    /// Gives none for a 404.
    pub fn get(&self, path: &str) -> Result<Option<Json>> {
        let (base, query) = self.url.split_at(self.url.find('?').unwrap_or(self.url.len()));
        let request = self.agent.get(format!("{}{path}{query}", base.trim_end_matches('/')));
        match request.header("accept", "application/json").call() {
            Ok(response) if response.status() == 404 => Ok(None),
            response => self.read(response).map(Some),
        }
    }

    pub fn post(&self, body: &Json) -> Result<Json> {
        let request = self.agent.post(&self.url).header("content-type", "application/json");
        self.read(request.send(body.to_string()))
    }

    fn read(&self, response: Result<Response<Body>, ureq::Error>) -> Result<Json> {
        let failed = |error| anyhow!("the request to {} failed: {}", self.name, self.redact(error));
        let mut response = response.map_err(failed)?;
        let body = response.body_mut().with_config().limit(MAX_ANSWER).read_to_vec();
        match (serde_json::from_slice::<Json>(&body.map_err(failed)?), response.status()) {
            // Some providers give a JSON-RPC error an HTTP one too.
            (Ok(json), status) if status.is_success() || json["error"].is_object() => Ok(json),
            (Err(_), status) if status.is_success() => {
                Err(anyhow!("{} does not answer in JSON", self.name))
            }
            (_, status) => Err(anyhow!("{} answers {status}", self.name)),
        }
    }

    /// Someone else's words, without the private parts of the URL.
    pub fn redact(&self, words: impl Display) -> String {
        let parts = self.url.split(['/', '?', '&', '=', ':', '@']);
        let secrets =
            parts.filter(|part| part.len() >= SHORTEST_SECRET && !self.name.contains(part));
        let redacted = secrets.fold(words.to_string(), |words, secret| words.replace(secret, "…"));
        redacted.chars().take(500).collect()
    }
}
