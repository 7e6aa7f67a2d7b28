//! The `transactions` list, checked and encoded.

use crate::{
    declarations::{Declarations, Program, Signer, find, path},
    expectation::Expectation,
    fields::Fields,
    results::{self, STAND_IN},
    scope::Scope,
    step::{Action, Metawasm, Send, Step},
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use gearkit_chain::{ActorId, Chain, Gas, MAX_GAS, MAX_PAYLOAD, Message, Target, wasm};
use gearkit_codec::{
    Error, Node, Slot, StateFunctions, Type, Value, find_name, quoted, scalars, text, unknown_name,
};
use std::{
    collections::{BTreeMap, HashMap, HashSet},
    path::{Path, PathBuf},
    rc::Rc,
};

/// The most blocks in one `advance`: about five weeks.
const MAX_ADVANCE: u32 = 1_000_000;

const TYPES: [(&str, &[&str]); 8] = [
    (
        "upload_program",
        &[
            "program",
            "account",
            "payload",
            "payload_hex",
            "value",
            "gas_limit",
            "increase_gas",
            "same_block",
        ],
    ),
    (
        "send_message",
        &[
            "program",
            "account",
            "payload",
            "payload_hex",
            "value",
            "gas_limit",
            "increase_gas",
            "same_block",
        ],
    ),
    ("upload_code", &["code", "account"]),
    ("read_state", &["program", "query", "function", "args", "path_to_state"]),
    ("balance", &["account", "program"]),
    ("advance", &["blocks"]),
    ("snapshot", &["name"]),
    ("revert", &["name"]),
];

pub fn read_all(
    nodes: &[Node],
    declared: &Declarations,
    scope: &Scope,
    folder: &Path,
) -> Result<Vec<Step>> {
    let mut reader = Reader::new(declared, scope, folder);
    let steps: Vec<_> =
        (1..).zip(nodes).map(|(number, node)| reader.check(number, node)).collect::<Result<_>>()?;
    for (index, step) in steps.iter().enumerate() {
        let joins_next = matches!(&step.action, Action::Send(send) if send.same_block);
        let next_sends = matches!(steps.get(index + 1), Some(Step { action: Action::Send(_), .. }));
        ensure!(
            !joins_next || next_sends,
            "step {} ({}): `same_block` needs a message or an upload as the next step",
            step.number,
            step.kind
        );
    }
    Ok(steps)
}

/// Reads a step again, if it uses the results of earlier ones.
pub fn complete(
    step: &Step,
    declared: &Declarations,
    scope: &Scope,
    folder: &Path,
) -> Result<Option<Step>> {
    let Some((node, uploaded)) = &step.draft else { return Ok(None) };
    let mut reader = Reader { uploaded: uploaded.clone(), ..Reader::new(declared, scope, folder) };
    reader.step(step.number, node).map(Some)
}

/// Refuses steps that go back in time on a chain that cannot.
pub fn check_rewinding(steps: &[Step], chain: &dyn Chain) -> Result<()> {
    match steps.iter().find(|step| matches!(step.action, Action::Snapshot(_))) {
        Some(step) if !chain.can_rewind() => {
            bail!("step {} (snapshot): {} cannot be rewound", step.number, chain.describe())
        }
        _ => Ok(()),
    }
}

struct Reader<'a> {
    declared: &'a Declarations,
    scope: &'a Scope,
    folder: &'a Path,
    uploaded: HashSet<ActorId>,
    /// What had been uploaded at each snapshot.
    snapshots: BTreeMap<String, HashSet<ActorId>>,
    metawasms: HashMap<PathBuf, Rc<Metawasm>>,
    /// What the steps of the block so far save. Only the next block can use it.
    saving: Vec<String>,
}

type Parts = (String, Action, Expectation);

impl<'a> Reader<'a> {
    fn new(declared: &'a Declarations, scope: &'a Scope, folder: &'a Path) -> Self {
        let (uploaded, snapshots, metawasms, saving) = Default::default();
        Self { declared, scope, folder, uploaded, snapshots, metawasms, saving }
    }

    /// Reads a step, with a stand-in for each result that it uses.
    fn check(&mut self, number: usize, node: &Node) -> Result<Step> {
        let (scope, uploaded) = (self.scope, self.uploaded.clone());
        let read = self.step(number, node);
        let uses_result = scope.results.take_stood_in();
        let mut step = match read {
            Err(error) if uses_result && format!("{error:#}").contains(STAND_IN) => {
                self.uploaded.clone_from(&uploaded);
                let is_message = step_type(node)?.1.contains(&"payload");
                self.step(number, &results::untyped(node, is_message))?
            }
            read => read?,
        };
        scope.results.take_stood_in();
        step.draft = uses_result.then(|| (node.clone(), uploaded));
        self.saving.extend(step.save.clone());
        if !matches!(&step.action, Action::Send(send) if send.same_block) {
            self.saving.drain(..).for_each(|name| scope.results.save(&name, None));
        }
        Ok(step)
    }

    fn step(&mut self, number: usize, node: &Node) -> Result<Step> {
        let (kind, own_keys) = step_type(node).with_context(|| format!("step {number}"))?;
        let mut read = || {
            let keys = [&["type", "save"], own_keys, &Expectation::KEYS].concat();
            let fields = Fields::of(node, &keys)?;
            let save = fields.scalar("save", self.scope, results::name)?;
            let parts = match kind {
                "upload_program" => self.upload_program(&fields),
                "send_message" => self.send_message(&fields),
                "upload_code" => self.upload_code(&fields),
                "read_state" => self.read_state(&fields),
                "balance" => self.balance(&fields),
                "snapshot" => self.snapshot(&fields),
                "revert" => self.revert(&fields),
                _ => self.advance(&fields),
            };
            parts.map(|parts| (parts, save))
        };
        let ((summary, action, expectation), save) =
            read().with_context(|| format!("step {number} ({kind})"))?;
        Ok(Step { number, kind, summary, action, expectation, save, draft: None })
    }

    fn signer(&self, fields: &Fields) -> Result<Rc<Signer>> {
        Ok(fields.required_scalar("account", self.scope, |name| {
            find("account", &self.declared.accounts, name)
        })?)
    }

    fn program(&self, fields: &Fields) -> Result<Rc<Program>> {
        Ok(fields.required_scalar("program", self.scope, |id| {
            find("program", &self.declared.programs, id)
        })?)
    }

    /// The step's program, which must exist by the time the step runs.
    fn live_program(&self, fields: &Fields) -> Result<Rc<Program>> {
        let program = self.program(fields)?;
        if program.creation.is_some() && !self.uploaded.contains(&program.address) {
            bail!(fields.node().error(format!("no earlier step uploads {}", program.name)));
        }
        Ok(program)
    }

    fn upload_program(&mut self, fields: &Fields) -> Result<Parts> {
        let program = self.program(fields)?;
        let refuse = |why| anyhow!(fields.node().error(format!("{} {why}", program.name)));
        let target = program
            .creation
            .clone()
            .ok_or_else(|| refuse("has an `address`, so it is already uploaded"))?;
        if !self.uploaded.insert(program.address) {
            return Err(refuse("is uploaded twice; list it again under another id"));
        }
        let (send, expectation) = self.send(fields, &program, target, Some(&program.fields()?))?;
        Ok((
            format!("{} uploads {}", send.from.name, program.name),
            Action::Send(send),
            expectation,
        ))
    }

    fn send_message(&self, fields: &Fields) -> Result<Parts> {
        let program = self.live_program(fields)?;
        let (send, expectation) =
            self.send(fields, &program, Target::Program(program.address), None)?;
        let what = variant_name(program.slot(Slot::Action), &send.message.payload)
            .filter(|_| send.reply.is_some());
        let what = what.unwrap_or_else(|| format!("{} bytes", send.message.payload.len()));
        Ok((
            format!("{} sends {what} to {}", send.from.name, program.name),
            Action::Send(send),
            expectation,
        ))
    }

    /// `entry` is set for an upload, whose payload and value come from it unless the step has its own.
    fn send(
        &self,
        fields: &Fields,
        program: &Rc<Program>,
        target: Target,
        entry: Option<&Fields>,
    ) -> Result<(Send, Expectation)> {
        let scope = self.scope;
        let holder = |key| entry.filter(|_| fields.stated(key).is_none()).unwrap_or(fields);
        let (input, output) = if entry.is_some() {
            (Slot::Init, Slot::InitReply)
        } else {
            (Slot::Action, Slot::Reply)
        };
        fields.at_most_one("payload", "payload_hex")?;
        fields.at_most_one("gas_limit", "increase_gas")?;

        let (payload, reply) = match fields.scalar("payload_hex", scope, scalars::hex)? {
            Some(bytes) => (bytes, None),
            None => (
                holder("payload").value("payload", scope, |node| program.encode(input, node))?,
                Some(output),
            ),
        };
        ensure!(
            payload.len() <= MAX_PAYLOAD,
            fields.node().error("the payload is over the limit of 8 MiB")
        );
        let gas = match fields.scalar("gas_limit", scope, gas_limit)? {
            Some(limit) => Gas::Limit(limit),
            None => {
                let ty = program.metadata.as_ref().and_then(|metadata| metadata.get(input));
                let margin = fields.scalar("increase_gas", scope, margin)?.unwrap_or(0.0);
                Gas::enough(ty.and_then(|ty| ty.stated_gas(&payload)), margin)
            }
        };
        let value = holder("value").scalar("value", scope, scalars::integer)?.unwrap_or(0);
        let same_block = fields.scalar("same_block", scope, scalars::boolean)?.unwrap_or(false);

        let mut expectation =
            Expectation::typed(fields, scope, reply.and_then(|slot| program.slot(slot)))?;
        expectation.allow_failure |= same_block;
        let message = Message { target, payload, value, gas };
        Ok((
            Send {
                from: self.signer(fields)?,
                program: program.clone(),
                message,
                reply,
                same_block,
            },
            expectation,
        ))
    }

    fn upload_code(&self, fields: &Fields) -> Result<Parts> {
        let code = fields
            .required_scalar("code", self.scope, |id| find("code", &self.declared.codes, id))?;
        ensure!(
            code.wasm.is_some(),
            fields.node().error(format!("{} has no `path_to_wasm`", code.name))
        );
        let from = self.signer(fields)?;
        let summary = format!("{} uploads {}", from.name, code.name);
        Ok((
            summary,
            Action::UploadCode { from, code },
            Expectation::typed(fields, self.scope, None)?,
        ))
    }

    fn read_state(&mut self, fields: &Fields) -> Result<Parts> {
        let program = self.live_program(fields)?;
        if fields.get("function").is_some() {
            return self.call_function(fields, program);
        }
        if let Some(stray) = fields.get("args").or(fields.get("path_to_state")) {
            bail!(stray.error("`args` and `path_to_state` need a `function`"));
        }
        let has_all = program.slot(Slot::Query).is_some_and(|query| query.has_unit_variant("All"));
        let bare = fields.get("query").is_none() && has_all && program.state_type(true).is_some();
        let all = Node::plain("All", fields.node().line);
        let query = fields.value("query", self.scope, |node| {
            program.encode(Slot::Query, if bare { &all } else { node })
        })?;
        let what = variant_name(program.slot(Slot::Query), &query).unwrap_or("the state".into());
        let expectation = Expectation::typed(fields, self.scope, program.state_type(bare))?;
        Ok((
            format!("read {what} of {}", program.name),
            Action::Query { program, query, bare },
            expectation,
        ))
    }

    fn call_function(&mut self, fields: &Fields, program: Rc<Program>) -> Result<Parts> {
        let file =
            path(fields, "path_to_state", self.scope, self.folder)?.or(program.metawasm.clone());
        let file = file.ok_or_else(|| {
            fields.node().error("a `function` needs `path_to_state` or `path_to_meta`")
        })?;
        let metawasm = self.metawasm(file)?;
        let function =
            fields.required_scalar("function", self.scope, |name| metawasm.functions.find(name))?;
        let argument = fields.value("args", self.scope, |node| function.encode_arguments(node))?;
        let encode_query =
            |_| fields.value("query", self.scope, |node| program.encode(Slot::Query, node));
        let query = fields.get("query").map(encode_query).transpose()?.unwrap_or_default();
        let expectation = Expectation::typed(fields, self.scope, function.output)?;
        let name = function.name.to_owned();
        let summary = format!("call {name} on {}", program.name);
        Ok((summary, Action::Function { program, query, metawasm, name, argument }, expectation))
    }

    fn metawasm(&mut self, file: PathBuf) -> Result<Rc<Metawasm>> {
        if !self.metawasms.contains_key(&file) {
            let load = || {
                let code = text::read_bytes(&file)?;
                let functions = StateFunctions::decode(&wasm::metawasm_functions(&code)?)?;
                anyhow::Ok(Rc::new(Metawasm { code, functions }))
            };
            let metawasm =
                load().map_err(|error| anyhow!("path_to_state: {} {error:#}", file.display()))?;
            self.metawasms.insert(file.clone(), metawasm);
        }
        Ok(self.metawasms[&file].clone())
    }

    fn balance(&self, fields: &Fields) -> Result<Parts> {
        let (name, address) = if fields.one_of("account", "program")? == "program" {
            let program = self.program(fields)?;
            (program.name.clone(), program.address)
        } else {
            fields.required_scalar("account", self.scope, |text| {
                match find("account", &self.declared.accounts, text) {
                    Ok(signer) => Ok((signer.name.clone(), signer.account.address())),
                    Err(error) => scalars::address(text)
                        .map(|address| (text.to_owned(), address))
                        .map_err(|_| error),
                }
            })?
        };
        let amount =
            |node: &Node| scalars::integer::<u128>(node.text("an amount")?).map(Value::from);
        Ok((
            format!("balance of {name}"),
            Action::Balance(address),
            Expectation::read(fields, self.scope, amount)?,
        ))
    }

    fn advance(&self, fields: &Fields) -> Result<Parts> {
        let blocks = fields
            .required_scalar("blocks", self.scope, |text| at_most(text, MAX_ADVANCE.into()))?
            as u32;
        let expectation = self.no_result(fields, "advance")?;
        Ok((format!("advance {blocks} blocks"), Action::Advance(blocks), expectation))
    }

    fn snapshot(&mut self, fields: &Fields) -> Result<Parts> {
        let name = snapshot_name(fields)?;
        self.snapshots.insert(name.clone(), self.uploaded.clone());
        Ok((
            format!("snapshot {name}"),
            Action::Snapshot(name),
            self.no_result(fields, "snapshot")?,
        ))
    }

    fn revert(&mut self, fields: &Fields) -> Result<Parts> {
        let name = snapshot_name(fields)?;
        let Some(uploaded) = self.snapshots.get(&name) else {
            let known: Vec<_> = self.snapshots.keys().map(String::as_str).collect();
            ensure!(!known.is_empty(), fields.node().error("no earlier step takes a snapshot"));
            bail!(unknown_name("snapshot", &name, &known).on_line(fields.node().line));
        };
        self.uploaded = uploaded.clone();
        Ok((format!("revert to {name}"), Action::Revert(name), self.no_result(fields, "revert")?))
    }

    fn no_result(&self, fields: &Fields, kind: &str) -> Result<Expectation> {
        let refuse = |node: &Node| Err(node.error(format!("`{kind}` has no result to expect")));
        Ok(Expectation::read(fields, self.scope, refuse)?)
    }
}

fn snapshot_name(fields: &Fields) -> gearkit_codec::Result<String> {
    Ok(fields.required("name")?.text("a name")?.to_owned())
}

fn step_type(node: &Node) -> gearkit_codec::Result<(&'static str, &'static [&'static str])> {
    let entries = node.entries("a mapping with a `type`")?;
    let stated = entries.iter().find(|(key, _)| key.eq_ignore_ascii_case("type"));
    let (_, value) = stated.ok_or_else(|| node.error("missing `type`"))?;
    let index = find_name("step type", value.text("a step type")?, &TYPES.map(|(name, _)| name));
    Ok(TYPES[index.map_err(|error| error.on_line(value.line))?])
}

fn variant_name(ty: Option<Type>, payload: &[u8]) -> Option<String> {
    Some(ty?.decode(payload).ok()?.variant()?.0.to_owned())
}

fn at_most(text: &str, limit: u64) -> gearkit_codec::Result<u64> {
    let value = scalars::integer::<u128>(text)?;
    let over = || Error::new(format!("{value} is above the limit of {limit}"));
    u64::try_from(value).ok().filter(|value| *value <= limit).ok_or_else(over)
}

fn gas_limit(text: &str) -> gearkit_codec::Result<u64> {
    at_most(text, MAX_GAS)
}

fn margin(text: &str) -> gearkit_codec::Result<f64> {
    let fraction =
        text.parse::<f64>().ok().filter(|fraction| fraction.is_finite() && *fraction >= 0.0);
    fraction.ok_or_else(|| {
        Error::new(format!("expected a fraction such as 0.2, found {}", quoted(text)))
    })
}
