//! Trees of executions as JSON: a step's `trace`, and the answer of `dev_traceMessage`.

#![warn(missing_docs)]

mod decoding;

pub use decoding::decode;

use gearkit_chain::{
    Failure, Tree,
    engine::{End, Entry, Execution, Outgoing, ReplyCode},
};
use serde_json::{Value as Json, json};

/// One object for each tree, with payloads as hex until they are given to [`decode`].
pub fn to_json(trees: &[Tree]) -> Vec<Json> {
    trees.iter().map(tree).collect()
}

fn tree(Tree { execution, children }: &Tree) -> Json {
    let Execution { program, payload, reply_code, .. } = execution;
    let payload = match execution.entry {
        Entry::Signal => json!(execution.signal_code.map(|code| format!("{code:?}"))),
        _ => contents(*reply_code, payload),
    };
    let (end, detail) = match &execution.end {
        End::Done => ("done", Json::Null),
        End::Waits(block) => ("waits", json!(block)),
        End::Exited(heir) => ("exited", json!(heir.to_string())),
        End::Trapped(words) => (
            "trapped",
            json!(Failure::panic_in(words).map_or(words.clone(), |panic| panic.to_string())),
        ),
        End::NotRun => ("not_run", Json::Null),
    };
    json!({
        "program": program.to_string(),
        "entry": execution.entry.name(),
        "message": execution.message.to_string(),
        "source": execution.source.to_string(),
        "block": execution.block,
        "resumed": execution.resumed,
        "payload": payload,
        "value": execution.value.to_string(),
        "gas": execution.gas,
        "pages_read": execution.pages_read,
        "pages_written": execution.pages_written,
        "debug": execution.debug,
        "sent": execution.sent.iter().map(sent).collect::<Vec<_>>(),
        "end": end,
        "detail": detail,
        "children": to_json(children),
    })
}

fn sent(sent: &Outgoing) -> Json {
    json!({
        "message": sent.id.to_string(),
        "to": sent.to.to_string(),
        "is_reply": sent.reply_code.is_some(),
        "payload": contents(sent.reply_code, &sent.payload),
        "value": sent.value.to_string(),
        "delay": sent.delay,
    })
}

fn contents(code: Option<ReplyCode>, payload: &[u8]) -> Json {
    match code {
        Some(ReplyCode::Error(reason)) => {
            json!({"error": Failure::from_reply(reason, payload).to_string()})
        }
        _ => format!("0x{}", hex::encode(payload)).into(),
    }
}
