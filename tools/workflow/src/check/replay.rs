//! Writing a branch as a workflow that fails where the branch broke its rule.
//!
//! A built-in rule becomes an ordinary expectation, so the file passes once the program is mended.

use super::{
    BuiltIn,
    audit::{Breach, Proof, Rule},
    moves::{MUCH_LATER, Move, Shot},
    stage::Stage,
};
use crate::{
    fields::Fields,
    results::in_name,
    scope::escaped,
    step::{Action, Mail, Read, Way},
};
use anyhow::{Context, Result};
use gearkit_chain::{ActorId, Gas, Post};
use gearkit_codec::{Kind, Node, Slot, Type, printable, same_name};
use serde_json::{Map, Value as Json, json};

pub fn write(stage: &Stage, moves: &[Move], breach: &Breach, heading: &str) -> Result<String> {
    let (writer, workflow) = (Writer(stage), &stage.workflow);
    // The embedded chain needs no keys, so none is copied.
    let accounts = workflow.accounts().map(|(name, id)| (name, json!({"address": id.to_string()})));
    let mut text = format!("# {}\n", printable(heading).replace('\n', " "));
    text += &format!("embedded: {{seed: {}, time: {}}}\naccounts:\n", stage.seed, stage.time);
    accounts.for_each(|(name, account)| {
        text += &format!("  {}: {}\n", flow(&name.into()), flow(&account))
    });

    let sections = Fields::of(&workflow.root, &crate::SECTIONS)?;
    for section in ["codes", "programs"] {
        let entries = sections.get(section).map(|list| list.items("a list")).transpose()?;
        let entries = entries.unwrap_or_default().iter().map(|entry| writer.entry(entry));
        text += &list(section, &entries.collect::<Result<Vec<_>>>()?);
    }
    if let Rule::Stated(index) = breach.rule {
        let invariant = writer.copy("", &workflow.invariants[index].node)?;
        text += &list("invariants", &[writer.named(invariant)]);
    }
    Ok(text + &list("transactions", &writer.steps(moves, breach)?))
}

fn list(section: &str, items: &[Json]) -> String {
    let lines: String = items.iter().map(|item| format!("  - {}\n", flow(item))).collect();
    if items.is_empty() { lines } else { format!("{section}:\n{lines}") }
}

/// YAML on one line, with quotes only where they are needed.
fn flow(json: &Json) -> String {
    let is_plain = |text: &str| {
        let is_tame = |c: char| c.is_ascii_alphanumeric() || "_./$ ".contains(c);
        let is_trimmed = text.trim() == text && !text.is_empty();
        is_trimmed && text.chars().all(is_tame) && !text.eq_ignore_ascii_case("null")
    };
    match json {
        Json::String(text) if is_plain(text) => text.clone(),
        Json::Array(items) => {
            format!("[{}]", items.iter().map(flow).collect::<Vec<_>>().join(", "))
        }
        Json::Object(fields) => {
            let field =
                |(key, value): (&String, _)| format!("{}: {}", flow(&json!(key)), flow(value));
            format!("{{{}}}", fields.iter().map(field).collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}

fn with(mut step: Json, key: &str, value: impl Into<Json>) -> Json {
    step[key] = value.into();
    step
}

fn may_fail(step: Json) -> Json {
    with(step, "allow_failure", true)
}

fn advance(blocks: u32) -> Json {
    json!({"type": "advance", "blocks": blocks})
}

struct Writer<'a>(&'a Stage);

impl Writer<'_> {
    /// A code or a program. An upload step states its own payload and value.
    fn entry(&self, node: &Node) -> Result<Json> {
        let is_kept = |key: &str| !same_name(key, "payload") && !same_name(key, "value");
        let entries = node.entries("a mapping")?.iter().filter(|(key, _)| is_kept(key));
        entries.map(|(key, value)| Ok((&**key, self.copy(key, value)?))).collect()
    }

    /// The value of `key`, with its references resolved and its paths absolute.
    fn copy(&self, key: &str, node: &Node) -> Result<Json> {
        Ok(match &node.kind {
            Kind::Map(entries) => {
                let entry = |(key, value): &(std::rc::Rc<str>, Node)| {
                    Ok((self.0.workflow.scope.expand(key)?, self.copy(key, value)?))
                };
                Json::Object(entries.iter().map(entry).collect::<Result<Map<_, _>>>()?)
            }
            Kind::List(items) => {
                items.iter().map(|item| self.copy("", item)).collect::<Result<_>>()?
            }
            Kind::Scalar { .. } => match self.0.workflow.scope.substitute(node)? {
                path if is_path(key) && !path.is_null() => {
                    let path = self.0.workflow.folder.join(path.text("a path")?);
                    escaped(&path.canonicalize().unwrap_or(path).to_string_lossy()).into()
                }
                other => plain(&other),
            },
        })
    }

    /// With `$account NAME` and `$program ID` for their addresses.
    fn named(&self, json: Json) -> Json {
        match json {
            Json::Array(items) => items.into_iter().map(|item| self.named(item)).collect(),
            Json::Object(fields) => {
                fields.into_iter().map(|(key, value)| (key, self.named(value))).collect()
            }
            Json::String(text) => {
                let accounts = self.0.workflow.accounts().map(|(name, id)| ("account", name, id));
                let programs = self.0.workflow.declared.programs.values();
                let programs =
                    programs.filter_map(|it| Some(("program", &*it.id, it.address.get()?)));
                let found = accounts.chain(programs).find(|(_, name, address)| {
                    text.len() == 66 && address.to_string() == text && name.chars().all(in_name)
                });
                found.map_or(text, |(kind, name, _)| format!("${kind} {name}")).into()
            }
            other => other,
        }
    }

    fn account(&self, address: ActorId) -> String {
        let listed = self.0.workflow.accounts().find(|(_, own)| *own == address);
        listed.map_or_else(|| address.to_string(), |(name, _)| name.into())
    }

    /// The bytes as a value of their type, if that is read back as the same bytes.
    fn typed(&self, ty: Option<Type>, bytes: &[u8]) -> Option<Json> {
        let json = self.named(ty?.decode(bytes).ok()?.to_json());
        let node = self.0.workflow.scope.substitute(&Node::parse(&flow(&json)).ok()?).ok()?;
        (ty?.encode(&node).ok()? == bytes).then_some(json)
    }

    fn contents(&self, mut step: Json, ty: Option<Type>, post: &Post) -> Json {
        match self.typed(ty, &post.payload) {
            Some(payload) => step["payload"] = payload,
            None => step["payload_hex"] = format!("0x{}", hex::encode(&post.payload)).into(),
        }
        if post.value > 0 {
            step["value"] = post.value.to_string().into();
        }
        match post.gas {
            Gas::Limit(limit) => step["gas_limit"] = limit.into(),
            Gas::Estimated { .. } => step["gas_limit"] = "estimate".into(),
            _ => {}
        }
        if post.waits { step } else { with(step, "wait", false) }
    }

    fn message(&self, shot: &Shot) -> Json {
        let (step, send) = (self.0.step(shot.step), self.0.send_of(shot));
        let (program, account) = (&send.program.id, self.account(shot.from));
        let json = json!({"type": step.kind, "program": program, "account": account});
        let post = Post { payload: shot.payload.clone(), value: shot.value, ..send.post.clone() };
        let ty = send.input.and_then(|slot| send.program.slot(slot));
        self.contents(json, ty, &post)
    }

    fn other(&self, index: usize) -> Result<Json> {
        let step = self.0.step(index);
        let json = match &step.action {
            Action::Send(send) => {
                let (from, post) = (send.from.account.address(), &send.post);
                self.message(&Shot {
                    step: index,
                    from,
                    payload: post.payload.clone(),
                    value: post.value,
                })
            }
            Action::Mail(Mail { from, program, message, answer }) => {
                let program = self.0.workflow.declared.program_at(*program);
                let program = program.context("mail is from a listed program")?;
                let json = json!({"type": step.kind, "program": program.id, "account": from.name});
                let json = message.iter().fold(json, |it, id| with(it, "message", id.to_string()));
                let ty = program.metadata.as_ref().and_then(|metadata| metadata.answer());
                answer.iter().fold(json, |json, answer| self.contents(json, ty, answer))
            }
            Action::UploadCode { from, code, .. } => {
                json!({"type": step.kind, "code": code.id, "account": from.name})
            }
            Action::Transfer { from, to, value } => {
                let (to, value) = (self.account(*to), value.to_string());
                json!({"type": "transfer", "account": from.name, "to": to, "value": value})
            }
            Action::Advance(blocks) => return Ok(advance(*blocks)),
            _ => unreachable!("a step that does nothing is no move"),
        };
        Ok(may_fail(json))
    }

    fn view(&self, Read { program, query, way, .. }: &Read) -> Json {
        let mut json = json!({"type": "read_state", "program": program.id});
        if let Way::Message(from) = way {
            json["account"] = self.account(*from).into();
        }
        if !query.is_empty() && !matches!(way, Way::State { bare: true }) {
            let raw = || format!("0x{}", hex::encode(query)).into();
            json["query"] = self.typed(program.slot(Slot::Query), query).unwrap_or_else(raw);
        }
        json
    }

    fn starved(&self, shot: &Shot, gas: u64) -> Json {
        with(may_fail(with(self.message(shot), "gas_limit", gas)), "skip_invariants", true)
    }

    fn plainly(&self, next: &Move) -> Result<Vec<Json>> {
        Ok(match next {
            Move::Step(index) => vec![self.other(*index)?],
            Move::Wait(blocks) => vec![advance(*blocks)],
            Move::Starve(shot, gas) => vec![self.starved(shot, *gas), may_fail(self.message(shot))],
            Move::Send(shots) => {
                let key = |place| if place < shots.len() { "same_block" } else { "allow_failure" };
                (1..)
                    .zip(shots)
                    .map(|(place, it)| with(self.message(it), key(place), true))
                    .collect()
            }
        })
    }

    fn steps(&self, moves: &[Move], breach: &Breach) -> Result<Vec<Json>> {
        let (last, earlier) = moves.split_last().context("a breach has a move")?;
        let mut steps = Vec::new();
        for (at, next) in earlier.iter().enumerate() {
            let is_exempt = matches!(breach.rule, Rule::Stated(index)
                if !self.0.is_due(&self.0.workflow.invariants[index], &moves[..=at]));
            let exempt = |step| if is_exempt { with(step, "skip_invariants", true) } else { step };
            steps.extend(self.plainly(next)?.into_iter().map(exempt));
        }
        let mut ending = self.plainly(last)?;
        let (Rule::BuiltIn(rule), Some(shot)) = (breach.rule, last.shots().get(breach.shot)) else {
            return Ok([steps, ending].concat());
        };
        // What a starved message's first try needs stays in front.
        steps.extend(ending.drain(..ending.len() - last.shots().len()));
        let program = &self.0.program_of(shot).id;
        steps.extend(match (rule, breach.proof) {
            (_, Proof::Balance(most)) => {
                let expect = json!({"at_most": most.to_string()});
                ending.push(json!({"type": "balance", "program": program, "expect": expect}));
                ending
            }
            (_, Proof::View { index, blocks }) => {
                let view = self.view(&self.0.views[index]);
                let unchanged = vec![
                    json!({"type": "snapshot", "name": "before"}),
                    advance(blocks),
                    with(view.clone(), "save", "unchanged"),
                    json!({"type": "revert", "name": "before"}),
                ];
                [unchanged, ending, vec![with(view, "expect", "$result unchanged")]].concat()
            }
            (BuiltIn::Estimate, _) => vec![with(self.message(shot), "gas_limit", "estimate")],
            (BuiltIn::Retry, _) => vec![advance(MUCH_LATER), self.message(shot)],
            _ => {
                ending[breach.shot] = with(ending[breach.shot].take(), "expect_reply", true);
                ending
            }
        });
        Ok(steps)
    }
}

fn is_path(key: &str) -> bool {
    let keys = ["path_to_wasm", "path_to_meta", "path_to_idl", "path_to_state"];
    keys.iter().any(|own| same_name(own, key))
}

fn plain(node: &Node) -> Json {
    match &node.kind {
        _ if node.is_null() => Json::Null,
        Kind::Scalar { text, .. } => escaped(text).into(),
        Kind::List(items) => items.iter().map(plain).collect(),
        Kind::Map(entries) => entries.iter().map(|(key, value)| (&**key, plain(value))).collect(),
    }
}
