//! Signing extrinsics and seeing each into a final block, once.

use crate::{
    attempts::{Attempt, Fate, Included, LIFETIME, maybe_sent},
    blocks::STALL,
    connection::{Connection, Kind, hex},
};
use anyhow::{Context, Result, anyhow};
use gearkit_chain::{Account, Failure, Unsettled};
use gsdk::ext::{
    sp_core::blake2_256,
    sp_runtime::{AccountId32, MultiSignature},
    subxt::{
        config::polkadot::PolkadotExtrinsicParamsBuilder,
        ext::subxt_rpcs::{methods::legacy::TransactionStatus, rpc_params},
        tx::Payload,
        utils::H256,
    },
};
use std::{collections::HashMap, rc::Rc};

pub const NOT_SENT: &str = "nothing was sent";
/// Each round that loses its nonce is another sender's success, so this many can share a key.
const MAX_ROUNDS: u32 = 64;
/// How nodes say that another extrinsic has the nonce.
const NONCE_TAKEN: [&str; 3] = ["outdated", "has this nonce", "too low priority"];
const NOTE: &str = "extrinsics";

pub type Unsigned = Rc<dyn Payload>;
pub type Verdict = Result<Included, Failure>;

/// What the node said last of an extrinsic.
#[derive(Clone)]
enum Status {
    Final(H256),
    /// It did not take it, for this reason.
    Refused(String),
    /// It took it, and then found its nonce used or it no longer valid, as after a retracted block.
    Displaced,
}

/// Requests that go together, on their way.
struct Progress<'a> {
    senders: &'a [&'a Account],
    verdicts: Vec<Option<Verdict>>,
    /// Those that have taken effect, or still might.
    attempts: Vec<Attempt>,
}

impl Progress<'_> {
    fn doubt(&self) -> Unsettled {
        if self.attempts.is_empty() {
            Unsettled(NOT_SENT.into())
        } else {
            maybe_sent(&self.attempts)
        }
    }

    fn forget(&mut self, hash: H256) {
        self.attempts.retain(|attempt| attempt.hash != hash);
    }

    fn conclude(&mut self, attempt: &Attempt, verdict: Result<Included, String>) {
        if verdict.is_err() {
            self.forget(attempt.hash);
        }
        self.verdicts[attempt.position] = Some(verdict.map_err(refused));
    }
}

impl Connection {
    pub fn sign(
        &self,
        from: &Account,
        call: &Unsigned,
        nonce: u64,
        (number, hash): (u32, H256),
    ) -> Result<Vec<u8>> {
        let params = PolkadotExtrinsicParamsBuilder::new()
            .nonce(nonce)
            .mortal_from_unchecked(LIFETIME.into(), number.into(), hash)
            .build();
        let unsigned = self.api.tx().create_v4_partial_offline(call, params);
        let mut unsigned = unsigned.map_err(|error| anyhow!("{}: {error}", self.name))?;
        let account = AccountId32::new(from.address().into_bytes());
        let signature = MultiSignature::Sr25519(from.sign(&unsigned.signer_payload()).into());
        Ok(unsigned.sign_with_account_and_signature(&account, &signature).into_encoded())
    }

    /// Signs and submits one call that needs no estimate.
    pub async fn transact(&self, from: &Account, call: Unsigned) -> Result<Verdict> {
        Ok(self.carry_out(&[from], async |_| Ok(Ok(call.clone()))).await?.remove(0))
    }

    /// Sends what `build` makes for each position in `senders`, unless the journal shows that it has
    /// been sent. A development node puts them in one block; on any other they only arrive in order.
    pub async fn carry_out(
        &self,
        senders: &[&Account],
        build: impl AsyncFn(usize) -> Result<Result<Unsigned, Failure>>,
    ) -> Result<Vec<Verdict>> {
        let verdicts = senders.iter().map(|_| None).collect();
        let attempts = self.recall(NOTE)?.unwrap_or_default();
        let mut progress = Progress { senders, verdicts, attempts };
        for round in 0..=MAX_ROUNDS {
            self.look_back(&mut progress).await.with_context(|| progress.doubt())?;
            if round == MAX_ROUNDS || progress.verdicts.iter().all(Option::is_some) {
                break;
            }
            let signed = self.sign_open(&mut progress, &build).await;
            let signed = signed.with_context(|| progress.doubt())?;
            let doubt = progress.doubt();
            progress.attempts.extend(signed.iter().map(|(attempt, _)| attempt.clone()));
            self.note_attempts(&progress).context(doubt)?;
            self.submit(&signed, &mut progress).await?;
        }
        self.note_attempts(&progress).with_context(|| progress.doubt())?;
        let is_open = |attempt: &Attempt| progress.verdicts[attempt.position].is_none();
        if progress.attempts.iter().any(is_open) {
            return Err(anyhow!("the node keeps giving it up").context(progress.doubt()));
        }
        let crowded =
            || Err(Failure::NotSent("other senders with this key keep taking its nonce".into()));
        Ok(progress.verdicts.into_iter().map(|verdict| verdict.unwrap_or_else(crowded)).collect())
    }

    fn note_attempts(&self, progress: &Progress) -> Result<()> {
        self.remember(NOTE, Some(&progress.attempts).filter(|attempts| !attempts.is_empty()))
    }

    /// Settles the attempts whose end was not seen, as far as can be known.
    async fn look_back(&self, progress: &mut Progress<'_>) -> Result<()> {
        for attempt in progress.attempts.clone() {
            let sender = progress.senders.get(attempt.position).context("the record is damaged")?;
            let verdict = &progress.verdicts[attempt.position];
            if matches!(verdict, Some(Ok(_))) {
                continue;
            }
            // Nobody passes an extrinsic on to a development node later.
            let is_over = verdict.is_some() && self.kind != Kind::Other;
            match self.fate(sender.address(), &attempt).await? {
                Fate::Final(verdict) => progress.conclude(&attempt, verdict),
                Fate::Unseen if !is_over => {}
                Fate::Dead | Fate::Unseen => progress.forget(attempt.hash),
            }
        }
        Ok(())
    }

    /// Signs each request that has no verdict yet.
    async fn sign_open(
        &self,
        progress: &mut Progress<'_>,
        build: &impl AsyncFn(usize) -> Result<Result<Unsigned, Failure>>,
    ) -> Result<Vec<(Attempt, Vec<u8>)>> {
        let (mut nonces, mut signed) = (HashMap::new(), Vec::new());
        for (position, from) in progress.senders.iter().enumerate() {
            if progress.verdicts[position].is_some() {
                continue;
            }
            let call = match build(position).await? {
                Ok(call) => call,
                Err(failure) => {
                    progress.verdicts[position] = Some(Err(failure));
                    continue;
                }
            };
            let (address, block) = (from.address(), self.final_block().await?);
            if !from.has_key() {
                self.impersonate(address).await?;
            }
            let earlier = progress.attempts.iter().find(|attempt| attempt.position == position);
            let nonce = match (earlier, nonces.get(&address)) {
                (Some(attempt), _) => attempt.nonce,
                (None, Some(used)) => used + 1,
                (None, None) => self.next_nonce(address).await?,
            };
            nonces.insert(address, nonce);
            let bytes = self.sign(from, &call, nonce, block)?;
            let hash = blake2_256(&bytes).into();
            signed.push((Attempt { position, nonce, hash, after: block.0 }, bytes));
        }
        Ok(signed)
    }

    async fn submit(
        &self,
        signed: &[(Attempt, Vec<u8>)],
        progress: &mut Progress<'_>,
    ) -> Result<()> {
        let extrinsics: Vec<_> = signed.iter().map(|(_, bytes)| &bytes[..]).collect();
        let statuses = self.finalize(&extrinsics).await.with_context(|| progress.doubt())?;
        for ((attempt, _), status) in signed.iter().zip(statuses) {
            match status {
                Status::Final(block) => {
                    let verdict = self.verdict(attempt.hash, block).await;
                    let verdict = verdict.and_then(|found| found.context("the block lacks it"));
                    let unknown = format!(
                        "it was sent and is in block {block:?}, but its outcome is unknown"
                    );
                    progress.conclude(attempt, verdict.context(Unsettled(unknown))?);
                }
                Status::Refused(cause) if NONCE_TAKEN.iter().any(|word| cause.contains(word)) => {
                    progress.forget(attempt.hash);
                }
                Status::Refused(cause) => progress.conclude(attempt, Err(cause)),
                Status::Displaced => {}
            }
        }
        Ok(())
    }

    async fn finalize(&self, extrinsics: &[&[u8]]) -> Result<Vec<Status>> {
        if self.kind != Kind::Other && extrinsics.len() > 1 {
            let all: Vec<_> = extrinsics.iter().map(hex).collect();
            let block = self.ask("dev_submitBlock", rpc_params![all]).await?;
            return Ok(vec![block.map_or_else(Status::Refused, Status::Final); extrinsics.len()]);
        }
        let (mut watches, mut statuses) = (Vec::new(), Vec::new());
        for bytes in extrinsics {
            watches.push(
                self.answer(self.api.legacy().author_submit_and_watch_extrinsic(bytes).await)?,
            );
        }
        for watch in watches {
            statuses.push(match watch {
                Err(cause) => Status::Refused(cause),
                Ok(mut updates) => loop {
                    let next = tokio::time::timeout(STALL, updates.next()).await;
                    let update = next.context("the node has stopped making blocks")?;
                    let update = update.ok_or_else(|| self.failed("it was closed"))?;
                    // `InBlock` can be followed by `Retracted`, so only a final block counts.
                    match update.map_err(|error| self.failed(error))? {
                        TransactionStatus::Finalized(block) => break Status::Final(block),
                        TransactionStatus::Invalid
                        | TransactionStatus::Dropped
                        | TransactionStatus::Usurped(_)
                        | TransactionStatus::FinalityTimeout(_) => break Status::Displaced,
                        _ => {}
                    }
                },
            });
        }
        Ok(statuses)
    }
}

/// A node has the same words for an account that does not exist, whether or not it charges fees.
fn refused(mut cause: String) -> Failure {
    if cause.contains("Inability to pay") {
        cause += ": the sender needs funds, from a transfer or a development node's dev_setBalance";
    }
    Failure::NotSent(cause)
}
