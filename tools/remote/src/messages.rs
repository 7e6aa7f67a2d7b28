//! Sending messages with enough gas, and waiting for their replies.

use crate::{
    attempts::Included,
    connection::{Connection, Kind},
    submit::{NOT_SENT, Unsigned, Verdict},
};
use anyhow::{Context, Result};
use gearkit_chain::{
    Account, Activity, ActorId, Failure, MAX_WAIT_BLOCKS, MessageId, Outcome, Post, Refusal,
    Unsettled, engine::Recipient,
};
use std::{
    cell::Cell,
    collections::{HashMap, HashSet},
};

pub type Posts<'a> = [(&'a Account, &'a Post)];

impl Connection {
    /// Gets each message that can be sent into a final block.
    pub async fn queue(&self, posts: &Posts<'_>) -> Result<Vec<Verdict>> {
        let senders: Vec<_> = posts.iter().map(|(from, _)| *from).collect();
        let has_signed = Cell::new(false);
        let build = async |position| {
            let call = self.prepare(posts, position).await?;
            has_signed.set(has_signed.get() || call.is_ok());
            Ok(call)
        };
        let verdicts = self.carry_out(&senders, build).await?;
        if self.kind == Kind::Instant && !has_signed.get() && verdicts.iter().all(Result::is_err) {
            // A refused message takes a block on the embedded chain, and scripts count blocks.
            self.skip(1).await.context(NOT_SENT)?;
        }
        Ok(verdicts)
    }

    async fn prepare(
        &self,
        posts: &Posts<'_>,
        position: usize,
    ) -> Result<Result<Unsigned, Failure>> {
        let (from, post) = posts[position];
        // Gear would deliver it, and its value, to an address that nobody owns.
        if let Recipient::Actor(to) = post.to
            && !posts[..position]
                .iter()
                .any(|(_, post)| post.creates() && post.program() == Some(to))
            && !self.has_program(to).await?
        {
            return Ok(Err(Failure::NotSent(Refusal::NoProgram(to).to_string())));
        }
        Ok(self.gas_limit(from.address(), post, posts).await?.map(|gas| self.post_call(post, gas)))
    }

    /// Waits for the replies to what has been queued. All events go with the first outcome.
    pub async fn collect(
        &self,
        posts: &Posts<'_>,
        verdicts: &[Verdict],
        followed: &HashSet<ActorId>,
    ) -> Result<Vec<Outcome>> {
        let (mut outcomes, mut waiting) = (Vec::new(), HashMap::new());
        for (index, verdict) in verdicts.iter().enumerate() {
            let (message, failure) = match verdict {
                Ok(Included { block, message, .. }) => {
                    let id = message.context("it was sent, and the node reports no message")?;
                    let patience = if posts[index].1.waits { MAX_WAIT_BLOCKS - 1 } else { 0 };
                    waiting.insert(id, (index, block.saturating_add(patience)));
                    (Some(id), Failure::NoReply(MAX_WAIT_BLOCKS))
                }
                Err(failure) => (None, failure.clone()),
            };
            outcomes.push(Outcome { message, reply: Err(failure), activity: Activity::default() });
        }
        let Some(first) = verdicts.iter().flatten().map(|included| included.block).min() else {
            return Ok(outcomes);
        };
        let ids: Vec<_> = waiting.keys().map(MessageId::to_string).collect();
        let unknown = Unsettled(format!(
            "the message {} was sent in block {first}, and its reply is unknown",
            ids.join(", ")
        ));
        let mut seen = first.saturating_sub(1);
        let listen = async {
            while let Some(last) = waiting.values().map(|(_, last)| *last).max()
                && let Some(block) = self.await_block(&mut seen, last).await?
            {
                for (_, message) in block.messages {
                    match message.reply_to.and_then(|id| waiting.remove(&id)) {
                        Some((index, _)) => outcomes[index].reply = message.payload,
                        None => outcomes[0].activity.events.extend(message.into_event(followed)),
                    }
                }
                // A program that exits does not reply, and nothing replies to an answer.
                for (id, has_succeeded) in block.ended {
                    let Some(&(index, _)) = waiting.get(&id) else { continue };
                    if has_succeeded {
                        outcomes[index].reply = Ok(Vec::new());
                    } else if matches!(posts[index].1.to, Recipient::ReplyTo(_)) {
                        let cause = "the program failed while it handled the answer";
                        outcomes[index].reply = Err(Failure::Runtime(cause.into()));
                    } else {
                        continue;
                    }
                    waiting.remove(&id);
                }
            }
            anyhow::Ok(())
        };
        listen.await.context(unknown)?;
        for (index, _) in waiting.into_values().filter(|(index, _)| !posts[*index].1.waits) {
            outcomes[index].reply = Ok(Vec::new());
        }
        Ok(outcomes)
    }
}
