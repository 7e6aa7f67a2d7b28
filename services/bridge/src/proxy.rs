//! The two proxies that take proofs: Gearkit's `eth-proxy`, and Vara's Sails program.

use anyhow::{Context, Result, anyhow, bail};
use eth_proxy_io::{Action, Checkpoint, Error, Event, StateQuery, StateReply};
use gearkit_chain::{Account, ActorId, Failure, Gas, Message, Target};
use gearkit_remote::{Delivery, Remote};
use parity_scale_codec::{Decode, DecodeAll, Encode};

const REDIRECT: (&str, &str) = ("HistoricalProxy", "Redirect");

/// A program that verifies a proof and forwards its receipt.
#[derive(Clone, Copy, Debug)]
pub enum Proxy {
    /// An `eth-proxy`.
    Gearkit(ActorId),
    /// Vara's historical proxy.
    Sails(ActorId),
}

/// Why a proxy that was sent a proof did not give the client's reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProxyError {
    /// The refusal of an `eth-proxy`.
    #[error("{0:?}")]
    Gearkit(Error),
    /// The refusal of Vara's proxy, as its IDL names it.
    #[error("{0}")]
    Sails(String),
    /// The proxy panicked, ran out of gas, or never replied.
    #[error(transparent)]
    Failed(Failure),
    /// The reply is not one that this kind of proxy gives.
    #[error("the proxy's reply does not decode: {}", crate::json::hex(.0))]
    Undecodable(Vec<u8>),
}

#[derive(Debug, Decode)]
#[expect(dead_code, reason = "the fields are read by `Debug`")]
enum SailsError {
    NoEndpointForSlot(u64),
    SendFailure(String),
    ReplyFailure(String),
    DecodeFailure(String),
    EthereumEventClient(EventClientError),
}

#[derive(Debug, Decode)]
enum EventClientError {
    DecodeReceiptEnvelopeFailure,
    FailedEthTransaction,
    SendFailure,
    ReplyFailure,
    HandleResultDecodeFailure,
    MissingCheckpoint,
    InvalidBlockProof,
    TrieDbFailure,
    InvalidReceiptProof,
}

#[derive(Decode)]
enum CheckpointError {
    OutDated,
    NotPresent,
}

/// A Sails reply repeats its route.
fn sails_reply<T: Decode>(route: (&str, &str), reply: &[u8]) -> Option<T> {
    T::decode_all(&mut reply.strip_prefix(&route.encode()[..])?).ok()
}

fn our_reply(mut reply: &[u8]) -> Option<Result<Event, Error>> {
    DecodeAll::decode_all(&mut reply).ok()
}

fn deliver(vara: &Remote, from: &Account, to: ActorId, payload: Vec<u8>) -> Result<Delivery> {
    // Another relayer may bring the same receipt in the same block, and repeating its calls takes more.
    let gas = Gas::Stated { limit: 100_000_000_000, margin: 0.2 };
    vara.deliver(from, &Message { target: Target::Program(to), payload, value: 0, gas })
}

fn our_checkpoint(
    vara: &Remote,
    from: ActorId,
    proxy: ActorId,
    slot: u64,
) -> Result<Option<Checkpoint>> {
    let query = Action::Query(StateQuery::CheckpointFor(slot)).encode();
    match our_reply(&vara.calculate_reply(from, proxy, &query)?) {
        Some(Ok(Event::Answer(StateReply::CheckpointFor(found)))) => Ok(found),
        _ => bail!("{proxy} is not an eth-proxy"),
    }
}

/// Vara's proxy names an event client for each fork, which names the program with the checkpoints.
fn sails_checkpoint(
    vara: &Remote,
    from: ActorId,
    proxy: ActorId,
    slot: u64,
) -> Result<Option<Checkpoint>> {
    fn query<T: Decode>(
        (vara, from): (&Remote, ActorId),
        program: ActorId,
        route: (&str, &str),
        arguments: impl Encode,
    ) -> Result<T> {
        let reply = vara.calculate_reply(from, program, &(route, arguments).encode())?;
        sails_reply(route, &reply)
            .with_context(|| format!("{program} does not answer {}.{}", route.0, route.1))
    }
    let node = (vara, from);
    let events: Result<ActorId, SailsError> =
        query(node, proxy, ("HistoricalProxy", "EndpointFor"), slot)?;
    let events = events.map_err(|error| anyhow!("the proxy refuses: {error:?}"))?;
    let checkpoints =
        query(node, events, ("EthereumEventClient", "CheckpointLightClientAddress"), ())?;
    match query(node, checkpoints, ("ServiceCheckpointFor", "Get"), slot)? {
        Ok(checkpoint) => Ok(Some(checkpoint)),
        Err(CheckpointError::NotPresent) => Ok(None),
        Err(CheckpointError::OutDated) => {
            bail!("OutDated: the checkpoints for slot {slot} are no longer kept")
        }
    }
}

impl Proxy {
    /// The first checkpoint at or after `slot`.
    pub(crate) fn checkpoint_for(
        self,
        vara: &Remote,
        from: ActorId,
        slot: u64,
    ) -> Result<Option<Checkpoint>> {
        match self {
            Self::Gearkit(proxy) => our_checkpoint(vara, from, proxy, slot),
            Self::Sails(proxy) => sails_checkpoint(vara, from, proxy, slot),
        }
        .context("the proxy's checkpoint cannot be read")
    }

    pub(crate) fn redirect(
        self,
        vara: &Remote,
        from: &Account,
        (slot, proofs, client, client_route): (u64, Vec<u8>, ActorId, Vec<u8>),
    ) -> Result<Delivery> {
        match self {
            Self::Gearkit(proxy) => deliver(
                vara,
                from,
                proxy,
                Action::Redirect { slot, proofs, client, client_route }.encode(),
            ),
            Self::Sails(proxy) => {
                deliver(vara, from, proxy, (REDIRECT, slot, proofs, client, client_route).encode())
            }
        }
    }

    /// The client's reply inside the proxy's.
    pub(crate) fn client_reply(self, reply: Vec<u8>) -> Result<Vec<u8>, ProxyError> {
        let decoded = match self {
            Self::Gearkit(_) => our_reply(&reply).and_then(|result| match result {
                Ok(Event::Relayed { reply, .. }) => Some(Ok(reply)),
                Ok(_) => None,
                Err(error) => Some(Err(ProxyError::Gearkit(error))),
            }),
            Self::Sails(_) => {
                sails_reply(REDIRECT, &reply).map(|result: Result<(Vec<u8>, _), SailsError>| {
                    result
                        .map(|(_receipt, reply)| reply)
                        .map_err(|error| ProxyError::Sails(format!("{error:?}")))
                })
            }
        };
        decoded.unwrap_or(Err(ProxyError::Undecodable(reply)))
    }
}

/// Has the keeper of an `eth-proxy` store a checkpoint. It tells whether that was new.
pub fn add_checkpoint(
    vara: &Remote,
    keeper: &Account,
    proxy: ActorId,
    checkpoint: Checkpoint,
) -> Result<bool> {
    if our_checkpoint(vara, keeper.address(), proxy, checkpoint.slot)? == Some(checkpoint) {
        return Ok(false);
    }
    match our_reply(
        &deliver(vara, keeper, proxy, Action::AddCheckpoint(checkpoint).encode())?.reply?,
    ) {
        Some(Ok(_)) => Ok(true),
        Some(Err(error)) => bail!("the proxy refuses: {error:?}"),
        None => bail!("{proxy} is not an eth-proxy"),
    }
}
