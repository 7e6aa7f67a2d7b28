//! A program that a file lists.

use crate::{fields::Fields, scope::Scope};
use gearkit_chain::{ActorId, engine::Recipient};
use gearkit_codec::{Metadata, Node, Result, Slot, Type, scalars};
use std::{cell::Cell, path::PathBuf};

pub const KEYS: [&str; 10] = [
    "id",
    "name",
    "path_to_wasm",
    "code",
    "address",
    "path_to_meta",
    "path_to_idl",
    "path_to_state",
    "payload",
    "value",
];

pub struct Program {
    pub id: String,
    pub name: String,
    /// It has none until the step that saves it has run.
    pub address: Cell<Option<ActorId>>,
    /// The `$result` that is its address, if one is.
    pub saved_as: Option<String>,
    /// How to create it, unless it is already on the chain.
    pub creation: Option<Recipient>,
    pub metadata: Option<Metadata>,
    pub metawasm: Option<PathBuf>,
    /// Its entry in `programs`, whose payload may refer to programs that are listed later.
    pub entry: Node,
}

impl Program {
    pub fn fields(&self) -> Result<Fields<'_>> {
        Fields::of(&self.entry, &KEYS)
    }

    /// Its address, or a stand-in for one that is not known yet.
    pub fn locate(&self, scope: &Scope) -> Result<ActorId> {
        match (&self.saved_as, self.address.get()) {
            (None, Some(address)) => Ok(address),
            _ => self.fields()?.required_scalar("address", scope, scalars::address),
        }
    }

    pub fn is_sails(&self) -> bool {
        self.metadata.as_ref().is_some_and(Metadata::is_sails)
    }

    /// Without types, a payload is `0x` hex or plain text.
    pub fn encode(&self, slot: Slot, node: &Node) -> Result<Vec<u8>> {
        match &self.metadata {
            Some(metadata) => metadata.encode(slot, node),
            None => untyped(node, "as the program has no `path_to_meta`"),
        }
    }

    pub fn slot(&self, slot: Slot) -> Option<Type<'_>> {
        self.metadata.as_ref()?.get(slot)
    }

    /// The type of the reply to `payload`, which is of the type in `slot`.
    pub fn reply_to(&self, slot: Slot, payload: &[u8]) -> Option<Type<'_>> {
        self.metadata.as_ref()?.reply_to(slot, payload)
    }

    /// The type of a state read's result. `bare` asks for the field of the `All` reply.
    pub fn state_type(&self, query: &[u8], bare: bool) -> Option<Type<'_>> {
        let reply = self.reply_to(Slot::Query, query)?;
        if bare { reply.variant_field("All") } else { Some(reply) }
    }
}

/// Bytes that have no type, for this reason.
pub fn untyped(node: &Node, reason: &str) -> Result<Vec<u8>> {
    if node.is_null() {
        return Ok(Vec::new());
    }
    scalars::bytes(node.text(&format!("0x hex or text, {reason}"))?)
}
