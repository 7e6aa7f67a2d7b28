//! `state` and `watch`, which need no key.

use crate::{
    output::{Stop, note},
    payloads::{about, input},
    program::{Deployed, Types, print, show, show_event},
};
use anyhow::Context;
use gearkit_chain::{ASKER, Chain, Failure, MessageId, wasm};
use gearkit_codec::{Metadata, Node, Slot, StateFunctions, text};
use gearkit_remote::UserMessage;
use gearkit_workflow::Answer;
use serde_json::{Value as Json, json};
use std::{
    io::{self, Write},
    num::NonZeroU64,
    ops::ControlFlow,
    path::PathBuf,
};

#[derive(clap::Args)]
pub struct State {
    #[command(flatten)]
    program: Deployed,
    /// The query, as JSON or YAML [default: the whole state, which a Sails program does not give]
    #[arg(allow_negative_numbers = true)]
    query: Option<String>,
    /// A metawasm function to call on the state
    #[arg(short, long, value_name = "NAME")]
    function: Option<String>,
    /// Its arguments, as a JSON or YAML list
    #[arg(long, value_name = "LIST", requires = "function", allow_negative_numbers = true)]
    args: Option<String>,
    /// The .meta.wasm [default: the one beside the meta.txt]
    #[arg(long, value_name = "FILE", requires = "function")]
    wasm: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Watch {
    #[command(flatten)]
    program: Deployed,
    /// Stop after this many messages
    #[arg(long)]
    count: Option<NonZeroU64>,
}

pub fn state(arguments: &State) -> Result<(), Stop> {
    let types = arguments.program.types()?;
    if let Some(function) = &arguments.function {
        return call(arguments, &types, function);
    }
    let has_all = types.get(Slot::Query).is_some_and(|query| query.has_unit_variant("All"));
    let query =
        types.encode(Slot::Query, arguments.query.as_deref().or(has_all.then_some("All")))?;
    let node = arguments.program.connect(&types)?;
    let (address, sails) =
        (arguments.program.address, types.metadata().filter(|types| types.is_sails()));
    let read = match sails {
        Some(_) => node.query(ASKER, address, &query),
        None => node.read_state(address, &query),
    };
    let answer = match read {
        Ok(bytes) => Answer::decoded(types.reply_to(Slot::Query, &query), bytes),
        Err(error) if error.is::<Failure>() => Ok(Answer::thrown(error.to_string(), sails)),
        Err(error) => return Err(Stop::Failed(error)),
    };
    print(answer, |answer| answer)
}

fn call(arguments: &State, types: &Types, name: &str) -> Result<(), Stop> {
    let beside = arguments.program.meta.as_ref().map(|meta| meta.with_extension("wasm"));
    let file = arguments.wasm.clone().or(beside).context("--function needs --wasm or --meta")?;
    let load = || {
        let code = text::read_bytes(&file)?;
        anyhow::Ok((StateFunctions::decode(&wasm::metawasm_functions(&code)?)?, code))
    };
    let (functions, code) = load().map_err(|error| about(&file, error))?;
    let function = functions.find(name).context("--function")?;
    let list = Node::parse(&input(arguments.args.as_deref().unwrap_or_default())?);
    let argument = list.and_then(|list| function.encode_arguments(&list)).context("--args")?;
    let query = arguments
        .query
        .as_deref()
        .map(|query| types.encode(Slot::Query, Some(query)))
        .transpose()?;

    let node = arguments.program.connect(types)?;
    let read = node.read_state_using_wasm(
        arguments.program.address,
        &query.unwrap_or_default(),
        &code,
        function.name,
        &argument,
    );
    print(Answer::decoded(function.output, read.map_err(Stop::Failed)?), |answer| answer)
}

pub fn watch(arguments: &Watch) -> Result<(), Stop> {
    let (types, address) = (arguments.program.types()?, arguments.program.address);
    let node = arguments.program.connect(&types)?;
    let mut left = arguments.count.map_or(u64::MAX, NonZeroU64::get);
    let ready = || note(format!("Watching {address} on {}", node.describe()));
    let each = |id, message| {
        left -= 1;
        let printed = writeln!(io::stdout(), "{}", describe(id, message, types.metadata()));
        if printed.is_ok() && left > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    node.watch_with_ids(address, ready, each).map_err(Stop::Failed)
}

fn describe(id: MessageId, message: UserMessage, types: Option<&Metadata>) -> Json {
    let (payload, error) = match &message.payload {
        Ok(bytes) if message.reply_to.is_some() => (Some(show(types, &[Slot::Reply], bytes)), None),
        Ok(bytes) => (Some(show_event(types, bytes)), None),
        Err(failure) => {
            let Answer { result, refusal } = Answer::thrown(failure.to_string(), types);
            (result.map(|error| error.to_json()), refusal.map(|refusal| refusal.text))
        }
    };
    json!({
        "block": message.block,
        "to": message.to.to_string(),
        "reply_to": message.reply_to.map(|id| id.to_string()),
        "value": gearkit_codec::Value::from(message.value).to_json(),
        "payload": payload,
        "error": error,
        "id": id.to_string(),
    })
}
