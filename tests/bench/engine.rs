//! The engine beside gtest, and what its snapshots cost.

use crate::measure::random_addresses;
use anyhow::{Result, ensure};
use fungible_token_io::{Action, Error, Event, Init};
use gearkit_chain::{
    Account, ActorId, Chain, Embedded, Gas, Local, MAX_GAS, Message, Target,
    engine::{self, Letter, Recipient},
    program_id,
};
use gearkit_testing::artifact;
use parity_scale_codec::{DecodeAll, Encode};
use std::time::{Duration, Instant};

const HOLDERS: usize = 100_000;
const BATCH: usize = 1_000;
/// The two take turns, so that whatever else the machine does slows both.
const TURNS: u32 = 20;
const TRANSFERS_A_TURN: u32 = 200;
const REWINDS: u32 = 1_000;
const GAS: u64 = 5_000_000_000;

pub struct Speeds {
    /// Transfers a second.
    pub engine: f64,
    pub gtest: f64,
    /// The time of a snapshot and a revert, in transfers.
    pub rewind: f64,
}

fn message(target: Target, payload: impl Encode, gas: u64) -> Message {
    Message { target, payload: payload.encode(), value: 0, gas: Gas::Limit(gas) }
}

fn check(mut reply: &[u8]) -> Result<()> {
    let reply = Result::<Event, Error>::decode_all(&mut reply)?;
    ensure!(reply.is_ok(), "the token said {reply:?}");
    Ok(())
}

/// Uploads a token, and gives it its holders.
fn fill(chain: &mut impl Chain, admin: &Account) -> Result<ActorId> {
    let code = artifact("fungible_token.opt.wasm");
    let (token, mut holders) = (program_id(&code, b""), random_addresses());
    let init = Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 12 };
    chain.open_account(admin.address())?;
    chain.send(&[(admin, &message(Target::New { code: code.into(), salt: vec![] }, init, GAS))])?;
    let own = Action::Mint { tx_id: None, to: admin.address(), amount: u128::MAX / 2 };
    let batches = (0..HOLDERS / BATCH).map(|_| Action::MintBatch {
        tx_id: None,
        recipients: holders.by_ref().take(BATCH).map(|to| (to, 1)).collect(),
    });
    for action in batches.chain([own]) {
        let mint = message(Target::Program(token), action, MAX_GAS);
        check(&chain.send(&[(admin, &mint)])?.remove(0).reply?)?;
    }
    Ok(token)
}

fn timed(total: &mut Duration, work: impl FnOnce() -> Result<()>) -> Result<()> {
    let started = Instant::now();
    work().map(|()| *total += started.elapsed())
}

/// Each transfer has a block of its own, and nothing of ours stands between it and the chain.
pub fn measure() -> Result<Speeds> {
    let (admin, mut local, mut gtest) =
        (Account::from_secret("//Alice")?, Local::new(0), Embedded::default());
    let (token, from) = (fill(&mut local, &admin)?, admin.address());
    fill(&mut gtest, &admin)?;
    let transfer = |to| Action::Transfer { tx_id: None, from, to, amount: 1 }.encode();
    let on_engine = |local: &mut Local, to| {
        local.engine().send(&Letter::new(from, Recipient::Actor(token), transfer(to), GAS))?;
        let reply = local.engine().run_block()?.events.into_iter().find_map(|event| match event {
            engine::Event::SentToUser { message, .. } => Some(message),
            _ => None,
        });
        check(reply.as_ref().map_or(&[], |reply| reply.payload_bytes()))
    };
    let program = gtest.program(token)?;
    let on_gtest = |to| {
        program.send_bytes_with_gas(from, transfer(to), GAS, 0);
        check(gtest.system().run_next_block().log.first().map_or(&[], |reply| reply.payload()))
    };

    let (mut holders, [mut ours, mut theirs, mut rewinding]) =
        (random_addresses(), [Duration::ZERO; 3]);
    for _ in 0..TURNS {
        let turn: Vec<_> = holders.by_ref().take(TRANSFERS_A_TURN as usize).collect();
        // As in `gearkit run`.
        let play = || turn.iter().try_for_each(|to| on_engine(&mut local, *to));
        timed(&mut ours, || engine::on_dedicated_thread(play))?;
        timed(&mut theirs, || turn.iter().try_for_each(|to| on_gtest(*to)))?;
    }
    for to in holders.take(REWINDS as usize) {
        let mut snapshot = 0;
        timed(&mut rewinding, || local.snapshot().map(|id| snapshot = id))?;
        on_engine(&mut local, to)?;
        timed(&mut rewinding, || local.revert(snapshot))?;
    }
    let [engine, gtest] =
        [ours, theirs].map(|time| f64::from(TURNS * TRANSFERS_A_TURN) / time.as_secs_f64());
    Ok(Speeds { engine, gtest, rewind: (rewinding / REWINDS).as_secs_f64() * engine })
}
