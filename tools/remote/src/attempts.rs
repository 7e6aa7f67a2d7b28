//! Finding out what became of an extrinsic whose end nobody saw.
//!
//! A chain takes one extrinsic for each nonce. So a request is signed again with the nonce that it
//! had, until a final block shows that another extrinsic has used it.

use crate::{
    blocks::{STALL, pause},
    connection::{Connection, Kind, hex},
};
use anyhow::{Context, Result, ensure};
use gearkit_chain::{ActorId, MessageId, Unsettled};
use gsdk::{
    ext::{
        sp_core::blake2_256,
        subxt::{events::Phase, utils::H256},
    },
    gear::{gear::events::MessageQueued, system::events::ExtrinsicFailed},
};
use serde::{Deserialize, Serialize};
use std::time::Instant;

/// For how many blocks an extrinsic is good.
pub const LIFETIME: u32 = 64;

/// An extrinsic that may have reached the node.
#[derive(Clone, Serialize, Deserialize)]
pub struct Attempt {
    /// Which of the requests that go together it is for.
    pub position: usize,
    pub nonce: u64,
    pub hash: H256,
    /// The last final block when it was signed.
    pub after: u32,
}

/// An extrinsic that has succeeded, in a final block.
pub struct Included {
    pub block: u32,
    pub block_hash: H256,
    pub hash: H256,
    pub message: Option<MessageId>,
}

pub enum Fate {
    /// It is in a final block. The error is why it failed there.
    Final(Result<Included, String>),
    /// It is in no block, and can get into none.
    Dead,
    /// This node does not have it, but another may.
    Unseen,
}

pub fn maybe_sent(attempts: &[Attempt]) -> Unsettled {
    let hashes: Vec<_> = attempts.iter().map(|attempt| hex(attempt.hash)).collect();
    Unsettled(format!(
        "it may or may not have been sent; look for the extrinsic {} before sending again",
        hashes.join(", ")
    ))
}

impl Connection {
    /// Waits while the node's pool, or a block that is not yet final, has the attempt's nonce.
    pub async fn fate(&self, signer: ActorId, attempt: &Attempt) -> Result<Fate> {
        let began = Instant::now();
        loop {
            let (number, hash) = self.final_block().await?;
            if u64::from(self.account_info(signer, Some(hash)).await?.nonce) > attempt.nonce {
                return self.search(attempt).await;
            }
            if self.next_nonce(signer).await? <= attempt.nonce {
                // An account that is emptied starts its nonces again.
                let fate = self.search(attempt).await?;
                let is_alive = number <= attempt.after.saturating_add(LIFETIME);
                return Ok(if is_alive && matches!(fate, Fate::Dead) {
                    Fate::Unseen
                } else {
                    fate
                });
            }
            ensure!(began.elapsed() < STALL, "{} has stopped finalising blocks", self.name);
            pause().await;
        }
    }

    async fn search(&self, attempt: &Attempt) -> Result<Fate> {
        // A development node takes an extrinsic late.
        let lifetime = if self.kind == Kind::Other { LIFETIME } else { u32::MAX };
        let mut seen = attempt.after;
        while seen - attempt.after < lifetime
            && let Some(block) = self.hash_after(&mut seen).await?
        {
            if let Some(verdict) = self.verdict(attempt.hash, block).await? {
                return Ok(Fate::Final(verdict));
            }
        }
        Ok(Fate::Dead)
    }

    /// What came of the extrinsic, if it is in this block.
    pub async fn verdict(
        &self,
        hash: H256,
        block_hash: H256,
    ) -> Result<Option<Result<Included, String>>> {
        let body = self.api.legacy().chain_get_block(Some(block_hash)).await;
        let body = body.map_err(|error| self.failed(error))?;
        let block = body.context("the node no longer has the block")?.block;
        let Some(index) = block.extrinsics.iter().position(|bytes| blake2_256(&bytes.0) == hash.0)
        else {
            return Ok(None);
        };
        let phase = Phase::ApplyExtrinsic(index.try_into()?);
        let mut included = Included { block: block.header.number, block_hash, hash, message: None };
        for event in self.events(block_hash).await?.iter() {
            let event = event?;
            if event.phase() != phase {
                continue;
            }
            if let Some(ExtrinsicFailed { dispatch_error, .. }) = event.as_event()? {
                return Ok(Some(Err(self.api.decode_error(dispatch_error).to_string())));
            }
            if let Some(MessageQueued { id, .. }) = event.as_event()? {
                included.message = Some(id.into_bytes().into());
            }
        }
        Ok(Some(Ok(included)))
    }
}
