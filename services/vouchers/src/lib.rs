//! An HTTP service that pays for players' gas with Gear vouchers. `docs/guides/vouchers.md` is its manual.

#![warn(missing_docs)]

mod books;
mod http;
mod issuer;

use anyhow::Result;
use gearkit_chain::{Account, ActorId};
use gearkit_service::{Link, Worker};
use issuer::Issuer;
use std::{net::SocketAddr, path::Path, time::Duration};

/// What the operator is willing to pay for. Amounts are native value.
pub struct Policy {
    /// The programs that vouchers are issued for.
    pub programs: Vec<ActorId>,
    /// What a new or renewed voucher holds.
    pub amount: u128,
    /// For how many blocks it is good.
    pub duration: u32,
    /// The most that one account ever gets, less what comes back.
    pub max_per_account: u128,
    /// The same for all accounts together.
    pub max_total: u128,
    /// How often expired vouchers are revoked.
    pub revoke_every: Duration,
}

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
    let issuer = Worker::start(Issuer::new(link, owner, policy, books)?);
    let routes = http::routes(issuer.clone());
    let revoking = async move {
        loop {
            issuer.run(Issuer::revoke_expired).await;
            tokio::time::sleep(period).await;
        }
    };
    gearkit_service::serve(address, routes, revoking, listening)
}
