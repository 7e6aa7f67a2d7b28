//! Measures the tests: changes one line of a library at a time, and sees whether a test fails.

mod areas;
mod mutation;
mod workshop;

use anyhow::{Context, Result, ensure};
use areas::AREAS;
use rand::{SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::{collections::BTreeMap, env};
use workshop::{Verdict, Workshop};

/// The share of the mutants that has to be killed, in percent.
const TARGET: usize = 90;

fn setting(name: &str, default: usize) -> Result<usize> {
    env::var(name).map_or(Ok(default), |text| text.parse().with_context(|| name.to_owned()))
}

fn main() -> Result<()> {
    let (wanted, seed) = (setting("MUTANTS", 200)?, setting("MUTANT_SEED", 1)?);
    let only = env::var("MUTANT_PATH").unwrap_or_default();
    let mut candidates = Vec::new();
    for area in AREAS {
        candidates.extend(mutation::all_in(area.path)?.into_iter().map(|mutant| (area, mutant)));
    }
    candidates.retain(|(_, mutant)| mutant.place().starts_with(&only));
    ensure!(!candidates.is_empty(), "no mutant is in {only}");
    candidates.shuffle(&mut StdRng::seed_from_u64(seed as u64));
    println!("Trying up to {wanted} of {} mutants, with MUTANT_SEED={seed}", candidates.len());

    let mut workshop = Workshop::open()?;
    let (mut tallies, mut tried, mut killed) = (BTreeMap::<_, [usize; 2]>::new(), 0, 0);
    for (area, mutant) in &candidates {
        if tried == wanted {
            break;
        }
        let killer = match workshop.try_out(area, mutant)? {
            Verdict::Unbuildable => continue,
            Verdict::Killed(test) => Some(test),
            Verdict::Survived => None,
        };
        let tally = tallies.entry(area.path).or_default();
        let is_killed = usize::from(killer.is_some());
        (*tally, tried, killed) =
            ([tally[0] + is_killed, tally[1] + 1], tried + 1, killed + is_killed);
        match killer {
            Some(test) => println!("{tried:>3} killed   {} by {test}", mutant.place()),
            None => println!("{tried:>3} SURVIVED {mutant}"),
        }
    }
    tallies.iter().for_each(|(path, [killed, tried])| println!("{path}: {killed} of {tried}"));
    println!("{killed} of {tried} were killed");
    ensure!(killed * 100 >= tried * TARGET, "the target is {TARGET}%");
    Ok(())
}
