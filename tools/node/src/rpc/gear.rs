//! Gear's own methods: gas, trial replies and state.

use super::{
    context::{Module, Node, ask, method},
    params::{Arguments, Bytes, invalid},
};
use crate::runtime::same_value;
use anyhow::{Context, Result, anyhow, bail};
use gearkit_chain::{
    ActorId, Chain, Local, MAX_GAS,
    engine::{Engine, Estimate, Letter, Program, Recipient, Refusal, builtins, custom_section},
    wasm,
};
use gsdk::{
    GasInfo,
    ext::{
        gear_core::{message::ReplyDetails, rpc::ReplyInfo},
        gear_core_errors::ReplyCode,
        subxt::utils::H256,
    },
};
use jsonrpsee::core::RpcResult;
use parity_scale_codec::Decode;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use std::sync::Arc;

const MAX_READS: usize = 256;

/// A program, and a query of its state.
type Read = (ActorId, Vec<u8>);

#[derive(Serialize)]
struct TrialReply {
    reply: ReplyInfo,
    messages: Vec<ShownMessage>,
}

/// A user's message, with Gear's encoding and Gear's JSON.
#[derive(Decode, Serialize)]
struct ShownMessage {
    id: H256,
    source: H256,
    destination: H256,
    payload: Vec<u8>,
    #[codec(compact)]
    value: u128,
    details: Option<ReplyDetails>,
}

pub fn register(module: &mut Module) -> Result<()> {
    method(
        module,
        &["gear_calculateGasForUpload", "gear_calculateInitUploadGas"],
        |node, arguments| {
            gas(node, arguments, |rest| {
                Ok(Recipient::Upload { code: rest.bytes("code")?.into(), salt: Vec::new() })
            })
        },
    )?;
    method(
        module,
        &["gear_calculateGasForCreate", "gear_calculateInitCreateGas"],
        |node, arguments| {
            gas(node, arguments, |rest| {
                Ok(Recipient::Create { code_id: rest.id("code_id")?, salt: Vec::new() })
            })
        },
    )?;
    method(
        module,
        &["gear_calculateGasForHandle", "gear_calculateHandleGas"],
        |node, arguments| gas(node, arguments, |rest| rest.id("destination").map(Recipient::Actor)),
    )?;
    method(module, &["gear_calculateGasForReply", "gear_calculateReplyGas"], |node, arguments| {
        gas(node, arguments, |rest| rest.id("message_id").map(Recipient::ReplyTo))
    })?;
    // Their answers are JSON text, which holds any `u128`.
    method(module, &["gear_calculateReplyForHandle"], |node, arguments| {
        try_reply(node, arguments, |result| to_raw_value(&result.reply))
    })?;
    method(module, &["gear_calculateReplyForHandleResult"], |node, arguments| {
        try_reply(node, arguments, to_raw_value)
    })?;
    method(module, &["gear_readMetahash"], |node, mut arguments| async move {
        let program = arguments.id("program_id")?;
        ask_at(&node, arguments, move |chain| metahash(chain, program)).await
    })?;
    method(module, &["gear_readState"], |node, mut arguments| async move {
        let (program, query) = (arguments.id("program_id")?, arguments.bytes("payload")?);
        ask_at(&node, arguments, move |chain| reader(chain).read_state(program, &query).map(Bytes))
            .await
    })?;
    method(module, &["gear_readStateBatch"], |node, mut arguments| async move {
        let reads = take_reads(&mut arguments)?;
        let read_all = move |chain: &Engine| {
            let read =
                |(program, query): &Read| reader(chain).read_state(*program, query).map(Bytes);
            reads.iter().map(read).collect::<Result<Vec<_>>>()
        };
        ask_at(&node, arguments, read_all).await
    })?;
    method(module, &["gear_readStateUsingWasm"], |node, mut arguments| async move {
        let read = (arguments.id("program_id")?, arguments.bytes("payload")?);
        Ok(read_using_wasm(&node, vec![read], arguments).await?.remove(0))
    })?;
    method(module, &["gear_readStateUsingWasmBatch"], |node, mut arguments| async move {
        read_using_wasm(&node, take_reads(&mut arguments)?, arguments).await
    })?;
    method(module, &["gear_readWasmCustomSection"], |node, mut arguments| async move {
        let (id, name): (_, String) = (arguments.id("code_id")?, arguments.take("section_name")?);
        let section = move |chain: &Engine| {
            let Some(code) = chain.state().original_code(id) else { return Ok(None) };
            let section = custom_section(&code, &name).map_err(|error| anyhow!("{error}"))?;
            Ok(section.map(|section| Bytes(section.into())))
        };
        ask_at(&node, arguments, section).await
    })?;
    method(module, &["gearBuiltin_queryId"], |_, mut arguments| async move {
        Ok(H256(builtins::vara_address(arguments.number("builtin_id")?).into_bytes()))
    })
}

/// Answers at the block that the next argument names, or at the latest.
async fn ask_at<T: Send + 'static>(
    node: &Node,
    mut rest: Arguments,
    question: impl FnOnce(&Engine) -> Result<T> + Send + 'static,
) -> RpcResult<T> {
    let block = node.block_at(rest.take("at")?)?;
    ask(&block, question).await
}

fn reader(chain: &Engine) -> Local {
    chain.clone().into()
}

/// Its errors have the words that @gear-js/api looks for.
fn metahash(chain: &Engine, id: ActorId) -> Result<H256> {
    let Some(Program::Active(program)) = chain.state().program(id) else {
        bail!("Program not found")
    };
    let code =
        chain.state().original_code(program.code_id).ok_or(Refusal::NoCode(program.code_id))?;
    wasm::metahash(&code)?.map(H256).context("unreachable: the program exports no metahash")
}

async fn gas(
    node: Arc<Node>,
    mut arguments: Arguments,
    recipient: fn(&mut Arguments) -> RpcResult<Recipient>,
) -> RpcResult<GasInfo> {
    let (from, to) = (arguments.id("source")?, recipient(&mut arguments)?);
    let (payload, value) = (arguments.bytes("payload")?, arguments.number("value")?);
    let letter = Letter { value, ..Letter::new(from, to, payload, MAX_GAS) };
    let allow_other_panics = arguments.take("allow_other_panics")?;
    let estimate = move |chain: &Engine| {
        let Estimate { min_limit, reserved, burned, waited } =
            chain.estimate(&letter, allow_other_panics)?;
        Ok(GasInfo { min_limit, reserved, burned, may_be_returned: 0, waited })
    };
    ask_at(&node, arguments, estimate).await
}

async fn try_reply(
    node: Arc<Node>,
    mut arguments: Arguments,
    show: fn(&TrialReply) -> serde_json::Result<Box<RawValue>>,
) -> RpcResult<Box<RawValue>> {
    let (from, to, payload) =
        (arguments.id("origin")?, arguments.id("destination")?, arguments.bytes("payload")?);
    let (gas_limit, value) = (arguments.number("gas_limit")?, arguments.number("value")?);
    let letter = Letter::new(from, Recipient::Actor(to), payload, MAX_GAS.min(gas_limit));
    let reply = move |chain: &Engine| {
        let (reply, messages) = chain.try_messages(&Letter { value, ..letter })?;
        let code =
            ReplyCode::from_bytes(reply.reply_code.context("a reply has a code")?.to_bytes());
        let reply = ReplyInfo { payload: reply.payload, value: reply.value, code };
        Ok(show(&TrialReply { reply, messages: same_value(messages) })?)
    };
    ask_at(&node, arguments, reply).await
}

fn take_reads(arguments: &mut Arguments) -> RpcResult<Vec<Read>> {
    let reads: Vec<(H256, Bytes)> = arguments.take("reads")?;
    if reads.len() > MAX_READS {
        return Err(invalid(format!("reads: the limit is {MAX_READS}")));
    }
    Ok(reads.into_iter().map(|(program, query)| (program.0.into(), query.0)).collect())
}

async fn read_using_wasm(
    node: &Node,
    reads: Vec<Read>,
    mut rest: Arguments,
) -> RpcResult<Vec<Bytes>> {
    let function =
        String::from_utf8(rest.bytes("fn_name")?).map_err(|_| invalid("fn_name: not UTF-8"))?;
    let (wasm, argument) = (rest.bytes("wasm")?, rest.take::<Option<Bytes>>("argument")?);
    let argument = argument.map_or_else(Vec::new, |argument| argument.0);
    let read_all = move |chain: &Engine| {
        let read = |(program, query): &Read| {
            reader(chain)
                .read_state_using_wasm(*program, query, &wasm, &function, &argument)
                .map(Bytes)
        };
        reads.iter().map(read).collect()
    };
    ask_at(node, rest, read_all).await
}
