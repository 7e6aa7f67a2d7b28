//! What all sockets share.

use crate::{protocol::Refusal, registry::Registry, rooms::Rooms};
use gearkit_chain::ActorId;
use std::sync::{Mutex, MutexGuard};

pub struct Server {
    pub program: ActorId,
    pub registry: Registry,
    pub rooms: Mutex<Rooms>,
}

impl Server {
    pub fn rooms(&self) -> MutexGuard<'_, Rooms> {
        self.rooms.lock().expect("no holder panics")
    }

    /// Ends the roles that the chain no longer backs, such as a viewer's who has unsubscribed.
    pub async fn recheck(&self) {
        let roles = self.rooms().roles();
        for (peer, role) in roles {
            match self.registry.check(&role).await {
                Ok(()) | Err(Refusal::ChainUnavailable) => {}
                Err(refusal) => self.rooms().expel(peer, &role, refusal),
            }
        }
    }
}
