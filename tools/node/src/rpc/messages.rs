//! Gear's subscriptions. Each starts with an empty item that acknowledges it.

use super::{
    context::{Module, Node, accept, notify},
    params::{Arguments, Bytes, invalid},
};
use crate::runtime::types::{pallet_gear::pallet::Event as GearEvent, vara_runtime::RuntimeEvent};
use anyhow::Result;
use gsdk::ext::{gear_core::message::UserMessage, subxt::utils::H256};
use jsonrpsee::{PendingSubscriptionSink, core::SubscriptionResult, types::Params};
use serde::Deserialize;
use serde_json::{Value as Json, json};
use std::{collections::HashSet, sync::Arc};

#[derive(Deserialize)]
struct Filter {
    source: Option<H256>,
    destination: Option<H256>,
    #[serde(default)]
    payload_filters: Vec<Pattern>,
    from_block: Option<u32>,
}

#[derive(Deserialize)]
struct Pattern {
    offset: usize,
    pattern: Bytes,
}

pub fn register(module: &mut Module) -> Result<()> {
    let name = "gear_subscribeUserMessageSent";
    module.register_subscription(
        name,
        name,
        "gear_unsubscribeUserMessageSent",
        |params, pending, node, _| messages(params, pending, node),
    )?;
    let name = "gear_subscribeProgramStateChanges";
    module.register_subscription(
        name,
        name,
        "gear_unsubscribeProgramStateChanges",
        |params, pending, node, _| programs(params, pending, node),
    )?;
    Ok(())
}

impl Filter {
    fn admits(&self, message: &UserMessage) -> bool {
        let has = |Pattern { offset, pattern }: &Pattern| {
            message.payload_bytes().get(*offset..).is_some_and(|rest| rest.starts_with(&pattern.0))
        };
        self.source.is_none_or(|id| id.0 == message.source().into_bytes())
            && self.destination.is_none_or(|id| id.0 == message.destination().into_bytes())
            && self.payload_filters.iter().all(has)
    }
}

fn describe(block: H256, index: usize, message: &UserMessage) -> Json {
    let mut item = json!({
        "block": block,
        "index": index,
        "id": message.id().into_bytes(),
        "source": message.source().into_bytes(),
        "destination": message.destination().into_bytes(),
        "payload": Bytes(message.payload_bytes().into()),
        "value": message.value().to_string(),
    });
    if let Some((to, code)) = message.details().map(|reply| reply.into_parts()) {
        let (to, words, code) = (to.into_bytes(), code.to_string(), Bytes(code.to_bytes().into()));
        item["reply"] = json!({"to": to, "code": code, "code_description": words});
    }
    item
}

async fn messages(
    params: Params<'static>,
    pending: PendingSubscriptionSink,
    node: Arc<Node>,
) -> SubscriptionResult {
    let terms = Arguments::new(&params, None).and_then(|mut arguments| {
        let filter: Filter = arguments.take("filter")?;
        let seen = filter.from_block.map_or(node.latest().number(), |from| from.saturating_sub(1));
        let is_kept = node.in_history(|history| history.after(seen).is_ok());
        is_kept.then_some((filter, seen)).ok_or_else(|| invalid("from_block: it is no longer kept"))
    });
    let Some((sink, (filter, mut seen))) = accept(pending, terms).await? else { return Ok(()) };
    let nobody = [0; 32].into();
    let nothing = UserMessage::new([0; 32].into(), nobody, nobody, Default::default(), 0, None);
    let mut first = describe(H256::zero(), 0, &nothing);
    first["ack"] = true.into();
    notify(&sink, &first).await?;
    loop {
        let block = node.block_after(seen, &sink).await?;
        seen = block.number();
        let events = if block.is_quiet { Vec::new() } else { block.decoded_events() };
        for (index, record) in events.into_iter().enumerate() {
            if let RuntimeEvent::Gear(GearEvent::UserMessageSent { message, .. }) = record.event
                && filter.admits(&message)
            {
                notify(&sink, &describe(block.hash, index, &message)).await?;
            }
        }
    }
}

async fn programs(
    params: Params<'static>,
    pending: PendingSubscriptionSink,
    node: Arc<Node>,
) -> SubscriptionResult {
    let terms = Arguments::new(&params, None)
        .and_then(|mut arguments| arguments.take::<Option<HashSet<H256>>>("program_ids"));
    let mut seen = node.latest().number();
    let Some((sink, wanted)) = accept(pending, terms).await? else { return Ok(()) };
    notify(&sink, &json!({"block_hash": H256::zero(), "program_ids": []})).await?;
    loop {
        let block = node.block_after(seen, &sink).await?;
        seen = block.number();
        let mut changed: Vec<_> = block.programs.iter().map(|id| H256(id.into_bytes())).collect();
        changed.retain(|id| wanted.as_ref().is_none_or(|wanted| wanted.contains(id)));
        if !changed.is_empty() {
            notify(&sink, &json!({"block_hash": block.hash, "program_ids": changed})).await?;
        }
    }
}
