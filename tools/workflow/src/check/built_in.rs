//! The rules that hold for any program.

use gearkit_codec::{Result, find_name};

/// A rule that is checked without being stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum BuiltIn {
    Value,
    State,
    Wait,
    Estimate,
    Retry,
}

impl BuiltIn {
    /// Each rule, with its switch and its name.
    const ALL: [(Self, &str, &str); 5] = [
        (Self::Value, "value", "a refused message keeps no value"),
        (Self::State, "state", "a refused message that called nobody changes no state"),
        (Self::Wait, "wait", "no message waits for ever"),
        (Self::Estimate, "estimate", "a message succeeds with Vara's estimate and 10%"),
        (Self::Retry, "retry", "a message that ran out of gas can be sent again"),
    ];

    /// The rule with this switch.
    pub fn parse(switch: &str) -> Result<Self> {
        let switches = Self::ALL.map(|(_, switch, _)| switch);
        find_name("built-in rule", switch, &switches).map(|index| Self::ALL[index].0)
    }

    /// What a finding calls it.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].2
    }
}
