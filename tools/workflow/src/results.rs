//! `save: NAME` and `$result NAME.path.to.field`.
//!
//! A step that uses a result is checked with a stand-in for it, and read again when its turn comes.

use gearkit_codec::{Error, Kind, Node, Result, find_name, quoted, unknown_name};
use serde_json::Value as Json;
use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
};

/// It reads as a number, an address, bytes or text.
pub const STAND_IN: &str = "0x0000000000000000000000000000000000000000000000000000000000000000";
/// The keys whose values have a program's types, which may have no use for the stand-in.
const TYPED_KEYS: [&str; 6] = ["payload", "query", "function", "args", "path_to_state", "expect"];

/// What earlier steps save, with the result of each that has run.
#[derive(Default)]
pub struct Results {
    saved: RefCell<BTreeMap<String, Option<Json>>>,
    stood_in: Cell<bool>,
}

pub fn in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}

/// Reads the value of `save`.
pub fn name(text: &str) -> Result<String> {
    let is_name = !text.is_empty() && text.chars().all(in_name);
    let expected = || format!("expected letters, digits, `_` or `-`, found {}", quoted(text));
    is_name.then(|| text.to_owned()).ok_or_else(|| Error::new(expected()))
}

impl Results {
    /// Lets later steps refer to `name`. It has no `result` while the file is being checked.
    pub fn save(&self, name: &str, result: Option<Json>) {
        self.saved.borrow_mut().insert(name.to_owned(), result);
    }

    /// Whether the stand-in has been given out since the last call.
    pub fn take_stood_in(&self) -> bool {
        self.stood_in.take()
    }

    /// What the name and path at the start of `text` stand for, and the text after them.
    pub fn resolve<'t>(&self, text: &'t str) -> Result<(String, &'t str)> {
        let end = text.find(|character| !in_name(character) && character != '.');
        let path = text[..end.unwrap_or(text.len())].trim_end_matches('.');
        let (name, fields) = path.split_once('.').unwrap_or((path, ""));
        let saved = self.saved.borrow();
        let value = match saved.get(name) {
            Some(Some(result)) => pick(result, fields).map_err(|error| {
                Error::new(format!("{}: {error}", quoted(&format!("$result {path}"))))
            })?,
            Some(None) => {
                self.stood_in.set(true);
                STAND_IN.to_owned()
            }
            None if saved.is_empty() => {
                return Err(Error::new("no step of an earlier block has a `save`"));
            }
            None => {
                let known: Vec<_> = saved.keys().map(String::as_str).collect();
                return Err(unknown_name("result", name, &known));
            }
        };
        Ok((value, &text[path.len()..]))
    }
}

/// The single value at `path`, in which an `Ok` may be left out.
fn pick(mut value: &Json, path: &str) -> Result<String> {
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
    match value.get("Ok").unwrap_or(value) {
        Json::String(text) => Ok(text.clone()),
        Json::Array(_) | Json::Object(_) => Err(Error::new("name a single value inside it")),
        other => Ok(other.to_string()),
    }
}

/// As much of a step as can be checked when the stand-in does not fit, as for a flag or a variant.
pub fn untyped(step: &Node, is_message: bool) -> Node {
    let Kind::Map(entries) = &step.kind else { return step.clone() };
    let is_dropped = |key: &str| {
        TYPED_KEYS.iter().chain(&["payload_hex"]).any(|typed| gearkit_codec::same_name(typed, key))
    };
    let kept = entries.iter().filter(|(key, _)| !is_dropped(key)).cloned();
    let payload = is_message.then(|| ("payload_hex".into(), Node::plain("0x", step.line)));
    Node { kind: Kind::Map(kept.chain(payload).collect()), line: step.line }
}
