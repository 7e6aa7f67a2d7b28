//! Whether a test's messages would also succeed with the gas that a client chooses on Vara.
//!
//! With `GEARKIT_CHECK_GAS=FILE`, an engine follows each [`World`](crate::World). A message with no
//! gas limit is tried on copies of it: with the most gas, and with the client's. The client is asked
//! twice, once before another sender's last message. `FILE` gets a line for each message.

use crate::{GtestSeeds, dist};
use gearkit_chain::{
    ActorId, Chain, Failure, Gas, Local, MAX_GAS, Message, Outcome, Target,
    engine::{Engine, EstimateError, Letter, Recipient},
};
use gearkit_codec::{Metadata, Slot, Type};
use std::{collections::HashMap, env, fs::File, io::Write};

/// How often one world tries one action of one program.
const TRIES: u32 = 24;

pub struct Understudy {
    pub chain: Local,
    /// The chain before the last message, and who sent that.
    before_last: Option<(Engine, ActorId)>,
    metadata: HashMap<String, Option<Metadata>>,
    tries: HashMap<(String, Option<u8>), u32>,
    log: File,
}

impl Understudy {
    pub fn if_asked_for(timestamp: u64) -> Option<Self> {
        let path = env::var_os("GEARKIT_CHECK_GAS")?;
        Some(Self {
            chain: Engine::new(timestamp, GtestSeeds).into(),
            before_last: None,
            metadata: HashMap::new(),
            tries: HashMap::new(),
            log: File::options().create(true).append(true).open(path).expect("GEARKIT_CHECK_GAS"),
        })
    }

    /// Queues the message after the block at `height`. A test that reaches into gtest takes the two
    /// chains apart, which does no harm: this one is only compared with itself.
    pub fn follow(&mut self, height: u32, from: ActorId, name: &str, message: &Message) {
        let behind = height.saturating_sub(self.chain.engine().state().height());
        // A message that was queued since the last block has not been seen by anyone yet.
        let is_first = behind > 0;
        let _ = (self.chain.advance(behind), self.chain.take_executions());
        let _ = self.chain.open_account(from);
        if let (true, Target::Program(to), Gas::Auto { .. }) =
            (is_first, &message.target, message.gas)
        {
            self.check(from, *to, name, message);
        }
        if is_first {
            self.before_last = Some((self.chain.engine().clone(), from));
        }
        let _ = self.chain.queue(from, message);
    }

    fn check(&mut self, from: ActorId, to: ActorId, name: &str, message: &Message) {
        let tries = self.tries.entry((name.into(), message.payload.first().copied())).or_default();
        *tries += 1;
        let load = || Metadata::load(&dist().join(format!("{name}.meta.txt"))).ok();
        let (Some(metadata), ..=TRIES) =
            (self.metadata.entry(name.into()).or_insert_with(load), *tries)
        else {
            return;
        };
        let now = self.chain.engine().clone();
        let run = |engine: &Engine, limit| {
            let mut chain = Local::from(engine.clone());
            let id =
                chain.queue(from, &Message { gas: Gas::Limit(limit), ..message.clone() }).ok()?;
            chain.settle(&[id]).ok()?.pop()
        };
        let succeeds = |outcome: &Outcome| is_success(metadata.get(Slot::Reply), outcome);
        let Some(best) = run(&now, MAX_GAS).filter(succeeds) else { return };

        let stated = metadata.get(Slot::Action).and_then(|ty| ty.stated_gas(&message.payload));
        let letter = Letter::new(from, Recipient::Actor(to), message.payload.clone(), MAX_GAS);
        let letter = Letter { value: message.value, ..letter };
        let earlier = self.before_last.iter().filter(|(engine, rival)| {
            // Only of what a client could have seen a moment ago, and would have sent.
            *rival != from
                && now.state().height() - engine.state().height() <= 2
                && run(engine, MAX_GAS).as_ref().is_some_and(succeeds)
        });
        let views = [("alone", &now)]
            .into_iter()
            .chain(earlier.map(|(engine, _)| ("after a rival", engine)));
        let action = action_name(metadata.get(Slot::Action), &message.payload);
        for (when, seen) in views {
            let limit = match clients_limit(seen, &letter, stated) {
                // The contract would still refuse it, and the client says so.
                Err(error) if Failure::panic_in(&error.to_string()).is_some() => continue,
                limit => limit.ok(),
            };
            let same = |outcome: Outcome| {
                outcome.reply == best.reply && outcome.activity.events == best.activity.events
            };
            let verdict = match limit.map(|limit| run(&now, limit).is_some_and(same)) {
                Some(true) => "ok",
                Some(false) => "starved",
                None => "no estimate",
            };
            let (given, burnt) = (limit.unwrap_or(0), best.activity.gas);
            let test = std::thread::current().name().unwrap_or_default().to_owned();
            let line = format!("{verdict}\t{name}\t{action}\t{when}\t{given}\t{burnt}\t{test}\n");
            self.log.write_all(line.as_bytes()).expect("GEARKIT_CHECK_GAS can be written");
        }
    }
}

/// As the conventions have it, for a sender who can afford any limit.
fn clients_limit(
    chain: &Engine,
    letter: &Letter,
    stated: Option<u64>,
) -> Result<u64, EstimateError> {
    let estimate = chain.estimate(letter, true)?;
    let floor = stated.unwrap_or(if estimate.waited { MAX_GAS } else { 0 });
    Ok((estimate.min_limit + estimate.min_limit / 10).clamp(floor.min(MAX_GAS), MAX_GAS))
}

fn is_success(reply: Option<Type>, outcome: &Outcome) -> bool {
    let is_result = reply.is_some_and(|ty| ty.variant_field("Err").is_some());
    outcome.reply.as_ref().is_ok_and(|bytes| !is_result || bytes.first() != Some(&1))
}

fn action_name(action: Option<Type>, payload: &[u8]) -> String {
    let json = action.and_then(|ty| ty.decode(payload).ok()).map(|value| value.to_json());
    let name = json.as_ref().and_then(|json| {
        json.as_str().or_else(|| json.as_object()?.keys().next().map(String::as_str))
    });
    name.unwrap_or("a route").into()
}
