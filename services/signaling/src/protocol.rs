//! The messages on a socket.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

/// A socket's number.
pub type Peer = u64;

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Request {
    Login { account: String, signature: String },
    Broadcast { stream: String },
    Watch { stream: String },
    Signal { peer: Peer, data: Json },
    Stop,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Notice {
    Challenge { challenge: String },
    Ready { account: String },
    Broadcasting { stream: String },
    Watching { stream: String, live: bool },
    Viewer { peer: Peer, account: String },
    Signal { peer: Peer, data: Json },
    Left { peer: Peer },
    Stopped { stream: String },
    Error { code: Refusal, message: &'static str },
}

#[derive(Clone, Copy, Serialize)]
pub enum Refusal {
    BadSignature,
    LoginTimeout,
    NotLoggedIn,
    AlreadyLoggedIn,
    BadMessage,
    NoSuchStream,
    NotBroadcaster,
    NotSubscribed,
    AlreadyLive,
    HasRole,
    NoRole,
    NoSuchPeer,
    StreamFull,
    ServerFull,
    TooLarge,
    TooFast,
    ChainUnavailable,
}

impl Refusal {
    pub fn closes(self) -> bool {
        matches!(
            self,
            Self::BadSignature
                | Self::LoginTimeout
                | Self::ServerFull
                | Self::TooLarge
                | Self::TooFast
        )
    }
}

impl From<Refusal> for Notice {
    fn from(code: Refusal) -> Self {
        let message = match code {
            Refusal::BadSignature => "That account has not signed this socket's challenge.",
            Refusal::LoginTimeout => "No login came in 60 seconds.",
            Refusal::NotLoggedIn => "Log in first.",
            Refusal::AlreadyLoggedIn => "A socket logs in once.",
            Refusal::BadMessage => "That is not a message of this protocol.",
            Refusal::NoSuchStream => "There is no such stream.",
            Refusal::NotBroadcaster => "Only the stream's broadcaster can broadcast it.",
            Refusal::NotSubscribed => "Subscribe to the broadcaster to watch.",
            Refusal::AlreadyLive => "The stream is being broadcast from another socket.",
            Refusal::HasRole => "This socket is in a stream already. Send stop first.",
            Refusal::NoRole => "This socket is in no stream.",
            Refusal::NoSuchPeer => "That peer is not this socket's broadcaster or viewer.",
            Refusal::StreamFull => "A stream has at most 100 viewers, and 4 of one account.",
            Refusal::ServerFull => "The server has 1,000 sockets open.",
            Refusal::TooLarge => "A message is at most 32 KiB.",
            Refusal::TooFast => "A socket sends at most 50 messages a second.",
            Refusal::ChainUnavailable => "The chain cannot be asked. Try again.",
        };
        Self::Error { code, message }
    }
}
