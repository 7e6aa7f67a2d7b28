//! Gear's own methods: gas, trial replies and state.

use super::{
    Arguments, Module, Node, block_at, method,
    params::{Bytes, invalid},
    runtime_error,
};
use crate::ledger::Ledger;
use anyhow::{Context, Result, anyhow};
use gearkit_chain::{
    ActorId, Chain, MAX_GAS,
    engine::{Estimate, Letter, Recipient},
};
use gsdk::{
    GasInfo,
    ext::{gear_core::rpc::ReplyInfo, gear_core_errors::ReplyCode, subxt::utils::H256},
};
use jsonrpsee::core::RpcResult;
use serde_json::value::{RawValue, to_raw_value};
use std::{sync::Arc, time::SystemTime};

const MAX_READS: usize = 256;

pub fn register(module: &mut Module) -> Result<()> {
    method(
        module,
        &["gear_calculateGasForUpload", "gear_calculateInitUploadGas"],
        |node, arguments| {
            gas(node, arguments, |rest| {
                Ok(Recipient::Upload { code: rest.bytes("code")?.into(), salt: unused_salt() })
            })
        },
    )?;
    method(
        module,
        &["gear_calculateGasForCreate", "gear_calculateInitCreateGas"],
        |node, arguments| {
            gas(node, arguments, |rest| {
                Ok(Recipient::Create { code_id: rest.id("code_id")?, salt: unused_salt() })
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
    method(module, &["gear_calculateReplyForHandle"], reply)?;
    method(module, &["gear_readMetahash"], |node, mut arguments| async move {
        let program = arguments.id("program_id")?;
        ask(&node, arguments, move |ledger| ledger.metahash(program).map(H256)).await
    })?;
    method(module, &["gear_readState"], |node, mut arguments| async move {
        let (program, query) = (arguments.id("program_id")?, arguments.bytes("payload")?);
        ask(&node, arguments, move |ledger| ledger.reader().read_state(program, &query).map(Bytes))
            .await
    })?;
    method(module, &["gear_readStateBatch"], read_states)?;
    method(module, &["gear_readStateUsingWasm"], read_state_using_wasm)
}

fn unused_salt() -> Vec<u8> {
    format!("{:?}", SystemTime::now()).into()
}

/// Answers from the latest state. The last argument may name a block since which nothing happened.
async fn ask<T: Send + 'static>(
    node: &Node,
    mut rest: Arguments,
    question: impl FnOnce(&mut Ledger) -> Result<T> + Send + 'static,
) -> RpcResult<T> {
    if let Some(hash) = rest.take("at")? {
        let number = block_at(node, Some(hash))?.header.number;
        if node.in_history(|history| history.with_events_after(number)) != Ok(None) {
            return Err(runtime_error(anyhow!(
                "this development node keeps only the latest state"
            )));
        }
    }
    node.run(|engine| question(&mut engine.ledger)).await.flatten().map_err(runtime_error)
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
    let estimate = move |ledger: &mut Ledger| {
        let Estimate { min_limit, reserved, burned, waited } =
            ledger.chain.estimate(&letter, allow_other_panics)?;
        Ok(GasInfo { min_limit, reserved, burned, may_be_returned: 0, waited })
    };
    ask(&node, arguments, estimate).await
}

/// Its answer is JSON text, which holds any `u128`.
async fn reply(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Box<RawValue>> {
    let (from, to, payload) =
        (arguments.id("origin")?, arguments.id("destination")?, arguments.bytes("payload")?);
    let (gas_limit, value) = (arguments.number("gas_limit")?, arguments.number("value")?);
    let letter = Letter::new(from, Recipient::Actor(to), payload, MAX_GAS.min(gas_limit));
    let reply = move |ledger: &mut Ledger| {
        let reply = ledger.chain.try_reply(&Letter { value, ..letter })?;
        let code =
            ReplyCode::from_bytes(reply.reply_code.context("a reply has a code")?.to_bytes());
        Ok(to_raw_value(&ReplyInfo { payload: reply.payload, value: reply.value, code })?)
    };
    ask(&node, arguments, reply).await
}

async fn read_states(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Vec<Bytes>> {
    let reads: Vec<(H256, Bytes)> = arguments.take("reads")?;
    if reads.len() > MAX_READS {
        return Err(invalid(format!("reads: the limit is {MAX_READS}")));
    }
    let read_all = move |ledger: &mut Ledger| {
        let read = |(program, query): &(H256, Bytes)| {
            ledger.reader().read_state(program.0.into(), &query.0).map(Bytes)
        };
        reads.iter().map(read).collect()
    };
    ask(&node, arguments, read_all).await
}

async fn read_state_using_wasm(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Bytes> {
    let (program, query): (ActorId, _) = (arguments.id("program_id")?, arguments.bytes("payload")?);
    let function = String::from_utf8(arguments.bytes("fn_name")?)
        .map_err(|_| invalid("fn_name: not UTF-8"))?;
    let (wasm, argument) = (arguments.bytes("wasm")?, arguments.take::<Option<Bytes>>("argument")?);
    let argument = argument.map_or_else(Vec::new, |argument| argument.0);
    let call = move |ledger: &mut Ledger| {
        ledger
            .reader()
            .read_state_using_wasm(program, &query, &wasm, &function, &argument)
            .map(Bytes)
    };
    ask(&node, arguments, call).await
}
