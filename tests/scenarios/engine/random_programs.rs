//! Seeded random programs on gtest and on the engine, compared after each block.

use super::{
    generator::{RESERVED_PAYLOAD_BYTES, generate, payload},
    *,
};
use gearkit_chain::{
    Gas, MAX_GAS, Message, Target, code_id,
    engine::{End, Entry, ProgramChange, ReadReason, Status, WakeReason},
    program_id,
};
use gtest::{BlockRunResult, Log};
use rand::{Rng, seq::SliceRandom};
use rand::{SeedableRng, rngs::StdRng};
use std::collections::{BTreeMap, BTreeSet};

const WORLDS: u64 = 40;
const BUSY_BLOCKS: u32 = 25;
const QUIET_BLOCKS: u32 = 45;
/// It has no funds, so small values that are sent there are lost.
const STRANGER: ActorId = ActorId::new([0x57; 32]);

struct World {
    oracle: Embedded,
    engine: Engine,
    random: StdRng,
    book: Vec<ActorId>,
    child: Vec<u8>,
    /// The kinds of things that have happened.
    seen: BTreeSet<&'static str>,
}

impl World {
    fn new(seed: u64) -> Self {
        let (mut oracle, mut engine) = twins();
        let mut random = StdRng::seed_from_u64(seed);
        for user in [ALICE, BOB] {
            oracle.open_account(user).unwrap();
            engine.set_balance(user, oracle.balance(user).unwrap()).unwrap();
        }
        let codes = [(); 3].map(|()| generate(&mut random));
        let programs = codes.iter().map(|code| program_id(code, b""));
        let book = programs.chain([ALICE, BOB, STRANGER]).collect();
        let mut world =
            Self { oracle, engine, random, book, child: codes[0].clone(), seen: BTreeSet::new() };
        for code in codes {
            world.send(Target::New { code: code.into(), salt: Vec::new() }, GAS, 20 * VARA);
        }
        world
    }

    fn send(&mut self, target: Target, gas: u64, value: u128) {
        let from = *[ALICE, BOB].choose(&mut self.random).unwrap();
        let payload = payload(self.random.gen_range(0..100), &self.book, code_id(&self.child));
        let to = match target.clone() {
            Target::Program(id) => Recipient::Actor(id),
            Target::New { code, salt } => Recipient::Upload { code, salt },
        };
        let sent =
            self.engine.send(&Letter { value, ..Letter::new(from, to, payload.clone(), gas) });
        let queued =
            self.oracle.queue(from, &Message { target, payload, value, gas: Gas::Limit(gas) });
        assert_eq!(
            queued.map_err(|refusal| refusal.to_string()),
            sent.map(|sent| sent.id).map_err(|refusal| refusal.to_string())
        );
    }

    fn act(&mut self) {
        for _ in 0..self.random.gen_range(0..3) {
            let to = *self.engine.state().programs().choose(&mut self.random).unwrap();
            let most = *[600_000_000, 3_000_000_000, GAS].choose(&mut self.random).unwrap();
            let gas = self.random.gen_range(most / 8..most);
            let value = *[0, 0, 7, 2 * VARA].choose(&mut self.random).unwrap();
            self.send(Target::Program(to), gas, value);
        }
        if self.random.gen_bool(0.2) {
            self.read_mail();
        }
    }

    fn read_mail(&mut self) {
        let Some(mail) = self.engine.state().mailbox(BOB).next() else { return };
        let (id, program) = (mail.item.message.id(), mail.item.message.source());
        let (mailbox, only) = (self.oracle.system().get_mailbox(BOB), Log::builder().reply_to(id));
        if self.engine.state().is_active(program) && self.random.gen_bool(0.4) {
            // gtest gives every reply the most gas.
            let letter = Letter::new(BOB, Recipient::ReplyTo(id), vec![1], MAX_GAS);
            let sent = self.engine.send(&Letter { value: VARA, ..letter }).unwrap();
            assert_eq!(mailbox.reply_bytes(only, [1], VARA).unwrap(), sent.id);
            self.seen.insert("mail is answered");
        } else {
            mailbox.claim_value(only).unwrap();
            self.engine.claim_value(BOB, id).unwrap();
            self.seen.insert("mail is claimed");
        }
    }

    fn run_block(&mut self) {
        let (expected, block) = (self.oracle.next_block().unwrap(), run_block(&mut self.engine));
        compare(&expected, &block);
        let state = self.engine.state();
        assert_eq!(self.oracle.system().programs().len(), state.programs().len());
        assert_eq!(self.oracle.system().queue_len(), state.queue_len());
        let accounts: BTreeSet<_> = state.programs().into_iter().chain(self.book.clone()).collect();
        for id in &accounts {
            assert_eq!(
                self.oracle.balance(*id).unwrap(),
                state.balance(*id),
                "the balance of {id}"
            );
            assert_eq!(self.oracle.system().is_active_program(*id), state.is_active(*id));
        }
        self.seen.extend(kinds(&block));
    }
}

fn compare(expected: &BlockRunResult, block: &Block) {
    let (mut gas, mut failed, mut not_run) = (BTreeMap::new(), BTreeSet::new(), BTreeSet::new());
    for execution in &block.executions {
        *gas.entry(execution.message).or_default() += execution.gas;
        match execution.end {
            End::Trapped(_) => _ = failed.insert(execution.message),
            End::NotRun => _ = not_run.insert(execution.message),
            _ => {}
        }
    }
    let height = expected.block_info.height;
    assert_eq!(expected.gas_burned, gas, "the gas in block {height}");
    assert_eq!((&expected.failed, &expected.not_executed), (&failed, &not_run), "block {height}");
    let logged = expected
        .log
        .iter()
        .map(|log| (log.id(), log.source(), log.destination(), log.reply_code(), log.payload()));
    let sent = to_users(block).map(|own| {
        (own.id(), own.source(), own.destination(), own.reply_code(), own.payload_bytes())
    });
    assert_eq!(logged.collect::<Vec<_>>(), sent.collect::<Vec<_>>(), "block {height}");
}

fn kinds(block: &Block) -> Vec<&'static str> {
    let mut kinds = Vec::new();
    for event in &block.events {
        kinds.extend(match event {
            Event::Woken { reason: WakeReason::Called, .. } => Some("a message is woken"),
            Event::Woken { reason: WakeReason::OutOfRent, .. } => Some("a wait runs out of rent"),
            Event::Woken { .. } => Some("a program ends while a message waits"),
            Event::MailRead { reason: ReadReason::OutOfRent, .. } => Some("mail expires"),
            Event::ProgramChanged { change: ProgramChange::Created, .. } => {
                Some("a program creates one")
            }
            Event::ProgramChanged { change: ProgramChange::Exited, .. } => Some("a program exits"),
            Event::ProgramChanged { change: ProgramChange::InitFailed, .. } => {
                Some("an init fails")
            }
            Event::Dispatched { statuses, .. }
                if statuses.values().any(|end| *end == Status::NotExecuted) =>
            {
                Some("a user's message does not run")
            }
            _ => None,
        });
    }
    for run in block.executions.iter().filter(|run| run.pages_read > 0) {
        kinds.extend((run.entry == Entry::Signal).then_some("a signal is handled"));
        kinds.extend(run.sent.iter().any(|sent| sent.delay > 0).then_some("a message is delayed"));
        let is_reserved = run.payload.len() as u64 == RESERVED_PAYLOAD_BYTES;
        kinds.extend(is_reserved.then_some("a message runs on a reservation"));
        let is_starved =
            matches!(&run.end, End::Trapped(words) if words.contains("Not enough gas"));
        kinds.extend(is_starved.then_some("gas runs out"));
    }
    kinds
}

/// `FUZZ_SEED` and `FUZZ_SCALE` give other worlds, and more.
#[test]
fn random_programs_do_the_same_on_gtest() {
    let setting = |name| std::env::var(name).map_or(1, |text| text.parse::<u64>().unwrap());
    let first = setting("FUZZ_SEED").wrapping_mul(1_000_000);
    let mut seen = BTreeSet::new();
    for seed in (0..WORLDS * setting("FUZZ_SCALE")).map(|index| first.wrapping_add(index)) {
        println!("world {seed}");
        let mut world = World::new(seed);
        for block in 0..BUSY_BLOCKS + QUIET_BLOCKS {
            world.run_block();
            if block < BUSY_BLOCKS {
                world.act();
            }
        }
        seen.append(&mut world.seen);
    }
    assert_eq!(seen.len(), 14, "some kind of thing never happened; these did: {seen:#?}");
}
