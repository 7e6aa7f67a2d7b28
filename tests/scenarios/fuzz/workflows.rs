//! `gearkit check` on our own examples.

use super::{rounds, setting};
use crate::cli::{examples, gearkit};

#[test]
fn every_example_states_invariants_that_a_search_does_not_break() {
    let (out, seed) = (tempfile::tempdir().unwrap(), setting("FUZZ_SEED", 1).to_string());
    let [branches, runs] = [30, 10].map(|usual| rounds(usual).end.to_string());
    for example in examples() {
        let text = std::fs::read_to_string(&example).unwrap();
        assert!(text.contains("\ninvariants:\n"), "{example:?} has none");
        let (file, out) = (example.to_str().unwrap(), out.path().to_str().unwrap());
        let flags = ["--seed", &seed, "--out", out, "--branches", &branches, "--runs", &runs];
        let output = gearkit(&[&["check", file], &flags[..]].concat());
        assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
    }
}
