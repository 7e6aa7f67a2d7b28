use gear_core_errors::{ErrorReplyReason, SimpleExecutionError};
use gprimitives::{ActorId, MessageId};
use std::fmt::{self, Display};

/// What came of one message.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The message's id, unless it was not sent.
    pub message: Option<MessageId>,
    /// The reply's payload, which may itself be a typed refusal.
    pub reply: Result<Vec<u8>, Failure>,
    /// The executions that the message caused.
    pub activity: Activity,
}

/// What some executions cost and said.
#[derive(Clone, Debug, Default)]
pub struct Activity {
    /// The gas that they burnt.
    pub gas: u64,
    /// Their messages to users and to the zero address, in order.
    pub events: Vec<Event>,
}

/// A program's message to a user or to the zero address.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Event {
    pub program: ActorId,
    pub to: ActorId,
    pub payload: Vec<u8>,
}

/// Why a message has no ordinary reply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The program panicked with this message.
    Panic(String),
    /// The gas limit was too low.
    OutOfGas,
    /// The runtime stopped or did not run the program: its name for the reason, then its words.
    Runtime(String),
    /// The program was still waiting after this many blocks.
    NoReply(u32),
    /// The chain did not take the message, for this reason.
    NotSent(String),
}

impl Failure {
    /// The panic that an error's text reports, without what gstd, the runtime and a node wrap around it.
    pub fn panic_in(text: &str) -> Option<Self> {
        let (_, message) = text.split_once("panicked with '")?;
        // A build with `--debug` adds where it happened, in quotes of its own.
        Some(Self::Panic(message.trim_end_matches(['\'', '"']).replace("' at '", " at ")))
    }

    /// What an error reply means.
    pub fn from_reply(reason: ErrorReplyReason, payload: &[u8]) -> Self {
        match reason {
            ErrorReplyReason::Execution(SimpleExecutionError::UserspacePanic) => {
                let text = String::from_utf8_lossy(payload);
                Self::panic_in(&text).unwrap_or_else(|| Self::Panic(text.into()))
            }
            ErrorReplyReason::Execution(SimpleExecutionError::RanOutOfGas) => Self::OutOfGas,
            ErrorReplyReason::Execution(cause) => Self::Runtime(format!("{cause:?}: {cause}")),
            ErrorReplyReason::UnavailableActor(cause) => {
                Self::Runtime(format!("{cause:?}: {cause}"))
            }
            _ => Self::Runtime(format!("{reason:?}: {reason}")),
        }
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Panic(message) => write!(out, "panic: {message}"),
            Self::OutOfGas => out.write_str("RanOutOfGas: the gas limit is too low"),
            Self::Runtime(reason) => out.write_str(reason),
            Self::NoReply(blocks) => write!(out, "NoReply: still waiting after {blocks} blocks"),
            Self::NotSent(reason) => write!(out, "not sent: {reason}"),
        }
    }
}

impl std::error::Error for Failure {}
