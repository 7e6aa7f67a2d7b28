//! The IDL of Sails 1 and later, whose payloads begin with a header of 16 bytes.

use crate::{
    hashing,
    header_types::Scope,
    interface::{Field, Interface, field, unnamed},
    source::{Source, invalid},
};
use gearkit_codec::{Error, Result, Route, RouteKind, printable};
use sails_idl_parser_v2::{
    ast::{
        FuncParam, FunctionKind, InterfaceId, ProgramUnit, ServiceUnit, TypeDecl,
        codec::has_scale_codec,
    },
    error::Error as ParseError,
    parse_idl, parse_tokens,
};
use std::collections::HashMap;

/// Where a header says which of the program's services it means. Zero leaves that to the program.
const ROUTE_AT: usize = 14;

pub fn read(source: &Source) -> Result<Interface> {
    let explain = |error| explain(source, error);
    hashing::check(source, parse_tokens(&source.text).map_err(explain)?)?;
    let document = parse_idl(&source.text).map_err(explain)?;
    let mut out = Interface::default();
    out.has_services = !document.services.is_empty();
    let mut services = HashMap::new();
    for unit in &document.services {
        services.insert(unit.name.name.as_str(), (unit, members(&mut out, unit)?));
    }
    match &document.program {
        Some(program) => {
            constructors(&mut out, program)?;
            for exposed in &program.services {
                let service = &exposed.name.name;
                let name = exposed.route.as_ref().unwrap_or(service);
                expose(&mut out, &services, service, name, exposed.route_idx)?;
            }
        }
        None => {
            for ServiceUnit { name, .. } in &document.services {
                expose(&mut out, &services, &name.name, &name.name, 0)?;
            }
        }
    }
    Ok(out)
}

/// The magic `GM`, the version, the length, the two ids, the route and a reserved byte.
fn header(interface: InterfaceId, entry: u16) -> Vec<u8> {
    [&b"GM\x01\x10"[..], interface.as_bytes(), &entry.to_le_bytes(), &[0, 0]].concat()
}

/// A route that takes and gives nothing.
fn bare(
    out: &mut Interface,
    kind: RouteKind,
    name: &str,
    prefix: Vec<u8>,
    docs: &[String],
) -> Result<Route> {
    Ok(Route {
        name: name.to_owned(),
        kind,
        prefix,
        wildcard: Some(ROUTE_AT),
        fields: Vec::new(),
        output: unnamed(out.tuple(&[])?),
        throws: None,
        docs: docs.into(),
    })
}

fn params(out: &mut Interface, scope: &mut Scope, params: &[FuncParam]) -> Result<Vec<Field>> {
    params
        .iter()
        .map(|param| Ok(field(Some(&param.name), scope.ty(out, &param.type_decl)?, &[])))
        .collect()
}

fn thrown(
    out: &mut Interface,
    scope: &mut Scope,
    error: &Option<TypeDecl>,
) -> Result<Option<Field>> {
    error.as_ref().map(|error| scope.ty(out, error).map(unnamed)).transpose()
}

fn constructors(out: &mut Interface, program: &ProgramUnit) -> Result<()> {
    let mut scope = Scope::new(&program.name, &program.types)?;
    for one in program.ctors.iter().filter(|one| has_scale_codec(&one.annotations)) {
        let prefix = header(InterfaceId::zero(), one.entry_id);
        let route = Route {
            fields: params(out, &mut scope, &one.params)?,
            throws: thrown(out, &mut scope, &one.throws)?,
            wildcard: None,
            ..bare(out, RouteKind::Constructor, &one.name, prefix, &one.docs)?
        };
        out.add(route)?;
    }
    scope.define(out)
}

/// A service's own functions and events, but for those that only Ethereum's ABI can carry.
fn members(out: &mut Interface, unit: &ServiceUnit) -> Result<Vec<Route>> {
    let name = &unit.name.name;
    let id = unit.name.interface_id.ok_or_else(|| invalid(format!("`{name}` has no id")))?;
    let mut scope = Scope::new(name, &unit.types)?;
    let mut routes = Vec::new();
    for one in unit.funcs.iter().filter(|one| has_scale_codec(&one.annotations)) {
        let kind = match one.kind {
            FunctionKind::Command => RouteKind::Command,
            FunctionKind::Query => RouteKind::Query,
        };
        routes.push(Route {
            fields: params(out, &mut scope, &one.params)?,
            output: unnamed(scope.ty(out, &one.output)?),
            throws: thrown(out, &mut scope, &one.throws)?,
            ..bare(out, kind, &one.name, header(id, one.entry_id), &one.docs)?
        });
    }
    for one in unit.events.iter().filter(|one| has_scale_codec(&one.annotations)) {
        routes.push(Route {
            fields: scope.fields(out, &one.def, &HashMap::new())?,
            ..bare(out, RouteKind::Event, &one.name, header(id, one.entry_id), &one.docs)?
        });
    }
    scope.define(out)?;
    Ok(routes)
}

type Services<'a> = HashMap<&'a str, (&'a ServiceUnit, Vec<Route>)>;

/// Adds what `service` has and inherits, under `name`. An inherited member whose name is not the
/// only one of its kind also carries the name of its base.
fn expose(
    out: &mut Interface,
    services: &Services,
    service: &str,
    name: &str,
    index: u8,
) -> Result<()> {
    let mut family = vec![service];
    let mut members = Vec::new();
    let mut next = 0;
    while let Some(&owner) = family.get(next) {
        let (unit, routes) =
            services.get(owner).ok_or_else(|| invalid(format!("unknown service `{owner}`")))?;
        members.extend(routes.iter().map(|route| (owner, route)));
        for base in &unit.extends {
            out.spend(1)?;
            if !family.contains(&base.name.as_str()) {
                family.push(&base.name);
            }
        }
        next += 1;
    }
    let key = |route: &Route| (route.kind == RouteKind::Event, route.name.clone());
    let mut uses = HashMap::<_, usize>::new();
    members.iter().for_each(|(_, route)| *uses.entry(key(route)).or_default() += 1);
    for (owner, member) in members {
        let mut route = member.clone();
        route.prefix[ROUTE_AT] = index;
        route.name = match uses[&key(member)] {
            2.. if owner != service => format!("{name}.{owner}.{}", member.name),
            _ => format!("{name}.{}", member.name),
        };
        out.add(route)?;
    }
    Ok(())
}

/// The parser gives the place of a syntax error only inside its message, as ` --> LINE:COLUMN`.
fn explain(source: &Source, error: ParseError) -> Error {
    let message = error.to_string();
    let offset = || {
        let (line, column) = message.lines().next()?.split_once("--> ")?.1.split_once(':')?;
        let (line, column): (usize, usize) = (line.parse().ok()?, column.parse().ok()?);
        let start: usize = source.text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        Some(
            start
                + source.text[start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>(),
        )
    };
    match offset().filter(|_| matches!(error, ParseError::Pest(_))) {
        Some(offset) => source.unexpected(offset, ""),
        None => {
            let first = message.lines().next().unwrap_or_default();
            invalid(printable(
                &first.replace("Validation error: ", "").replace("Parse error: ", ""),
            ))
        }
    }
}
