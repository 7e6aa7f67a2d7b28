use gear_core_errors::{ErrorReplyReason, SimpleExecutionError};
use gprimitives::{ActorId, MessageId};
use std::fmt::{self, Display};

const RUNTIME_PREFIX: &str = "Panic occurred: ";
const GSTD_PREFIX: &str = "panicked with '";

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
        let start =
            [RUNTIME_PREFIX, GSTD_PREFIX].iter().filter_map(|word| text.find(word)).min()?;
        let (before, words) = text.split_at(start);
        // An estimate puts the trap in quotes of its own.
        let words = words.strip_suffix('\'').filter(|_| before.ends_with('\'')).unwrap_or(words);
        Some(Self::panic(words.strip_prefix(RUNTIME_PREFIX).unwrap_or(words)))
    }

    fn panic(payload: &str) -> Self {
        let Some(quoted) = payload.strip_prefix(GSTD_PREFIX) else {
            return Self::Panic(payload.into());
        };
        let words = quoted.strip_suffix('\'').unwrap_or(quoted);
        // A build with `--debug` adds where it happened.
        Self::Panic(match words.rsplit_once("' at '") {
            Some((words, place)) if place.contains(".rs:") => format!("{words} at {place}"),
            _ => words.into(),
        })
    }

    /// What an error reply means. A panic that is not text, as a Sails error is, becomes `0x` hex.
    pub fn from_reply(reason: ErrorReplyReason, payload: &[u8]) -> Self {
        let is_text = |text: &&str| {
            text.starts_with(GSTD_PREFIX)
                || !text.contains(|c: char| c.is_control() && !c.is_whitespace())
        };
        match reason {
            ErrorReplyReason::Execution(SimpleExecutionError::UserspacePanic) => {
                let text = str::from_utf8(payload).ok().filter(is_text);
                text.map_or_else(|| Self::Panic(format!("0x{}", hex::encode(payload))), Self::panic)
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

/// Marks an error after which it is not known what the chain did, or would have said.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unsettled(pub String);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panics_words_come_out_of_every_wrapping_whole() {
        for words in ["no 'gold'", "say \"hi\"", "'", "'a' at 'b'", "Panic occurred: twice\n!"] {
            let (payload, panic) =
                (format!("panicked with '{words}'"), Failure::Panic(words.into()));
            let reason = ErrorReplyReason::Execution(SimpleExecutionError::UserspacePanic);
            assert_eq!(Failure::from_reply(reason, payload.as_bytes()), panic);
            for text in [
                format!("Panic occurred: {payload}"),
                format!("Program terminated with a trap: 'Panic occurred: {payload}'"),
            ] {
                assert_eq!(Failure::panic_in(&text).unwrap(), panic);
            }
        }
        let located = Failure::panic_in("Panic occurred: panicked with 'no' at 'src/lib.rs:1:2'");
        assert_eq!(located.unwrap().to_string(), "panic: no at src/lib.rs:1:2");
    }
}
