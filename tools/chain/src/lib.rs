//! The interface to a Gear chain, and two chains in this process that run on Gear's own executor:
//! [`Local`], under Vara's rules, and [`Embedded`], on gtest.

#![warn(missing_docs)]

mod account;
mod embedded;
mod executions;
pub mod lineage;
mod local;
mod outcome;
mod refusal;
pub mod wasm;

pub use account::{Account, is_signed_by};
pub use embedded::Embedded;
pub use executions::{Executions, Tree};
pub use gearkit_engine as engine;
pub use gprimitives::{ActorId, CodeId, MessageId};
pub use local::{Local, new_seed};
pub use outcome::{Activity, Event, Failure, Outcome};
pub use refusal::Refusal;

use anyhow::{Result, bail};
use gear_core::ids::prelude::{ActorIdExt, CodeIdExt};
use std::sync::Arc;

/// One VARA in the native token's smallest unit. It is also the existential deposit.
pub const VARA: u128 = engine::rules::VARA;
/// The most gas that one message may be given.
pub const MAX_GAS: u64 = engine::rules::MAX_GAS;
/// The native value that one unit of gas costs.
pub const GAS_PRICE: u128 = engine::rules::GAS_PRICE;
/// The largest payload, in bytes.
pub const MAX_PAYLOAD: usize = gear_core::buffer::MAX_PAYLOAD_SIZE;
/// The time between blocks, in milliseconds.
pub const BLOCK_MS: u64 = engine::rules::BLOCK_MS;
/// How long a reply is waited for: ten times gstd's own timeout.
pub const MAX_WAIT_BLOCKS: u32 = 1_000;

const STARTING_BALANCE: u128 = 1_000_000 * VARA;

/// How much gas a message gets. What it does not use is refunded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gas {
    /// Exactly this much.
    Limit(u64),
    /// Enough. A chain that has to estimate adds this fraction to its estimate.
    Auto {
        /// 0.2 adds 20%.
        margin: f64,
    },
    /// The same, for a message that may need more than an estimate sees.
    Stated {
        /// What its program says that it may need. A sender who has less gives what they have.
        limit: u64,
        /// 0.2 adds 20% to the estimate.
        margin: f64,
    },
}

impl Gas {
    /// Enough, and no less than the limit that the program's metadata may state.
    pub fn enough(stated: Option<u64>, margin: f64) -> Self {
        stated.map_or(Self::Auto { margin }, |limit| Self::Stated { limit, margin })
    }
}

/// Whom a message is for.
#[derive(Clone, Debug)]
pub enum Target {
    /// A program that exists.
    Program(ActorId),
    /// A new program at [`program_id`], which the message initialises.
    New {
        /// Its wasm.
        code: Arc<[u8]>,
        /// What tells it from other programs with the same code.
        salt: Vec<u8>,
    },
}

/// A message from a user to a program.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Message {
    pub target: Target,
    pub payload: Vec<u8>,
    pub value: u128,
    pub gas: Gas,
}

/// The hash under which a chain stores `code`.
pub fn code_id(code: &[u8]) -> CodeId {
    CodeId::generate(code)
}

/// The address of the program that a user creates from this code and salt.
pub fn program_id(code: &[u8], salt: &[u8]) -> ActorId {
    ActorId::generate_from_user(code_id(code), salt)
}

/// A chain that scripts can run against.
///
/// `Err` means that the chain could not be asked or did not take the request. What a program made
/// of a message is in its [`Outcome`].
pub trait Chain {
    /// Which chain this is, for people.
    fn describe(&self) -> String;

    /// Whether an [`Activity`] from this chain has its gas.
    fn measures_gas(&self) -> bool;

    /// Gives `account` its starting balance, on a chain that can.
    fn open_account(&mut self, account: ActorId) -> Result<()>;

    /// A salt for a script's program called `label`, which no earlier program has used.
    fn salt(&self, label: &str) -> Vec<u8>;

    /// Queues the messages in one block, in order, and waits for their replies.
    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>>;

    /// Stores code from which programs can be created.
    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId>;

    /// Moves native value.
    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()>;

    /// The native value that an account or a program holds.
    fn balance(&self, account: ActorId) -> Result<u128>;

    /// What the program's `state` export replies to `query`.
    fn read_state(&self, program: ActorId, query: &[u8]) -> Result<Vec<u8>>;

    /// What `function` of `metawasm` makes of `argument` and the program's reply to `query`.
    fn read_state_using_wasm(
        &self,
        program: ActorId,
        query: &[u8],
        metawasm: &[u8],
        function: &str,
        argument: &[u8],
    ) -> Result<Vec<u8>>;

    /// Lets `blocks` pass, and reports what ran in them.
    fn advance(&mut self, blocks: u32) -> Result<Activity>;

    /// The executions whose gas has been reported since the last call, on a chain that tells.
    fn take_executions(&mut self) -> Option<Executions> {
        None
    }

    /// Whether it has [`snapshot`](Self::snapshot) and [`revert`](Self::revert).
    fn can_rewind(&self) -> bool {
        false
    }

    /// Saves the whole chain, and returns the number by which to go back.
    fn snapshot(&mut self) -> Result<u64> {
        bail!("{} cannot be rewound", self.describe())
    }

    /// Goes back to a snapshot, which stays good, as do all others.
    fn revert(&mut self, _snapshot: u64) -> Result<()> {
        bail!("{} cannot be rewound", self.describe())
    }
}
