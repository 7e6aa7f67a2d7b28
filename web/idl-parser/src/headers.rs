//! The IDL of Sails 1 and later, whose payloads begin with a binary header.

use crate::json::{each, primitive, record, unwrapped};
use alloc::string::ToString;
use sails_idl_parser_v2::ast::{
    EnumVariant, FuncParam, FunctionKind, IdlDoc, PrimitiveType, ServiceUnit, StructDef, Type,
    TypeDecl, TypeDef, codec::has_scale_codec,
};
use serde_json::{Value, json};

pub fn describe(document: &IdlDoc) -> Value {
    let program = document.program.as_ref();
    let constructors = program.iter().flat_map(|program| &program.ctors);
    json!({
        "version": 1,
        "hasHeaders": true,
        "constructors": each(constructors.filter(|one| has_scale_codec(&one.annotations)), |one| json!({
            "name": one.name,
            "docs": one.docs,
            "id": one.entry_id,
            "type": params(&one.params),
            "throws": one.throws.as_ref().map(ty),
        })),
        "types": each(program.iter().flat_map(|program| &program.types), declaration),
        "services": each(&document.services, service),
        "routes": program.map(|program| each(&program.services, |one| json!({
            "name": one.route.as_ref().unwrap_or(&one.name.name),
            "service": one.name.name,
            "index": one.route_idx,
        }))),
    })
}

/// Leaves out what only Ethereum's ABI can carry.
fn service(unit: &ServiceUnit) -> Value {
    let functions = unit.funcs.iter().filter(|one| has_scale_codec(&one.annotations));
    let events = unit.events.iter().filter(|one| has_scale_codec(&one.annotations));
    json!({
        "name": unit.name.name,
        "id": unit.name.interface_id.map(|id| id.to_string()),
        "bases": each(&unit.extends, |base| json!(base.name)),
        "functions": each(functions, |one| json!({
            "name": one.name,
            "docs": one.docs,
            "id": one.entry_id,
            "type": params(&one.params),
            "result": ty(&one.output),
            "throws": one.throws.as_ref().map(ty),
            "isQuery": one.kind == FunctionKind::Query,
        })),
        "events": each(events, variant),
        "types": each(&unit.types, declaration),
    })
}

fn params(params: &[FuncParam]) -> Value {
    record(params.iter().map(|one| (Some(&*one.name), ty(&one.type_decl), &[][..])).collect())
}

fn fields(definition: &StructDef) -> Value {
    let fields = definition.fields.iter();
    unwrapped(fields.map(|one| (one.name.as_deref(), ty(&one.type_decl), &one.docs[..])).collect())
}

fn variant(one: &EnumVariant) -> Value {
    json!({ "name": one.name, "docs": one.docs, "id": one.entry_id, "type": fields(&one.def) })
}

fn declaration(one: &Type) -> Value {
    json!({
        "name": one.name,
        "docs": one.docs,
        "params": each(&one.type_params, |param| json!(param.name)),
        "isAlias": matches!(one.def, TypeDef::Alias(_)),
        "type": match &one.def {
            TypeDef::Struct(inner) => fields(inner),
            TypeDef::Enum(inner) => json!({ "variants": each(&inner.variants, variant) }),
            TypeDef::Alias(alias) => ty(&alias.target),
        },
    })
}

fn ty(declared: &TypeDecl) -> Value {
    match declared {
        TypeDecl::Slice { item } => json!({ "list": ty(item) }),
        TypeDecl::Array { item, len } => json!({ "list": ty(item), "length": len }),
        TypeDecl::Tuple { types } => json!({ "tuple": each(types, ty) }),
        TypeDecl::Generic { name } => json!({ "name": name }),
        TypeDecl::Primitive(name) => primitive(name),
        TypeDecl::Named { name, generics } => match (&**name, &generics[..]) {
            ("Option", [item]) => json!({ "option": ty(item) }),
            ("Result", [ok, err]) => json!({ "result": [ty(ok), ty(err)] }),
            _ => match name.parse::<PrimitiveType>() {
                Ok(name) => primitive(name),
                Err(_) => json!({ "name": name, "args": each(generics, ty) }),
            },
        },
    }
}
