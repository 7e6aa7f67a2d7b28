//! `bridge to-vara` and `bridge checkpoint`.

use super::arguments::{ExecutionNode, Patience, failed, hash};
use crate::{
    key::Key,
    output::{Stop, note, say},
    program::Endpoint,
};
use anyhow::{Context, Result, anyhow};
use eth_proxy_io::Checkpoint;
use gearkit_bridge::{
    B256, Beacon, EthToVara, Proxy, RelayResult, add_checkpoint, relay_eth_to_vara,
};
use gearkit_chain::ActorId;
use gearkit_codec::scalars;
use parity_scale_codec::{DecodeAll, Encode};
use serde_json::{Value as Json, json};
use token_bridge_io::{Error, Event, RECEIPT_ROUTE};

/// How often it sends again, and pays again, when another relayer's message gets in its way.
const MAX_COLLISIONS: u32 = 5;

#[derive(clap::Args)]
pub struct Relay {
    /// The Ethereum transaction's hash
    #[arg(value_parser = hash)]
    transaction: B256,
    /// The program that gets the receipt: a token-bridge, unless a route is named
    #[arg(long, value_name = "ADDRESS", value_parser = scalars::address)]
    client: ActorId,
    /// The Sails service of the client that takes the receipt
    #[arg(long, value_name = "NAME", requires = "method")]
    service: Option<String>,
    /// That service's method
    #[arg(long, value_name = "NAME", requires = "service")]
    method: Option<String>,
    /// Or else the position of the client's action that takes it
    #[arg(long, value_name = "INDEX", conflicts_with = "service")]
    variant: Option<u8>,
    /// The proxy is Vara's Sails program, and not an eth-proxy
    #[arg(long, requires = "service")]
    sails: bool,
    #[command(flatten)]
    patience: Patience,
    #[command(flatten)]
    ethereum: ExecutionNode,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct AddCheckpoint {
    /// A final slot that has a block [default: the latest]
    #[arg(long)]
    slot: Option<u64>,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
struct Shared {
    /// The proxy's address
    #[arg(long, value_name = "ADDRESS", value_parser = scalars::address)]
    proxy: ActorId,
    /// A beacon node
    #[arg(long, value_name = "URL", env = "BEACON_URL", hide_env_values = true)]
    beacon: String,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    key: Key,
}

impl Relay {
    /// None for a token-bridge.
    fn route(&self) -> Option<Vec<u8>> {
        let sails = self.service.as_ref().zip(self.method.as_ref()).map(|names| names.encode());
        sails.or(self.variant.map(|variant| vec![variant]))
    }
}

fn describe(result: &RelayResult) -> Json {
    json!({
        "block_hash": result.block_hash.to_string(),
        "msg_id": result.msg_id.to_string(),
        "tx_hash": result.tx_hash.to_string(),
        "is_finalized": result.is_finalized,
        "ok": result.reply.as_ref().ok().map(|reply| format!("0x{}", hex::encode(reply))),
        "error": result.reply.as_ref().err().map(ToString::to_string),
    })
}

/// How many deposits a token-bridge has minted, and whether the receipt is done with.
fn minted(mut reply: &[u8]) -> Result<(usize, bool)> {
    match Result::<Event, Error>::decode_all(&mut reply) {
        Ok(Ok(Event::Minted { deposits, left, .. })) => Ok((deposits.len(), left == 0)),
        Ok(Err(Error::AlreadyProcessed)) => Ok((0, true)),
        // Another relayer has the same receipt in the same block.
        Ok(Err(Error::Busy { .. } | Error::NoSuchOperation)) => Ok((0, false)),
        Ok(Err(error)) => Err(anyhow!("the bridge refuses: {error:?}")),
        _ => Err(anyhow!(
            "the client is not a token-bridge; name its --variant, or --service and --method"
        )),
    }
}

pub fn relay(arguments: &Relay) -> Result<(), Stop> {
    let Shared { proxy, beacon, endpoint, key } = &arguments.shared;
    let (ethereum, beacon) =
        (arguments.ethereum.client()?, Beacon::new(beacon).context("--beacon")?);
    let (signer, vara) = (key.account()?, endpoint.connect()?);
    let request = EthToVara {
        transaction: arguments.transaction,
        proxy: if arguments.sails { Proxy::Sails(*proxy) } else { Proxy::Gearkit(*proxy) },
        client: arguments.client,
        route: arguments.route().unwrap_or(RECEIPT_ROUTE.into()),
        wait: arguments.patience.duration(),
    };
    let mut collisions = 0;
    while collisions <= MAX_COLLISIONS {
        let result =
            relay_eth_to_vara(&ethereum, &beacon, &vara, &signer, &request, &mut |step| note(step));
        let result = result.map_err(failed)?;
        let mut line = describe(&result);
        let counts = match result.reply {
            Ok(reply) => arguments.route().is_none().then(|| minted(&reply)).transpose(),
            Err(error) => Err(anyhow!("the proxy refuses: {error}")),
        };
        if let Ok(Some((minted, _))) = counts {
            line["minted"] = minted.into();
            collisions += u32::from(minted == 0);
        }
        say(line);
        if counts.map_err(failed)?.is_none_or(|(_, is_done)| is_done) {
            return Ok(());
        }
    }
    Err(failed(anyhow!("Busy: other messages keep working on this receipt; run it again later")))
}

pub fn checkpoint(arguments: &AddCheckpoint) -> Result<(), Stop> {
    let Shared { proxy, beacon, endpoint, key } = &arguments.shared;
    let (beacon, keeper) = (Beacon::new(beacon).context("--beacon")?, key.account()?);
    let header = beacon.final_header(arguments.slot)?;
    let checkpoint = Checkpoint { slot: header.slot, root: header.root().into() };
    let is_new =
        add_checkpoint(&endpoint.connect()?, &keeper, *proxy, checkpoint).map_err(failed)?;
    say(
        json!({"slot": header.slot, "root": B256::new(header.root()).to_string(), "is_new": is_new}),
    );
    Ok(())
}
