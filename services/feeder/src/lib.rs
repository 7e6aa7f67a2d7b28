//! Brings drand beacons from an HTTP relay to a randomness oracle. `docs/guides/feeder.md` is its manual.
//!
//! It keeps no state of its own. What is stored and what is wanted is read from the chain each time,
//! so a restart loses nothing.

#![warn(missing_docs)]

mod relay;

use anyhow::{Context, Result, anyhow, bail, ensure};
use gearkit_chain::{Account, ActorId};
use gearkit_remote::Remote;
use gearkit_service::Link;
use randomness_oracle_io::{Action, DrandChain, Error, Event, StateQuery, StateReply, Summary};
use relay::{Beacon, Relay, Trust};
use std::{
    collections::{BTreeSet, VecDeque},
    thread,
    time::{Duration, Instant},
};

const QUICKNET_KEY: &str = "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d1064510d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a";
const MAX_BACKOFF: Duration = Duration::from_secs(60);
const HOUR: Duration = Duration::from_secs(3_600);
/// How many wanted rounds are looked at in one pass.
const PAGE: u32 = 20;

/// drand's public chain with a beacon every three seconds.
pub fn quicknet() -> DrandChain {
    DrandChain {
        public_key: hex::decode(QUICKNET_KEY).expect("it is hex"),
        genesis_time: 1_692_803_367,
        period: 3,
    }
}

/// What to feed, and how eagerly.
pub struct Options {
    /// The `randomness-oracle`.
    pub oracle: ActorId,
    /// The relay's URL, up to and with the chain's hash.
    pub relay: String,
    /// Whose wishes are served. If it is empty, everyone's are.
    pub clients: Vec<ActorId>,
    /// Also submit the latest round after this many blocks.
    pub every: Option<u32>,
    /// The most rounds that are paid for in an hour.
    pub max_per_hour: u32,
    /// The pause between passes, and the first of a back-off.
    pub poll: Duration,
    /// How long the relay gets for an answer.
    pub timeout: Duration,
    /// The chain to verify against while the oracle has none.
    pub fallback: DrandChain,
}

/// A feeder that is ready to run.
pub struct Feeder {
    options: Options,
    account: Account,
    relay: Relay,
    /// The block in which a latest round is next due.
    next_latest: u32,
    submitted: VecDeque<Instant>,
    /// Whether a round that this key sent, in this run or an earlier one, may still await its turn.
    may_have_queued: bool,
}

fn query(node: &Remote, oracle: ActorId, query: StateQuery) -> Result<StateReply> {
    match node.ask::<Result<Event, Error>>(oracle, &Action::Query(query))? {
        Ok(Event::Answer(answer)) => Ok(answer),
        _ => bail!("its answer is of another type"),
    }
}

/// The settings of the oracle at this address.
pub fn summary(node: &Remote, oracle: ActorId) -> Result<Summary> {
    match query(node, oracle, StateQuery::Summary)
        .with_context(|| format!("{oracle} is not a randomness oracle"))?
    {
        StateReply::Summary(summary) => Ok(summary),
        _ => bail!("{oracle} is not a randomness oracle"),
    }
}

/// Whether the oracle at this address has `round`.
pub fn is_stored(node: &Remote, oracle: ActorId, round: u64) -> Result<bool> {
    Ok(query(node, oracle, StateQuery::Value(round.into()))? != StateReply::Value(None))
}

impl Feeder {
    /// Checks that the oracle is one, and that it takes rounds from `account`.
    pub fn new(link: &mut Link, account: Account, options: Options) -> Result<Self> {
        let Summary { chain, manager, .. } = link.with(|node| summary(node, options.oracle))?;
        ensure!(
            chain.is_some() || manager == account.address(),
            "the oracle has no drand chain, and so takes rounds only from its manager, {manager}"
        );
        Ok(Self {
            relay: Relay::new(&options.relay, options.timeout)?,
            options,
            account,
            next_latest: 0,
            submitted: VecDeque::new(),
            may_have_queued: true,
        })
    }

    /// Feeds for ever. After a failure it waits twice as long as after the one before.
    pub fn run(&mut self, link: &mut Link) -> ! {
        let mut pause = self.options.poll;
        loop {
            pause = match self.pass(link) {
                Ok(()) => self.options.poll,
                Err(error) => {
                    let pause = (pause * 2).min(MAX_BACKOFF.max(self.options.poll));
                    eprintln!("warning: {error:#}; trying again in {pause:?}");
                    pause
                }
            };
            thread::sleep(pause);
        }
    }

    /// Submits what is due now.
    pub fn pass(&mut self, link: &mut Link) -> Result<()> {
        let (wanted, latest_due) = link.with(|node| self.due(node))?;
        if wanted.is_empty() && !latest_due {
            return Ok(());
        }
        let summary = link.with(|node| summary(node, self.options.oracle))?;
        let trust = Trust::new(summary.chain.unwrap_or_else(|| self.options.fallback.clone()))?;
        // A round that the relay keeps getting wrong must not hold up the others.
        let mut failure = Ok(());
        if latest_due {
            failure = self
                .relay
                .latest(&trust)
                .and_then(|beacon| link.with(|node| self.submit_latest(node, beacon)));
        }
        for round in wanted {
            match self.relay.round(&trust, round) {
                Ok(Some(beacon)) => link.with(|node| self.submit(node, beacon))?,
                Ok(None) => break,
                Err(error) => failure = failure.and(Err(error)),
            }
        }
        failure
    }

    fn due(&self, node: &Remote) -> Result<(BTreeSet<u64>, bool)> {
        let Options { oracle, clients, every, .. } = &self.options;
        let mut wanted = BTreeSet::new();
        for by in clients.iter().copied().map(Some).chain(clients.is_empty().then_some(None)) {
            if let StateReply::Wanted(rounds) =
                query(node, *oracle, StateQuery::Wanted { by, after: None, limit: PAGE })?
            {
                wanted.extend(rounds.into_iter().filter_map(|round| u64::try_from(round).ok()));
            }
        }
        Ok((wanted, every.is_some() && node.height()? >= self.next_latest))
    }

    fn submit_latest(&mut self, node: &mut Remote, beacon: Beacon) -> Result<()> {
        self.submit(node, beacon)?;
        self.next_latest = node.height()?.saturating_add(self.options.every.unwrap_or(0));
        Ok(())
    }

    /// Returns once all that this key has sent has run, so that the oracle's state tells of it.
    fn catch_up(&mut self, node: &mut Remote) -> Result<()> {
        ensure!(
            !node.has_pending(&self.account)?,
            "an earlier transaction of this key is still pending"
        );
        if self.may_have_queued {
            // A read overtakes a congested queue, and a message does not.
            let question = Action::Query(StateQuery::Summary);
            let _: Result<Event, Error> =
                node.call(&self.account, self.options.oracle, &question)?;
            self.may_have_queued = false;
        }
        Ok(())
    }

    fn submit(&mut self, node: &mut Remote, Beacon { round, value }: Beacon) -> Result<()> {
        self.catch_up(node)?;
        if is_stored(node, self.options.oracle, round)? {
            return Ok(());
        }
        self.submitted.retain(|time| time.elapsed() < HOUR);
        let max = self.options.max_per_hour;
        ensure!(
            self.submitted.len() < max as usize,
            "round {round} waits, because {max} were submitted in the last hour"
        );
        let action = Action::SetRandomValue { round: round.into(), value };
        // Counted first, because a call that fails may have been paid for.
        self.submitted.push_back(Instant::now());
        self.may_have_queued = true;
        let reply: Result<Event, Error> = node.call(&self.account, self.options.oracle, &action)?;
        self.may_have_queued = false;
        match reply {
            Ok(_) => println!("Submitted round {round}"),
            Err(Error::AlreadyStored) => println!("Another feeder was first with round {round}"),
            Err(error) => return Err(anyhow!("the oracle refused round {round}: {error:?}")),
        }
        Ok(())
    }
}
