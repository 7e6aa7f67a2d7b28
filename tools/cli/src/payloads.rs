//! `encode`, `decode` and `describe`, which need no chain.

use crate::{Stop, say};
use anyhow::{Context, Result, anyhow};
use gearkit_chain::wasm;
use gearkit_codec::{Metadata, Node, Slot, StateFunctions, Type, scalars, text};
use std::{
    io,
    path::{Path, PathBuf},
};

#[derive(clap::Args)]
pub struct Encode {
    /// The program's meta.txt or .idl
    meta: PathBuf,
    /// JSON or YAML; @FILE reads a file, and - standard input
    #[arg(allow_negative_numbers = true)]
    payload: String,
    /// init, init-reply, action, reply, event, query, state, error, or a type's name
    #[arg(short, long = "type", value_name = "TYPE", default_value = "action")]
    ty: String,
}

#[derive(clap::Args)]
pub struct Decode {
    /// The program's meta.txt or .idl
    meta: PathBuf,
    /// The bytes, as hex; @FILE reads a file, and - standard input
    hex: String,
    /// init, init-reply, action, reply, event, query, state, error, or a type's name
    #[arg(short, long = "type", value_name = "TYPE", default_value = "reply")]
    ty: String,
}

#[derive(clap::Args)]
pub struct Describe {
    /// A meta.txt, an .idl or a .meta.wasm
    file: PathBuf,
}

pub fn encode(arguments: &Encode) -> Result<(), Stop> {
    let metadata = load(&arguments.meta)?;
    let node = Node::parse(&input(&arguments.payload)?).context("payload")?;
    let bytes = match slot(&arguments.ty) {
        Some(slot) => metadata.encode(slot, &node),
        None => find_type(&metadata, &arguments.ty)?.encode(&node),
    };
    say(format!("0x{}", hex::encode(bytes.map_err(|error| error.inside("payload"))?)));
    Ok(())
}

pub fn decode(arguments: &Decode) -> Result<(), Stop> {
    let metadata = load(&arguments.meta)?;
    let bytes =
        scalars::hex(&input(&arguments.hex)?).map_err(|error| anyhow!("the payload {error}"))?;
    let value = find_type(&metadata, &arguments.ty)?.decode(&bytes);
    say(value
        .with_context(|| format!("the bytes are no `{}` (choose with --type)", arguments.ty))?
        .to_json());
    Ok(())
}

pub fn describe(arguments: &Describe) -> Result<(), Stop> {
    let describe = || {
        let bytes = text::read_bytes(&arguments.file)?;
        anyhow::Ok(if bytes.starts_with(b"\0asm") {
            StateFunctions::decode(&wasm::metawasm_functions(&bytes)?)?.describe()
        } else {
            gearkit_idl::load(&arguments.file)?.describe()
        })
    };
    say(describe().map_err(|error| about(&arguments.file, error))?.trim_end());
    Ok(())
}

pub fn about(file: &Path, error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{} {error:#}", file.display())
}

pub fn load(file: &Path) -> Result<Metadata> {
    gearkit_idl::load(file).map_err(|error| about(file, error))
}

pub fn input(argument: &str) -> Result<String> {
    match argument.strip_prefix('@').map(Path::new) {
        Some(file) => text::read(file).map_err(|error| about(file, error)),
        None if argument == "-" => {
            let read = text::read_all(io::stdin()).and_then(|bytes| text::decode(&bytes));
            read.map_err(|error| anyhow!("standard input {error}"))
        }
        None => Ok(argument.to_owned()),
    }
}

fn slot(name: &str) -> Option<Slot> {
    Slot::ALL.into_iter().find(|(label, _)| *label == name).map(|(_, slot)| slot)
}

fn find_type<'a>(metadata: &'a Metadata, name: &str) -> Result<Type<'a>> {
    match slot(name) {
        Some(slot) => {
            metadata.get(slot).with_context(|| format!("the metadata has no `{name}` type"))
        }
        None if name == "error" && metadata.is_sails() => {
            metadata.errors().context("no function of the .idl declares an error with `throws`")
        }
        None => Ok(metadata.named(name).context("--type")?),
    }
}
