//! Sails computes a service's id by a recursion over its types that has no bound. This walks the
//! same way first, and refuses what would overflow the stack or never end.

use crate::source::Source;
use gearkit_codec::Result;
use pest::iterators::{Pair, Pairs};
use sails_idl_parser_v2::{
    Rule,
    ast::{Type, TypeDecl, TypeDef},
    parse_type,
};
use std::collections::BTreeMap;

/// Sails also recurses along `extends`.
const MAX_SERVICES: usize = 255;
/// Its check for unknown names takes time in the square of this.
const MAX_TYPES: usize = 2_000;
/// How deep a type may nest, through the types that it names.
pub const MAX_TYPE_DEPTH: usize = 64;
/// How many types all functions and events may come to, with each use written out.
const MAX_STEPS: usize = 50_000;

pub fn check(source: &Source, tokens: Pairs<Rule>) -> Result<()> {
    let all = || tokens.clone().flatten();
    if let Some(excess) = all().filter(|pair| is_definition(pair.as_rule())).nth(MAX_TYPES) {
        let cause = format!("it has more types than the limit of {MAX_TYPES}");
        return Err(source.error_at(excess.as_span().start(), cause));
    }
    let mut steps = 0;
    for (count, service) in all().filter(|pair| pair.as_rule() == Rule::ServiceDecl).enumerate() {
        if count == MAX_SERVICES {
            let cause = format!("it has more services than the limit of {MAX_SERVICES}");
            return Err(source.error_at(service.as_span().start(), cause));
        }
        // A partial service states its id.
        let is_partial = |part: &Pair<Rule>| {
            part.as_rule() == Rule::LocalAnn
                && part.clone().into_inner().next().is_some_and(|name| name.as_str() == "partial")
        };
        let parts = service.into_inner();
        if parts.clone().any(|part| is_partial(&part)) {
            continue;
        }
        let definitions = parts.clone().flatten().filter(|pair| is_definition(pair.as_rule()));
        // Sails reports a definition that it cannot build, before it hashes anything.
        let types = definitions.filter_map(|pair| parse_type(pair).ok());
        let types = types.map(|ty| (ty.name.clone(), ty)).collect();
        let mut walk = Walk { types: &types, steps: &mut steps };
        let blocks =
            parts.filter(|part| matches!(part.as_rule(), Rule::FunctionsBlock | Rule::EventsBlock));
        for member in blocks.flat_map(Pair::into_inner) {
            let offset = member.as_span().start();
            walk.ty(&declared(member), &BTreeMap::new(), 0)
                .map_err(|cause| source.error_at(offset, cause))?;
        }
    }
    Ok(())
}

fn is_definition(rule: Rule) -> bool {
    matches!(rule, Rule::StructDecl | Rule::EnumDecl | Rule::AliasDecl)
}

/// The names that `pair` uses, with a tuple for everything around them.
fn declared(pair: Pair<Rule>) -> TypeDecl {
    let is_named = pair.as_rule() == Rule::Named;
    let mut parts = pair.into_inner();
    match is_named.then(|| parts.next()).flatten() {
        Some(name) => TypeDecl::named_with_generics(
            name.as_str(),
            parts.flat_map(Pair::into_inner).map(declared).collect(),
        ),
        None => {
            let is_label = |rule| matches!(rule, Rule::Ident | Rule::DocLine | Rule::LocalAnn);
            TypeDecl::tuple(parts.filter(|part| !is_label(part.as_rule())).map(declared).collect())
        }
    }
}

struct Walk<'a> {
    types: &'a BTreeMap<String, Type>,
    steps: &'a mut usize,
}

type Arguments<'a> = BTreeMap<&'a str, &'a TypeDecl>;

impl Walk<'_> {
    fn ty(
        &mut self,
        ty: &TypeDecl,
        arguments: &Arguments,
        depth: usize,
    ) -> std::result::Result<(), String> {
        self.step(1)?;
        if depth > MAX_TYPE_DEPTH {
            return Err(match ty {
                TypeDecl::Generic { name } => format!(
                    "the parameter `{name}` is passed on to another generic type, for which Sails cannot compute the service's id"
                ),
                _ => format!(
                    "a type that is used here contains itself, or is nested deeper than the limit of {MAX_TYPE_DEPTH}"
                ),
            });
        }
        let (parts, arguments): (Vec<&TypeDecl>, _) = match ty {
            TypeDecl::Primitive(_) => return Ok(()),
            TypeDecl::Slice { item } | TypeDecl::Array { item, .. } => {
                (vec![&**item], arguments.clone())
            }
            TypeDecl::Tuple { types } => (types.iter().collect(), arguments.clone()),
            TypeDecl::Generic { name } => {
                (arguments.get(&**name).copied().into_iter().collect(), arguments.clone())
            }
            TypeDecl::Named { name, generics } => {
                match (self.types.get(name), &**name, generics.len()) {
                    (None, ..) | (_, "Option", 1) | (_, "Result", 2) => {
                        (generics.iter().collect(), arguments.clone())
                    }
                    // As in Sails, the arguments are not resolved on the way in.
                    (Some(named), ..) => {
                        let names = named.type_params.iter().map(|param| param.name.as_str());
                        let variants = if let TypeDef::Enum(inner) = &named.def {
                            inner.variants.len()
                        } else {
                            0
                        };
                        self.step(variants + name.len() / 128)?;
                        (members(&named.def), names.zip(generics).collect())
                    }
                }
            }
        };
        self.step(arguments.len())?;
        parts.into_iter().try_for_each(|part| self.ty(part, &arguments, depth + 1))
    }

    fn step(&mut self, count: usize) -> std::result::Result<(), String> {
        *self.steps += count;
        if *self.steps > MAX_STEPS {
            return Err(format!(
                "written out, its types have more parts than the limit of {MAX_STEPS}"
            ));
        }
        Ok(())
    }
}

fn members(definition: &TypeDef) -> Vec<&TypeDecl> {
    let fields: Vec<_> = match definition {
        TypeDef::Alias(alias) => return vec![&alias.target],
        TypeDef::Struct(inner) => inner.fields.iter().collect(),
        TypeDef::Enum(inner) => {
            inner.variants.iter().flat_map(|variant| &variant.def.fields).collect()
        }
    };
    fields.into_iter().map(|field| &field.type_decl).collect()
}
