//! Trees of executions as JSON: a step's `trace`, and the answer of `dev_traceMessage`.

#![warn(missing_docs)]

use gearkit_chain::{
    ActorId, Failure, Tree,
    engine::{End, Entry, Execution, Outgoing, ReplyCode},
};
use gearkit_codec::Slot;
use serde_json::{Value as Json, json};

/// Reads a payload as one of a program's types, if it knows the type and the payload fits.
pub type Decode<'a> = &'a dyn Fn(ActorId, Slot, &[u8]) -> Option<Json>;

/// One object for each tree. A payload that `decode` cannot read is given as hex.
pub fn to_json(trees: &[Tree], decode: Decode) -> Vec<Json> {
    trees.iter().map(|tree| Decoder(decode).tree(tree, None)).collect()
}

struct Decoder<'a>(Decode<'a>);

impl Decoder<'_> {
    fn tree(&self, Tree { execution, children }: &Tree, parent: Option<&Execution>) -> Json {
        let Execution { program, payload, .. } = execution;
        let payload = match execution.entry {
            Entry::Init => self.decode(&[(*program, Slot::Init)], payload),
            Entry::Handle => self.decode(&[(*program, Slot::Action)], payload),
            Entry::Reply(to) => {
                let asked = parent.filter(|parent| parent.message == to).map(|parent| parent.entry);
                self.reply(execution.source, asked, execution.reply_code, payload)
            }
            Entry::Signal => json!(execution.signal_code.map(|code| format!("{code:?}"))),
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
            "sent": execution.sent.iter().map(|sent| self.sent(execution, sent)).collect::<Vec<_>>(),
            "end": end,
            "detail": detail,
            "children": children.iter().map(|child| self.tree(child, Some(execution))).collect::<Vec<_>>(),
        })
    }

    fn sent(&self, by: &Execution, sent: &Outgoing) -> Json {
        let payload = if sent.reply_code.is_some() {
            self.reply(by.program, Some(by.entry), sent.reply_code, &sent.payload)
        } else {
            self.decode(
                &[(sent.to, Slot::Action), (by.program, Slot::Event), (by.program, Slot::Reply)],
                &sent.payload,
            )
        };
        json!({
            "message": sent.id.to_string(),
            "to": sent.to.to_string(),
            "is_reply": sent.reply_code.is_some(),
            "payload": payload,
            "value": sent.value.to_string(),
            "delay": sent.delay,
        })
    }

    fn reply(
        &self,
        from: ActorId,
        asked: Option<Entry>,
        code: Option<ReplyCode>,
        payload: &[u8],
    ) -> Json {
        if let Some(ReplyCode::Error(reason)) = code {
            return json!({"error": Failure::from_reply(reason, payload).to_string()});
        }
        let is_init = asked == Some(Entry::Init);
        self.decode(&[(from, if is_init { Slot::InitReply } else { Slot::Reply })], payload)
    }

    /// The payload as the first of these types that it fits, or else as hex.
    fn decode(&self, types: &[(ActorId, Slot)], payload: &[u8]) -> Json {
        let decoded = types.iter().find_map(|(program, slot)| self.0(*program, *slot, payload));
        decoded.unwrap_or_else(|| format!("0x{}", hex::encode(payload)).into())
    }
}
