//! A record as it is written.

use crate::step::Done;
use anyhow::{Context, Result, ensure};
use gearkit_chain::{ActorId, Event, MessageId};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_json::{Map, Value as Json};
use std::{
    fmt::{self, Display},
    str::FromStr,
};

pub const VERSION: u64 = 1;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contents {
    pub gearkit_record: u64,
    /// The hash of the chain's first block.
    pub chain: String,
    /// With a program's `id`, its salt.
    pub salt: String,
    pub programs: Map<String, Json>,
    pub codes: Map<String, Json>,
    pub steps: Vec<Entry>,
    #[serde(deserialize_with = "stated")]
    pub underway: Option<Underway>,
}

/// A step that is done. `result` and `error` are for people; a run decodes `reply` again.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub step: usize,
    #[serde(rename = "type")]
    pub kind: String,
    pub summary: String,
    pub result: Json,
    pub error: Option<String>,
    pub request: String,
    pub now: Option<u64>,
    /// Set if its message trapped and stopped the run: the gas that the file gave it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trapped_with: Option<String>,
    pub message: Option<Text<MessageId>>,
    pub reply: Result<Text<Hex>, String>,
    pub gas: Option<u64>,
    pub events: Vec<Heard>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Heard {
    program: Text<ActorId>,
    to: Text<ActorId>,
    payload: Text<Hex>,
}

/// The steps of a block that may have been sent.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Underway {
    pub step: usize,
    pub requests: Vec<String>,
    pub now: Option<u64>,
    pub mail: Option<(Text<MessageId>, Text<u128>)>,
    /// The chain's own.
    pub notes: Map<String, Json>,
}

/// A key that may be null, but that a whole file has.
fn stated<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Underway>, D::Error> {
    Option::deserialize(input)
}

impl Contents {
    pub fn parse(text: &str) -> Result<Self> {
        let json: Json = serde_json::from_str(text).context("is damaged, or is not a record")?;
        let version =
            json["gearkit_record"].as_u64().context("is not a record of `gearkit run`")?;
        ensure!(version == VERSION, "has version {version}, and this gearkit reads only {VERSION}");
        serde_json::from_str(text).context("is damaged")
    }
}

impl Entry {
    pub fn done(&self) -> Done {
        let event = |Heard { program, to, payload }: &Heard| Event {
            program: program.0,
            to: to.0,
            payload: payload.0.0.clone(),
        };
        Done {
            reply: self.reply.clone().map(|bytes| bytes.0.0),
            message: self.message.map(|id| id.0),
            gas: self.gas,
            events: self.events.iter().map(event).collect(),
        }
    }
}

impl From<&Event> for Heard {
    fn from(Event { program, to, payload }: &Event) -> Self {
        Self { program: Text(*program), to: Text(*to), payload: Text(Hex(payload.clone())) }
    }
}

/// A value that is written as a string.
#[derive(Clone, Copy)]
pub struct Text<T>(pub T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(&self.0)
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        String::deserialize(input)?.parse().map(Self).map_err(D::Error::custom)
    }
}

#[derive(Clone)]
pub struct Hex(pub Vec<u8>);

impl Display for Hex {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "0x{}", hex::encode(&self.0))
    }
}

impl FromStr for Hex {
    type Err = gearkit_codec::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        gearkit_codec::scalars::hex(text).map(Self)
    }
}
