//! The list of functions in a `.meta.wasm`.

use crate::{
    Error, Kind, Node, Result, Type, find_name, meta_txt::registry, read::is_nothing, types::Shape,
};
use gmeta::{MetawasmData, TypesRepr};
use parity_scale_codec::DecodeAll;
use scale_info::PortableRegistry;
use std::collections::BTreeMap;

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
        let ty = |id| Type::new(&self.registry, id);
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
