//! One socket, from its challenge to its close.

use crate::{
    protocol::{Notice, Peer, Refusal, Request},
    rooms::Role,
    server::Server,
};
use axum::extract::ws::{Message, WebSocket};
use gearkit_chain::{ActorId, is_signed_by};
use gearkit_codec::scalars;
use std::{sync::Arc, time::Duration};
use tokio::{
    sync::mpsc,
    time::{Instant, interval_at, sleep_until, timeout},
};

const LOGIN_TIME: Duration = Duration::from_secs(60);
/// A socket that answers no ping for two of these is gone, and must not keep its stream.
const PING_EVERY: Duration = Duration::from_secs(15);
const BURST: f64 = 500.0;
const A_SECOND: f64 = 50.0;
/// What a request that has the chain asked counts as.
const CHAIN_COST: f64 = 25.0;

struct Socket {
    server: Arc<Server>,
    peer: Peer,
    challenge: String,
    account: Option<ActorId>,
    allowance: f64,
    last_heard: Instant,
}

/// Whether the client took it in time.
async fn send(connection: &mut WebSocket, message: Message) -> bool {
    matches!(timeout(PING_EVERY, connection.send(message)).await, Ok(Ok(())))
}

fn text(notice: &Notice) -> Message {
    serde_json::to_string(notice).expect("a notice is JSON").into()
}

pub async fn attend(server: Arc<Server>, mut connection: WebSocket) {
    let connected = server.rooms().connect();
    let last_word = match connected {
        Ok((peer, notices)) => {
            let nonce = hex::encode(rand::random::<[u8; 16]>());
            let challenge =
                format!("Log in to the streams of {} with the code {nonce}", server.program);
            server.rooms().tell(peer, Notice::Challenge { challenge: challenge.clone() });
            let mut socket = Socket {
                server,
                peer,
                challenge,
                account: None,
                allowance: BURST,
                last_heard: Instant::now(),
            };
            let refusal = socket.converse(&mut connection, notices).await;
            socket.server.rooms().disconnect(peer);
            refusal
        }
        Err(refusal) => Some(refusal),
    };
    if let Some(refusal) = last_word {
        send(&mut connection, text(&refusal.into())).await;
        send(&mut connection, Message::Close(None)).await;
        // Closing with input unread would reset the connection, and lose the error on its way.
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

impl Socket {
    /// Returns the refusal that closes the socket, unless the client has gone by itself.
    async fn converse(
        &mut self,
        connection: &mut WebSocket,
        mut notices: mpsc::Receiver<Notice>,
    ) -> Option<Refusal> {
        let (login_by, mut pings) =
            (Instant::now() + LOGIN_TIME, interval_at(Instant::now() + PING_EVERY, PING_EVERY));
        loop {
            let outgoing = tokio::select! {
                biased;
                notice = notices.recv() => text(&notice?),
                () = sleep_until(login_by), if self.account.is_none() => return Some(Refusal::LoginTimeout),
                _ = pings.tick() => (self.last_heard.elapsed() < 2 * PING_EVERY).then(|| Message::Ping(Default::default()))?,
                incoming = connection.recv() => {
                    // If the connection itself is broken, nobody reads this.
                    let Ok(message) = incoming? else { return Some(Refusal::TooLarge) };
                    match self.hear(message).await {
                        Ok(()) => continue,
                        Err(refusal) if refusal.closes() => return Some(refusal),
                        Err(refusal) => text(&refusal.into()),
                    }
                }
            };
            send(connection, outgoing).await.then_some(())?;
        }
    }

    fn spend(&mut self, cost: f64) -> Result<(), Refusal> {
        let earned = self.last_heard.elapsed().as_secs_f64() * A_SECOND;
        (self.allowance, self.last_heard) =
            ((self.allowance + earned).min(BURST) - cost, Instant::now());
        (self.allowance >= 0.0).then_some(()).ok_or(Refusal::TooFast)
    }

    async fn hear(&mut self, message: Message) -> Result<(), Refusal> {
        self.spend(1.0)?;
        let request = match message {
            Message::Text(text) => serde_json::from_str(&text).or(Err(Refusal::BadMessage))?,
            Message::Binary(_) => return Err(Refusal::BadMessage),
            _ => return Ok(()),
        };
        match (request, self.account) {
            (Request::Login { account, signature }, None) => self.log_in(&account, &signature),
            (Request::Login { .. }, Some(_)) => Err(Refusal::AlreadyLoggedIn),
            (_, None) => Err(Refusal::NotLoggedIn),
            (Request::Broadcast { stream }, Some(account)) => {
                self.enter(Role { account, stream, broadcasts: true }).await
            }
            (Request::Watch { stream }, Some(account)) => {
                self.enter(Role { account, stream, broadcasts: false }).await
            }
            (Request::Signal { peer, data }, Some(_)) => {
                self.server.rooms().relay(self.peer, peer, data)
            }
            (Request::Stop, Some(_)) => self.server.rooms().leave(self.peer),
        }
    }

    fn log_in(&mut self, account: &str, signature: &str) -> Result<(), Refusal> {
        let signer = || {
            let account = scalars::address(account).ok()?;
            let signature = scalars::hex(signature).ok()?.try_into().ok()?;
            let forms = [format!("<Bytes>{}</Bytes>", self.challenge), self.challenge.clone()];
            forms
                .iter()
                .any(|form| is_signed_by(account, form.as_bytes(), signature))
                .then_some(account)
        };
        let account = signer().ok_or(Refusal::BadSignature)?;
        self.account = Some(account);
        self.server.rooms().tell(self.peer, Notice::Ready { account: account.to_string() });
        Ok(())
    }

    async fn enter(&mut self, role: Role) -> Result<(), Refusal> {
        self.spend(CHAIN_COST - 1.0)?;
        self.server.registry.check(&role).await?;
        self.server.rooms().enter(self.peer, role)
    }
}
