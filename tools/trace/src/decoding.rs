//! Decoding a trace whose payloads are hex, as a node gives it.

use gearkit_chain::ActorId;
use gearkit_codec::{Metadata, Slot, scalars};
use serde_json::Value as Json;

/// Decodes each payload whose program has `types` that it fits.
pub fn decode<'m>(trees: &mut [Json], types: &dyn Fn(ActorId) -> Option<&'m Metadata>) {
    trees.iter_mut().for_each(|tree| Types(types).run(tree, Slot::Reply));
}

struct Types<'a, 'm>(&'a dyn Fn(ActorId) -> Option<&'m Metadata>);

fn list<'j>(json: &'j mut Json, key: &str) -> &'j mut [Json] {
    json.get_mut(key).and_then(Json::as_array_mut).map_or(&mut [], Vec::as_mut_slice)
}

impl<'m> Types<'_, 'm> {
    fn of(&self, address: &Json) -> Option<&'m Metadata> {
        self.0(address.as_str()?.parse().ok()?)
    }

    /// `asked` is the slot of a reply from the execution above it.
    fn run(&self, run: &mut Json, asked: Slot) {
        let (own, source) = (self.of(&run["program"]), self.of(&run["source"]));
        let (choice, replies) = match run["entry"].as_str() {
            Some("init") => ((own, Slot::Init), Slot::InitReply),
            Some("handle_reply") => ((source, asked), Slot::Reply),
            _ => ((own, Slot::Action), Slot::Reply),
        };
        read(run, &[choice]);
        let mut thrown = None;
        for sent in list(run, "sent") {
            if sent["is_reply"] == true {
                thrown = read(sent, &[(own, replies)]);
            } else {
                let to = self.of(&sent["to"]);
                read(sent, &[(to, Slot::Action), (own, Slot::Event), (own, Slot::Reply)]);
            }
        }
        if let Some(error) = thrown.filter(|_| run["end"] == "trapped") {
            run["detail"] = error.to_string().into();
        }
        list(run, "children").iter_mut().for_each(|child| self.run(child, replies));
    }
}

/// Decodes a message's payload as the first of `choices` that it fits. Returns it if it is the panic
/// with which a Sails program gives a declared error.
fn read(message: &mut Json, choices: &[(Option<&Metadata>, Slot)]) -> Option<Json> {
    let payload = message.get_mut("payload")?;
    let bytes = |json: &Json, prefix: &str| scalars::hex(json.as_str()?.strip_prefix(prefix)?).ok();
    if let Some(panic) = bytes(&payload["error"], "panic: 0x") {
        *payload = choices[0].0?.thrown(&panic)?.to_json();
        return Some(payload.clone());
    }
    let bytes = bytes(payload, "0x")?;
    let typed =
        |(types, slot): &(Option<&Metadata>, Slot)| (*types)?.get(*slot)?.decode(&bytes).ok();
    *payload = choices.iter().find_map(typed)?.to_json();
    None
}
