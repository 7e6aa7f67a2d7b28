//! `upload` and `send`: one message to a node.

use crate::{
    Stop,
    key::Key,
    note,
    payloads::about,
    program::{Deployed, Endpoint, Types, print},
};
use anyhow::{Result, ensure};
use gearkit_chain::{
    Account, Chain, Failure, Gas, MAX_GAS, MAX_PAYLOAD, Message, Outcome, Target, program_id, wasm,
};
use gearkit_codec::{Slot, Type, scalars, text};
use gearkit_remote::Remote;
use gearkit_workflow::Answer;
use serde_json::json;
use std::path::PathBuf;

/// Each attempt that loses its nonce is another sender's success, so this many can share a key.
const MAX_ATTEMPTS: u32 = 64;

#[derive(clap::Args)]
pub struct Upload {
    /// The program's .opt.wasm
    wasm: PathBuf,
    /// The init payload, as JSON or YAML; @FILE reads a file, and - standard input
    #[arg(allow_negative_numbers = true)]
    payload: Option<String>,
    /// Its meta.txt [default: the one beside the .opt.wasm]
    #[arg(short, long, value_name = "FILE")]
    meta: Option<PathBuf>,
    /// Text or 0x hex that, with the code, decides the address [default: a new one]
    #[arg(long)]
    salt: Option<String>,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    terms: Terms,
}

#[derive(clap::Args)]
pub struct Send {
    #[command(flatten)]
    program: Deployed,
    /// The action, as JSON or YAML; @FILE reads a file, and - standard input
    #[arg(allow_negative_numbers = true)]
    payload: Option<String>,
    #[command(flatten)]
    terms: Terms,
}

#[derive(clap::Args)]
struct Terms {
    /// Native value to attach, such as 1500000000000 or '1.5 VARA'
    #[arg(long, default_value = "0", value_parser = scalars::integer::<u128>)]
    value: u128,
    /// Exact gas [default: the node's estimate and 10%, or more where that cannot know]
    #[arg(long, value_name = "GAS", value_parser = clap::value_parser!(u64).range(..=MAX_GAS))]
    gas_limit: Option<u64>,
    #[command(flatten)]
    key: Key,
}

impl Terms {
    fn message(&self, target: Target, payload: Vec<u8>, ty: Option<Type>) -> Result<Message> {
        ensure!(payload.len() <= MAX_PAYLOAD, "the payload is over the limit of 8 MiB");
        let stated = ty.and_then(|ty| ty.stated_gas(&payload));
        let gas = self.gas_limit.map_or(Gas::enough(stated, 0.0), Gas::Limit);
        Ok(Message { target, payload, value: self.value, gas })
    }
}

pub fn upload(arguments: &Upload) -> Result<(), Stop> {
    let read = || {
        let code = text::read_bytes(&arguments.wasm)?;
        wasm::validate_program(&code)?;
        anyhow::Ok((wasm::metahash(&code)?, code))
    };
    let (metahash, code) = read().map_err(|error| about(&arguments.wasm, error))?;
    let beside = arguments.wasm.with_extension("").with_extension("meta.txt");
    let types = Types::load(arguments.meta.as_deref().or(beside.exists().then_some(&beside)))?;
    types.check(metahash)?;
    let payload = types.encode(Slot::Init, arguments.payload.as_deref())?;
    let salt = arguments
        .salt
        .as_deref()
        .map(scalars::bytes)
        .transpose()
        .map_err(|error| error.inside("--salt"))?;
    let from = arguments.terms.key.account()?;

    let mut node = arguments.endpoint.connect()?;
    let salt = salt.unwrap_or_else(|| node.salt("upload"));
    let address = program_id(&code, &salt).to_string();
    let target = Target::New { code: code.into(), salt };
    let message = arguments.terms.message(target, payload, types.get(Slot::Init))?;
    // If the reply never comes, this is the only way to find the program.
    note(format!("Uploading to {address}"));
    let answer = deliver(&mut node, &from, &message, types.get(Slot::InitReply))?;
    print(answer, |reply| json!({"address": address, "reply": reply}))
}

pub fn send(arguments: &Send) -> Result<(), Stop> {
    let types = arguments.program.types()?;
    let payload = types.encode(Slot::Action, arguments.payload.as_deref())?;
    let target = Target::Program(arguments.program.address);
    let message = arguments.terms.message(target, payload, types.get(Slot::Action))?;
    let from = arguments.terms.key.account()?;
    let mut node = arguments.program.connect(&types)?;
    print(deliver(&mut node, &from, &message, types.get(Slot::Reply))?, |reply| reply)
}

/// Whether the node turned the extrinsic away because another sender with this key came first. It is
/// then in no block and no pool, so it is safe to sign again.
fn lost_its_nonce(outcome: &Outcome) -> bool {
    let words = ["took its nonce", "has this nonce", "too low priority"];
    matches!(&outcome.reply, Err(Failure::NotSent(cause)) if words.iter().any(|said| cause.contains(said)))
}

fn deliver(
    node: &mut Remote,
    from: &Account,
    message: &Message,
    reply: Option<Type>,
) -> Result<Result<Answer, String>, Stop> {
    let mut attempts = 1..;
    let outcome = loop {
        let outcome = node.send(&[(from, message)]).map_err(Stop::Failed)?.remove(0);
        if !lost_its_nonce(&outcome) || attempts.next() == Some(MAX_ATTEMPTS) {
            break outcome;
        }
    };
    Ok(match (outcome.reply, outcome.message) {
        (Ok(bytes), _) => {
            Answer::decoded(reply, bytes).map_err(|cause| format!("it was sent, and {cause}"))
        }
        (Err(failure), Some(id)) => Err(format!("the message {id} was sent: {failure}")),
        (Err(failure @ Failure::NotSent(_)), None) => Err(failure.to_string()),
        (Err(failure), None) => {
            Err(format!("not sent, because it fails in the gas estimate: {failure}"))
        }
    })
}
