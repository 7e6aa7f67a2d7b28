//! Who is in which stream, and so who may signal whom.

use crate::protocol::{Notice, Peer, Refusal};
use gearkit_chain::ActorId;
use serde_json::Value as Json;
use std::collections::BTreeMap;
use tokio::sync::mpsc;

const MAX_SOCKETS: usize = 1_000;
const MAX_VIEWERS: usize = 100;
const MAX_VIEWERS_OF_AN_ACCOUNT: usize = 4;
/// Signals to a socket that has this many unread notices are dropped.
const UNREAD_SIGNALS: usize = 256;
/// Far more, so that a flood of signals cannot push out the notice that a viewer has left.
const UNREAD: usize = 16_384;

#[derive(Clone, PartialEq)]
pub struct Role {
    pub account: ActorId,
    pub stream: String,
    pub broadcasts: bool,
}

impl Role {
    fn faces(&self, other: &Self) -> bool {
        self.stream == other.stream && self.broadcasts != other.broadcasts
    }
}

#[derive(Default)]
pub struct Rooms {
    last_peer: Peer,
    inboxes: BTreeMap<Peer, mpsc::Sender<Notice>>,
    roles: BTreeMap<Peer, Role>,
}

impl Rooms {
    pub fn connect(&mut self) -> Result<(Peer, mpsc::Receiver<Notice>), Refusal> {
        if self.inboxes.len() >= MAX_SOCKETS {
            return Err(Refusal::ServerFull);
        }
        let (inbox, notices) = mpsc::channel(UNREAD);
        self.last_peer += 1;
        self.inboxes.insert(self.last_peer, inbox);
        Ok((self.last_peer, notices))
    }

    pub fn disconnect(&mut self, peer: Peer) {
        let _ = self.leave(peer);
        self.inboxes.remove(&peer);
    }

    pub fn roles(&self) -> BTreeMap<Peer, Role> {
        self.roles.clone()
    }

    pub fn tell(&self, peer: Peer, notice: Notice) {
        if let Some(inbox) = self.inboxes.get(&peer) {
            let _ = inbox.try_send(notice);
        }
    }

    fn counterparts(&self, role: &Role) -> impl Iterator<Item = (Peer, &Role)> {
        self.roles.iter().filter(|(_, other)| other.faces(role)).map(|(peer, other)| (*peer, other))
    }

    /// Gives a socket a role that the chain backs.
    pub fn enter(&mut self, peer: Peer, role: Role) -> Result<(), Refusal> {
        if self.roles.contains_key(&peer) {
            return Err(Refusal::HasRole);
        }
        let alike = || {
            self.roles
                .values()
                .filter(|other| other.stream == role.stream && other.broadcasts == role.broadcasts)
        };
        if role.broadcasts && alike().next().is_some() {
            return Err(Refusal::AlreadyLive);
        }
        if alike().count() >= MAX_VIEWERS
            || alike().filter(|other| other.account == role.account).count()
                >= MAX_VIEWERS_OF_AN_ACCOUNT
        {
            return Err(Refusal::StreamFull);
        }

        let (stream, live) = (role.stream.clone(), self.counterparts(&role).next().is_some());
        self.tell(
            peer,
            if role.broadcasts {
                Notice::Broadcasting { stream }
            } else {
                Notice::Watching { stream, live }
            },
        );
        for (other, other_role) in self.counterparts(&role) {
            let (broadcaster, peer, account) = if role.broadcasts {
                (peer, other, other_role.account)
            } else {
                (other, peer, role.account)
            };
            self.tell(broadcaster, Notice::Viewer { peer, account: account.to_string() });
        }
        self.roles.insert(peer, role);
        Ok(())
    }

    pub fn leave(&mut self, peer: Peer) -> Result<(), Refusal> {
        let role = self.roles.remove(&peer).ok_or(Refusal::NoRole)?;
        let stopped = || Notice::Stopped { stream: role.stream.clone() };
        for (other, _) in self.counterparts(&role) {
            self.tell(other, if role.broadcasts { stopped() } else { Notice::Left { peer } });
        }
        self.tell(peer, stopped());
        Ok(())
    }

    /// Ends `role`, unless the socket has changed it while the chain was asked.
    pub fn expel(&mut self, peer: Peer, role: &Role, refusal: Refusal) {
        if self.roles.get(&peer) == Some(role) {
            self.tell(peer, refusal.into());
            let _ = self.leave(peer);
        }
    }

    pub fn relay(&self, from: Peer, to: Peer, data: Json) -> Result<(), Refusal> {
        let roles = self.roles.get(&from).zip(self.roles.get(&to));
        roles.filter(|(own, other)| own.faces(other)).ok_or(Refusal::NoSuchPeer)?;
        if self.inboxes.get(&to).is_some_and(|inbox| UNREAD - inbox.capacity() < UNREAD_SIGNALS) {
            self.tell(to, Notice::Signal { peer: from, data });
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_broadcaster_that_is_flooded_with_signals_still_hears_who_left() {
        let mut rooms = Rooms::default();
        let [(broadcaster, mut inbox), (viewer, _)] = [true, false].map(|broadcasts| {
            let (peer, inbox) = rooms.connect().ok().unwrap();
            let role = Role { account: peer.into(), stream: "1".into(), broadcasts };
            assert!(rooms.enter(peer, role).is_ok());
            (peer, inbox)
        });
        for _ in 0..UNREAD {
            assert!(rooms.relay(viewer, broadcaster, Json::Null).is_ok());
        }
        rooms.disconnect(viewer);
        let unread: Vec<_> = std::iter::from_fn(|| inbox.try_recv().ok()).collect();
        assert_eq!(unread.len(), UNREAD_SIGNALS + 1);
        assert!(matches!(unread.last(), Some(Notice::Left { peer }) if *peer == viewer));
    }
}
