//! A WebSocket server that introduces a stream's broadcaster to its viewers. `docs/guides/signaling.md`
//! has the protocol.

#![warn(missing_docs)]

mod protocol;
mod registry;
mod rooms;
mod socket;

use anyhow::Result;
use axum::{
    Router,
    extract::{State, WebSocketUpgrade},
    routing::any,
};
use gearkit_chain::ActorId;
use gearkit_service::Link;
use protocol::Refusal;
use registry::Registry;
use rooms::Rooms;
use std::{
    net::SocketAddr,
    sync::{Arc, Mutex, MutexGuard},
    time::Duration,
};

const MAX_MESSAGE: usize = 32 * 1024;

struct Server {
    program: ActorId,
    registry: Registry,
    rooms: Mutex<Rooms>,
}

impl Server {
    fn rooms(&self) -> MutexGuard<'_, Rooms> {
        self.rooms.lock().expect("no holder panics")
    }

    /// Ends the roles that the chain no longer backs, such as a viewer's who has unsubscribed.
    async fn recheck(&self) {
        let roles = self.rooms().roles();
        for (peer, role) in roles {
            match self.registry.check(&role).await {
                Ok(()) | Err(Refusal::ChainUnavailable) => {}
                Err(refusal) => self.rooms().expel(peer, &role, refusal),
            }
        }
    }
}

/// Serves the `streaming` program at `program` until the process ends, and checks every role again
/// after each `recheck`.
pub fn serve(
    address: SocketAddr,
    link: Link,
    program: ActorId,
    recheck: Duration,
    listening: impl FnOnce(SocketAddr),
) -> Result<()> {
    let server = Arc::new(Server {
        program,
        registry: Registry::new(link, program)?,
        rooms: Mutex::default(),
    });
    let upgrade = async |State(server): State<Arc<Server>>, request: WebSocketUpgrade| {
        let request = request.max_message_size(MAX_MESSAGE).max_frame_size(MAX_MESSAGE);
        request
            .read_buffer_size(MAX_MESSAGE)
            .on_upgrade(|connection| socket::attend(server, connection))
    };
    let routes = Router::new().fallback(any(upgrade)).with_state(server.clone());
    let rechecking = async move {
        loop {
            tokio::time::sleep(recheck).await;
            server.recheck().await;
        }
    };
    gearkit_service::serve(address, routes, rechecking, listening)
}
