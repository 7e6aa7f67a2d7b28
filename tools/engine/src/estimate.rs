//! Trial runs, by the rules of Vara's node.
//!
//! A trial starts from the last block, with the queue emptied and the sender funded. It works
//! through the queue and runs no later block, so it sees nothing that waits or is delayed.

use crate::{
    error::{EstimateError, Refusal},
    event::{Event, Wait},
    letter::{Letter, Recipient},
    random::Randomness,
    rules::{self, MAX_GAS, QUERY_GAS, VARA},
    state::State,
    trace::{End, Outgoing},
    transition::{
        Transition,
        execution::{Prepared, Setting},
    },
};
use core_processor::{common::JournalNote, configs::SyscallName};
use gear_core::{gas::LockId, message::UserMessage};
use gprimitives::{ActorId, MessageId};
use std::sync::Arc;

/// What a message needs, as far as one block shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Estimate {
    /// The most gas that was ever out of the message's hands.
    pub min_limit: u64,
    /// The gas of the messages that it put into mailboxes. Vara 2.0 means to report this, and
    /// reports 0, because it takes each such message for the start of another tree.
    pub reserved: u64,
    /// The gas that it and its descendants burnt, but for those that ran on a reservation or a deposit.
    pub burned: u64,
    /// Whether it still waits. What it needs after waking is then not in `min_limit`.
    pub waited: bool,
}

struct Trial<'a> {
    chain: Transition,
    setting: Setting<'a>,
    message: MessageId,
    program: ActorId,
}

impl<'a> Trial<'a> {
    fn start(
        state: &State,
        randomness: &'a dyn Randomness,
        mut letter: Letter,
        forbidden: &[SyscallName],
    ) -> Result<Self, Refusal> {
        let mut chain = Transition::new(state.clone(), QUERY_GAS);
        chain.state.cut_off_queue();
        // One VARA to stay alive, and one for a new program.
        let needed = letter.value.checked_add(rules::price(letter.gas_limit) + 2 * VARA);
        let sender = state.account(letter.from);
        let lacking = needed.ok_or(Refusal::TooMuchValue)?.saturating_sub(sender.spendable(false));
        let balance = sender.free.max(sender.frozen).checked_add(lacking);
        chain.set_balance(letter.from, balance.ok_or(Refusal::TooMuchValue)?)?;
        match &mut letter.to {
            Recipient::Actor(to) if !state.is_actor(*to) => return Err(Refusal::NoProgram(*to)),
            Recipient::Upload { salt, .. } | Recipient::Create { salt, .. } => {
                *salt = b"calculate_gas_salt".into();
            }
            _ => {}
        }
        let mut config = rules::block_config(state.block);
        config.forbidden_funcs.extend(forbidden);
        let (message, program) = chain.post(&Letter { sponsor: None, ..letter })?;
        Ok(Self {
            chain,
            setting: Setting { config: Arc::new(config), randomness },
            message,
            program,
        })
    }

    fn run_next(&mut self) -> Result<Option<Prepared>, EstimateError> {
        let Some(parcel) = self.chain.state.pop_front() else { return Ok(None) };
        let prepared = self.chain.prepare(parcel, &self.setting)?;
        if prepared.execution.is_none() {
            return Err(EstimateError::TooLong);
        }
        Ok(Some(prepared))
    }

    /// Whether `message` runs on the gas of the first message.
    fn pays_for(&self, message: MessageId) -> bool {
        self.chain.state.gas_root(message.into()) == Ok(self.message.into())
    }

    fn measure(mut self, limit: u64, allow_other_panics: bool) -> Result<Estimate, EstimateError> {
        let mut estimate = Estimate::default();
        while let Some(Prepared { execution: Some(execution), journal }) = self.run_next()? {
            if let End::Trapped(words) = execution.end
                && (execution.message == self.message || !allow_other_panics)
            {
                return Err(EstimateError::Trap(words));
            }
            if self.pays_for(execution.message) {
                estimate.burned += execution.gas;
            }
            for note in journal {
                self.follow(note, limit, &mut estimate)?;
            }
        }
        estimate.waited = self.chain.state.is_waiting(self.program, self.message);
        Ok(estimate)
    }

    /// Gas can leave and come back within one execution, so the first message's is read after each note.
    fn follow(
        &mut self,
        note: JournalNote,
        limit: u64,
        estimate: &mut Estimate,
    ) -> Result<(), EstimateError> {
        let (mut sent, mut waits_for_ever) = (None, false);
        match &note {
            JournalNote::SendDispatch { message_id, dispatch, reservation: None, .. } => {
                sent =
                    self.pays_for(*message_id).then_some((dispatch.destination(), dispatch.id()));
            }
            JournalNote::WaitDispatch { dispatch, waited_type: Wait::Wait, .. } => {
                waits_for_ever = self.pays_for(dispatch.id());
            }
            _ => {}
        }
        self.chain.apply(note)?;
        let state = &self.chain.state;
        let left = state.gas_remainder(self.message.into()).or(waits_for_ever.then_some(0));
        estimate.min_limit = estimate.min_limit.max(limit.saturating_sub(left.unwrap_or(limit)));
        if let Some((user, id)) = sent
            && state.mail(user, id).is_some()
        {
            estimate.reserved += state.locked_gas(id.into(), LockId::Mailbox)?;
        }
        Ok(())
    }
}

/// Runs with the most gas, and then again with what that needed.
pub fn gas(
    state: &State,
    randomness: &dyn Randomness,
    letter: &Letter,
    allow_other_panics: bool,
) -> Result<Estimate, EstimateError> {
    let attempt = |gas_limit| {
        // A program that looked at its gas would do something else under the limit that is found.
        let forbidden = [SyscallName::GasAvailable];
        Trial::start(state, randomness, Letter { gas_limit, ..letter.clone() }, &forbidden)?
            .measure(gas_limit, allow_other_panics)
    };
    attempt(attempt(MAX_GAS)?.min_limit)
}

/// The reply, and the other messages that have gone to users by then.
pub fn reply(
    state: &State,
    randomness: &dyn Randomness,
    letter: &Letter,
) -> Result<(Outgoing, Vec<UserMessage>), EstimateError> {
    let mut trial = Trial::start(state, randomness, letter.clone(), &[])?;
    while let Some(Prepared { execution: Some(execution), journal }) = trial.run_next()? {
        let reply = execution.sent.into_iter().find(|sent| sent.reply_code.is_some());
        trial.chain.apply_all(journal)?;
        if let Some(reply) = reply.filter(|_| execution.message == trial.message) {
            let others = trial.chain.events.into_iter().filter_map(|event| match event {
                Event::SentToUser { message, .. } if message.id() != reply.id => Some(message),
                _ => None,
            });
            let others = others.collect();
            return Ok((reply, others));
        }
    }
    Err(EstimateError::NoReply)
}
