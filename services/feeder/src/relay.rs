//! A drand HTTP relay. Nothing that it says is believed until it is verified.

use anyhow::{Context, Result, anyhow, bail, ensure};
use gearkit_drand::{Signature, Verifier, randomness};
use gearkit_service::http_agent;
use randomness_oracle_io::{DrandChain, Random};
use serde::Deserialize;
use std::time::{Duration, UNIX_EPOCH};
use ureq::Agent;

const MAX_BODY: u64 = 16 * 1024;
/// A latest round that had a successor this long ago is stale.
const FRESH: Duration = Duration::from_secs(30);

pub struct Relay {
    /// Errors never show it, because it may hold an access key.
    url: String,
    agent: Agent,
}

/// A verified round.
pub struct Beacon {
    pub round: u64,
    pub value: Random,
}

/// A chain, and what checks its beacons.
pub struct Trust {
    pub chain: DrandChain,
    verifier: Verifier,
}

#[derive(Deserialize)]
struct Answer {
    round: u64,
    signature: String,
}

impl Trust {
    pub fn new(chain: DrandChain) -> Result<Self> {
        Ok(Self {
            verifier: Verifier::new(&chain.public_key)
                .context("the drand key is not a point of G2")?,
            chain,
        })
    }

    fn check(&self, Answer { round, signature: digits }: Answer) -> Result<Beacon> {
        let mut signature: Signature = [0; _];
        hex::decode_to_slice(digits, &mut signature)
            .context("the relay's signature is not 48 bytes of hex")?;
        let forged = |fault| anyhow!("the relay's round {round} does not verify: {fault:?}");
        self.verifier.verify(round, &signature).map_err(forged)?;
        let value = Random {
            randomness: randomness(&signature),
            signature: hex::encode(signature),
            prev_signature: String::new(),
        };
        Ok(Beacon { round, value })
    }
}

impl Relay {
    pub fn new(url: &str, timeout: Duration) -> Result<Self> {
        let agent = http_agent(url, timeout).context("the relay's address")?;
        Ok(Self { url: url.trim_end_matches('/').into(), agent })
    }

    /// None if the relay says that the round is not out yet.
    fn get(&self, round: &str) -> Result<Option<Answer>> {
        let silent = |error| anyhow!("the relay does not answer: {error}");
        let mut response =
            self.agent.get(format!("{}/public/{round}", self.url)).call().map_err(silent)?;
        match response.status().as_u16() {
            200 => {}
            404 | 425 => return Ok(None),
            status => bail!("the relay answers with status {status}"),
        }
        let body =
            response.body_mut().with_config().limit(MAX_BODY).read_to_vec().map_err(silent)?;
        serde_json::from_slice(&body).ok().context("the relay's answer is not a beacon").map(Some)
    }

    pub fn round(&self, trust: &Trust, round: u64) -> Result<Option<Beacon>> {
        let Some(answer) = self.get(&round.to_string())? else {
            ensure!(
                !is_overdue(trust, round)?,
                "the relay lacks round {round}, which is out; is the chain's hash in its URL?"
            );
            return Ok(None);
        };
        ensure!(
            answer.round == round,
            "the relay gave round {} when asked for {round}",
            answer.round
        );
        trust.check(answer).map(Some)
    }

    pub fn latest(&self, trust: &Trust) -> Result<Beacon> {
        let answer = self
            .get("latest")?
            .context("the relay has no latest round; is the chain's hash in its URL?")?;
        ensure!(
            !is_overdue(trust, answer.round.saturating_add(1))?,
            "the relay's latest round, {}, is stale",
            answer.round
        );
        trust.check(answer)
    }
}

/// Whether every working relay has `round` by now.
fn is_overdue(trust: &Trust, round: u64) -> Result<bool> {
    Ok(round
        <= trust.chain.round_at(UNIX_EPOCH.elapsed()?.saturating_sub(FRESH).as_millis() as u64))
}
