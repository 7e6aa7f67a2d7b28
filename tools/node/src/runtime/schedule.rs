//! The engine's gas schedule, as the constant `Gear.Schedule`.
//!
//! gear-core's schedule has no encoding. Its fields have the pallet's names, and `Debug` is the one
//! way to go through them.

use gearkit_chain::engine::rules::SCHEDULE;
use gsdk::ext::{
    scale_info::PortableRegistry,
    scale_value::{Composite, Primitive, Value, ValueDef, scale},
};
use std::collections::HashMap;

/// By the names that lead to each.
type Numbers = HashMap<Vec<String>, u128>;

/// `shipped`, a value of the type `kind`, with the engine's numbers.
pub fn of_engine(mut shipped: &[u8], kind: u32, types: &PortableRegistry) -> Vec<u8> {
    let mut schedule = scale::decode_as_type(&mut shipped, kind, types).expect("it has its type");
    overwrite(&mut schedule, &[], &numbers());
    let mut bytes = Vec::new();
    scale::encode_as_type(&schedule, kind, types, &mut bytes).expect("each number fits its field");
    bytes
}

fn below(path: &[String], name: &str) -> Vec<String> {
    [path, &[name.trim_start_matches("r#").to_owned()]].concat()
}

fn numbers() -> Numbers {
    let (mut numbers, mut path) = (Numbers::new(), Vec::new());
    for line in format!("{:#?}", *SCHEDULE).lines().map(str::trim) {
        match line.split_once(": ") {
            Some((name, value)) if value.ends_with('{') => path = below(&path, name),
            Some((name, value)) => {
                let number = value.trim_end_matches(',').parse().ok();
                numbers.extend(number.map(|number| (below(&path, name), number)));
            }
            None if line.starts_with('}') => drop(path.pop()),
            None => {}
        }
    }
    numbers
}

fn overwrite(value: &mut Value<u32>, path: &[String], numbers: &Numbers) {
    match &mut value.value {
        ValueDef::Primitive(Primitive::U128(number)) => {
            *number = numbers.get(path).copied().unwrap_or(*number);
        }
        ValueDef::Composite(Composite::Named(fields)) => {
            for (name, field) in fields {
                overwrite(field, &below(path, name), numbers);
            }
        }
        _ => {}
    }
}
