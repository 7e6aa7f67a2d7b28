//! What a step's executions did, for scripts and for people.

use crate::{
    declarations::Declarations,
    report::{show, with_commas},
};
use gearkit_chain::{ActorId, Executions, MessageId, engine::Execution};
use gearkit_codec::printable;
use serde_json::Value as Json;
use std::collections::HashMap;

/// A line shows this many characters of a payload. The JSON has all of it.
const SHOWN: usize = 300;

/// The executions that one step caused. Nothing is decoded until it is asked for.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    pub(crate) declared: &'a Declarations,
    /// Those of the steps that share its blocks too.
    pub(crate) executions: &'a Executions,
    pub(crate) own: Own,
}

/// Which executions are a step's own.
#[derive(Clone, Copy)]
pub enum Own {
    All,
    /// Those that come of its message, if it sent one.
    Of(Option<MessageId>),
}

impl Trace<'_> {
    fn is_own(&self, execution: &Execution) -> bool {
        match self.own {
            Own::All => true,
            Own::Of(message) => message == Some(execution.origin),
        }
    }

    /// The `debug!` lines in the order in which they were printed, each with its program.
    pub fn debug(&self) -> impl Iterator<Item = (ActorId, &String)> {
        let own = self.executions.kept.iter().filter(|execution| self.is_own(execution));
        own.flat_map(|execution| execution.debug.iter().map(|line| (execution.program, line)))
    }

    /// How many executions came after the last that the chain kept.
    pub fn dropped(&self) -> u64 {
        self.executions.dropped
    }

    /// The list that `--json` prints as the step's `trace`.
    pub fn to_json(&self) -> Json {
        let decode = |program, slot, payload: &[u8]| {
            Some(self.declared.program_at(program)?.slot(slot)?.decode(payload).ok()?.to_json())
        };
        let trees = self.executions.trees(|execution| self.is_own(execution));
        gearkit_trace::to_json(&trees, &decode).into()
    }

    /// The trees for people, in which the addresses in `names` appear as their names.
    pub fn to_lines(&self, names: &HashMap<String, String>) -> Vec<String> {
        let mut lines = Vec::new();
        for tree in list(&self.to_json()) {
            draw(tree, 4, names, &mut lines);
        }
        if self.dropped() > 0 {
            lines.push(format!("    … and {} more executions", with_commas(self.dropped())));
        }
        lines.iter().map(|line| printable(line)).collect()
    }
}

fn list(json: &Json) -> &[Json] {
    json.as_array().map_or(&[], Vec::as_slice)
}

fn draw(run: &Json, indent: usize, names: &HashMap<String, String>, lines: &mut Vec<String>) {
    let text = |json: &Json| json.as_str().unwrap_or_default().to_owned();
    let contents = |message: &Json| {
        let mut shown = show(&message["payload"], names);
        if let Some((end, _)) = shown.char_indices().nth(SHOWN) {
            shown.replace_range(end.., "…");
        }
        if message["value"] != "0" {
            shown += &format!(" with value {}", text(&message["value"]));
        }
        shown
    };
    let action = if run["resumed"] == true {
        format!("resumes in block {}", run["block"])
    } else {
        contents(run)
    };
    lines.push(format!(
        "{:indent$}{} → {}.{} {action}  [gas {}; pages: {} read, {} written]",
        "",
        show(&run["source"], names),
        show(&run["program"], names),
        text(&run["entry"]),
        with_commas(run["gas"].as_u64().unwrap_or(0)),
        run["pages_read"],
        run["pages_written"],
    ));

    let mut notes: Vec<_> =
        list(&run["debug"]).iter().map(|line| format!("debug: {}", text(line))).collect();
    let has_trapped = run["end"] == "trapped";
    for sent in list(&run["sent"]).iter().filter(|_| !has_trapped) {
        let has_own_line =
            list(&run["children"]).iter().any(|child| child["message"] == sent["message"]);
        let (what, to) = (contents(sent), show(&sent["to"], names));
        match sent["delay"].as_u64() {
            Some(blocks @ 1..) => notes.push(format!("sends {what} to {to} after {blocks} blocks")),
            _ if has_own_line => {}
            _ if sent["is_reply"] == true => notes.push(format!("replies {what}")),
            _ => notes.push(format!("sends {what} to {to}")),
        }
    }
    notes.extend(match run["end"].as_str() {
        Some("waits") => Some(format!("waits, until block {} at the latest", run["detail"])),
        Some("exited") => {
            Some(format!("exits, and leaves its value to {}", show(&run["detail"], names)))
        }
        Some("trapped") => Some(format!("FAILS: {}", text(&run["detail"]))),
        Some("not_run") => Some("does not run: the program has ended, or has not started".into()),
        _ => None,
    });
    lines.extend(notes.iter().map(|note| format!("{:indent$}  {note}", "")));
    for child in list(&run["children"]) {
        draw(child, indent + 2, names, lines);
    }
}
