//! Asking a chain for what a step does.

use crate::step::{Action, Done, Mail, Step};
use anyhow::{Context, Result};
use gearkit_chain::{
    Account, Activity, ActorId, Call, Chain, MessageId, Outcome, Post, Unsettled, engine::Recipient,
};
use std::collections::HashMap;

/// Is told who signs what, before it is sent.
pub type Witness<'a> = &'a mut dyn FnMut(ActorId, &Call) -> Result<()>;

pub struct Performer<'a, 'w> {
    pub chain: &'a mut dyn Chain,
    pub witness: Option<Witness<'w>>,
    /// The chain's number for each snapshot, by its name.
    pub snapshots: HashMap<String, u64>,
}

/// A reply, or the chain's refusal. A lost connection is neither, and ends the run.
pub fn settled<T>(result: Result<T>) -> Result<Result<T, String>> {
    match result {
        Err(error) if error.is::<Unsettled>() => Err(error),
        result => Ok(result.map_err(|error| format!("{error:#}"))),
    }
}

fn bytes_of(number: u128) -> Vec<u8> {
    number.to_le_bytes().into()
}

impl Performer<'_, '_> {
    /// The id and value of the message that a step means, if it is in the mailbox.
    pub fn find_mail(&self, step: &Step) -> Result<Option<(MessageId, u128)>> {
        let Action::Mail(Mail { from, program, message, .. }) = &step.action else {
            return Ok(None);
        };
        let mut mailbox = self.chain.mailbox(from.account.address())?.into_iter();
        let found =
            mailbox.find(|mail| mail.program == *program && message.is_none_or(|id| id == mail.id));
        Ok(found.map(|mail| (mail.id, mail.value)))
    }

    /// Performs one step, or several messages that share a block.
    pub fn perform(
        &mut self,
        block: &[&Step],
        mail: Option<(MessageId, u128)>,
    ) -> Result<Vec<Done>> {
        let mut activity = Activity::default();
        let reply = match (&block[0].action, mail) {
            (Action::Send(_), _) => {
                let posts =
                    block.iter().filter_map(|step| Some((&step.signer()?.account, step.post()?)));
                return self.post(&posts.collect::<Vec<_>>());
            }
            (Action::Mail(Mail { from, program, .. }), None) => {
                Err(format!("MessageNotFound: {} has no such message from {program}", from.name))
            }
            (Action::Mail(Mail { from, answer: Some(answer), .. }), Some((id, _))) => {
                let answer = Post { to: Recipient::ReplyTo(id), ..answer.clone() };
                return self.post(&[(&from.account, &answer)]);
            }
            (Action::Mail(Mail { from, .. }), Some((id, value))) => {
                self.show(&from.account, || Call::Claim(id))?;
                settled(self.chain.claim(&from.account, id))?.map(|claimed| {
                    activity = claimed;
                    bytes_of(value)
                })
            }
            (Action::UploadCode { from, wasm, .. }, _) => {
                self.show(&from.account, || Call::UploadCode(wasm.clone()))?;
                settled(self.chain.upload_code(&from.account, wasm))?
                    .map(|id| id.into_bytes().into())
            }
            (Action::Transfer { from, to, value }, _) => {
                self.show(&from.account, || Call::Transfer { to: *to, value: *value })?;
                settled(self.chain.transfer(&from.account, *to, *value))?.map(|()| Vec::new())
            }
            (Action::Read(read), _) => settled(read.fetch(self.chain))?,
            (Action::Balance(address), _) => Ok(bytes_of(self.chain.balance(*address)?)),
            (Action::Advance(blocks), _) => {
                activity = self.chain.advance(*blocks)?;
                Ok(Vec::new())
            }
            (Action::Snapshot(_), _) => Ok(bytes_of(self.chain.snapshot()?.into())),
            (Action::Revert(name), _) => {
                self.chain
                    .revert(*self.snapshots.get(name).context("its snapshot was not taken")?)?;
                Ok(Vec::new())
            }
        };
        Ok(vec![self.done(reply, None, activity)])
    }

    fn done(
        &self,
        reply: Result<Vec<u8>, String>,
        message: Option<MessageId>,
        ran: Activity,
    ) -> Done {
        Done {
            reply,
            message,
            gas: self.chain.measures_gas().then_some(ran.gas),
            events: ran.events,
        }
    }

    fn show(&mut self, from: &Account, call: impl FnOnce() -> Call) -> Result<()> {
        self.witness.as_mut().map_or(Ok(()), |witness| witness(from.address(), &call()))
    }

    fn post(&mut self, posts: &[(&Account, &Post)]) -> Result<Vec<Done>> {
        for (from, post) in posts {
            self.show(from, || Call::Post((*post).clone()))?;
        }
        let outcomes = self.chain.post(posts)?;
        let done = |Outcome { message, reply, activity }| {
            self.done(reply.map_err(|failure| failure.to_string()), message, activity)
        };
        Ok(outcomes.into_iter().map(done).collect())
    }
}
