//! YAML, and so JSON, parsed without guessing what its scalars mean.

use crate::{Error, MAX_DEPTH, Result, quoted};
use saphyr_parser::{Event, Parser, ScalarStyle, ScanError, StrInput};
use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

/// How much aliases may add to a document: a value counts 1, and 1 more for every 16 bytes.
const MAX_ALIAS_EXPANSION: usize = 1_000_000;

/// No document has a NUL outside quotes.
const UNKNOWN: &str = "\0a later result";

/// A value in a document.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it is.
    pub kind: Kind,
    /// The line on which it starts, from 1.
    pub line: usize,
}

/// The three things that a document is made of.
#[derive(Clone, Debug)]
pub enum Kind {
    /// Text as it was typed.
    Scalar {
        /// Without its quotes and escapes.
        text: Rc<str>,
        /// Whether it had no quotes.
        plain: bool,
    },
    /// A list.
    List(Rc<[Node]>),
    /// A mapping, with distinct keys in their typed order.
    Map(Rc<[(Rc<str>, Node)]>),
}

impl Node {
    /// Parses one YAML or JSON document. An empty one is null.
    pub fn parse(text: &str) -> Result<Self> {
        let joined = join_surrogates(text);
        let text = joined.as_deref().unwrap_or(text);
        let parser = Parser::new_from_str(text);
        let mut loader = Loader { parser, text, anchors: HashMap::new(), expanded: 0 };
        let mut document = None;
        loop {
            match loader.next()? {
                (Event::StreamEnd, line) => return Ok(document.unwrap_or(Self::null(line))),
                (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
                (event, line) => match loader.load(event, line, 0)?.node {
                    node if node.is_null() => {}
                    node if document.is_none() => document = Some(node),
                    _ => return Err(Error::new("a second document follows `---`").on_line(line)),
                },
            }
        }
    }

    /// A value that was left out.
    pub fn null(line: usize) -> Self {
        Self::plain("", line)
    }

    /// `text` as if it were typed without quotes.
    pub fn plain(text: &str, line: usize) -> Self {
        Self { kind: Kind::Scalar { text: text.into(), plain: true }, line }
    }

    /// A value that is not known yet. Every type reads it, as [`Value::Any`](crate::Value::Any).
    pub fn unknown(line: usize) -> Self {
        Self::plain(UNKNOWN, line)
    }

    /// Whether this is [`unknown`](Self::unknown).
    pub fn is_unknown(&self) -> bool {
        matches!(&self.kind, Kind::Scalar { text, plain: true } if &**text == UNKNOWN)
    }

    /// Whether this is nothing, `~` or an unquoted `null` in any case.
    pub fn is_null(&self) -> bool {
        matches!(&self.kind, Kind::Scalar { text, plain: true }
            if matches!(&**text, "" | "~") || text.eq_ignore_ascii_case("null"))
    }

    /// The text of a scalar that is not null. `wanted` describes it for the error.
    pub fn text(&self, wanted: &str) -> Result<&str> {
        match &self.kind {
            Kind::Scalar { text, .. } if !self.is_null() => Ok(text),
            _ => Err(self.mismatch(wanted)),
        }
    }

    /// The items of a list.
    pub fn items(&self, wanted: &str) -> Result<&[Node]> {
        match &self.kind {
            Kind::List(items) => Ok(items),
            _ => Err(self.mismatch(wanted)),
        }
    }

    /// The entries of a mapping.
    pub fn entries(&self, wanted: &str) -> Result<&[(Rc<str>, Node)]> {
        match &self.kind {
            Kind::Map(entries) => Ok(entries),
            _ => Err(self.mismatch(wanted)),
        }
    }

    /// The key and value of a mapping that has exactly one.
    pub fn only_entry(&self) -> Option<(&str, &Node)> {
        match &self.kind {
            Kind::Map(entries) if entries.len() == 1 => Some((&entries[0].0, &entries[0].1)),
            _ => None,
        }
    }

    /// An error about this value.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(message).on_line(self.line)
    }

    /// The error for finding this where something else was `wanted`.
    pub fn mismatch(&self, wanted: &str) -> Error {
        let found = match &self.kind {
            _ if self.is_null() => "null".to_owned(),
            Kind::Scalar { text, .. } => quoted(text),
            Kind::List(items) => format!("a list of {}", items.len()),
            Kind::Map(entries) if entries.len() == 1 => {
                format!("the key {}", quoted(&entries[0].0))
            }
            Kind::Map(entries) => format!("a mapping with {} keys", entries.len()),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }
}

/// JSON writes a character above U+FFFF as two `\u` escapes, which YAML does not allow. In a text
/// that is valid JSON, this rewrites each such pair as YAML's one `\U` escape.
fn join_surrogates(text: &str) -> Option<String> {
    if !text.contains("\\u") {
        return None;
    }
    serde_json::from_str::<&serde_json::value::RawValue>(text).ok()?;
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let pair = |text: &str| {
        let high = unit(text).filter(|high| (0xd800..0xdc00).contains(high))?;
        char::decode_utf16([high, unit(&text[6..])?]).next()?.ok()
    };
    let (mut joined, mut rest) = (String::new(), text);
    while let Some(at) = rest.find('\\') {
        joined.push_str(&rest[..at]);
        rest = &rest[at..];
        let (escape, length) = match pair(rest) {
            Some(character) => (&format!("\\U{:08x}", u32::from(character))[..], 12),
            None => (rest.get(..2)?, 2),
        };
        joined.push_str(escape);
        rest = &rest[length..];
    }
    Some(joined + rest)
}

/// Whether a space that YAML takes for a letter follows a list's dash or a key's colon.
fn has_false_space(line: &str) -> bool {
    let begins_with_one =
        |rest: &str| rest.starts_with(|c: char| c.is_whitespace() && !c.is_ascii());
    let after_key = |(at, _): (usize, &str)| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        let item = before.rsplit(['{', ',']).next().unwrap_or(before);
        begins_with_one(after)
            && !item.contains(": ")
            && before.matches(['"', '\'']).count() % 2 == 0
    };
    line.trim_start().strip_prefix('-').is_some_and(begins_with_one)
        || line.match_indices(':').any(after_key)
}

/// A node with what it would come to if its aliases were written out.
#[derive(Clone)]
struct Measured {
    node: Node,
    size: usize,
    height: usize,
}

struct Loader<'a> {
    parser: Parser<'a, StrInput<'a>>,
    text: &'a str,
    anchors: HashMap<usize, Measured>,
    expanded: usize,
}

impl<'a> Loader<'a> {
    fn next(&mut self) -> Result<(Event<'a>, usize)> {
        match self.parser.next() {
            Some(Ok((event, span))) => Ok((event, span.start.line())),
            Some(Err(error)) => Err(self.explain(&error)),
            None => Err(Error::new("the document ends too early")),
        }
    }

    /// Names the invisible causes of a syntax error. It never quotes the line, which may hold a key.
    fn explain(&self, error: &ScanError) -> Error {
        let line = error.marker().line();
        for (number, text) in (1..).zip(self.text.lines()).take(line + 1) {
            let indent = &text[..text.len() - text.trim_start().len()];
            if number + 1 >= line && indent.contains(|space| space != ' ') {
                let found = if indent.contains('\t') { "a tab" } else { "a non-breaking space" };
                let message = format!("{found} in the indentation, where YAML allows only spaces");
                return Error::new(message).on_line(number);
            }
        }
        // The parser takes such a line for text, and stumbles only on the next that says something.
        let lines = (1..).zip(self.text.lines()).take(line);
        let said =
            lines.filter(|(_, text)| !matches!(text.trim().chars().next(), None | Some('#')));
        let said: Vec<_> = said.collect();
        if let Some((number, _)) = said.iter().rev().take(2).find(|(_, text)| has_false_space(text))
        {
            let message = "a no-break space after `:` or `-`, where YAML allows only a plain space";
            return Error::new(message).on_line(*number);
        }
        Error::new(format!("not valid YAML or JSON: {}", error.info())).on_line(line)
    }

    fn load(&mut self, event: Event, line: usize, depth: usize) -> Result<Measured> {
        let too_deep =
            || Error::new(format!("nested deeper than the limit of {MAX_DEPTH}")).on_line(line);
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let (mut size, mut height) = (1, 0);
        let (kind, anchor) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                size += text.len() / 16;
                let plain =
                    style == ScalarStyle::Plain && tag.is_none_or(|tag| tag.suffix != "str");
                (Kind::Scalar { text: text.into(), plain }, anchor)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                let mut items = Vec::new();
                loop {
                    let (inner, line) = self.next()?;
                    if matches!(inner, Event::SequenceEnd | Event::MappingEnd) {
                        break;
                    }
                    let item = self.load(inner, line, depth + 1)?;
                    size += item.size;
                    height = height.max(item.height + 1);
                    items.push(item.node);
                }
                let is_list = matches!(event, Event::SequenceStart(..));
                (if is_list { Kind::List(items.into()) } else { mapping(&items)? }, anchor)
            }
            Event::Alias(anchor) => {
                let target = self.expand(anchor).map_err(|error| error.on_line(line))?;
                return if depth + target.height > MAX_DEPTH {
                    Err(too_deep())
                } else {
                    Ok(target)
                };
            }
            _ => return Err(Error::new("not valid YAML or JSON").on_line(line)),
        };
        let measured = Measured { node: Node { kind, line }, size, height };
        if anchor != 0 {
            self.anchors.insert(anchor, measured.clone());
        }
        Ok(measured)
    }

    fn expand(&mut self, anchor: usize) -> Result<Measured> {
        let target = self.anchors.get(&anchor);
        let target =
            target.ok_or_else(|| Error::new("an alias refers to the value that holds it"))?;
        self.expanded += target.size;
        if self.expanded > MAX_ALIAS_EXPANSION {
            let limit = MAX_ALIAS_EXPANSION;
            return Err(Error::new(format!("aliases expand past the limit of {limit} values")));
        }
        Ok(target.clone())
    }
}

/// Pairs up keys and values, and brings in what `<<` merges.
fn mapping(items: &[Node]) -> Result<Kind> {
    let (mut entries, mut merged, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for [key, value] in items.as_chunks().0 {
        let Kind::Scalar { text, plain } = &key.kind else {
            return Err(key.error("a key must be text or a number"));
        };
        if *plain && &**text == "<<" {
            for source in value.items("").unwrap_or(std::slice::from_ref(value)) {
                merged.extend_from_slice(source.entries("a mapping to merge")?);
            }
        } else if seen.insert(text.clone()) {
            entries.push((text.clone(), value.clone()));
        } else {
            return Err(key.error(format!("the key {} is given twice", quoted(text))));
        }
    }
    entries.extend(merged.into_iter().filter(|(key, _)| seen.insert(key.clone())));
    Ok(Kind::Map(entries.into()))
}
