//! `$account NAME`, `$program N`, `$code N`, `$cli NAME` and `$result NAME`.

use crate::results::{Results, in_name};
use gearkit_codec::{Error, Kind, Node, Result, quoted, text::MAX_FILE, unknown_name};
use std::{borrow::Cow, cell::Cell, collections::BTreeMap};

const KINDS: [&str; 5] = ["account", "program", "code", "cli", "result"];

/// The names that a file can refer to, with the text that each stands for.
pub struct Scope {
    names: BTreeMap<&'static str, BTreeMap<String, String>>,
    /// Bounds what a long argument, used many times, can grow to.
    bytes_left: Cell<usize>,
    pub results: Results,
}

impl Scope {
    pub fn new(arguments: BTreeMap<String, String>) -> Self {
        Self {
            names: BTreeMap::from([("cli", arguments)]),
            bytes_left: Cell::new(4 * MAX_FILE),
            results: Results::default(),
        }
    }

    pub fn define(&mut self, kind: &'static str, name: &str, bytes: [u8; 32]) {
        self.names
            .entry(kind)
            .or_default()
            .insert(name.into(), format!("0x{}", hex::encode(bytes)));
    }

    /// `node` with each reference replaced. What is put in stays text: it is not parsed as YAML,
    /// nor searched for more references.
    pub fn substitute(&self, node: &Node) -> Result<Node> {
        let kind = match &node.kind {
            Kind::Scalar { text, plain } => {
                let expanded = self.expand(text).map_err(|error| error.on_line(node.line))?;
                // An empty argument is empty text, not a value that was left out.
                let plain = *plain && (text.is_empty() || !expanded.is_empty());
                Kind::Scalar { text: expanded.into(), plain }
            }
            Kind::List(items) => {
                let item =
                    |(index, item)| self.substitute(item).map_err(|error| error.at_index(index));
                Kind::List(items.iter().enumerate().map(item).collect::<Result<_>>()?)
            }
            Kind::Map(entries) => {
                let entry = |(key, value): &(std::rc::Rc<str>, Node)| {
                    let value = self.substitute(value).map_err(|error| error.inside(key))?;
                    Ok((self.expand(key).map_err(|error| error.on_line(value.line))?.into(), value))
                };
                Kind::Map(entries.iter().map(entry).collect::<Result<_>>()?)
            }
        };
        Ok(Node { kind, line: node.line })
    }

    pub fn expand(&self, mut text: &str) -> Result<String> {
        let mut expanded = String::new();
        while let Some((before, after)) = text.split_once('$') {
            expanded.push_str(before);
            let (replacement, rest) = match reference(after) {
                Some((kind, name)) => self.resolve(kind, name)?,
                None => match after.strip_prefix('$').filter(|rest| reference(rest).is_some()) {
                    Some(escaped) => ("$".into(), escaped),
                    None => ("$".into(), after),
                },
            };
            let left = self.bytes_left.get().checked_sub(replacement.len());
            self.bytes_left.set(
                left.ok_or_else(|| Error::new("substitutions add more than the limit of 64 MiB"))?,
            );
            expanded.push_str(&replacement);
            text = rest;
        }
        Ok(expanded + text)
    }

    /// What the name at the start of `text` stands for, and the text after it.
    fn resolve<'t>(&self, kind: &str, text: &'t str) -> Result<(Cow<'_, str>, &'t str)> {
        if kind == "result" {
            return self.results.resolve(text).map(|(value, rest)| (value.into(), rest));
        }
        let (name, rest) =
            text.split_at(text.find(|character| !in_name(character)).unwrap_or(text.len()));
        let names = self.names.get(kind);
        match names.and_then(|names| names.get(name)) {
            Some(value) => Ok((value.into(), rest)),
            None if kind == "cli" => Err(Error::new(format!(
                "{} has no value; pass -a {name}=…",
                quoted(&format!("$cli {name}"))
            ))),
            None => {
                let known: Vec<_> =
                    names.into_iter().flatten().map(|(name, _)| name.as_str()).collect();
                Err(unknown_name(kind, name, &known))
            }
        }
    }
}

/// The kind of the reference that follows a `$`, and the text from its name on.
fn reference(text: &str) -> Option<(&'static str, &str)> {
    KINDS.into_iter().find_map(|kind| {
        let rest = text.strip_prefix(kind)?;
        rest.starts_with(char::is_whitespace).then(|| (kind, rest.trim_start()))
    })
}
