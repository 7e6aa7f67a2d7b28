//! `upload` and `send`: one message to a node.

use crate::{
    output::{Stop, note},
    payloads::about,
    program::{Deployed, Endpoint, Types, announce, print},
    terms::{Terms, deliver},
};
use gearkit_chain::{Chain, Post, code_id, engine::Recipient, program_id, wasm};
use gearkit_codec::{Slot, scalars, text};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Upload {
    /// The program's .opt.wasm
    wasm: PathBuf,
    /// The init payload, as JSON or YAML; @FILE reads a file, and - standard input
    #[arg(allow_negative_numbers = true)]
    payload: Option<String>,
    /// Its meta.txt or .idl [default: the one beside the .opt.wasm]
    #[arg(short, long, visible_alias = "idl", value_name = "FILE")]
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
    /// Stop once the message is in a block, and print its id with any reply so far
    #[arg(long)]
    no_wait: bool,
    #[command(flatten)]
    terms: Terms,
}

pub fn upload(arguments: &Upload) -> Result<(), Stop> {
    let Upload { terms, .. } = arguments;
    let read = || {
        let code = text::read_bytes(&arguments.wasm)?;
        wasm::validate_program(&code)?;
        anyhow::Ok((wasm::metahash(&code)?, code))
    };
    let (metahash, code) = read().map_err(|error| about(&arguments.wasm, error))?;
    let file = arguments.meta.clone().or_else(|| gearkit_idl::beside(&arguments.wasm));
    let types = Types::load(file.as_deref())?;
    types.check(metahash)?;
    let payload = types.encode(Slot::Init, arguments.payload.as_deref())?;
    let salt = arguments
        .salt
        .as_deref()
        .map(scalars::bytes)
        .transpose()
        .map_err(|error| error.inside("--salt"))?;
    let from = terms.sender.account()?;

    let mut node = arguments.endpoint.connect()?;
    terms.apply(&mut node, &from, None)?;
    let salt = salt.unwrap_or_else(|| node.salt("upload"));
    let address = program_id(&code, &salt).to_string();
    // Gear's vouchers can store code, and cannot create a program.
    let to = match terms.voucher {
        Some(_) => Recipient::Create { code_id: code_id(&code), salt },
        None => Recipient::Upload { code: code[..].into(), salt },
    };
    let post = terms.post(to, payload, types.get(Slot::Init))?;
    // If the reply never comes, this is the only way to find the program.
    note(format!("Uploading to {address}"));
    if terms.voucher.is_some() {
        node.upload_code(&from, &code).map_err(Stop::Failed)?;
    }
    let reply = types.reply_to(Slot::Init, &post.payload);
    let (_, answer) = deliver(&mut node, (&from, &post), reply, types.metadata())?;
    print(answer, |reply| json!({"address": address, "reply": reply}))
}

pub fn send(arguments: &Send) -> Result<(), Stop> {
    let Send { program, terms, .. } = arguments;
    let types = program.types()?;
    let payload = types.encode(Slot::Action, arguments.payload.as_deref())?;
    let post = terms.post(Recipient::Actor(program.address), payload, types.get(Slot::Action))?;
    let post = Post { waits: !arguments.no_wait, ..post };
    let from = terms.sender.account()?;
    let mut node = program.connect(&types)?;
    announce(&node)?;
    terms.apply(&mut node, &from, Some(program.address))?;
    let reply = types.reply_to(Slot::Action, &post.payload);
    let (id, answer) = deliver(&mut node, (&from, &post), reply, types.metadata())?;
    print(answer, |reply| match arguments.no_wait {
        true => json!({"message": id.map(|id| id.to_string()), "reply": reply}),
        false => reply,
    })
}
