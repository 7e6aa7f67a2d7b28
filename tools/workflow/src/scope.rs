//! `$account NAME`, `$program N`, `$code N`, `$cli NAME`, `$result NAME` and `$now`.

use crate::{
    clock,
    results::{self, Results, in_name},
};
use gearkit_codec::{Error, Kind, Node, Result, quoted, text::MAX_FILE, unknown_name};
use std::{borrow::Cow, cell::Cell, collections::BTreeMap, time::UNIX_EPOCH};

const KINDS: [&str; 5] = ["account", "program", "code", "cli", "result"];

/// The names that a file can refer to, with the text that each stands for.
pub struct Scope {
    names: BTreeMap<&'static str, BTreeMap<String, String>>,
    /// The path of each program whose address is a result.
    late_programs: BTreeMap<String, String>,
    /// The chain's time at the step that is being read. While the file is checked, the wall clock's.
    pub now: Cell<u64>,
    /// How often the time has been asked for.
    pub clock_reads: Cell<usize>,
    /// Bounds what a long argument, used many times, can grow to.
    bytes_left: Cell<usize>,
    pub results: Results,
}

impl Scope {
    pub fn new(arguments: BTreeMap<String, String>) -> Self {
        Self {
            names: BTreeMap::from([("cli", arguments)]),
            late_programs: BTreeMap::new(),
            now: Cell::new(UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64),
            clock_reads: Cell::new(0),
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

    pub fn define_late_program(&mut self, id: &str, path: &str) {
        self.late_programs.insert(id.into(), path.into());
    }

    /// `node` with each reference replaced. What is put in stays text: it is not parsed as YAML,
    /// nor searched for more references.
    pub fn substitute(&self, node: &Node) -> Result<Node> {
        let unknown = || Ok(Node::unknown(node.line));
        let kind = match &node.kind {
            Kind::Scalar { text, plain } => {
                let located = |error: Error| error.on_line(node.line);
                if let Some(path) = results::lone_path(text) {
                    let result = self.results.get(path).map_err(located)?;
                    self.spend(result.as_ref().map_or(0, |json| json.to_string().len()))?;
                    return Ok(results::as_typed(result.as_ref(), node.line));
                }
                let Some(expanded) = self.known(text).map_err(located)? else { return unknown() };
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
                    let key = self.known(key).map_err(|error| error.on_line(value.line))?;
                    Ok(key.map(|key| (key.into(), value)))
                };
                let entries: Vec<_> = entries.iter().map(entry).collect::<Result<_>>()?;
                let Some(entries) = entries.into_iter().collect() else { return unknown() };
                Kind::Map(entries)
            }
        };
        Ok(Node { kind, line: node.line })
    }

    /// What `text` stands for, unless that depends on a step which has yet to run.
    fn known(&self, text: &str) -> Result<Option<String>> {
        let before = self.results.stand_ins();
        let is_known = || self.results.stand_ins() == before;
        if let Some(offset) = clock::offset_in(text) {
            self.clock_reads.set(self.clock_reads.get() + 1);
            let offset = self.expand(offset)?;
            let time = is_known().then(|| clock::shifted(self.now.get(), &offset)).transpose()?;
            return Ok(time.map(|time| time.to_string()));
        }
        let escaped = text.strip_prefix('$').filter(|rest| clock::offset_in(rest).is_some());
        let expanded = self.expand(escaped.unwrap_or(text))?;
        Ok(is_known().then_some(expanded))
    }

    fn spend(&self, bytes: usize) -> Result<()> {
        let left = self.bytes_left.get().checked_sub(bytes);
        let over = || Error::new("substitutions add more than the limit of 64 MiB");
        self.bytes_left.set(left.ok_or_else(over)?);
        Ok(())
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
            self.spend(replacement.len())?;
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
        let name = &text[..text.find(|character| !in_name(character)).unwrap_or(text.len())];
        if let Some(path) = self.late_programs.get(name).filter(|_| kind == "program") {
            return Ok((self.results.resolve(path)?.0.into(), &text[name.len()..]));
        }
        let names = self.names.get(kind);
        // For gear-js a name ends at a hyphen, as in `$cli token-v2`.
        let mut ends = [name.len()].into_iter().chain(name.find('-'));
        match ends.find_map(|end| Some((names?.get(&name[..end])?, &text[end..]))) {
            Some((value, rest)) => Ok((value.into(), rest)),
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

/// What to write so that `text` is read as itself.
pub fn escaped(text: &str) -> String {
    let mut written = String::from(if clock::offset_in(text).is_some() { "$" } else { "" });
    for (at, character) in text.char_indices() {
        if character == '$' && reference(&text[at + 1..]).is_some() {
            written.push('$');
        }
        written.push(character);
    }
    written
}
