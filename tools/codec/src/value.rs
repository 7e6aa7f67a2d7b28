use crate::types::Integer;
use num_bigint::{BigInt, Sign};
use parity_scale_codec::{Compact, Encode};
use serde_json::{Value as Json, json};

/// A value of some type, read from a document or decoded from SCALE.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Value {
    /// What a pattern left out. It matches anything.
    Any,
    Bool(bool),
    Char(char),
    Text(String),
    Integer(BigInt, Integer),
    /// `counted` is whether the encoding begins with the length.
    Bytes {
        bytes: Vec<u8>,
        counted: bool,
    },
    /// A list, an array or a tuple.
    List {
        items: Vec<Value>,
        counted: bool,
    },
    Map(Vec<(Value, Value)>),
    Option(Option<Box<Value>>),
    Struct(Vec<(String, Value)>),
    Variant {
        name: String,
        index: u8,
        fields: Option<Box<Value>>,
    },
    /// A Sails call, reply or event. Its encoding begins with `prefix`.
    Route {
        name: String,
        prefix: Vec<u8>,
        fields: Option<Box<Value>>,
    },
    /// A pattern that matches the integers within these bounds.
    Between {
        least: Option<BigInt>,
        most: Option<BigInt>,
    },
}

impl From<u128> for Value {
    fn from(value: u128) -> Self {
        Self::Integer(
            value.into(),
            Integer { bytes: 16, signed: false, compact: false, nonzero: false },
        )
    }
}

impl Value {
    /// The SCALE encoding.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.write(&mut out);
        out
    }

    fn write(&self, out: &mut Vec<u8>) {
        let count = |len: usize, out: &mut Vec<u8>| Compact(len as u64).encode_to(out);
        match self {
            Self::Any | Self::Between { .. } => {}
            Self::Bool(value) => value.encode_to(out),
            Self::Char(value) => u32::from(*value).encode_to(out),
            Self::Text(text) => text.encode_to(out),
            Self::Integer(value, integer) => match u128::try_from(value) {
                Ok(value) if integer.compact => Compact(value).encode_to(out),
                _ => {
                    let mut bytes = value.to_signed_bytes_le();
                    bytes.resize(integer.bytes, if value.sign() == Sign::Minus { 0xff } else { 0 });
                    out.extend(bytes);
                }
            },
            Self::Bytes { bytes, counted: true } => bytes.encode_to(out),
            Self::Bytes { bytes, counted: false } => out.extend(bytes),
            Self::List { items, counted } => {
                if *counted {
                    count(items.len(), out);
                }
                items.iter().for_each(|item| item.write(out));
            }
            Self::Map(entries) => {
                count(entries.len(), out);
                for (key, value) in entries {
                    key.write(out);
                    value.write(out);
                }
            }
            Self::Option(value) => {
                out.push(value.is_some().into());
                value.iter().for_each(|value| value.write(out));
            }
            Self::Struct(fields) => fields.iter().for_each(|(_, value)| value.write(out)),
            Self::Variant { index, fields, .. } => {
                out.push(*index);
                fields.iter().for_each(|fields| fields.write(out));
            }
            Self::Route { prefix, fields, .. } => {
                out.extend(prefix);
                fields.iter().for_each(|fields| fields.write(out));
            }
        }
    }

    /// The value as JSON. Integers wider than 32 bits are decimal strings, which every parser keeps
    /// exact, and bytes are `0x` hex.
    pub fn to_json(&self) -> Json {
        match self {
            Self::Any => json!("…"),
            Self::Between { least, most } => [("at_least", least), ("at_most", most)]
                .into_iter()
                .filter_map(|(key, bound)| Some((key, bound.as_ref()?.to_string())))
                .collect(),
            Self::Bool(value) => json!(value),
            Self::Char(value) => json!(value),
            Self::Text(text) => json!(text),
            Self::Integer(value, integer) => match i64::try_from(value) {
                Ok(value) if integer.bytes <= 4 => json!(value),
                _ => json!(value.to_string()),
            },
            Self::Bytes { bytes, .. } => json!(format!("0x{}", hex::encode(bytes))),
            Self::List { items, counted: false } if items.is_empty() => Json::Null,
            Self::List { items, .. } => items.iter().map(Self::to_json).collect(),
            Self::Map(entries) => map_to_json(entries),
            Self::Option(value) => value.as_deref().map_or(Json::Null, Self::to_json),
            Self::Struct(fields) => {
                fields.iter().map(|(name, value)| (name, value.to_json())).collect()
            }
            Self::Variant { name, fields, .. } | Self::Route { name, fields, .. } => match fields {
                None => json!(name),
                Some(fields) => json!({ name: fields.to_json() }),
            },
        }
    }

    /// The name and fields of a variant or a route.
    pub fn variant(&self) -> Option<(&str, Option<&Self>)> {
        match self {
            Self::Variant { name, fields, .. } | Self::Route { name, fields, .. } => {
                Some((name, fields.as_deref()))
            }
            _ => None,
        }
    }

    /// Whether `actual` has everything that this pattern states.
    pub fn matches(&self, actual: &Self) -> bool {
        let inner = |ours: &Option<Box<Self>>, theirs: &Option<Box<Self>>| match (ours, theirs) {
            (Some(ours), Some(theirs)) => ours.matches(theirs),
            _ => ours == theirs,
        };
        match (self, actual) {
            (Self::Any, _) => true,
            (Self::Between { least, most }, Self::Integer(value, _)) => {
                least.iter().all(|least| least <= value) && most.iter().all(|most| value <= most)
            }
            (Self::List { items: ours, .. }, Self::List { items: theirs, .. }) => {
                ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a.matches(b))
            }
            (Self::Map(ours), Self::Map(theirs)) => {
                let found = |(key, value): &(Self, Self)| {
                    theirs.iter().any(|entry| key.matches(&entry.0) && value.matches(&entry.1))
                };
                ours.len() == theirs.len() && ours.iter().all(found)
            }
            (Self::Option(ours), Self::Option(theirs)) => inner(ours, theirs),
            (Self::Struct(ours), Self::Struct(theirs)) => {
                ours.iter().zip(theirs).all(|(a, b)| a.1.matches(&b.1))
            }
            (
                Self::Variant { index, fields, .. },
                Self::Variant { index: other, fields: theirs, .. },
            ) => index == other && inner(fields, theirs),
            (Self::Route { name, fields, .. }, Self::Route { name: other, fields: theirs, .. }) => {
                name == other && inner(fields, theirs)
            }
            _ => self == actual,
        }
    }
}

/// An object if every key can be written as text, and otherwise a list of pairs.
fn map_to_json(entries: &[(Value, Value)]) -> Json {
    let pairs: Vec<_> =
        entries.iter().map(|(key, value)| (key.to_json(), value.to_json())).collect();
    if pairs.iter().all(|(key, _)| key.is_string() || key.is_number()) {
        let text = |key: Json| key.as_str().map_or_else(|| key.to_string(), str::to_owned);
        pairs.into_iter().map(|(key, value)| (text(key), value)).collect()
    } else {
        pairs.into_iter().map(|(key, value)| json!([key, value])).collect()
    }
}
