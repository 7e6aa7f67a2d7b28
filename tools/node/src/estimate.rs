//! Gas estimates: Vara's, and one that looks further ahead.

use anyhow::{Context, Result, bail};
use gearkit_chain::{
    Failure, GAS_PRICE, MAX_GAS, MAX_WAIT_BLOCKS, MessageId, VARA,
    engine::{Block, End, Engine, Estimate, EstimateError, Event, Letter, ReplyCode},
};
use gsdk::{GasInfo, ext::sp_core::blake2_256};
use std::collections::HashSet;

/// An estimate is within this fraction of the least limit that works, and at least this far above
/// what is burnt, because the state may change a little before the message is sent.
const SLACK: u64 = 50;

/// What a message and all that it causes come to.
#[derive(Default, PartialEq)]
struct Trial {
    /// A hash of the reply and the events.
    effects: [u8; 32],
    burned: u64,
    /// The part of that which was not burnt after a delay, when the gas may be a reservation's.
    burned_at_once: u64,
    waited: bool,
    own_failure: Option<String>,
    traps: Vec<String>,
}

/// Exactly what Vara's node would say.
pub fn as_on_vara(chain: &Engine, letter: &Letter, allow_other_panics: bool) -> Result<GasInfo> {
    Ok(gas_info(chain.estimate(letter, allow_other_panics)?))
}

fn gas_info(Estimate { min_limit, reserved, burned, waited }: Estimate) -> GasInfo {
    GasInfo { min_limit, reserved, burned, may_be_returned: 0, waited }
}

/// Finds a limit under which the message does exactly what it does with the largest, in later blocks
/// too. It is never below Vara's.
pub fn looking_ahead(chain: &Engine, letter: &Letter, allow_other_panics: bool) -> Result<GasInfo> {
    let vara = match chain.estimate(letter, true) {
        Err(EstimateError::Refused(refusal)) => bail!(refusal),
        other => other.unwrap_or_default(),
    };
    let attempt = |gas_limit| trial(chain.clone(), &Letter { gas_limit, ..letter.clone() });
    let full = attempt(MAX_GAS)?;
    // Nobody answers it in a trial, so its failure after waiting says nothing of the real run.
    if vara.waited && full.own_failure.is_some() {
        return Ok(gas_info(vara));
    }
    if let Some(trap) =
        full.own_failure.as_ref().or(full.traps.first().filter(|_| !allow_other_panics))
    {
        bail!(EstimateError::Trap(trap.clone()));
    }
    let least = least_limit(full.burned_at_once, |limit| Ok(attempt(limit)? == full))?;
    let min_limit = least.max(vara.min_limit);
    Ok(GasInfo {
        min_limit,
        reserved: vara.reserved,
        burned: full.burned,
        may_be_returned: min_limit.saturating_sub(full.burned),
        waited: full.waited,
    })
}

/// Climbs from `burned` in growing steps, then halves the last one.
fn least_limit(burned: u64, mut is_enough: impl FnMut(u64) -> Result<bool>) -> Result<u64> {
    let (mut short, mut step) = (burned, (burned / SLACK).max(1));
    let mut enough = loop {
        let limit = short.saturating_add(step).min(MAX_GAS);
        if limit == MAX_GAS || is_enough(limit)? {
            break limit;
        }
        (short, step) = (limit, step * 8);
    };
    while enough.saturating_sub(short) > (enough / SLACK).max(1) {
        let middle = short.midpoint(enough);
        if is_enough(middle)? { enough = middle } else { short = middle }
    }
    Ok(enough)
}

/// Runs blocks until the message has ended and the delayed messages that it caused have run. Those
/// that they delay in turn are not waited for, because a clock would never end.
fn trial(mut chain: Engine, letter: &Letter) -> Result<Trial> {
    // As on Vara, anyone can ask, whatever they hold.
    let needed = letter.value.checked_add(u128::from(MAX_GAS) * GAS_PRICE + 2 * VARA);
    let balance = needed.context("the value is too large")?.max(chain.state().balance(letter.from));
    chain.set_balance(letter.from, balance)?;
    let first = chain.send(letter)?.id;
    let mut family = Family {
        first,
        members: HashSet::from([first]),
        horizon: chain.state().height().saturating_add(MAX_WAIT_BLOCKS),
        ..Family::default()
    };
    for _ in 0..MAX_WAIT_BLOCKS {
        let block = chain.run_block()?;
        family.follow(&block);
        family.listen(&block);
        let state = chain.state();
        if family.has_ended && state.height() >= family.last_timer && state.queue_len() == 0 {
            break;
        }
    }
    Ok(Trial { effects: blake2_256(&family.payloads), ..family.trial })
}

/// A message, and those of its descendants that a trial waits for.
#[derive(Default)]
struct Family {
    first: MessageId,
    members: HashSet<MessageId>,
    /// The members that were delayed, and their descendants.
    late: HashSet<MessageId>,
    /// The last block for which a delayed message is waited.
    horizon: u32,
    last_timer: u32,
    has_ended: bool,
    payloads: Vec<u8>,
    trial: Trial,
}

impl Family {
    fn follow(&mut self, block: &Block) {
        for run in &block.executions {
            if !self.members.contains(&run.message) {
                continue;
            }
            let is_late = self.late.contains(&run.message);
            for sent in &run.sent {
                let due = run.block.saturating_add(sent.delay);
                if sent.delay == 0 || (!is_late && due <= self.horizon) {
                    self.members.insert(sent.id);
                    self.late.extend((is_late || sent.delay > 0).then_some(sent.id));
                    self.last_timer = self.last_timer.max(due);
                }
            }
            self.trial.burned += run.gas;
            self.trial.burned_at_once += if is_late { 0 } else { run.gas };
            match &run.end {
                End::Waits(_) => self.trial.waited = true,
                End::Trapped(words) => self.trial.traps.push(words.clone()),
                _ => {}
            }
            if run.message == self.first && !matches!(run.end, End::Waits(_)) {
                self.has_ended = true;
                // The error reply has plainer words, but a sender that is a program gets it unseen.
                if let End::Trapped(words) = &run.end {
                    self.trial.own_failure = Some(words.clone());
                }
            }
        }
    }

    fn listen(&mut self, block: &Block) {
        for event in &block.events {
            let Event::SentToUser { message, .. } = event else { continue };
            let is_reply = message.details().is_some_and(|to| to.to_message_id() == self.first);
            if is_reply || self.members.contains(&message.id()) {
                self.payloads.extend(message.payload_bytes());
            }
            if let Some(ReplyCode::Error(reason)) = message.reply_code().filter(|_| is_reply) {
                self.has_ended = true;
                self.trial.own_failure =
                    Some(match Failure::from_reply(reason, message.payload_bytes()) {
                        Failure::Panic(words) => format!("Panic occurred: panicked with '{words}'"),
                        failure => failure.to_string(),
                    });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_enough_and_close_to_the_least() {
        for burned in [0, 1, 700_000_000, 90_000_000_000, MAX_GAS] {
            for extra in [0, 1, 3_000, 2_000_000_000, 200_000_000_000, MAX_GAS] {
                let (least, mut tries) = ((burned + extra).min(MAX_GAS), 0);
                let is_enough = |limit| {
                    tries += 1;
                    Ok(limit >= least)
                };
                let limit = least_limit(burned, is_enough).unwrap();
                assert!(
                    (least..=least + least / 40 + 1).contains(&limit),
                    "{burned} + {extra}: {limit}"
                );
                assert!(tries < 25, "{burned} + {extra}: {tries} tries");
            }
        }
    }
}
