//! Signing extrinsics and seeing them into a final block.

use crate::{
    blocks::STALL,
    connection::{Connection, Kind, hex},
};
use anyhow::{Context, Result, bail};
use gearkit_chain::{Account, MessageId};
use gsdk::{
    ext::{
        sp_core::{blake2_256, crypto::Ss58Codec},
        sp_runtime::{AccountId32, MultiSignature},
        subxt::{
            config::polkadot::PolkadotExtrinsicParamsBuilder,
            events::Phase,
            ext::subxt_rpcs::{methods::legacy::TransactionStatus, rpc_params},
            tx::Payload,
            utils::H256,
        },
    },
    gear::{gear::events::MessageQueued, system::events::ExtrinsicFailed},
};

pub const NOT_SENT: &str = "nothing was sent";

/// An extrinsic that has succeeded, in a final block.
pub struct Included {
    pub block: u32,
    pub message: Option<MessageId>,
}

/// `Err` is why the node or the chain refused it.
pub type Verdict = Result<Included, String>;

impl Connection {
    pub async fn next_nonce(&self, from: &Account) -> Result<u64> {
        let address = AccountId32::new(from.address().into_bytes()).to_ss58check();
        self.get("system_accountNextIndex", rpc_params![address]).await
    }

    pub async fn sign(&self, from: &Account, call: &impl Payload, nonce: u64) -> Result<Vec<u8>> {
        let account = AccountId32::new(from.address().into_bytes());
        let params = PolkadotExtrinsicParamsBuilder::new().nonce(nonce).build();
        let unsigned = self.api.tx().create_v4_partial(call, &account, params).await;
        let mut unsigned = unsigned.map_err(|error| self.failed(error))?;
        let signature = MultiSignature::Sr25519(from.sign(&unsigned.signer_payload()).into());
        Ok(unsigned.sign_with_account_and_signature(&account, &signature).into_encoded())
    }

    /// Signs and submits one call that sends no message.
    pub async fn transact(
        &self,
        from: &Account,
        call: &impl Payload,
    ) -> Result<Result<(), String>> {
        let signed = async { self.sign(from, call, self.next_nonce(from).await?).await };
        Ok(self.submit(&[signed.await.context(NOT_SENT)?]).await?.remove(0).map(drop))
    }

    /// A development node puts them in one block. On any other they only arrive together, in order.
    pub async fn submit(&self, extrinsics: &[Vec<u8>]) -> Result<Vec<Verdict>> {
        let hashes =
            || extrinsics.iter().map(|bytes| hex(blake2_256(bytes))).collect::<Vec<_>>().join(", ");
        let blocks = self.finalize(extrinsics).await.with_context(|| {
            format!(
                "it may or may not have been sent; look for the extrinsic {} before sending again",
                hashes()
            )
        })?;
        let mut verdicts = Vec::new();
        for (bytes, block) in extrinsics.iter().zip(blocks) {
            verdicts.push(match block {
                Ok(block) => self.verdict(bytes, block).await.with_context(|| {
                    format!("it was sent and is in block {block:?}, but its outcome is unknown")
                })?,
                Err(cause) if cause.contains("outdated") => {
                    Err(format!("{cause}: another sender with this key took its nonce"))
                }
                Err(cause) => Err(cause),
            });
        }
        Ok(verdicts)
    }

    async fn finalize(&self, extrinsics: &[Vec<u8>]) -> Result<Vec<Result<H256, String>>> {
        if self.kind != Kind::Other && extrinsics.len() > 1 {
            let all: Vec<_> = extrinsics.iter().map(hex).collect();
            return Ok(vec![
                self.ask("dev_submitBlock", rpc_params![all]).await?;
                extrinsics.len()
            ]);
        }
        let (mut watches, mut blocks) = (Vec::new(), Vec::new());
        for bytes in extrinsics {
            watches.push(
                self.answer(self.api.legacy().author_submit_and_watch_extrinsic(bytes).await)?,
            );
        }
        for watch in watches {
            blocks.push(match watch {
                Err(cause) => Err(cause),
                Ok(mut statuses) => loop {
                    let next = tokio::time::timeout(STALL, statuses.next()).await;
                    let status = next.context("the node has stopped making blocks")?;
                    match status
                        .ok_or_else(|| self.failed("it was closed"))?
                        .map_err(|error| self.failed(error))?
                    {
                        TransactionStatus::Finalized(block) => break Ok(block),
                        // Other nodes may still have it.
                        lost @ (TransactionStatus::Invalid
                        | TransactionStatus::Dropped
                        | TransactionStatus::Usurped(_)
                        | TransactionStatus::FinalityTimeout(_)) => {
                            bail!("the node gave it up as {lost:?}")
                        }
                        _ => {}
                    }
                },
            });
        }
        Ok(blocks)
    }

    async fn verdict(&self, extrinsic: &[u8], hash: H256) -> Result<Verdict> {
        let body = self
            .api
            .legacy()
            .chain_get_block(Some(hash))
            .await
            .map_err(|error| self.failed(error))?;
        let block = body.context("the node no longer has the block")?.block;
        let index = block.extrinsics.iter().position(|bytes| bytes.0 == extrinsic);
        let phase = Phase::ApplyExtrinsic(index.context("the block lacks it")?.try_into()?);
        let mut included = Included { block: block.header.number, message: None };
        for event in self.events(hash).await?.iter() {
            let event = event?;
            if event.phase() != phase {
                continue;
            }
            if let Some(ExtrinsicFailed { dispatch_error, .. }) = event.as_event()? {
                return Ok(Err(self.api.decode_error(dispatch_error).to_string()));
            }
            if let Some(MessageQueued { id, .. }) = event.as_event()? {
                included.message = Some(id.into_bytes().into());
            }
        }
        Ok(Ok(included))
    }
}
