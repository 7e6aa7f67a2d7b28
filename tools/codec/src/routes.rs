//! Sails' constructors, functions and events, which a payload picks by the bytes it begins with.

use crate::{Error, Node, Result, find_name, quoted, same_name};
use scale_info::{Field, form::PortableForm};

/// What a route is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum RouteKind {
    Constructor,
    Command,
    Query,
    Event,
}

/// One constructor, function or event of a Sails program.
#[derive(Clone, Debug)]
pub struct Route {
    /// What people write, such as `Vft.Transfer`.
    pub name: String,
    /// What it is for.
    pub kind: RouteKind,
    /// What its payloads, replies and errors begin with.
    pub prefix: Vec<u8>,
    /// The place in `prefix` where a zero stands for any byte.
    pub wildcard: Option<usize>,
    /// Its arguments, or an event's fields.
    pub fields: Vec<Field<PortableForm>>,
    /// What it replies, without a name. That is `()` if it gives nothing.
    pub output: Field<PortableForm>,
    /// The error that it declares, without a name.
    pub throws: Option<Field<PortableForm>>,
    /// Its doc comment.
    pub docs: Vec<String>,
}

impl Route {
    fn begins(&self, bytes: &[u8]) -> bool {
        let fits = |(at, (ours, theirs)): (usize, (&u8, &u8))| {
            ours == theirs || (self.wildcard == Some(at) && ours.min(theirs) == &0)
        };
        bytes.len() >= self.prefix.len() && self.prefix.iter().zip(bytes).enumerate().all(fits)
    }

    /// What follows this route in `bytes`.
    pub(crate) fn strip<'b>(&self, bytes: &'b [u8]) -> Result<&'b [u8]> {
        if !self.begins(bytes) {
            return Err(Error::new(format!("the bytes do not begin as `{}` does", self.name)));
        }
        Ok(&bytes[self.prefix.len()..])
    }
}

/// One kind of payload.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Constructors,
    /// Commands and queries, as both can be sent.
    Calls,
    Queries,
    Events,
    Replies,
    /// The replies of queries.
    Answers,
    Errors,
}

/// The routes that one kind of payload can begin with.
#[derive(Clone, Copy)]
pub(crate) struct Routes<'a> {
    pub all: &'a [Route],
    pub part: Part,
}

impl<'a> Routes<'a> {
    pub fn iter(self) -> impl Iterator<Item = &'a Route> {
        self.all.iter().filter(move |route| match self.part {
            Part::Constructors => route.kind == RouteKind::Constructor,
            Part::Calls | Part::Replies => {
                matches!(route.kind, RouteKind::Command | RouteKind::Query)
            }
            Part::Queries | Part::Answers => route.kind == RouteKind::Query,
            Part::Events => route.kind == RouteKind::Event,
            Part::Errors => route.throws.is_some(),
        })
    }

    /// What follows `route` in this kind of payload.
    pub fn fields(self, route: &'a Route) -> &'a [Field<PortableForm>] {
        match self.part {
            Part::Replies | Part::Answers => std::slice::from_ref(&route.output),
            Part::Errors => route.throws.as_slice(),
            _ => &route.fields,
        }
    }

    fn noun(self) -> &'static str {
        match self.part {
            Part::Constructors => "constructor",
            Part::Calls | Part::Replies => "function",
            Part::Queries | Part::Answers => "query",
            Part::Events => "event",
            Part::Errors => "function that throws",
        }
    }

    /// The route that `bytes` begin with.
    pub fn find(self, bytes: &[u8]) -> Result<&'a Route> {
        let mut found: Vec<_> = self.iter().filter(|route| route.begins(bytes)).collect();
        // A function of an unnamed service may be called what another service is.
        found.sort_by_key(|route| std::cmp::Reverse(route.prefix.len()));
        let Some(first) = found.first() else {
            return Err(Error::new(format!("the bytes begin with no {} of the .idl", self.noun())));
        };
        let is_rival = |other: &&&Route| {
            other.prefix.len() == first.prefix.len() && other.prefix != first.prefix
        };
        match found.iter().find(is_rival) {
            None => Ok(first),
            Some(rival) => Err(Error::new(format!(
                "the header names no route, and could mean `{}` or `{}`",
                first.name, rival.name
            ))),
        }
    }

    /// The route that `node` names, and its fields if they are written.
    pub fn chosen(self, node: &Node) -> Result<(&'a Route, Option<&Node>)> {
        let names: Vec<_> = self.iter().map(|route| route.name.as_str()).collect();
        let example = names.first().unwrap_or(&"");
        let wanted = format!("one {}, such as `{example}`", self.noun());
        let (typed, mut body) = name_and_body(node, &wanted)?;
        let mut typed = typed.to_owned();
        // `{Vft: {Transfer: …}}`
        while let Some(inner) = body
            && !names.iter().any(|name| same_name(name, &typed))
            && names.iter().any(|name| is_within(name, &typed))
        {
            let (member, rest) = name_and_body(inner, &format!("one {} of {typed}", self.noun()))?;
            (typed, body) = (format!("{typed}.{member}"), rest);
        }
        let index = find_name(self.noun(), &typed, &names)
            .map_err(|error| self.misplaced(&typed).unwrap_or(error))?;
        Ok((self.iter().nth(index).expect("it has a name"), body))
    }

    /// The error for a name that lacks its service, or that belongs in another kind of payload.
    fn misplaced(self, typed: &str) -> Option<Error> {
        if self.iter().any(|route| same_name(&route.name, typed)) {
            return None;
        }
        let noun = self.noun();
        if let Some(route) = self.all.iter().find(|route| same_name(&route.name, typed)) {
            let kind = match route.kind {
                RouteKind::Constructor => "a constructor",
                RouteKind::Command => "a command",
                RouteKind::Query => "a query",
                RouteKind::Event => "an event",
            };
            return Some(Error::new(format!("`{}` is {kind}, and no {noun}", route.name)));
        }
        let ends_so = |name: &str| name.rsplit('.').next().is_some_and(|end| same_name(end, typed));
        let whole = &self.iter().find(|route| ends_so(&route.name))?.name;
        Some(Error::new(format!("unknown {noun} {}; did you mean `{whole}`?", quoted(typed))))
    }
}

fn name_and_body<'n>(node: &'n Node, wanted: &str) -> Result<(&'n str, Option<&'n Node>)> {
    Ok(match node.only_entry() {
        Some((name, body)) => (name.trim(), Some(body)),
        None => (node.text(wanted)?.trim(), None),
    })
}

fn is_within(name: &str, service: &str) -> bool {
    name.match_indices('.').any(|(dot, _)| same_name(&name[..dot], service))
}
