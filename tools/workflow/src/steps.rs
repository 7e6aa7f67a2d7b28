//! The `transactions` list, checked and encoded.

use crate::{
    declarations::{Declarations, Signer},
    expectation::Expectation,
    fields::Fields,
    reader::{Parts, Reader},
    results,
    scope::Scope,
    step::{Action, Draft, Step},
};
use anyhow::{Context, Result, ensure};
use gearkit_chain::ActorId;
use gearkit_codec::{Node, find_name, scalars};
use std::{path::Path, rc::Rc};

type Keys = &'static [&'static str];
type Read = fn(&mut Reader, &Fields) -> Result<Parts>;

const PARTIES: Keys = &["program", "account"];
const CONTENTS: Keys = &["payload", "payload_hex", "value", "gas_limit", "increase_gas"];
/// gear-js asks for a `payload_type`, and never reads it.
const SENDING: Keys = &["same_block", "wait", "expect_reply", "payload_type"];
const ACTIVITY: Keys = &Expectation::ACTIVITY_KEYS;
const MESSAGE: &[Keys] = &[PARTIES, CONTENTS, SENDING, ACTIVITY];

const TYPES: [(&str, &[Keys], Read); 12] = [
    ("upload_program", MESSAGE, |it, fields| it.upload_program(fields)),
    ("create_program", MESSAGE, |it, fields| it.create_program(fields)),
    ("send_message", MESSAGE, |it, fields| it.send_message(fields)),
    ("send_reply", &[PARTIES, &["message"], CONTENTS, ACTIVITY], |it, fields| {
        it.send_reply(fields)
    }),
    ("claim_value", &[PARTIES, &["message"], ACTIVITY], |it, fields| it.claim_value(fields)),
    ("upload_code", &[&["code", "account"]], |it, fields| it.upload_code(fields)),
    ("transfer", &[&["account", "to", "value"]], |it, fields| it.transfer(fields)),
    ("read_state", &[PARTIES, &["query", "function", "args", "path_to_state"]], |it, fields| {
        it.read_state(fields)
    }),
    ("balance", &[PARTIES], |it, fields| it.balance(fields)),
    ("advance", &[&["blocks"], ACTIVITY], |it, fields| it.advance(fields)),
    ("snapshot", &[&["name"]], |it, fields| it.snapshot(fields)),
    ("revert", &[&["name"]], |it, fields| it.revert(fields)),
];

/// Reads each step, with a stand-in for each result that it uses.
pub fn read_all(
    nodes: &[Node],
    declared: &Declarations,
    scope: &Scope,
    folder: &Path,
) -> Result<Vec<Step>> {
    let (mut reader, mut steps) = (Reader::new(declared, scope, folder), Vec::new());
    // What the steps of the block so far save. Only the next block can use it.
    let mut saving = Vec::new();
    for (number, node) in (1..).zip(nodes) {
        let (uploaded, stand_ins) = (reader.uploaded.clone(), scope.results.stand_ins());
        let clock_reads = scope.clock_reads.get();
        let mut step = read(&mut reader, number, node, scope)?;
        let uses_time = scope.clock_reads.get() > clock_reads;
        if uses_time || scope.results.stand_ins() > stand_ins {
            step.draft = Some(Draft { node: node.clone(), uploaded, uses_time });
        }
        saving.extend(step.save.clone());
        if !step.joins_next() {
            saving.drain(..).for_each(|name| scope.results.save(&name, None));
        }
        steps.push(step);
    }
    for (index, step) in steps.iter().enumerate() {
        let next_sends = matches!(steps.get(index + 1), Some(Step { action: Action::Send(_), .. }));
        ensure!(
            !step.joins_next() || next_sends,
            "{}: `same_block` needs a message or an upload as the next step",
            step.label()
        );
    }
    Ok(steps)
}

/// Reads a step again, if it uses the time or the results of earlier ones.
pub fn complete(
    step: &Step,
    declared: &Declarations,
    scope: &Scope,
    folder: &Path,
) -> Result<Option<Step>> {
    let Some(Draft { node, uploaded, .. }) = &step.draft else { return Ok(None) };
    let mut reader = Reader::new(declared, scope, folder);
    reader.uploaded.clone_from(uploaded);
    read(&mut reader, step.number, node, scope).map(Some)
}

/// The transfers that come before the first step.
pub fn funding(declared: &Declarations) -> Vec<Step> {
    let transfer = |(from, to, value): &(Rc<Signer>, ActorId, u128)| Step {
        number: 0,
        kind: "fund_accounts",
        summary: to.to_string(),
        action: Action::Transfer { from: from.clone(), to: *to, value: *value },
        expectation: Expectation::default(),
        save: None,
        draft: None,
        skips_invariants: false,
    };
    declared.funding.iter().map(transfer).collect()
}

fn read(reader: &mut Reader, number: usize, node: &Node, scope: &Scope) -> Result<Step> {
    let (kind, own_keys, read) =
        TYPES[step_type(node).with_context(|| format!("step {number}"))?];
    let mut read = || {
        let keys =
            [&["type", "save", "skip_invariants"][..], &own_keys.concat(), &Expectation::KEYS]
                .concat();
        let fields = Fields::of(node, &keys)?;
        let save = fields.scalar("save", scope, results::name)?;
        let (summary, action, expectation) = read(reader, &fields)?;
        let skips_invariants =
            fields.scalar("skip_invariants", scope, scalars::boolean)?.unwrap_or(false);
        let draft = None;
        anyhow::Ok(Step {
            number,
            kind,
            summary,
            action,
            expectation,
            save,
            draft,
            skips_invariants,
        })
    };
    read().with_context(|| format!("step {number} ({kind})"))
}

fn step_type(node: &Node) -> gearkit_codec::Result<usize> {
    let entries = node.entries("a mapping with a `type`")?;
    let stated = entries.iter().find(|(key, _)| key.eq_ignore_ascii_case("type"));
    let (_, value) = stated.ok_or_else(|| node.error("missing `type`"))?;
    let index = find_name("step type", value.text("a step type")?, &TYPES.map(|(name, ..)| name));
    index.map_err(|error| error.on_line(value.line))
}
