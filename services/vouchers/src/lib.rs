//! An HTTP service that pays for players' gas with Gear vouchers. `docs/guides/vouchers.md` is its manual.

#![warn(missing_docs)]

mod books;
mod counter;
mod http;
mod issuer;
mod policy;

pub use policy::Policy;

use anyhow::Result;
use counter::Counter;
use gearkit_chain::Account;
use gearkit_service::Link;
use std::{net::SocketAddr, path::Path, sync::Arc};

/// Serves until the process ends. `books` is the file that remembers what has been spent.
pub fn serve(
    address: SocketAddr,
    link: Link,
    owner: Account,
    policy: Policy,
    books: &Path,
    listening: impl FnOnce(SocketAddr),
) -> Result<()> {
    let period = policy.revoke_every;
    let counter = Arc::new(Counter::open(link, owner, policy, books)?);
    let routes = http::routes(counter.clone());
    let revoking = async move {
        loop {
            counter.revoke_expired().await;
            tokio::time::sleep(period).await;
        }
    };
    gearkit_service::serve(address, routes, revoking, listening)
}
