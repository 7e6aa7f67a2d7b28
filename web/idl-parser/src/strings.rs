//! The IDL of Sails before version 1, whose payloads begin with names.

use crate::json::{Field, each, primitive, record, unwrapped};
use alloc::vec::Vec;
use sails_idl_parser::ast::{
    EnumVariant, FuncParam, Program, Service, StructDef, TypeDecl, TypeDef, TypeId,
};
use serde_json::{Value, json};

pub fn describe(program: &Program) -> Value {
    let constructors = program.ctor().into_iter().flat_map(|block| block.funcs());
    json!({
        "version": 1,
        "hasHeaders": false,
        "constructors": each(constructors, |one| {
            json!({ "name": one.name(), "docs": one.docs(), "type": params(one.params()) })
        }),
        "types": each(program.types(), |one| {
            let ty = match one.def() {
                TypeDef::Struct(inner) => unwrapped(fields(inner)),
                other => definition(other),
            };
            json!({ "name": one.name(), "docs": one.docs(), "type": ty })
        }),
        "services": each(program.services(), service),
    })
}

fn service(service: &Service) -> Value {
    json!({
        "name": service.name(),
        "functions": each(service.funcs(), |one| json!({
            "name": one.name(),
            "docs": one.docs(),
            "type": params(one.params()),
            "result": ty(one.output()),
            "isQuery": one.is_query(),
        })),
        "events": each(service.events(), variant),
    })
}

fn params(params: &[FuncParam]) -> Value {
    record(params.iter().map(|one| (Some(one.name()), ty(one.type_decl()), &[][..])).collect())
}

fn fields(definition: &StructDef) -> Vec<Field<'_>> {
    let fields = definition.fields().iter();
    fields.map(|one| (one.name(), ty(one.type_decl()), &one.docs()[..])).collect()
}

fn variant(one: &EnumVariant) -> Value {
    let fields = one.type_decl().map_or_else(|| record(Vec::new()), ty);
    json!({ "name": one.name(), "docs": one.docs(), "type": fields })
}

fn definition(definition: &TypeDef) -> Value {
    match definition {
        TypeDef::Struct(inner) => record(fields(inner)),
        TypeDef::Enum(inner) => json!({ "variants": each(inner.variants(), variant) }),
    }
}

fn ty(declared: &TypeDecl) -> Value {
    match declared {
        TypeDecl::Vector(item) => json!({ "list": ty(item) }),
        TypeDecl::Array { item, len } => json!({ "list": ty(item), "length": len }),
        TypeDecl::Map { key, value } => json!({ "map": [ty(key), ty(value)] }),
        TypeDecl::Optional(item) => json!({ "option": ty(item) }),
        TypeDecl::Result { ok, err } => json!({ "result": [ty(ok), ty(err)] }),
        TypeDecl::Id(TypeId::Primitive(name)) => primitive(name),
        TypeDecl::Id(TypeId::UserDefined(name)) => json!({ "name": name }),
        TypeDecl::Def(inner) => definition(inner),
    }
}
