use crate::{ActorId, MAX_GAS};

/// Why a chain does not take a request. Nothing has changed.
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
    #[error("{0} is a program and cannot sign")]
    NotAUser(ActorId),
    #[error(
        "InsufficientBalance: the sender has {held} and needs {needed} for the value, the gas and 1 VARA to keep"
    )]
    InsufficientBalance { held: u128, needed: u128 },
}
