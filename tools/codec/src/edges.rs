//! The values next to a given one that programs most often get wrong.

use crate::Value;
use gprimitives::ActorId;
use num_bigint::BigInt;

/// Only this many items of a list are varied, because the others are like them.
const ITEMS_VARIED: usize = 2;

/// What may take the place of each address and of each integer.
#[derive(Clone, Default)]
#[allow(missing_docs)]
pub struct Substitutes {
    pub addresses: Vec<ActorId>,
    pub numbers: Vec<BigInt>,
}

impl Value {
    /// All the integers in it.
    pub fn numbers(mut self) -> Vec<BigInt> {
        match self {
            Self::Integer(number, _) => vec![number],
            _ => self.parts().into_iter().flat_map(|part| part.clone().numbers()).collect(),
        }
    }

    /// Copies of this value with one part at an edge. Each has the same type, and no variant changes.
    pub fn edges(&self, substitutes: &Substitutes) -> Vec<Self> {
        let mut all = self.own_edges(substitutes);
        // Lists that go together, such as ids and amounts, have to grow together.
        all.push(self.with_lists_repeated());
        let mut distinct = Vec::new();
        for edge in all {
            if edge != *self && !distinct.contains(&edge) {
                distinct.push(edge);
            }
        }
        distinct
    }

    fn own_edges(&self, substitutes: &Substitutes) -> Vec<Self> {
        let mut edges = match self {
            Self::Bool(value) => vec![Self::Bool(!value)],
            Self::Text(_) => vec![Self::Text(String::new())],
            Self::Integer(value, integer) => {
                let limit = BigInt::from(1) << (integer.bytes * 8 - usize::from(integer.signed));
                // Half the limit overflows only when it is doubled or added to itself.
                let near = [value + 1, &limit - 1, &limit / 2, -&limit];
                let numbers = [0, 1, -1].map(BigInt::from).into_iter().chain(near);
                let numbers = numbers.chain(substitutes.numbers.iter().cloned());
                let held = numbers.filter(|number| integer.holds(number));
                held.map(|number| Self::Integer(number, *integer)).collect()
            }
            Self::Bytes { counted: true, .. } => vec![Self::Bytes { bytes: vec![], counted: true }],
            Self::Bytes { bytes, .. } => {
                let others = substitutes.addresses.iter().filter(|_| bytes.len() == 32);
                let all = others.map(|id| id.into_bytes().into()).chain([vec![0; bytes.len()]]);
                all.map(|bytes| Self::Bytes { bytes, counted: false }).collect()
            }
            Self::List { items, counted: true } => [Vec::new(), first_repeated(items)]
                .map(|items| Self::List { items, counted: true })
                .into(),
            Self::Map(_) => vec![Self::Map(Vec::new())],
            Self::Option(_) => vec![Self::Option(None)],
            _ => Vec::new(),
        };
        let is_list = matches!(self, Self::List { counted: true, .. } | Self::Map(_));
        let mut copy = self.clone();
        for index in 0..copy.parts().len().min(if is_list { ITEMS_VARIED } else { usize::MAX }) {
            for edge in copy.parts()[index].own_edges(substitutes) {
                let mut changed = self.clone();
                *changed.parts()[index] = edge;
                edges.push(changed);
            }
        }
        edges
    }

    /// The same value with the first item of each list once more at its end.
    pub fn with_lists_repeated(&self) -> Self {
        let mut copy = self.clone();
        match &mut copy {
            Self::List { items, counted: true } => *items = first_repeated(items),
            Self::Bytes { bytes, counted: true } => *bytes = first_repeated(bytes),
            other => other.parts().into_iter().for_each(|part| *part = part.with_lists_repeated()),
        }
        copy
    }

    fn parts(&mut self) -> Vec<&mut Self> {
        match self {
            Self::List { items, .. } => items.iter_mut().collect(),
            Self::Map(entries) => entries.iter_mut().map(|(_, value)| value).collect(),
            Self::Struct(fields) => fields.iter_mut().map(|(_, value)| value).collect(),
            Self::Option(inner)
            | Self::Variant { fields: inner, .. }
            | Self::Route { fields: inner, .. } => inner.as_deref_mut().into_iter().collect(),
            _ => Vec::new(),
        }
    }
}

fn first_repeated<T: Clone>(items: &[T]) -> Vec<T> {
    items.iter().chain(items.first()).cloned().collect()
}
