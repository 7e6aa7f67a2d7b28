//! The relayer between Ethereum and Gear.
//!
//! It keeps no state. Both chains refuse a transfer that they have seen, so a relay that was cut
//! short is simply run again. `docs/guides/bridge.md` says whom the bridge trusts.

#![warn(missing_docs)]

mod abi;
mod beacon;
mod block;
mod ethereum;
mod http;
mod json;
mod message_queue;
mod prover;
mod proxy;
mod schema;
mod to_eth;
mod to_vara;
mod wallet;

pub use alloy_primitives::{Address, B256, U256};
pub use beacon::Beacon;
pub use block::{read_block, read_header};
pub use ethereum::Ethereum;
pub use message_queue::{MerkleRoot, MessageQueue};
pub use prover::{Receipts, prove};
pub use proxy::{Proxy, ProxyError, add_checkpoint};
pub use to_eth::{Processed, VaraToEth, relay_vara_to_eth, wait_for_merkle_root};
pub use to_vara::{EthToVara, RelayResult, relay_eth_to_vara};
pub use wallet::Wallet;

use std::{
    thread,
    time::{Duration, Instant},
};

/// Hears of each step before it is taken.
pub type Progress<'a> = &'a mut dyn FnMut(&str);

/// Why a relay stopped. Running it again is always safe.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("TransactionNotFound: Ethereum has no mined transaction {0}")]
    TransactionNotFound(B256),
    #[error("FailedEthTransaction: {0} reverted on Ethereum, so there is nothing to relay")]
    FailedEthTransaction(B256),
    #[error("MissingCheckpoint: the proxy has no checkpoint at or after slot {slot} yet")]
    MissingCheckpoint { slot: u64 },
    #[error("MessageNotFound: the message with nonce {nonce} is not in block {block}")]
    MessageNotFound { nonce: U256, block: u32 },
    #[error("MerkleRootNotFound: the message queue has no root for block {block} or later yet")]
    MerkleRootNotFound { block: u32 },
    /// The contract's error, by name if it is one of the message queue's.
    #[error("Ethereum refuses the call: {0}")]
    Reverted(String),
    #[error(transparent)]
    Other(#[from] anyhow::Error),
}

/// Calls `look` until it finds something or `wait` has passed, at first often and then less so.
fn poll<T>(
    wait: Duration,
    mut look: impl FnMut() -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    let start = Instant::now();
    loop {
        let (found, waited) = (look()?, start.elapsed());
        if found.is_some() || waited >= wait {
            return Ok(found);
        }
        let pause = (waited / 4).clamp(Duration::from_millis(100), Duration::from_secs(12));
        thread::sleep(pause.min(wait - waited));
    }
}
