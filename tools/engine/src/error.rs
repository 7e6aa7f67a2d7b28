use crate::rules::MAX_GAS;
use gear_common::gas_provider::auxiliary::GasTreeError;
use gprimitives::{ActorId, CodeId, MessageId};

/// Why the chain does not take a call. Nothing has changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum Refusal {
    #[error("the gas limit {0} is above the maximum of {MAX_GAS}")]
    GasLimitTooHigh(u64),
    #[error("the payload is over 8 MiB")]
    PayloadTooLarge,
    #[error("the program {0} already exists")]
    ProgramExists(ActorId),
    #[error("there is no program at {0}")]
    NoProgram(ActorId),
    #[error("InactiveProgram: {0} has exited, or its init failed")]
    InactiveProgram(ActorId),
    #[error("the code {0}")]
    InvalidCode(String),
    #[error("the code {0} is stored already")]
    CodeExists(CodeId),
    #[error("no code has the hash {0}")]
    NoCode(CodeId),
    #[error("the mailbox has no message {0}")]
    NoMail(MessageId),
    #[error("InsufficientBalance: {account} can spend {spendable} and needs {needed}")]
    InsufficientBalance { account: ActorId, spendable: u128, needed: u128 },
    #[error("{0} would hold less than the 1 VARA that an account needs")]
    BelowMinimum(ActorId),
    #[error("the value is too large: all balances together would not fit in 128 bits")]
    TooMuchValue,
    #[error("block numbers or timestamps have run out")]
    EndOfTime,
    #[error("the time cannot go back from {0}")]
    TimeGoesBack(u64),
    #[error("the bank's balance cannot be set: it holds the value of messages")]
    Bank,
    /// A fork's source has gone, or no longer has the block.
    #[error("{0}")]
    Unreadable(String),
    #[error(transparent)]
    Fault(#[from] Fault),
}

/// Something that Gear's runtime holds to be impossible. It is a bug in the engine or in Gear.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the engine failed: {0}")]
pub struct Fault(pub(crate) String);

impl From<GasTreeError> for Fault {
    fn from(error: GasTreeError) -> Self {
        Self(format!("the gas tree says {error:?}"))
    }
}

impl Fault {
    pub(crate) fn missing(what: &str) -> Self {
        Self(format!("{what} is missing"))
    }
}

/// Why a trial run has no answer. Clients look for the words that Vara's node has for a trap.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum EstimateError {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("Program terminated with a trap: '{0}'")]
    Trap(String),
    #[error("Calculation gas limit exceeded: the messages do not end within six blocks' gas")]
    TooLong,
    #[error("Queue is empty, but reply wasn't found")]
    NoReply,
}

impl From<Fault> for EstimateError {
    fn from(fault: Fault) -> Self {
        Self::Refused(fault.into())
    }
}
