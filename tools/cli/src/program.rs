//! What the commands against a node share: the node, and a program with its `meta.txt`.

use crate::{Stop, payloads, say};
use anyhow::{Context, Result, anyhow, ensure};
use gearkit_chain::ActorId;
use gearkit_codec::{Metadata, Node, Slot, Type, scalars};
use gearkit_remote::Remote;
use gearkit_service::Link;
use gearkit_workflow::Answer;
use serde_json::Value as Json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Endpoint {
    /// The node
    #[arg(
        long,
        value_name = "URL",
        env = "GEAR_NODE_URL",
        hide_env_values = true,
        default_value = "ws://127.0.0.1:9944"
    )]
    ws: String,
}

impl Endpoint {
    pub fn connect(&self) -> Result<Remote> {
        Remote::connect(&self.ws)
    }

    /// For a command that outlives a connection.
    pub fn link(&self) -> Result<Link> {
        Link::open(&self.ws)
    }
}

#[derive(clap::Args)]
pub struct Deployed {
    /// The program's address
    #[arg(value_parser = scalars::address)]
    pub address: ActorId,
    /// Its meta.txt. Without one, payloads are 0x hex or plain text
    #[arg(short, long, value_name = "FILE")]
    pub meta: Option<PathBuf>,
    #[command(flatten)]
    endpoint: Endpoint,
}

impl Deployed {
    pub fn types(&self) -> Result<Types> {
        Types::load(self.meta.as_deref())
    }

    /// Connects, and checks that the types are this program's.
    pub fn connect(&self, types: &Types) -> Result<Remote> {
        let node = self.endpoint.connect()?;
        if types.0.is_some() {
            types.check(node.metahash(self.address).context("nothing was sent")?)?;
        }
        Ok(node)
    }
}

/// A program's `meta.txt`, if one was given.
pub struct Types(Option<Metadata>);

impl Types {
    pub fn load(file: Option<&Path>) -> Result<Self> {
        file.map(payloads::load).transpose().map(Self)
    }

    pub fn check(&self, metahash: Option<[u8; 32]>) -> Result<()> {
        let differs =
            self.0.as_ref().zip(metahash).is_some_and(|(metadata, hash)| metadata.hash() != hash);
        ensure!(
            !differs,
            "the meta.txt does not match the program's metahash, so nothing was sent"
        );
        Ok(())
    }

    pub fn get(&self, slot: Slot) -> Option<Type<'_>> {
        self.0.as_ref()?.get(slot)
    }

    pub fn encode(&self, slot: Slot, argument: Option<&str>) -> Result<Vec<u8>> {
        let text = payloads::input(argument.unwrap_or_default())?;
        let bytes = match &self.0 {
            Some(metadata) => Node::parse(&text).and_then(|node| metadata.encode(slot, &node)),
            None if text.trim_start().starts_with(['{', '[']) => {
                return Err(anyhow!(
                    "a JSON or YAML payload needs --meta; write other bytes as 0x hex"
                ));
            }
            None => scalars::bytes(&text),
        };
        Ok(bytes.map_err(|error| error.inside("payload"))?)
    }
}

/// Prints what `wrap` makes of the result, if there is one, and fails if it is a refusal.
pub fn print(answer: Result<Answer, String>, wrap: impl FnOnce(Json) -> Json) -> Result<(), Stop> {
    let Answer { result, refusal } = answer.map_err(|cause| Stop::Failed(anyhow!(cause)))?;
    if result.is_some() || refusal.is_none() {
        say(wrap(result.map_or(Json::Null, |value| value.to_json())));
    }
    refusal.map_or(Ok(()), |refusal| Err(Stop::Failed(anyhow!(refusal.text))))
}
