//! What a step gave, and whether the file allows it.

use crate::{fields::Fields, scope::Scope};
use gearkit_codec::{Node, Result, Type, Value, same_name, scalars};

/// What a step gave.
#[derive(Default)]
pub struct Answer {
    /// The decoded reply, if there is one.
    pub result: Option<Value>,
    /// Set for a typed `Err`, a `Failed` event, a panic, or a message that could not run.
    pub refusal: Option<Refusal>,
}

/// Why a step did not succeed.
pub struct Refusal {
    /// The cause, for people.
    pub text: String,
    /// The names that `expect_error` may give for it.
    names: Vec<String>,
}

impl Answer {
    /// A value, which may be a typed refusal.
    pub fn of(value: Value) -> Self {
        let refusal = typed_refusal(&value).map(|error| {
            let json = error.to_json();
            let text = json.as_str().map_or_else(|| json.to_string(), str::to_owned);
            Refusal { names: names_in(error), text }
        });
        Self { result: Some(value), refusal }
    }

    /// Decodes `bytes` as `ty`, or keeps them raw if there is no type.
    pub fn decoded(ty: Option<Type>, bytes: Vec<u8>) -> std::result::Result<Self, String> {
        match ty {
            // An automatic reply is empty whatever the metadata says.
            _ if bytes.is_empty() => {
                Ok(ty.and_then(|ty| ty.decode(&[]).ok()).map(Self::of).unwrap_or_default())
            }
            None => Ok(Self::of(raw(bytes))),
            Some(ty) => ty.decode(&bytes).map(Self::of).map_err(|error| {
                format!(
                    "the reply 0x{} does not fit the metadata: {error}",
                    hex::encode(&bytes[..bytes.len().min(64)])
                )
            }),
        }
    }

    /// No reply, for this reason.
    pub fn failed(text: String) -> Self {
        Self { result: None, refusal: Some(Refusal { names: words(&text), text }) }
    }
}

/// Bytes that have no known type.
pub fn raw(bytes: Vec<u8>) -> Value {
    Value::Bytes { bytes, counted: false }
}

fn typed_refusal(value: &Value) -> Option<&Value> {
    match value.variant()? {
        ("Err" | "Failed", fields) => fields.or(Some(value)),
        ("TransactionFailed", _) => Some(value),
        ("Ok", Some(inner)) if inner.variant()?.0 == "Failed" => typed_refusal(inner),
        _ => None,
    }
}

/// An error's variant and those that it wraps, or the words of one that is text.
fn names_in(error: &Value) -> Vec<String> {
    match error {
        Value::Text(text) => words(text),
        Value::Variant { name, fields, .. } => [name.clone()]
            .into_iter()
            .chain(fields.iter().flat_map(|inner| names_in(inner)))
            .collect(),
        _ => Vec::new(),
    }
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// What a file asks of a step.
#[derive(Default)]
pub struct Expectation {
    pattern: Option<Value>,
    error: Option<String>,
    pub allow_failure: bool,
}

impl Expectation {
    pub const KEYS: [&str; 3] = ["expect", "expect_error", "allow_failure"];

    /// `pattern` reads `expect` as the type of the step's result.
    pub fn read(
        fields: &Fields,
        scope: &Scope,
        pattern: impl FnOnce(&Node) -> Result<Value>,
    ) -> Result<Self> {
        fields.at_most_one("expect", "expect_error")?;
        let error_name = |node: &Node| {
            let name = node.text("an error's name").ok().filter(|name| !words(name).is_empty());
            name.map(str::to_owned).ok_or_else(|| node.mismatch("an error's name"))
        };
        Ok(Self {
            pattern: fields
                .stated("expect")
                .map(|_| fields.value("expect", scope, pattern))
                .transpose()?,
            error: fields
                .stated("expect_error")
                .map(|_| fields.value("expect_error", scope, error_name))
                .transpose()?,
            allow_failure: fields
                .scalar("allow_failure", scope, scalars::boolean)?
                .unwrap_or(false),
        })
    }

    /// Reads a pattern of `ty`, or raw bytes if there is no type.
    pub fn typed(fields: &Fields, scope: &Scope, ty: Option<Type>) -> Result<Self> {
        Self::read(fields, scope, |node| match ty {
            Some(ty) => ty.read_pattern(node),
            None if node.is_null() => Ok(raw(Vec::new())),
            None => scalars::bytes(node.text("0x hex or text, as the reply has no type")?).map(raw),
        })
    }

    /// Why `answer` stops the run, if it does. What the file states is checked even when failure
    /// is allowed.
    pub fn objection(&self, answer: &Answer) -> Option<String> {
        let found = || match (&answer.result, &answer.refusal) {
            (Some(result), _) => result.to_json().to_string(),
            (None, Some(refusal)) => refusal.text.clone(),
            (None, None) => "an empty reply".to_owned(),
        };
        if let Some(name) = &self.error {
            let wanted = words(name);
            let same = |run: &[String]| run.iter().zip(&wanted).all(|(a, b)| same_name(a, b));
            let named = answer
                .refusal
                .as_ref()
                .is_some_and(|refusal| refusal.names.windows(wanted.len()).any(same));
            return (!named).then(|| format!("expected the error {name}, got {}", found()));
        }
        if let Some(pattern) = &self.pattern {
            let nothing = answer.refusal.is_none().then(|| raw(Vec::new()));
            let matched = answer
                .result
                .as_ref()
                .or(nothing.as_ref())
                .is_some_and(|result| pattern.matches(result));
            return (!matched).then(|| format!("expected {}, got {}", pattern.to_json(), found()));
        }
        answer.refusal.as_ref().filter(|_| !self.allow_failure).map(|refusal| refusal.text.clone())
    }
}
