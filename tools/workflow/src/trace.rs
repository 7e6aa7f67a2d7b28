//! What a step's executions did, for scripts and for people.

use crate::{
    declarations::Declarations,
    report::{show, with_commas},
};
use gearkit_chain::{ActorId, Executions, MessageId, Told};
use gearkit_codec::printable;
use serde_json::Value as Json;
use std::collections::HashMap;

/// A line shows this many characters of a payload. The JSON has all of it, and an error is never cut.
const SHOWN: usize = 300;

/// The executions that one step caused. Nothing is decoded until it is asked for.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    pub(crate) declared: &'a Declarations,
    /// Those of the steps that share its blocks too.
    pub(crate) seen: &'a Seen,
    pub(crate) own: Own,
}

/// Executions, in the form in which a chain gives them.
pub enum Seen {
    Run(Executions),
    Told(Vec<Told>),
}

/// Which executions are a step's own.
#[derive(Clone, Copy)]
pub enum Own {
    All,
    /// Those that come of its message, if it sent one.
    Of(Option<MessageId>),
}

impl Trace<'_> {
    fn is_own(&self, origin: Option<MessageId>) -> bool {
        match self.own {
            Own::All => true,
            Own::Of(message) => message.is_some() && message == origin,
        }
    }

    /// The `debug!` lines, each with its program.
    pub fn debug(&self) -> impl Iterator<Item = (ActorId, &String)> {
        let mut lines = Vec::new();
        match self.seen {
            Seen::Run(executions) => {
                for run in executions.kept.iter().filter(|run| self.is_own(Some(run.origin))) {
                    lines.extend(run.debug.iter().map(|line| (run.program, line)));
                }
            }
            Seen::Told(trees) => {
                let own = trees.iter().filter(|(origin, _)| self.is_own(*origin));
                own.for_each(|(_, tree)| gather_debug(tree, &mut lines));
            }
        }
        lines.into_iter()
    }

    /// How many executions came after the last that the chain kept.
    pub fn dropped(&self) -> u64 {
        match self.seen {
            Seen::Run(executions) => executions.dropped,
            Seen::Told(_) => 0,
        }
    }

    /// The list that `--json` prints as the step's `trace`.
    pub fn to_json(&self) -> Json {
        let types = |program| self.declared.program_at(program)?.metadata.as_ref();
        let mut trees = match self.seen {
            Seen::Run(executions) => {
                let trees = executions.trees(|run| self.is_own(Some(run.origin)));
                gearkit_trace::to_json(&trees)
            }
            Seen::Told(trees) => {
                let own = trees.iter().filter(|(origin, _)| self.is_own(*origin));
                own.map(|(_, tree)| tree.clone()).collect()
            }
        };
        gearkit_trace::decode(&mut trees, &types);
        trees.into()
    }

    /// The trees for people, in which the addresses in `names` appear as their names.
    pub fn to_lines(&self, names: &HashMap<String, String>) -> Vec<String> {
        let mut lines = draw_trace(list(&self.to_json()), 4, names);
        if self.dropped() > 0 {
            lines.push(format!("    … and {} more executions", with_commas(self.dropped())));
        }
        lines
    }
}

/// The lines of trees that are given as JSON.
pub fn draw_trace(trees: &[Json], indent: usize, names: &HashMap<String, String>) -> Vec<String> {
    let mut lines = Vec::new();
    trees.iter().for_each(|tree| draw(tree, indent, names, &mut lines));
    lines.iter().map(|line| printable(line)).collect()
}

fn gather_debug<'j>(run: &'j Json, lines: &mut Vec<(ActorId, &'j String)>) {
    let program = run["program"].as_str().and_then(|id| id.parse().ok()).unwrap_or_default();
    for line in list(&run["debug"]) {
        if let Json::String(line) = line {
            lines.push((program, line));
        }
    }
    list(&run["children"]).iter().for_each(|child| gather_debug(child, lines));
}

fn list(json: &Json) -> &[Json] {
    json.as_array().map_or(&[], Vec::as_slice)
}

fn draw(run: &Json, indent: usize, names: &HashMap<String, String>, lines: &mut Vec<String>) {
    let text = |json: &Json| json.as_str().unwrap_or_default().to_owned();
    let contents = |message: &Json| {
        let mut shown = show(&message["payload"], names);
        let is_error = ["error", "Err"].iter().any(|key| message["payload"].get(key).is_some());
        if let Some((end, _)) = shown.char_indices().nth(SHOWN).filter(|_| !is_error) {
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
