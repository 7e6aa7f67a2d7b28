//! Seeded random and mutated input. `FUZZ_SEED` and `FUZZ_SCALE` give other and longer runs.

mod parsers;
mod programs;
mod recording;
mod workflows;

use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use serde_json::{Value as Json, json};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

fn rng() -> StdRng {
    StdRng::seed_from_u64(setting("FUZZ_SEED", 1))
}

fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * setting("FUZZ_SCALE", 1)
}

/// The rows of a program's table of frozen encodings that are in `slot`, as JSON and as bytes.
fn samples(program: &str, slot: &str) -> Vec<(String, Vec<u8>)> {
    let table = std::fs::read_to_string(format!("wire/{program}.tsv")).unwrap();
    let rows =
        table.lines().map(|line| line.split('\t').collect::<Vec<_>>()).filter(|row| row[0] == slot);
    rows.map(|row| (row[2].into(), hex::decode(row[3]).unwrap())).collect()
}

/// One small damage. Most keep the length, so that the bytes often still decode.
fn mutate(rng: &mut StdRng, bytes: &mut Vec<u8>) {
    let at = rng.gen_range(0..=bytes.len());
    let end = bytes.len().min(at + *[1, 2, 4, 8, 16, 32].choose(rng).unwrap());
    match rng.gen_range(0..12) {
        0..3 => bytes[at..end].fill(0),
        3..6 => bytes[at..end].fill(0xff),
        6..8 => {
            bytes[at..end].iter_mut().take(1).for_each(|byte| *byte ^= 1 << rng.gen_range(0..8))
        }
        8 => rng.fill(&mut bytes[at..end]),
        9 => bytes.truncate(at),
        10 => drop(bytes.drain(at..end)),
        _ => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
    }
}

fn odd_json(rng: &mut StdRng) -> Json {
    let hex = format!("0x{}", "f0".repeat(*[0, 1, 20, 31, 32, 33, 96, 5_000].choose(rng).unwrap()));
    let odd = json!([null, true, 0, -1, 1, 1.5, 1e300, u32::MAX, u64::MAX, "", "0x1", "-0", "é😀\u{0}", "340282366920938463463374607431768211456", hex, [], [[]], [hex], {}, {"": null}]);
    odd.as_array().unwrap().choose(rng).unwrap().clone()
}

/// Replaces one value somewhere in `json`.
fn mutate_json(rng: &mut StdRng, json: &mut Json) {
    let inner = match &mut *json {
        Json::Array(items) => items.choose_mut(rng),
        Json::Object(fields) => rand::seq::IteratorRandom::choose(fields.values_mut(), rng),
        _ => None,
    };
    match inner.filter(|_| rng.gen_bool(0.9)) {
        Some(inner) => mutate_json(rng, inner),
        None => *json = odd_json(rng),
    }
}
