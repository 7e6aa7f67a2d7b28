//! A WebSocket server that introduces a stream's broadcaster to its viewers. `docs/guides/signaling.md`
//! has the protocol.

#![warn(missing_docs)]

mod protocol;
mod registry;
mod rooms;
mod server;
mod socket;

use anyhow::Result;
use axum::{
    Router,
    extract::{State, WebSocketUpgrade},
    routing::any,
};
use gearkit_chain::ActorId;
use gearkit_service::Link;
use registry::Registry;
use server::Server;
use std::{
    net::SocketAddr,
    sync::{Arc, Mutex},
    time::Duration,
};

const MAX_MESSAGE: usize = 32 * 1024;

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
