//! `save: NAME` and `$result NAME.path.to.field`.
//!
//! A step that uses a result is checked with a stand-in for it, and read again when its turn comes.

use gearkit_codec::{Error, Kind, Node, Result, find_name, quoted, unknown_name};
use serde_json::Value as Json;
use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
};

/// Where no program's type says what a result will be, this reads as a number, an address or bytes.
pub const STAND_IN: &str = "0x0000000000000000000000000000000000000000000000000000000000000000";

/// What earlier steps save, with the result of each that has run.
#[derive(Default)]
pub struct Results {
    saved: RefCell<BTreeMap<String, Option<Json>>>,
    stand_ins: Cell<usize>,
}

pub fn in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}

fn in_path(character: char) -> bool {
    in_name(character) || character == '.'
}

/// Reads the value of `save`.
pub fn name(text: &str) -> Result<String> {
    let is_name = !text.is_empty() && text.chars().all(in_name);
    let expected = || format!("expected letters, digits, `_` or `-`, found {}", quoted(text));
    is_name.then(|| text.to_owned()).ok_or_else(|| Error::new(expected()))
}

/// The name and path, if `text` is one `$result` and nothing else.
pub fn lone_path(text: &str) -> Option<&str> {
    let rest = text.trim().strip_prefix("$result")?;
    let path = rest.trim_start();
    (path.len() < rest.len() && path.chars().all(in_path) && !path.ends_with('.')).then_some(path)
}

impl Results {
    /// Lets later steps refer to `name`. It has no `result` while the file is being checked.
    pub fn save(&self, name: &str, result: Option<Json>) {
        self.saved.borrow_mut().insert(name.to_owned(), result);
    }

    /// How often a result has been asked for before it was known.
    pub fn stand_ins(&self) -> usize {
        self.stand_ins.get()
    }

    /// The value at `path`, unless its step has yet to run.
    pub fn get(&self, path: &str) -> Result<Option<Json>> {
        let (name, fields) = path.split_once('.').unwrap_or((path, ""));
        let saved = self.saved.borrow();
        match saved.get(name) {
            Some(Some(result)) => {
                pick(result, fields).map(|value| Some(value.clone())).map_err(|e| about(path, e))
            }
            Some(None) => {
                self.stand_ins.set(self.stand_ins.get() + 1);
                Ok(None)
            }
            None if saved.is_empty() => Err(Error::new("no step of an earlier block has a `save`")),
            None => {
                let known: Vec<_> = saved.keys().map(String::as_str).collect();
                Err(unknown_name("result", name, &known))
            }
        }
    }

    /// The text that the name and path at the start of `text` stand for, and the text after them.
    pub fn resolve<'t>(&self, text: &'t str) -> Result<(String, &'t str)> {
        let end = text.find(|character| !in_path(character));
        let path = text[..end.unwrap_or(text.len())].trim_end_matches('.');
        let value = match self.get(path)? {
            None => STAND_IN.to_owned(),
            Some(Json::String(text)) => text,
            Some(Json::Array(_) | Json::Object(_)) => {
                return Err(about(path, Error::new("name a single value inside it")));
            }
            Some(other) => other.to_string(),
        };
        Ok((value, &text[path.len()..]))
    }
}

fn about(path: &str, error: Error) -> Error {
    Error::new(format!("{}: {error}", quoted(&format!("$result {path}"))))
}

/// A result as if it were typed on `line`, with its text in quotes.
pub fn as_typed(result: Option<&Json>, line: usize) -> Node {
    let inner = |value| as_typed(Some(value), line);
    let kind = match result {
        None => return Node::unknown(line),
        Some(Json::String(text)) => Kind::Scalar { text: text.as_str().into(), plain: false },
        Some(Json::Array(items)) => Kind::List(items.iter().map(inner).collect()),
        Some(Json::Object(fields)) => Kind::Map(
            fields.iter().map(|(key, value)| (key.as_str().into(), inner(value))).collect(),
        ),
        Some(other) => return Node::plain(&other.to_string(), line),
    };
    Node { kind, line }
}

/// The value at `path`, in which an `Ok` may be left out.
fn pick<'j>(mut value: &'j Json, path: &str) -> Result<&'j Json> {
    for part in path.split('.').filter(|part| !part.is_empty()) {
        if !part.eq_ignore_ascii_case("ok") {
            value = value.get("Ok").unwrap_or(value);
        }
        value = match value {
            Json::Object(fields) => {
                let names: Vec<_> = fields.keys().map(String::as_str).collect();
                &fields[names[find_name("field", part, &names)?]]
            }
            Json::Array(items) => {
                let item = part.parse::<usize>().ok().and_then(|index| items.get(index));
                let count = items.len();
                item.ok_or_else(|| {
                    Error::new(format!("a list of {count} has no {}", quoted(part)))
                })?
            }
            other => {
                let found = quoted(&other.to_string());
                return Err(Error::new(format!("{found} has no {}", quoted(part))));
            }
        };
    }
    Ok(value.get("Ok").unwrap_or(value))
}
