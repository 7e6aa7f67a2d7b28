//! `meta.txt`, and the list of functions in a `.meta.wasm`.

use crate::{
    Error, Kind, Node, Result, Type, find_name, read::is_nothing, scalars, text, types::Shape,
};
use gmeta::{MetadataParseError, MetadataRepr, MetawasmData, TypesRepr};
use parity_scale_codec::{Decode, DecodeAll};
use scale_info::PortableRegistry;
use std::{collections::BTreeMap, path::Path};

/// A place in a program's interface that may have a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// What `init` takes.
    Init,
    /// What `init` replies.
    InitReply,
    /// What `handle` takes.
    Action,
    /// What `handle` replies.
    Reply,
    /// What the program sends unasked.
    Event,
    /// What a state read takes.
    Query,
    /// What a state read gives.
    State,
}

impl Slot {
    /// Every slot, with its name on the command line.
    pub const ALL: [(&str, Self); 7] = [
        ("init", Self::Init),
        ("init-reply", Self::InitReply),
        ("action", Self::Action),
        ("reply", Self::Reply),
        ("event", Self::Event),
        ("query", Self::Query),
        ("state", Self::State),
    ];
}

/// A program's `meta.txt`.
pub struct Metadata {
    repr: MetadataRepr,
    registry: PortableRegistry,
    hash: [u8; 32],
}

impl Metadata {
    /// Reads a `meta.txt`.
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path)?)
    }

    /// Parses the hex of a `meta.txt`, with or without `0x` and white space.
    pub fn parse(text: &str) -> Result<Self> {
        let invalid = |why: &str| Error::new(format!("is not a meta.txt: {why}"));
        let bytes = scalars::hex(text).map_err(|error| invalid(&format!("the text {error}")))?;
        let repr = match &bytes[..] {
            [] => return Err(invalid("it is empty")),
            [0, 1, 0, version_1 @ ..] => {
                from_version_1(version_1).map_err(MetadataParseError::Codec)
            }
            _ => MetadataRepr::from_bytes(&bytes),
        };
        let repr = repr.map_err(|error| match error {
            MetadataParseError::UnsupportedLanguageId(_)
            | MetadataParseError::UnsupportedVersion(_) => {
                invalid("it begins with neither 000100 nor 000200")
            }
            _ => invalid("it is cut short or damaged"),
        })?;
        let registry = registry(&repr.registry)?;
        Ok(Self { repr, registry, hash: gear_core::ids::hash(&bytes) })
    }

    /// What the program's `metahash` export must reply.
    pub fn hash(&self) -> [u8; 32] {
        self.hash
    }

    /// The type in `slot`, unless the program takes or gives nothing there.
    pub fn get(&self, slot: Slot) -> Option<Type<'_>> {
        let id = match slot {
            Slot::Init => self.repr.init.input,
            Slot::InitReply => self.repr.init.output,
            Slot::Action => self.repr.handle.input,
            Slot::Reply => self.repr.handle.output,
            Slot::Event => self.repr.others.output,
            Slot::Query => self.repr.state.input,
            Slot::State => self.repr.state.output,
        };
        id.map(|id| Type { registry: &self.registry, id })
    }

    /// Encodes a payload for `slot`.
    pub fn encode(&self, slot: Slot, node: &Node) -> Result<Vec<u8>> {
        match (self.get(slot), node.text("").map(scalars::hex_digits)) {
            (Some(ty), _) => ty.encode(node),
            // Tools that cannot send an empty payload have taught people to write `0x00`.
            (None, Ok(Some("" | "00"))) => Ok(Vec::new()),
            (None, _) if is_nothing(node) => Ok(Vec::new()),
            (None, _) => Err(node.mismatch("nothing, because the metadata gives it no type")),
        }
    }

    /// The type with this name, or with this path such as `nft_io::Config`.
    pub fn named(&self, name: &str) -> Result<Type<'_>> {
        let types =
            || (0..).zip(&self.registry.types).filter(|(_, entry)| !entry.ty.path.is_empty());
        let label = |path: &[String]| {
            path[if name.contains("::") { 0 } else { path.len() - 1 }..].join("::")
        };
        let labels: Vec<_> = types().map(|(_, entry)| label(&entry.ty.path.segments)).collect();
        let labels: Vec<_> = labels.iter().map(String::as_str).collect();
        let found = labels[find_name("type", name, &labels)?];
        let mut matches =
            types().zip(&labels).filter(|(_, label)| **label == found).map(|(entry, _)| entry);
        match (matches.next(), matches.next()) {
            (Some((id, _)), None) => Ok(Type { registry: &self.registry, id }),
            _ => Err(Error::new(format!("several types are named `{found}`; give the whole path"))),
        }
    }
}

/// The first format differs only in that a state read takes nothing.
fn from_version_1(
    mut bytes: &[u8],
) -> std::result::Result<MetadataRepr, parity_scale_codec::Error> {
    let (init, handle, reply, others, signal, output, registry) = Decode::decode(&mut bytes)?;
    let state = TypesRepr { input: None, output };
    Ok(MetadataRepr { init, handle, reply, others, signal, state, registry })
}

fn registry(mut bytes: &[u8]) -> Result<PortableRegistry> {
    PortableRegistry::decode_all(&mut bytes).map_err(|_| Error::new("has a damaged list of types"))
}

/// The functions of a `.meta.wasm`.
pub struct StateFunctions {
    functions: BTreeMap<String, TypesRepr>,
    registry: PortableRegistry,
}

/// One metawasm function.
pub struct Signature<'a> {
    /// Its exported name.
    pub name: &'a str,
    /// Its argument after the state, or a tuple of them.
    pub input: Option<Type<'a>>,
    /// What it returns.
    pub output: Option<Type<'a>>,
}

impl StateFunctions {
    /// Decodes the reply of a `.meta.wasm`'s `metadata` export.
    pub fn decode(mut reply: &[u8]) -> Result<Self> {
        let data = MetawasmData::decode_all(&mut reply)
            .map_err(|_| Error::new("has a damaged list of functions"))?;
        Ok(Self { functions: data.funcs, registry: registry(&data.registry)? })
    }

    /// Every function, by name.
    pub fn all(&self) -> impl Iterator<Item = Signature<'_>> {
        let ty = |id| Type { registry: &self.registry, id };
        self.functions.iter().map(move |(name, types)| Signature {
            name,
            input: types.input.map(ty),
            output: types.output.map(ty),
        })
    }

    /// The function that `name` means, in any case.
    pub fn find(&self, name: &str) -> Result<Signature<'_>> {
        let mut all: Vec<_> = self.all().collect();
        let names: Vec<_> = all.iter().map(|function| function.name).collect();
        Ok(all.swap_remove(find_name("function", name, &names)?))
    }
}

impl Signature<'_> {
    /// Encodes a list of arguments. A lone one needs no list around it.
    pub fn encode_arguments(&self, arguments: &Node) -> Result<Vec<u8>> {
        let Some(input) = self.input else {
            return is_nothing(arguments)
                .then(Vec::new)
                .ok_or_else(|| arguments.mismatch("no arguments"));
        };
        let several = matches!(input.shape()?, Shape::Tuple(_));
        let value = match &arguments.kind {
            // The metadata cannot tell one tuple from several arguments, so both spellings work.
            Kind::List(items)
                if items.len() == 1 && (!several || matches!(items[0].kind, Kind::List(_))) =>
            {
                input.read(&items[0]).map_err(|error| error.at_index(0))
            }
            Kind::List(_) if !several => Err(arguments.mismatch("a list of 1")),
            _ => input.read(arguments),
        };
        Ok(value?.encode())
    }
}
