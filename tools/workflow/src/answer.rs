//! What a step gave.

use gearkit_codec::{Metadata, Type, Value, same_name, scalars};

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

impl Refusal {
    /// The error without its fields or numbers, by which two refusals are of one kind.
    pub(crate) fn kind(&self) -> String {
        let is_word = |name: &&String| name.chars().all(|c| c.is_alphabetic() || c == '_');
        let words: Vec<_> = self.names.iter().take_while(is_word).take(8).map(|it| &**it).collect();
        words.join(" ")
    }

    /// Whether the words of `name` are among its names, in a row.
    pub(crate) fn is_named(&self, name: &str) -> bool {
        let wanted = words(name);
        let same = |run: &[String]| run.iter().zip(&wanted).all(|(a, b)| same_name(a, b));
        self.names.windows(wanted.len()).any(same)
    }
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

    /// No reply, unless the failure is the panic with which a Sails program gives a declared error.
    pub fn thrown(text: String, metadata: Option<&Metadata>) -> Self {
        let bytes = text.strip_prefix("panic: 0x").and_then(|digits| scalars::hex(digits).ok());
        let error = bytes.zip(metadata).and_then(|(bytes, metadata)| metadata.thrown(&bytes));
        error.map_or_else(|| Self::failed(text), Self::of)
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

pub(crate) fn words(text: &str) -> Vec<String> {
    let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
