//! The IDL of Sails before version 1, whose payloads begin with SCALE strings.

use crate::{
    interface::{Definition, Field, Interface, enumeration, field, structure, unnamed},
    scan,
    source::{Source, invalid},
};
use gearkit_codec::{Error, Result, Route, RouteKind, printable, unknown_name};
use parity_scale_codec::Encode;
use sails_idl_parser::ast::{
    self, EnumVariant, FuncParam, ParseError, PrimitiveType, StructDef, TypeDecl, TypeDef, TypeId,
};
use scale_info::TypeDefPrimitive as Primitive;
use std::collections::BTreeMap;

pub fn read(source: &Source) -> Result<Interface> {
    let program = ast::parse_idl(&source.text).map_err(|error| explain(source, error))?;
    let mut reader = Reader { out: Interface::default(), named: BTreeMap::new(), unnamed: 0 };
    for ty in program.types() {
        reader.named.insert(ty.name(), reader.out.reserve()?);
    }
    for ty in program.types() {
        let definition = reader.definition(ty.name(), ty.def())?;
        reader.out.define(reader.named[ty.name()], &[ty.name()], &[], definition, ty.docs())?;
    }
    let unit = reader.out.tuple(&[])?;
    for constructor in program.ctor().into_iter().flat_map(|block| block.funcs()) {
        let fields = reader.params(constructor.params())?;
        let names = ["", constructor.name()];
        reader.out.add(route(RouteKind::Constructor, names, fields, unit, constructor.docs()))?;
    }
    for service in program.services() {
        reader.out.has_services = true;
        for function in service.funcs() {
            let kind = if function.is_query() { RouteKind::Query } else { RouteKind::Command };
            let (fields, output) =
                (reader.params(function.params())?, reader.ty(function.output())?);
            let names = [service.name(), function.name()];
            reader.out.add(route(kind, names, fields, output, function.docs()))?;
        }
        for event in service.events() {
            let (names, fields) = ([service.name(), event.name()], reader.payload(event)?);
            reader.out.add(route(RouteKind::Event, names, fields, unit, event.docs()))?;
        }
    }
    Ok(reader.out)
}

/// A constructor, and a function of a service with no name, have only their own name.
fn route(
    kind: RouteKind,
    names: [&str; 2],
    fields: Vec<Field>,
    output: u32,
    docs: &[String],
) -> Route {
    let names = &names[usize::from(names[0].is_empty())..];
    Route {
        name: names.join("."),
        kind,
        prefix: names.iter().flat_map(|name| name.encode()).collect(),
        wildcard: None,
        fields,
        output: unnamed(output),
        throws: None,
        docs: docs.into(),
    }
}

/// The parser gives a place only inside its message, and none for a stray character.
fn explain(source: &Source, error: ParseError) -> Error {
    let place = match &error {
        ParseError::Lexical(_) => {
            let is_known = |token: &str| match token.as_bytes()[0] {
                b'0'..=b'9' => token.parse::<u32>().is_ok(),
                first => {
                    first.is_ascii_alphabetic() || b"_=(){}[];:,".contains(&first) || token == "->"
                }
            };
            scan::tokens(&source.text).find(|(_, token)| !is_known(token)).map(|(at, _)| (at, ""))
        }
        ParseError::Other(message) => message.rsplit_once(" found at ").and_then(|(_, rest)| {
            let offset = rest.split([':', '\n']).next()?.parse().ok()?;
            Some((offset, rest.split_once("Expected ").map_or("", |(_, expected)| expected)))
        }),
        _ => None,
    };
    match place {
        Some((offset, expected)) if expected.matches(',').count() > 4 => {
            source.unexpected(offset, "")
        }
        Some((offset, expected)) => {
            source.unexpected(offset, &expected.replace("\"id\"", "a name").replace('"', "`"))
        }
        None => invalid(printable(&error.to_string())),
    }
}

struct Reader<'a> {
    out: Interface,
    named: BTreeMap<&'a str, u32>,
    /// How many structs and enums were written out in place.
    unnamed: usize,
}

impl Reader<'_> {
    fn params(&mut self, params: &[FuncParam]) -> Result<Vec<Field>> {
        params
            .iter()
            .map(|param| Ok(field(Some(param.name()), self.ty(param.type_decl())?, &[])))
            .collect()
    }

    fn fields(&mut self, definition: &StructDef) -> Result<Vec<Field>> {
        let fields = definition.fields().iter();
        fields.map(|one| Ok(field(one.name(), self.ty(one.type_decl())?, one.docs()))).collect()
    }

    /// A variant's fields are written as a struct, unless there is just one, with no name.
    fn payload(&mut self, variant: &EnumVariant) -> Result<Vec<Field>> {
        match variant.type_decl() {
            None => Ok(Vec::new()),
            Some(TypeDecl::Def(TypeDef::Struct(inner))) if !matches!(inner.fields(), [only] if only.name().is_none()) => {
                self.fields(inner)
            }
            Some(only) => Ok(vec![unnamed(self.ty(only)?)]),
        }
    }

    fn definition(&mut self, name: &str, definition: &TypeDef) -> Result<Definition> {
        match definition {
            TypeDef::Struct(inner) => structure(name, self.fields(inner)?),
            TypeDef::Enum(inner) => {
                let variants = inner.variants().iter();
                let variants =
                    variants.map(|one| Ok((one.name(), self.payload(one)?, &one.docs()[..])));
                enumeration(name, variants.collect::<Result<_>>()?)
            }
        }
    }

    fn named(&mut self, name: &str) -> Result<u32> {
        use PrimitiveType::*;
        if let Some(id) = self.named.get(name) {
            return Ok(*id);
        }
        // Sails' generator gives a set such a name, and never defines it.
        let member = name.strip_prefix("BTreeSetFor").unwrap_or_default();
        let primitives = [
            Bool, Str, U8, U16, U32, U64, U128, U256, I8, I16, I32, I64, I128, ActorId, CodeId,
            MessageId, H160, H256,
        ];
        let primitive = primitives.into_iter().find(|one| format!("{one:?}") == member);
        let member = match (self.named.get(member), primitive) {
            (Some(id), _) => *id,
            (None, Some(primitive)) => built_in(&mut self.out, primitive)?,
            (None, None) => {
                let common =
                    ["bool", "str", "u8", "u32", "u64", "u128", "u256", "h256", "actor_id"];
                let names: Vec<_> = self.named.keys().copied().chain(common).collect();
                return Err(invalid(unknown_name("type", name, &names)));
            }
        };
        self.out.set(member)
    }

    fn ty(&mut self, declared: &TypeDecl) -> Result<u32> {
        match declared {
            TypeDecl::Vector(item) => self.ty(item).and_then(|item| self.out.list(item)),
            TypeDecl::Array { item, len } => {
                self.ty(item).and_then(|item| self.out.array(item, *len))
            }
            TypeDecl::Optional(inner) => self.ty(inner).and_then(|inner| self.out.option(inner)),
            TypeDecl::Map { key, value } => {
                let (key, value) = (self.ty(key)?, self.ty(value)?);
                self.out.map(key, value)
            }
            TypeDecl::Result { ok, err } => {
                let (ok, err) = (self.ty(ok)?, self.ty(err)?);
                self.out.result(ok, err)
            }
            TypeDecl::Id(TypeId::Primitive(primitive)) => built_in(&mut self.out, *primitive),
            TypeDecl::Id(TypeId::UserDefined(name)) => self.named(name),
            TypeDecl::Def(TypeDef::Struct(tuple))
                if tuple.fields().iter().all(|one| one.name().is_none()) =>
            {
                let items: Vec<_> = self.fields(tuple)?.iter().map(|item| item.ty.id).collect();
                self.out.tuple(&items)
            }
            TypeDecl::Def(definition) => {
                self.unnamed += 1;
                let (id, name) = (self.out.reserve()?, format!("Unnamed{}", self.unnamed));
                let definition = self.definition(&name, definition)?;
                self.out.define(id, &[&name], &[], definition, &[]).map(|()| id)
            }
        }
    }
}

fn built_in(out: &mut Interface, primitive: PrimitiveType) -> Result<u32> {
    use PrimitiveType::*;
    match primitive {
        Null => out.tuple(&[]),
        Bool => out.primitive(Primitive::Bool),
        Char => out.primitive(Primitive::Char),
        Str => out.primitive(Primitive::Str),
        U8 => out.primitive(Primitive::U8),
        U16 => out.primitive(Primitive::U16),
        U32 => out.primitive(Primitive::U32),
        U64 => out.primitive(Primitive::U64),
        U128 => out.primitive(Primitive::U128),
        U256 => out.primitive(Primitive::U256),
        I8 => out.primitive(Primitive::I8),
        I16 => out.primitive(Primitive::I16),
        I32 => out.primitive(Primitive::I32),
        I64 => out.primitive(Primitive::I64),
        I128 => out.primitive(Primitive::I128),
        NonZeroU8 => out.nonzero(Primitive::U8),
        NonZeroU16 => out.nonzero(Primitive::U16),
        NonZeroU32 => out.nonzero(Primitive::U32),
        NonZeroU64 => out.nonzero(Primitive::U64),
        NonZeroU128 => out.nonzero(Primitive::U128),
        NonZeroU256 => out.nonzero(Primitive::U256),
        ActorId | CodeId | MessageId | H256 => out.bytes(&format!("{primitive:?}"), 32),
        H160 => out.bytes("H160", 20),
    }
}
