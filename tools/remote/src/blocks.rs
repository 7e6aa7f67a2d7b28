//! Reading final blocks, and letting them pass.

use crate::connection::{Connection, Kind};
use anyhow::{Context, Result, ensure};
use gear_core_errors::ReplyCode;
use gearkit_chain::{ActorId, Event, Failure, MessageId};
use gsdk::{
    GearConfig,
    config::Header,
    ext::subxt::{events::Events, ext::subxt_rpcs::rpc_params, utils::H256},
    gear::{
        gear::events::{MessagesDispatched, UserMessageSent},
        runtime_types::gear_common::event::DispatchStatus,
    },
};
use serde::{Deserialize, Serialize};
use std::{
    collections::HashSet,
    time::{Duration, Instant},
};

const POLL: Duration = Duration::from_millis(200);
/// A chain that finalises nothing for this long has stopped.
pub const STALL: Duration = Duration::from_secs(300);
/// Keeps each request far from its timeout, and its events within the node's history.
const SKIP_AT_ONCE: u32 = 2_000;
const NOTE: &str = "blocks";

/// A program's reply or other message to a user, or to the zero address.
#[allow(missing_docs)]
pub struct UserMessage {
    pub block: u32,
    pub program: ActorId,
    pub to: ActorId,
    pub value: u128,
    pub reply_to: Option<MessageId>,
    /// Only a reply can be a failure.
    pub payload: Result<Vec<u8>, Failure>,
}

impl UserMessage {
    pub(crate) fn into_event(self, programs: &HashSet<ActorId>) -> Option<Event> {
        let payload = self
            .payload
            .ok()
            .filter(|_| self.reply_to.is_none() && programs.contains(&self.program))?;
        Some(Event { program: self.program, to: self.to, payload })
    }
}

pub struct Block {
    pub messages: Vec<(MessageId, UserMessage)>,
    /// The users' messages that ended, and whether they succeeded.
    pub ended: Vec<(MessageId, bool)>,
}

/// Some blocks that are being let pass.
#[derive(Serialize, Deserialize)]
struct Stretch {
    /// The last block before them.
    after: u32,
    /// Gear's own number for the last of them.
    goal: u32,
}

impl Block {
    fn read(number: u32, events: &Events<GearConfig>) -> Result<Self> {
        let mut block = Self { messages: Vec::new(), ended: Vec::new() };
        for event in events.iter() {
            let event = event?;
            if let Some(UserMessageSent { message, .. }) = event.as_event()? {
                let code = message
                    .details()
                    .map(|reply| ReplyCode::from_bytes(reply.to_reply_code().to_bytes()));
                let sent = UserMessage {
                    block: number,
                    program: message.source().into_bytes().into(),
                    to: message.destination().into_bytes().into(),
                    value: message.value(),
                    reply_to: message
                        .details()
                        .map(|reply| reply.to_message_id().into_bytes().into()),
                    payload: match code {
                        Some(ReplyCode::Error(reason)) => {
                            Err(Failure::from_reply(reason, message.payload_bytes()))
                        }
                        _ => Ok(message.payload_bytes().into()),
                    },
                };
                block.messages.push((message.id().into_bytes().into(), sent));
            } else if let Some(MessagesDispatched { statuses, .. }) = event.as_event()? {
                for (id, status) in statuses {
                    block.ended.push((id.into_bytes().into(), status == DispatchStatus::Success));
                }
            }
        }
        Ok(block)
    }
}

pub async fn pause() {
    tokio::time::sleep(POLL).await;
}

impl Connection {
    pub async fn number_of(&self, hash: H256) -> Result<u32> {
        let header: Option<Header> = self.get("chain_getHeader", rpc_params![hash]).await?;
        Ok(header.context("the node no longer has the block")?.number)
    }

    pub async fn final_block(&self) -> Result<(u32, H256)> {
        let hash = self.get("chain_getFinalizedHead", rpc_params![]).await?;
        Ok((self.number_of(hash).await?, hash))
    }

    pub async fn finalized(&self) -> Result<u32> {
        Ok(self.final_block().await?.0)
    }

    pub async fn events(&self, hash: H256) -> Result<Events<GearConfig>> {
        (*self.api).events().at(hash).await.map_err(|error| self.failed(error))
    }

    pub async fn block(&self, number: u32, hash: H256) -> Result<Block> {
        Block::read(number, &self.events(hash).await?).context("the node's events do not decode")
    }

    /// The next final block after `seen`, which is moved on to it. A development node is asked for
    /// the next that has events, so that a long skip is passed in one step.
    pub async fn hash_after(&self, seen: &mut u32) -> Result<Option<H256>> {
        let head = self.finalized().await?;
        if head <= *seen {
            return Ok(None);
        }
        let next: Option<H256> = match self.kind {
            Kind::Other => self.get("chain_getBlockHash", rpc_params![*seen + 1]).await?,
            _ => self.get("dev_nextBlockWithEvents", rpc_params![*seen]).await?,
        };
        let Some(hash) = next else {
            ensure!(self.kind != Kind::Other, "the node has no block {}", *seen + 1);
            *seen = head;
            return Ok(None);
        };
        *seen = self.number_of(hash).await?;
        Ok(Some(hash))
    }

    pub async fn block_after(&self, seen: &mut u32) -> Result<Option<Block>> {
        let Some(hash) = self.hash_after(seen).await? else { return Ok(None) };
        self.block(*seen, hash).await.map(Some)
    }

    /// Like `block_after`, but waits for it or has it made. It gives none once `last` is passed.
    pub async fn await_block(&self, seen: &mut u32, last: u32) -> Result<Option<Block>> {
        let mut progress = (*seen, Instant::now());
        while *seen < last {
            if let Some(block) = self.block_after(seen).await? {
                return Ok(Some(block));
            }
            if *seen > progress.0 {
                progress = (*seen, Instant::now());
            } else if self.kind == Kind::Instant {
                self.skip(1).await?;
            } else {
                ensure!(
                    progress.1.elapsed() < STALL,
                    "{} has stopped finalising blocks",
                    self.name
                );
                pause().await;
            }
        }
        Ok(None)
    }

    pub async fn skip(&self, blocks: u32) -> Result<()> {
        self.get::<u32>("dev_skipBlocks", rpc_params![blocks]).await.map(drop)
    }

    /// Lets `count` of Gear's own blocks pass: a development node skips them. Returns the numbers of
    /// the block before them and of the last, and those of them that were read.
    pub async fn pass(&self, count: u32) -> Result<(u32, u32, Vec<Block>)> {
        let stretch = match self.recall(NOTE)? {
            Some(stretch) => stretch,
            None => {
                let (after, hash) = self.final_block().await?;
                Stretch { after, goal: self.gear_height(hash).await?.saturating_add(count) }
            }
        };
        self.remember(NOTE, Some(&stretch))?;
        let (mut seen, mut blocks) = (stretch.after, Vec::new());
        let mut progress = (u32::MAX, Instant::now());
        loop {
            let (head, hash) = self.final_block().await?;
            let left = stretch.goal.saturating_sub(self.gear_height(hash).await?);
            if left < progress.0 {
                progress = (left, Instant::now());
            }
            ensure!(progress.1.elapsed() < STALL, "{} has stopped running messages", self.name);
            let until = head.saturating_add(left.min(SKIP_AT_ONCE));
            if left > 0 && self.kind != Kind::Other {
                self.skip(until - head).await?;
            }
            while let Some(block) = self.await_block(&mut seen, until).await? {
                blocks.push(block);
            }
            if left == 0 {
                return Ok((stretch.after, seen, blocks));
            }
        }
    }
}
