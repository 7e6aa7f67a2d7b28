//! The types of Sails 1 and later. Each service has its own, and a generic one becomes one type for
//! each list of arguments.

use crate::{
    hashing::MAX_TYPE_DEPTH,
    interface::{Field, Interface, distinct, enumeration, field, structure},
    source::invalid,
};
use gearkit_codec::Result;
use sails_idl_parser_v2::ast::{PrimitiveType, StructDef, Type, TypeDecl, TypeDef};
use scale_info::TypeDefPrimitive as Primitive;
use std::collections::HashMap;

/// The types of one service, or of the program's constructors.
pub struct Scope<'a> {
    owner: &'a str,
    declared: HashMap<&'a str, &'a Type>,
    ids: HashMap<(&'a str, Vec<u32>), u32>,
    undefined: Vec<(u32, &'a Type, Vec<u32>)>,
}

/// The values of the type parameters around a type.
type Arguments<'a> = HashMap<&'a str, u32>;

fn bind<'a>(ty: &'a Type, values: &[u32]) -> Arguments<'a> {
    ty.type_params.iter().map(|param| param.name.as_str()).zip(values.iter().copied()).collect()
}

impl<'a> Scope<'a> {
    pub fn new(owner: &'a str, types: &'a [Type]) -> Result<Self> {
        distinct("type", owner, types.iter().map(|ty| ty.name.as_str()))?;
        let declared = types.iter().map(|ty| (ty.name.as_str(), ty)).collect();
        Ok(Self { owner, declared, ids: HashMap::new(), undefined: Vec::new() })
    }

    pub fn ty(&mut self, out: &mut Interface, declared: &TypeDecl) -> Result<u32> {
        self.resolve(out, declared, &Arguments::new(), 0)
    }

    pub fn fields(
        &mut self,
        out: &mut Interface,
        definition: &StructDef,
        arguments: &Arguments,
    ) -> Result<Vec<Field>> {
        let fields = definition.fields.iter().map(|one| {
            Ok(field(
                one.name.as_deref(),
                self.resolve(out, &one.type_decl, arguments, 0)?,
                &one.docs,
            ))
        });
        fields.collect()
    }

    /// Defines the structs and enums that have been named so far, and those that they name.
    pub fn define(&mut self, out: &mut Interface) -> Result<()> {
        while let Some((id, ty, values)) = self.undefined.pop() {
            let arguments = bind(ty, &values);
            let definition = match &ty.def {
                TypeDef::Struct(inner) => structure(&ty.name, self.fields(out, inner, &arguments)?),
                TypeDef::Enum(inner) => {
                    let variants = inner.variants.iter().map(|one| {
                        Ok((
                            one.name.as_str(),
                            self.fields(out, &one.def, &arguments)?,
                            &one.docs[..],
                        ))
                    });
                    enumeration(&ty.name, variants.collect::<Result<_>>()?)
                }
                TypeDef::Alias(_) => unreachable!("an alias is replaced where it is used"),
            };
            out.define(id, &[self.owner, &ty.name], &values, definition?, &ty.docs)?;
        }
        Ok(())
    }

    fn resolve(
        &mut self,
        out: &mut Interface,
        declared: &TypeDecl,
        arguments: &Arguments,
        depth: usize,
    ) -> Result<u32> {
        out.spend(1)?;
        if depth > MAX_TYPE_DEPTH {
            return Err(invalid(format!(
                "an alias in `{}` contains itself, or is nested deeper than the limit of {MAX_TYPE_DEPTH}",
                self.owner
            )));
        }
        let inner = match declared {
            TypeDecl::Slice { item } | TypeDecl::Array { item, .. } => {
                std::slice::from_ref(&**item)
            }
            TypeDecl::Tuple { types } | TypeDecl::Named { generics: types, .. } => &types[..],
            TypeDecl::Generic { .. } | TypeDecl::Primitive(_) => &[],
        };
        let inner = inner.iter().map(|part| self.resolve(out, part, arguments, depth + 1));
        let inner = inner.collect::<Result<Vec<_>>>()?;
        match declared {
            TypeDecl::Slice { .. } => out.list(inner[0]),
            TypeDecl::Array { len, .. } => out.array(inner[0], *len),
            TypeDecl::Tuple { .. } => out.tuple(&inner),
            TypeDecl::Primitive(primitive) => built_in(out, *primitive),
            TypeDecl::Generic { name } => arguments
                .get(&**name)
                .copied()
                .ok_or_else(|| invalid(format!("unknown type `{name}`"))),
            TypeDecl::Named { name, .. } => self.named(out, name, inner, depth),
        }
    }

    fn named(
        &mut self,
        out: &mut Interface,
        name: &str,
        values: Vec<u32>,
        depth: usize,
    ) -> Result<u32> {
        let miscounted =
            || invalid(format!("`{name}` cannot take {} type arguments", values.len()));
        let ty = match (self.declared.get(name).copied(), name, &values[..]) {
            (_, "Option", &[inner]) => return out.option(inner),
            (_, "Result", &[ok, err]) => return out.result(ok, err),
            (Some(ty), ..) if ty.type_params.len() == values.len() => ty,
            (None, _, []) => return undeclared(out, name).ok_or_else(miscounted)?,
            _ => return Err(miscounted()),
        };
        let key = (ty.name.as_str(), values);
        if let Some(id) = self.ids.get(&key) {
            return Ok(*id);
        }
        let id = match &ty.def {
            TypeDef::Alias(alias) => {
                self.resolve(out, &alias.target, &bind(ty, &key.1), depth + 1)?
            }
            _ => {
                let id = out.reserve()?;
                self.undefined.push((id, ty, key.1.clone()));
                id
            }
        };
        self.ids.insert(key, id);
        Ok(id)
    }
}

/// The names that need no definition, and that Sails' grammar does not know.
fn undeclared(out: &mut Interface, name: &str) -> Option<Result<u32>> {
    Some(match name {
        "NonZeroU8" => out.nonzero(Primitive::U8),
        "NonZeroU16" => out.nonzero(Primitive::U16),
        "NonZeroU32" => out.nonzero(Primitive::U32),
        "NonZeroU64" => out.nonzero(Primitive::U64),
        "NonZeroU128" => out.nonzero(Primitive::U128),
        "NonZeroU256" => out.nonzero(Primitive::U256),
        _ => built_in(out, name.parse().ok()?),
    })
}

fn built_in(out: &mut Interface, primitive: PrimitiveType) -> Result<u32> {
    use PrimitiveType as Sails;
    match primitive {
        Sails::Void => out.tuple(&[]),
        Sails::Bool => out.primitive(Primitive::Bool),
        Sails::Char => out.primitive(Primitive::Char),
        Sails::String => out.primitive(Primitive::Str),
        Sails::U8 => out.primitive(Primitive::U8),
        Sails::U16 => out.primitive(Primitive::U16),
        Sails::U32 => out.primitive(Primitive::U32),
        Sails::U64 => out.primitive(Primitive::U64),
        Sails::U128 => out.primitive(Primitive::U128),
        Sails::U256 => out.primitive(Primitive::U256),
        Sails::I8 => out.primitive(Primitive::I8),
        Sails::I16 => out.primitive(Primitive::I16),
        Sails::I32 => out.primitive(Primitive::I32),
        Sails::I64 => out.primitive(Primitive::I64),
        Sails::I128 => out.primitive(Primitive::I128),
        Sails::ActorId | Sails::CodeId | Sails::MessageId | Sails::H256 => {
            out.bytes(primitive.as_str(), 32)
        }
        Sails::H160 => out.bytes("H160", 20),
    }
}
