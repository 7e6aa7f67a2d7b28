//! Metawasm views of the Ethereum proxy.

#![no_std]

use eth_proxy_io::Checkpoint;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = eth_proxy_io::State;

    /// The first checkpoint at or after `slot`.
    pub fn checkpoint_for(state: State, slot: u64) -> Option<Checkpoint> {
        state.checkpoints.into_iter().find(|checkpoint| checkpoint.slot >= slot)
    }

    pub fn latest_checkpoint(state: State) -> Option<Checkpoint> {
        state.checkpoints.last().copied()
    }
}
