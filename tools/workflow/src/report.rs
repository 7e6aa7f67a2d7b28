//! A step's outcome, for people and for scripts.

use gearkit_codec::printable;
use serde_json::{Value as Json, json};
use std::collections::HashMap;

/// What came of one step.
#[derive(Debug)]
pub struct Report {
    /// Its position in `transactions`, from 1.
    pub step: usize,
    /// Its `type`.
    pub kind: &'static str,
    /// What it did, for people.
    pub summary: String,
    /// Its decoded reply.
    pub result: Json,
    /// The refusal, expected or not, or how the result differs from what was expected.
    pub error: Option<String>,
    /// Whether the file does not allow this outcome.
    pub stops_run: bool,
    /// The gas of every execution that it caused. Only a `gearkit node` tells it.
    pub gas: Option<u64>,
    /// The messages that programs sent to users and to the zero address.
    pub events: Vec<Json>,
}

impl Report {
    /// The object that `--json` prints.
    pub fn to_json(&self) -> Json {
        json!({
            "step": self.step,
            "type": self.kind,
            "ok": self.error.is_none(),
            "result": self.result,
            "error": self.error,
            "gas": self.gas,
            "events": self.events,
        })
    }

    /// One line for people, in which the addresses in `names` appear as their names.
    pub fn to_line(&self, names: &HashMap<String, String>) -> String {
        let (status, outcome) = match (&self.error, self.stops_run) {
            (Some(error), true) => ("FAILED", format!(" → {error}")),
            (Some(error), false) => ("refused", format!(" → {error}")),
            (None, _) if self.result.is_null() && self.kind != "read_state" => {
                ("ok", String::new())
            }
            // The new address is the one thing that its name would not tell.
            (None, _) if matches!(self.kind, "upload_program" | "create_program") => {
                ("ok", format!(" → {}", show(&self.result, &HashMap::new())))
            }
            (None, _) => ("ok", format!(" → {}", show(&self.result, names))),
        };
        let mut line = format!("{:>3} {status:<7} {}{outcome}", self.step, self.summary);
        if let Some(gas @ 1..) = self.gas {
            line += &format!("  [gas {}]", with_commas(gas));
        }
        for payload in self.events.iter().map(|event| &event["payload"]) {
            if *payload == self.result || self.result.get("Ok") == Some(payload) {
                line += "  [also sent as an event]";
            } else {
                line += &format!("  [event {}]", show(payload, names));
            }
        }
        printable(&line)
    }
}

/// JSON with only the quotes that a reader needs.
pub(crate) fn show(json: &Json, names: &HashMap<String, String>) -> String {
    let is_word = |text: &str| {
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let text = |text: &String| match names.get(text) {
        Some(name) => name.clone(),
        None if is_word(text) => text.clone(),
        None => json!(text).to_string(),
    };
    match json {
        Json::String(string) => text(string),
        Json::Array(items) => {
            format!(
                "[{}]",
                items.iter().map(|item| show(item, names)).collect::<Vec<_>>().join(", ")
            )
        }
        Json::Object(fields) => {
            let field = |(key, value)| format!("{}: {}", text(key), show(value, names));
            format!("{{{}}}", fields.iter().map(field).collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}

/// A number with its thousands set apart.
pub fn with_commas(number: u64) -> String {
    match number / 1_000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1_000),
    }
}
