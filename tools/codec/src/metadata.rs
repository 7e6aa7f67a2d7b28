//! A program's types, and where in its interface each is used.

use crate::{
    Error, Node, Result, Route, Type, Value, find_name, meta_txt,
    read::stands_for_nothing,
    routes::{Part, Routes},
    text,
    types::Framing,
};
use gmeta::MetadataRepr;
use scale_info::PortableRegistry;
use std::path::Path;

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

/// A program's `meta.txt`, or its Sails `.idl`.
pub struct Metadata {
    interface: Interface,
    registry: PortableRegistry,
}

enum Interface {
    Enums { repr: MetadataRepr, hash: [u8; 32] },
    Sails(Vec<Route>),
}

impl Metadata {
    /// Reads a `meta.txt`. `gearkit_idl::load` also reads an `.idl`.
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path)?)
    }

    /// Parses the hex of a `meta.txt`, with or without `0x` and white space.
    pub fn parse(text: &str) -> Result<Self> {
        let (repr, registry, hash) = meta_txt::parse(text)?;
        Ok(Self { interface: Interface::Enums { repr, hash }, registry })
    }

    /// The interface of a Sails program, whose `routes` refer to the types in `registry`.
    pub fn of_routes(routes: Vec<Route>, registry: PortableRegistry) -> Self {
        Self { interface: Interface::Sails(routes), registry }
    }

    /// Whether this is a Sails program, whose queries `handle` answers in place of `state`.
    pub fn is_sails(&self) -> bool {
        matches!(self.interface, Interface::Sails(_))
    }

    /// What the program's `metahash` export must reply. An `.idl` has none, and gives zeros.
    pub fn hash(&self) -> [u8; 32] {
        match self.interface {
            Interface::Enums { hash, .. } => hash,
            Interface::Sails(_) => [0; 32],
        }
    }

    /// Whether these can be the types of a program that exports this `metahash`, or none.
    pub fn fits(&self, metahash: Option<[u8; 32]>) -> bool {
        self.is_sails() || metahash.is_none_or(|hash| hash == self.hash())
    }

    /// The type in `slot`, unless the program takes or gives nothing there. For an `.idl` it is a
    /// choice of routes, which is written and printed as an enum is.
    pub fn get(&self, slot: Slot) -> Option<Type<'_>> {
        let Interface::Enums { repr, .. } = &self.interface else {
            return self.routed(part_in(slot)?);
        };
        let id = match slot {
            Slot::Init => repr.init.input,
            Slot::InitReply => repr.init.output,
            Slot::Action => repr.handle.input,
            Slot::Reply => repr.handle.output,
            Slot::Event => repr.others.output,
            Slot::Query => repr.state.input,
            Slot::State => repr.state.output,
        };
        id.map(|id| Type::new(&self.registry, id))
    }

    /// The type of the answer to `payload`, which is an init, an action or a query as `slot` says.
    /// For an `.idl` it is the result of that one function, without its name.
    pub fn reply_to(&self, slot: Slot, payload: &[u8]) -> Option<Type<'_>> {
        match slot {
            Slot::Init => self.get(Slot::InitReply),
            Slot::Action | Slot::Query if self.is_sails() => {
                let route = self.routes(Part::Calls).find(payload).ok()?;
                Some(self.after(route, route.output.ty.id))
            }
            Slot::Action => self.get(Slot::Reply),
            Slot::Query => self.get(Slot::State),
            _ => None,
        }
    }

    /// What the program takes as an answer to a message of its own.
    pub fn answer(&self) -> Option<Type<'_>> {
        let Interface::Enums { repr, .. } = &self.interface else { return None };
        repr.reply.map(|id| Type::new(&self.registry, id))
    }

    /// The errors that Sails functions and constructors declare, each under its function's name.
    pub fn errors(&self) -> Option<Type<'_>> {
        self.routed(Part::Errors)
    }

    /// The error that the call in `payload` declares.
    pub fn thrown_type(&self, payload: &[u8]) -> Option<Type<'_>> {
        let route = self.routes(Part::Errors).find(payload).ok()?;
        Some(self.after(route, route.throws.as_ref()?.ty.id))
    }

    /// The declared error that the bytes of a panic are, as the `Err` of a `Result`.
    pub fn thrown(&self, panic: &[u8]) -> Option<Value> {
        let error = self.thrown_type(panic)?.decode(panic).ok()?;
        Some(Value::Variant { name: "Err".into(), index: 1, fields: Some(error.into()) })
    }

    pub(crate) fn routes(&self, part: Part) -> Routes<'_> {
        match &self.interface {
            Interface::Sails(all) => Routes { all, part },
            Interface::Enums { .. } => Routes { all: &[], part },
        }
    }

    pub(crate) fn routed(&self, part: Part) -> Option<Type<'_>> {
        let routes = self.routes(part);
        routes.iter().next()?;
        Some(Type { framing: Framing::Routes(routes), ..Type::new(&self.registry, u32::MAX) })
    }

    fn after<'a>(&'a self, route: &'a Route, id: u32) -> Type<'a> {
        Type { framing: Framing::After(route), ..Type::new(&self.registry, id) }
    }

    /// Encodes a payload for `slot`.
    pub fn encode(&self, slot: Slot, node: &Node) -> Result<Vec<u8>> {
        match self.get(slot) {
            Some(ty) => ty.encode(node),
            None if stands_for_nothing(node) => Ok(Vec::new()),
            None => Err(node.mismatch("nothing, because the metadata gives it no type")),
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
            (Some((id, _)), None) => Ok(Type::new(&self.registry, id)),
            _ => Err(Error::new(format!("several types are named `{found}`; give the whole path"))),
        }
    }
}

fn part_in(slot: Slot) -> Option<Part> {
    Some(match slot {
        Slot::Init => Part::Constructors,
        Slot::InitReply => return None,
        Slot::Action => Part::Calls,
        Slot::Reply => Part::Replies,
        Slot::Event => Part::Events,
        Slot::Query => Part::Queries,
        Slot::State => Part::Answers,
    })
}
