//! Sending messages with enough gas, and waiting for their replies.

use crate::{
    connection::{Connection, Kind},
    submit::{Included, NOT_SENT},
};
use anyhow::{Context, Result};
use gearkit_chain::{
    Account, Activity, ActorId, Failure, MAX_WAIT_BLOCKS, Message, MessageId, Outcome, Refusal,
    Target, program_id,
};
use gsdk::gear::tx;
use std::collections::{HashMap, HashSet};

pub fn recipient(message: &Message) -> ActorId {
    match &message.target {
        Target::Program(id) => *id,
        Target::New { code, salt } => program_id(code, salt),
    }
}

impl Connection {
    pub async fn send(
        &self,
        messages: &[(&Account, &Message)],
        addressed: &HashSet<ActorId>,
    ) -> Result<Vec<Outcome>> {
        let prepared = self.prepare(messages).await.context(NOT_SENT)?;
        let extrinsics: Vec<_> = prepared.iter().flatten().cloned().collect();
        if extrinsics.is_empty() && self.kind == Kind::Instant {
            // A refused message takes a block on the embedded chain, and scripts count blocks.
            self.skip(1).await.context(NOT_SENT)?;
        }
        let mut verdicts = self.submit(&extrinsics).await?.into_iter();
        let (mut outcomes, mut waiting, mut first_block) = (Vec::new(), HashMap::new(), u32::MAX);
        for (index, extrinsic) in prepared.into_iter().enumerate() {
            let verdict = extrinsic.and_then(|_| {
                verdicts.next().expect("one for each extrinsic").map_err(Failure::NotSent)
            });
            let (message, failure) = match verdict {
                Ok(Included { block, message }) => {
                    waiting.insert(
                        message.context("it was sent, and the node reports no message")?,
                        index,
                    );
                    first_block = first_block.min(block);
                    (message, Failure::NoReply(MAX_WAIT_BLOCKS))
                }
                Err(failure) => (None, failure),
            };
            outcomes.push(Outcome { message, reply: Err(failure), activity: Activity::default() });
        }
        let ids: Vec<_> = waiting.keys().map(MessageId::to_string).collect();
        self.collect(waiting, first_block, &mut outcomes, addressed).await.with_context(|| {
            format!(
                "the message {} was sent in block {first_block}, and its reply is unknown",
                ids.join(", ")
            )
        })?;
        Ok(outcomes)
    }

    /// The signed extrinsic of each message that can be sent.
    pub async fn prepare(
        &self,
        messages: &[(&Account, &Message)],
    ) -> Result<Vec<Result<Vec<u8>, Failure>>> {
        let (mut nonces, mut created, mut prepared) = (HashMap::new(), HashSet::new(), Vec::new());
        for (from, message) in messages {
            let to = recipient(message);
            if matches!(message.target, Target::New { .. }) {
                created.insert(to);
            }
            // Gear would deliver it, and its value, to an address that nobody owns.
            let gas = if created.contains(&to) || self.has_program(to).await? {
                self.gas_limit(from.address(), message, messages).await?
            } else {
                Err(Failure::NotSent(Refusal::NoProgram(to).to_string()))
            };
            prepared.push(match gas {
                Ok(gas) => {
                    let nonce = match nonces.get(&from.address()) {
                        Some(used) => used + 1,
                        None => self.next_nonce(from).await?,
                    };
                    nonces.insert(from.address(), nonce);
                    Ok(self.sign_message(from, message, gas, nonce).await?)
                }
                Err(failure) => Err(failure),
            });
        }
        Ok(prepared)
    }

    async fn sign_message(
        &self,
        from: &Account,
        message: &Message,
        gas: u64,
        nonce: u64,
    ) -> Result<Vec<u8>> {
        let (payload, value) = (message.payload.clone(), message.value);
        match &message.target {
            Target::Program(id) => {
                self.sign(
                    from,
                    &tx().gear().send_message(id.into_bytes().into(), payload, gas, value, true),
                    nonce,
                )
                .await
            }
            Target::New { code, salt } => {
                self.sign(
                    from,
                    &tx().gear().upload_program(
                        code.to_vec(),
                        salt.clone(),
                        payload,
                        gas,
                        value,
                        true,
                    ),
                    nonce,
                )
                .await
            }
        }
    }

    /// Fills in the replies, by `waiting`'s positions. All events go with the first outcome.
    pub async fn collect(
        &self,
        mut waiting: HashMap<MessageId, usize>,
        first_block: u32,
        outcomes: &mut [Outcome],
        addressed: &HashSet<ActorId>,
    ) -> Result<()> {
        let mut seen = first_block.saturating_sub(1);
        let last = seen.saturating_add(MAX_WAIT_BLOCKS);
        while !waiting.is_empty()
            && let Some(block) = self.await_block(&mut seen, last).await?
        {
            for message in block.messages {
                match message.reply_to.and_then(|id| waiting.remove(&id)) {
                    Some(index) => outcomes[index].reply = message.payload,
                    None => outcomes[0].activity.events.extend(message.into_event(addressed)),
                }
            }
            // A program that exits does not reply.
            for index in block.succeeded.iter().filter_map(|id| waiting.remove(id)) {
                outcomes[index].reply = Ok(Vec::new());
            }
        }
        Ok(())
    }
}
