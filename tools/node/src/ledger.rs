//! The engine while a block is made on it, with the pallets and events that Vara has around it.

mod calls;
mod extrinsics;
mod reporting;
pub mod sealing;
mod vouchers;

use crate::runtime::types::vara_runtime::RuntimeEvent;
use gearkit_chain::{ActorId, engine::Engine};

pub struct Ledger<'a> {
    pub chain: &'a mut Engine,
    /// The number of the block that is being made. After a revert, the engine's own is behind it.
    number: u32,
    /// Whether extrinsics pay.
    fees: bool,
    /// What has happened since these were last taken.
    events: Vec<RuntimeEvent>,
}

impl<'a> Ledger<'a> {
    pub fn new(chain: &'a mut Engine, number: u32, fees: bool) -> Self {
        Self { chain, number, fees, events: Vec::new() }
    }

    fn balance(&self, account: ActorId) -> u128 {
        self.chain.state().balance(account)
    }
}
