//! Holds `finalized` back from polkadot.js until it has dealt with `inBlock`.
//!
//! On `inBlock` it fetches the block and its events, and it abandons that if the next status comes
//! first. Its users, sails-js among them, would then wait for `inBlock` for ever.

use gsdk::ext::subxt::utils::H256;
use jsonrpsee::ConnectionId;
use std::{
    collections::{HashMap, VecDeque},
    sync::{Mutex, MutexGuard},
    time::Duration,
};
use tokio::{
    sync::watch,
    time::{sleep, timeout},
};

/// For a client that never asks.
const LONGEST_HOLD: Duration = Duration::from_secs(5);
/// For the client to act on what it has fetched.
const GRACE: Duration = Duration::from_millis(250);
const REMEMBERED: usize = 1_024;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Body,
    Events,
}

type Fetched = watch::Sender<VecDeque<(H256, Part)>>;

/// What each polkadot.js connection has fetched lately.
#[derive(Default)]
pub struct Pacing(Mutex<HashMap<ConnectionId, Fetched>>);

impl Pacing {
    fn clients(&self) -> MutexGuard<'_, HashMap<ConnectionId, Fetched>> {
        self.0.lock().expect("no holder panics")
    }

    /// polkadot.js is known by following the runtime's version for as long as it is connected.
    pub async fn pace_until(&self, client: ConnectionId, gone: impl Future<Output = ()>) {
        self.clients().entry(client).or_default();
        gone.await;
        self.clients().remove(&client);
    }

    pub fn note(&self, client: Option<ConnectionId>, block: H256, part: Part) {
        if let Some(fetched) = client.and_then(|client| self.clients().get(&client).cloned()) {
            fetched.send_modify(|fetched| {
                fetched.truncate(REMEMBERED);
                fetched.push_front((block, part));
            });
        }
    }

    pub async fn hold(&self, client: ConnectionId, block: H256) {
        let Some(mut fetched) = self.clients().get(&client).map(Fetched::subscribe) else { return };
        let has_both = fetched.wait_for(|fetched| {
            [Part::Body, Part::Events].iter().all(|part| fetched.contains(&(block, *part)))
        });
        if timeout(LONGEST_HOLD, has_both).await.is_ok() {
            sleep(GRACE).await;
        }
    }
}
