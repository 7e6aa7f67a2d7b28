//! `{at_least: N, at_most: N}`, which a pattern may have in place of a number.

use crate::{Kind, Node, Result, Value, find_name, scalars};
use num_bigint::BigInt;

const KEYS: [&str; 2] = ["at_least", "at_most"];

/// The bounds that `node` gives, if it is a mapping. `number` reads each.
pub(crate) fn read(node: &Node, number: impl Fn(&Node) -> Result<Value>) -> Option<Result<Value>> {
    let Kind::Map(entries) = &node.kind else { return None };
    let read = || {
        let mut bounds: [Option<Option<BigInt>>; 2] = [None, None];
        for (key, node) in entries.iter() {
            let index = find_name("bound", key, &KEYS)?;
            let bound = match (!node.is_unknown()).then(|| number(node)).transpose() {
                Ok(Some(Value::Integer(bound, _))) => Some(bound),
                other => other.map(|_| None).map_err(|error| error.inside(KEYS[index]))?,
            };
            if bounds[index].replace(bound).is_some() {
                return Err(node.error(format!("`{}` is given twice", KEYS[index])));
            }
        }
        match bounds.map(Option::flatten) {
            _ if entries.is_empty() => Err(node.mismatch("a number, `at_least` or `at_most`")),
            [Some(least), Some(most)] if least > most => {
                Err(node.error("`at_least` is above `at_most`"))
            }
            [least, most] => Ok(Value::Between { least, most }),
        }
    };
    Some(read())
}

/// A pattern for an amount or a count: a number, or its bounds.
pub fn amount_pattern(node: &Node) -> Result<Value> {
    let number = |node: &Node| match node.is_unknown() {
        true => Ok(Value::Any),
        false => scalars::integer::<u128>(node.text("an amount")?).map(Value::from),
    };
    read(node, number).unwrap_or_else(|| number(node))
}
