//! What the commands against a node share: the node, and a program with its types.

use crate::{
    output::{Stop, note, say},
    payloads,
};
use anyhow::{Context, Result, anyhow, ensure};
use gearkit_chain::{ActorId, Chain, MessageId};
use gearkit_codec::{Metadata, Node, Slot, Type, scalars};
use gearkit_remote::Remote;
use gearkit_service::Link;
use gearkit_workflow::{Answer, raw};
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
    /// For a command that sends.
    pub fn connect(&self) -> Result<Remote> {
        let node = self.observe()?;
        announce(&node)?;
        Ok(node)
    }

    pub fn observe(&self) -> Result<Remote> {
        Remote::connect(&self.ws)
    }

    /// For a command that outlives a connection.
    pub fn link(&self) -> Result<Link> {
        let mut link = Link::open(&self.ws)?;
        link.with(|node| announce(node))?;
        Ok(link)
    }
}

/// Says which chain it is, if what is sent there costs real money.
pub fn announce(node: &Remote) -> Result<()> {
    if let Some(name) = node.public_name().context("nothing was sent")? {
        note(format!(
            "Connected to {name} at {}, which is not a development chain",
            node.describe()
        ));
    }
    Ok(())
}

pub fn message_id(text: &str) -> gearkit_codec::Result<MessageId> {
    let bytes = <[u8; 32]>::try_from(scalars::hex(text)?);
    bytes.map(Into::into).map_err(|_| gearkit_codec::Error::new("expected 32 bytes of hex"))
}

#[derive(clap::Args)]
pub struct Deployed {
    /// The program's address
    #[arg(value_parser = scalars::address)]
    pub address: ActorId,
    /// Its meta.txt or .idl. Without one, payloads are 0x hex or plain text
    #[arg(short, long, visible_alias = "idl", value_name = "FILE")]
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
        let node = self.endpoint.observe()?;
        if types.0.as_ref().is_some_and(|metadata| !metadata.is_sails()) {
            types.check(node.metahash(self.address).context("nothing was sent")?)?;
        }
        Ok(node)
    }
}

/// A program's `meta.txt` or `.idl`, if one was given.
pub struct Types(Option<Metadata>);

impl Types {
    pub fn load(file: Option<&Path>) -> Result<Self> {
        file.map(payloads::load).transpose().map(Self)
    }

    pub fn check(&self, metahash: Option<[u8; 32]>) -> Result<()> {
        ensure!(
            self.0.as_ref().is_none_or(|metadata| metadata.fits(metahash)),
            "the meta.txt does not match the program's metahash, so nothing was sent"
        );
        Ok(())
    }

    pub fn get(&self, slot: Slot) -> Option<Type<'_>> {
        self.0.as_ref()?.get(slot)
    }

    pub fn reply_to(&self, slot: Slot, payload: &[u8]) -> Option<Type<'_>> {
        self.0.as_ref()?.reply_to(slot, payload)
    }

    pub fn metadata(&self) -> Option<&Metadata> {
        self.0.as_ref()
    }

    pub fn encode(&self, slot: Slot, argument: Option<&str>) -> Result<Vec<u8>> {
        encode(argument, self.0.as_ref().map(|types| move |node: &Node| types.encode(slot, node)))
    }

    /// Encodes an answer to one of the program's own messages.
    pub fn encode_answer(&self, argument: Option<&str>) -> Result<Vec<u8>> {
        let ty = self.0.as_ref().map(|types| {
            types
                .answer()
                .context("that file gives answers no type; leave --meta out, and write hex")
        });
        encode(argument, ty.transpose()?.map(|ty| move |node: &Node| ty.encode(node)))
    }
}

fn encode(
    argument: Option<&str>,
    typed: Option<impl FnOnce(&Node) -> gearkit_codec::Result<Vec<u8>>>,
) -> Result<Vec<u8>> {
    let text = payloads::input(argument.unwrap_or_default())?;
    let bytes = match typed {
        Some(encode) => Node::parse(&text).and_then(|node| encode(&node)),
        None if text.trim_start().starts_with(['{', '[']) => {
            return Err(anyhow!(
                "a JSON or YAML payload needs --meta; write other bytes as 0x hex"
            ));
        }
        None => scalars::bytes(&text),
    };
    Ok(bytes.map_err(|error| error.inside("payload"))?)
}

/// A payload as the first of `slots` that it fits, or else as hex.
pub fn show(metadata: Option<&Metadata>, slots: &[Slot], payload: &[u8]) -> Json {
    let typed = slots.iter().find_map(|slot| metadata?.get(*slot)?.decode(payload).ok());
    typed.unwrap_or_else(|| raw(payload.into())).to_json()
}

/// A program's message to a user is an event, or else has the type of its replies.
pub fn show_event(metadata: Option<&Metadata>, payload: &[u8]) -> Json {
    show(metadata, &[Slot::Event, Slot::Reply], payload)
}

/// Prints what `wrap` makes of the result, if there is one, and fails if it is a refusal.
pub fn print(answer: Result<Answer, String>, wrap: impl FnOnce(Json) -> Json) -> Result<(), Stop> {
    let Answer { result, refusal } = answer.map_err(|cause| Stop::Failed(anyhow!(cause)))?;
    if result.is_some() || refusal.is_none() {
        say(wrap(result.map_or(Json::Null, |value| value.to_json())));
    }
    refusal.map_or(Ok(()), |refusal| Err(Stop::Failed(anyhow!(refusal.text))))
}
