//! A program's interface, written out for people.

use crate::{
    Metadata, RouteKind, Slot, StateFunctions, Type, printable,
    routes::Part,
    types::{Field, Shape},
};
use std::collections::{HashSet, VecDeque};

/// No real type's name has this many parts; damaged metadata could have endless ones.
const MAX_NAME_PARTS: usize = 64;

impl Metadata {
    /// Each slot's type or each route, then every struct and enum that they use, with its doc comments.
    pub fn describe(&self) -> String {
        let mut writer = Writer::default();
        if self.is_sails() {
            writer.routes(self);
            return writer.finish();
        }
        for (label, slot) in Slot::ALL {
            if let Some(ty) = self.get(slot) {
                let name = writer.name(ty);
                writer.line(0, &format!("{:<11} {name}", format!("{label}:")));
            }
        }
        writer.finish()
    }
}

impl StateFunctions {
    /// Each function's signature, then the structs and enums that they use.
    pub fn describe(&self) -> String {
        let mut writer = Writer::default();
        for function in self.all() {
            let mut name = |ty| writer.name(ty);
            let input = match function.input.map(|input| (input, input.shape())) {
                Some((_, Ok(Shape::Tuple(_)))) => function.input.map(&mut name).unwrap_or_default(),
                input => format!("({})", input.map(|input| name(input.0)).unwrap_or_default()),
            };
            let output = function.output.map_or("()".to_owned(), name);
            writer.line(0, &format!("fn {}{input} -> {output}", function.name));
        }
        writer.finish()
    }
}

#[derive(Default)]
struct Writer<'a> {
    text: String,
    seen: HashSet<u32>,
    undefined: VecDeque<Type<'a>>,
    parts_left: usize,
}

impl<'a> Writer<'a> {
    fn finish(mut self) -> String {
        // Each service of an `.idl` has its own copy of the types that several use.
        let mut written = HashSet::new();
        while let Some(ty) = self.undefined.pop_front() {
            let start = self.text.len();
            self.define(ty);
            if !written.insert(self.text[start..].to_owned()) {
                self.text.truncate(start);
            }
        }
        self.text
    }

    fn routes(&mut self, metadata: &'a Metadata) {
        for (heading, part, kind) in [
            ("constructors:", Part::Constructors, RouteKind::Constructor),
            ("commands:", Part::Calls, RouteKind::Command),
            ("queries:", Part::Queries, RouteKind::Query),
            ("events:", Part::Events, RouteKind::Event),
        ] {
            let Some(owner) = metadata.routed(part) else { continue };
            let routes = metadata.routes(part).iter().filter(|route| route.kind == kind);
            for (index, route) in routes.enumerate() {
                if index == 0 {
                    self.line(0, heading);
                }
                let mut end = match self.name(owner.with_id(route.output.ty.id)) {
                    name if name == "()" => String::new(),
                    name => format!(" -> {name}"),
                };
                if let Some(error) = &route.throws {
                    end += &format!(" throws {}", self.name(owner.with_id(error.ty.id)));
                }
                self.docs(1, &route.docs);
                self.members(1, &route.name, owner, &route.fields, &end);
            }
        }
    }

    fn line(&mut self, indent: usize, text: &str) {
        self.text += &format!("{}{}\n", "    ".repeat(indent), printable(text));
    }

    fn docs(&mut self, indent: usize, docs: &[String]) {
        for doc in docs {
            self.line(indent, format!("/// {}", doc.trim()).trim_end());
        }
    }

    fn name(&mut self, ty: Type<'a>) -> String {
        self.parts_left = MAX_NAME_PARTS;
        self.part(ty)
    }

    fn parts(&mut self, types: impl IntoIterator<Item = Type<'a>>) -> String {
        types
            .into_iter()
            .take(MAX_NAME_PARTS)
            .map(|ty| self.part(ty))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn part(&mut self, ty: Type<'a>) -> String {
        let (Some(left), Ok(shape), Ok(info)) =
            (self.parts_left.checked_sub(1), ty.shape(), ty.info())
        else {
            return "?".into();
        };
        self.parts_left = left;
        match shape {
            Shape::Bool => "bool".into(),
            Shape::Char => "char".into(),
            Shape::Text => "String".into(),
            Shape::Integer(integer) => integer.name(),
            Shape::Bytes { len: None } => "Vec<u8>".into(),
            Shape::Bytes { len: Some(len) } => format!("[u8; {len}]"),
            Shape::List { item, len: None } => format!("Vec<{}>", self.part(item)),
            Shape::List { item, len: Some(len) } => format!("[{}; {len}]", self.part(item)),
            Shape::Map { key, value } => format!("BTreeMap<{}>", self.parts([key, value])),
            Shape::Tuple(types) => format!("({})", self.parts(types)),
            Shape::Option(inner) => format!("Option<{}>", self.part(inner)),
            Shape::Routes(_) => "?".into(),
            Shape::Struct(_) | Shape::Enum(_) => {
                let familiar =
                    matches!(ty.ident(), "Result" | "BTreeSet" | "ActorId" | "CodeId" | "H256");
                if !familiar && self.seen.insert(ty.id) {
                    self.undefined.push_back(ty);
                }
                match self.parts(
                    info.type_params.iter().filter_map(|param| Some(ty.with_id(param.ty?.id))),
                ) {
                    params if params.is_empty() => ty.ident().into(),
                    params => format!("{}<{params}>", ty.ident()),
                }
            }
        }
    }

    fn define(&mut self, ty: Type<'a>) {
        let (Ok(info), Ok(shape)) = (ty.info(), ty.shape()) else { return };
        let name = self.name(ty);
        self.text.push('\n');
        self.docs(0, &info.docs);
        match shape {
            Shape::Struct(fields) => self.members(0, &format!("struct {name}"), ty, fields, ""),
            Shape::Enum(variants) => {
                self.line(0, &format!("enum {name} {{"));
                for variant in variants {
                    self.docs(1, &variant.docs);
                    self.members(1, &variant.name, ty, &variant.fields, ",");
                }
                self.line(0, "}");
            }
            _ => {}
        }
    }

    fn members(&mut self, indent: usize, head: &str, owner: Type<'a>, fields: &[Field], end: &str) {
        let mut member = |field: &Field| {
            let label = field.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
            label + &self.name(owner.with_id(field.ty.id))
        };
        let members: Vec<_> = fields.iter().map(&mut member).collect();
        let roomy = indent == 0 || fields.iter().any(|field| !field.docs.is_empty());
        match fields.first().map(|field| field.name.is_some()) {
            None => self.line(indent, &format!("{head}{end}")),
            Some(false) => self.line(indent, &format!("{head}({}){end}", members.join(", "))),
            Some(true) if !roomy => {
                self.line(indent, &format!("{head} {{ {} }}{end}", members.join(", ")))
            }
            Some(true) => {
                self.line(indent, &format!("{head} {{"));
                for (field, member) in fields.iter().zip(members) {
                    self.docs(indent + 1, &field.docs);
                    self.line(indent + 1, &format!("{member},"));
                }
                self.line(indent, &format!("}}{end}"));
            }
        }
    }
}
