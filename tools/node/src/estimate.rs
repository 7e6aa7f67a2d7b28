//! Gas estimates and trial replies, each from runs on a copy of the chain.

use crate::{
    calls::Letter,
    journal::{self, Birth},
    ledger::Ledger,
    rehearsal::rehearse,
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use gear_core_errors::ReplyCode;
use gearkit_chain::{
    ActorId, Failure, GAS_PRICE, MAX_GAS, MAX_PAYLOAD, MAX_WAIT_BLOCKS, Refusal, VARA,
};
use gsdk::{
    GasInfo,
    ext::{gear_core::rpc::ReplyInfo, gear_core_errors as client_errors, sp_core::blake2_256},
};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// An estimate is within this fraction of the least limit that works, and at least this far above
/// what is burnt, because the state may change a little before the message is sent.
const SLACK: u64 = 50;

/// What a message and all that it causes come to.
#[derive(Default, PartialEq, Serialize, Deserialize)]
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

/// Finds a limit under which the message does exactly what it does with the largest. Gas that is
/// only set aside, for a reply or for waiting, is found this way too.
pub fn gas(
    ledger: &mut Ledger,
    from: ActorId,
    mut letter: Letter,
    allow_other_panics: bool,
) -> Result<GasInfo> {
    let mut attempt = |gas_limit| {
        letter.gas_limit = gas_limit;
        rehearse(|| trial(ledger, from, &letter).map_err(|error| error.to_string()))?
            .map_err(|error| anyhow!(error))
    };
    let full = attempt(MAX_GAS)?;
    if let Some(trap) =
        full.own_failure.as_ref().or(full.traps.first().filter(|_| !allow_other_panics))
    {
        bail!("Program terminated with a trap: '{trap}'");
    }
    let min_limit = least_limit(full.burned_at_once, |limit| Ok(attempt(limit)? == full))?;
    let unburnt = min_limit.saturating_sub(full.burned);
    Ok(GasInfo {
        min_limit,
        reserved: 0,
        burned: full.burned,
        may_be_returned: unburnt,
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
fn trial(ledger: &mut Ledger, from: ActorId, letter: &Letter) -> Result<Trial> {
    fund(ledger, from, letter.value)?;
    let id = ledger.send(from, letter).map_err(|failed| anyhow!(failed.cause))?;
    let (mut trial, mut family, mut effects) = (Trial::default(), HashSet::from([id]), Vec::new());
    let (mut has_ended, mut last_timer, mut delayed) = (false, 0, HashSet::new());
    let horizon = ledger.chain.system().block_height().saturating_add(MAX_WAIT_BLOCKS);
    for _ in 0..MAX_WAIT_BLOCKS {
        let (block, journal) = (ledger.chain.next_block()?, journal::take());
        for Birth { parent, child, delay } in journal.births {
            let (due, is_late) =
                (block.block_info.height.saturating_add(delay), delayed.contains(&parent));
            if family.contains(&parent) && (delay == 0 || (!is_late && due <= horizon)) {
                family.insert(child);
                delayed.extend((is_late || delay > 0).then_some(child));
                last_timer = last_timer.max(due);
            }
        }
        for (id, gas) in block.gas_burned.iter().filter(|(id, _)| family.contains(id)) {
            trial.burned += gas;
            trial.burned_at_once += if delayed.contains(id) { 0 } else { *gas };
        }
        for run in journal.executions.into_iter().filter(|run| family.contains(&run.message)) {
            trial.waited |= run.waited;
            if run.message == id {
                trial.own_failure.clone_from(&run.trap);
            }
            trial.traps.extend(run.trap);
        }
        for log in
            block.log.iter().filter(|log| family.contains(&log.id()) || log.reply_to() == Some(id))
        {
            effects.extend(log.payload());
            if let Some(ReplyCode::Error(reason)) =
                log.reply_code().filter(|_| log.reply_to() == Some(id))
            {
                trial.own_failure = Some(match Failure::from_reply(reason, log.payload()) {
                    Failure::Panic(message) => format!("Panic occurred: panicked with '{message}'"),
                    failure => failure.to_string(),
                });
            }
        }
        has_ended |= block.succeed.contains(&id) || trial.own_failure.is_some();
        if has_ended
            && block.block_info.height >= last_timer
            && ledger.chain.system().queue_len() == 0
        {
            break;
        }
    }
    Ok(Trial { effects: blake2_256(&effects), ..trial })
}

/// The reply that a message would get, as JSON text, which holds any `u128`.
pub fn reply(
    ledger: &mut Ledger,
    from: ActorId,
    to: ActorId,
    payload: Vec<u8>,
    gas_limit: u64,
    value: u128,
) -> Result<String> {
    ledger.chain.program(to)?;
    ensure!(payload.len() <= MAX_PAYLOAD, Refusal::PayloadTooLarge);
    let answer = || {
        fund(ledger, from, value).map_err(|error| error.to_string())?;
        let system = ledger.chain.system();
        let reply =
            system.calculate_reply_for_handle(from, to, payload, gas_limit.min(MAX_GAS), value)?;
        let code = client_errors::ReplyCode::from_bytes(reply.code.to_bytes());
        serde_json::to_string(&ReplyInfo { payload: reply.payload, value: reply.value, code })
            .map_err(|error| error.to_string())
    };
    rehearse(answer)?.map_err(|error: String| anyhow!(error))
}

/// As on Vara, anyone can ask, whatever they hold.
fn fund(ledger: &Ledger, account: ActorId, value: u128) -> Result<()> {
    let system = ledger.chain.system();
    ensure!(system.get_program(account).is_none(), Refusal::NotAUser(account));
    let needed = value
        .checked_add(u128::from(MAX_GAS) * GAS_PRICE + 2 * VARA)
        .filter(|sum| *sum < u128::MAX / 2);
    system.mint_to(account, needed.context("the value is too large")?);
    Ok(())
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
