//! The randomness oracle's rules.

use crate::wishes::Wishes;
use gearkit_drand::{Signature, Verifier, randomness};
use gearkit_program::{Call, Outcome, query::page};
use gearkit_roles::Owner;
use gearkit_storage::{BlobMap, PagedMap};
use gearkit_terms::{check_recipient, send_back};
use gstd::{String, Vec};
use randomness_oracle_io::*;

pub struct Oracle {
    owner: Owner,
    manager: Owner,
    chain: Option<(DrandChain, Verifier)>,
    history: History,
    wishes: Wishes,
}

#[derive(Default)]
struct History {
    last_round: u128,
    /// Apart from the signatures, so that a read touches one small map and allocates nothing.
    seeds: PagedMap<u128, RandomSeed, 256>,
    signatures: BlobMap<u128, (String, String)>,
    /// The rounds in the order in which they were stored.
    arrivals: PagedMap<u64, u128, 32>,
    arrived: u64,
}

impl History {
    fn store(&mut self, round: u128, value: &Random) {
        self.seeds.insert(round, value.randomness);
        self.signatures.insert(round, &(value.signature.clone(), value.prev_signature.clone()));
        self.arrivals.insert(self.arrived, round);
        self.arrived += 1;
        if self.arrived > HISTORY.into() {
            // Old rounds can be submitted at any time, and must not push the latest out.
            let oldest = self.arrivals.iter().find(|(_, round)| *round != self.last_round);
            let (arrival, round) = oldest.expect("the history is full");
            self.arrivals.remove(&arrival);
            self.seeds.remove(&round);
            self.signatures.remove(round);
        }
    }

    fn get(&self, round: u128) -> Option<Random> {
        let (signature, prev_signature) = self.signatures.get(round)?;
        Some(Random { randomness: self.seeds.get(&round)?, signature, prev_signature })
    }
}

fn drand_round(round: u128) -> Result<u64, Error> {
    u64::try_from(round).ok().filter(|round| *round > 0).ok_or(Error::InvalidRound)
}

fn verified(verifier: &Verifier, round: u128, value: &Random) -> Result<Random, Error> {
    let (round, mut signature): (_, Signature) = (drand_round(round)?, [0; _]);
    let digits = value.signature.strip_prefix("0x").unwrap_or(&value.signature);
    hex::decode_to_slice(digits, &mut signature)
        .or(Err(Error::InvalidBeacon(BeaconFault::Malformed)))?;
    if value.randomness != randomness(&signature) {
        return Err(Error::WrongRandomness);
    }
    verifier.verify(round, &signature).map_err(Error::InvalidBeacon)?;
    Ok(Random {
        randomness: value.randomness,
        signature: digits.to_ascii_lowercase(),
        prev_signature: String::new(),
    })
}

impl Oracle {
    pub fn new(owner: ActorId, InitConfig { manager }: InitConfig) -> Result<Self, Error> {
        check_recipient(manager, &[])?;
        Ok(Self {
            owner: Owner::new(owner),
            manager: Owner::new(manager),
            chain: None,
            history: History::default(),
            wishes: Wishes::default(),
        })
    }

    pub fn run(&mut self, call: &Call, action: Action) -> Result<Outcome<Event>, Error> {
        Ok(Outcome::Reply(match action {
            Action::SetRandomValue { round, value } => self.set(call.caller, round, value)?,
            Action::GetLastRoundWithRandomValue => {
                let round = self.history.last_round;
                Event::LastRoundWithRandomValue { round, random_value: self.seed(round)? }
            }
            Action::UpdateManager(_) | Action::SetDrandChain(_) | Action::Return { .. }
                if !self.owner.is(call.caller) =>
            {
                return Err(Error::NotOwner);
            }
            Action::UpdateManager(manager) => {
                check_recipient(manager, &[])?;
                self.manager.set(manager);
                Event::NewManager(manager)
            }
            Action::SetDrandChain(chain) => self.set_chain(chain)?,
            Action::GetRandomValue { round } => {
                Event::RandomValue { round, random_value: self.seed(round)? }
            }
            Action::WaitForRound { round, blocks } => return self.wait(call, round, blocks),
            Action::Query(query) => Event::Answer(self.answer(query)),
            Action::Handover(step) => Event::Handover(self.owner.hand_over(call.caller, step)?),
            Action::ManagerHandover(step) => {
                Event::ManagerHandover(self.manager.hand_over(call.caller, step)?)
            }
            Action::Return { asset, to } => {
                send_back(asset, to, 0)?;
                Event::Returned { asset, to }
            }
        }))
    }

    fn seed(&self, round: u128) -> Result<RandomSeed, Error> {
        self.history.seeds.get(&round).ok_or(Error::NoValue)
    }

    fn set_chain(&mut self, chain: DrandChain) -> Result<Event, Error> {
        if self.chain.is_some() {
            return Err(Error::ChainAlreadySet);
        }
        let verifier = Verifier::new(&chain.public_key)
            .filter(|_| chain.period > 0)
            .ok_or(Error::InvalidChain)?;
        // Otherwise the manager could plant a future round, which would pass for a verified one.
        (self.chain, self.history) = (Some((chain, verifier)), History::default());
        Ok(Event::DrandChainSet)
    }

    fn set(&mut self, caller: ActorId, round: u128, value: Random) -> Result<Event, Error> {
        if self.chain.is_none() && !self.manager.is(caller) {
            return Err(Error::NotManager);
        }
        if value.signature.len().max(value.prev_signature.len()) > MAX_SIGNATURE as usize {
            return Err(Error::SignatureTooLong { max: MAX_SIGNATURE });
        }
        if self.seed(round).is_ok() {
            return Err(Error::AlreadyStored);
        }
        // Nothing bounds a trusted round, so a huge one must not stay the latest.
        let (value, last_round) = match &self.chain {
            Some((_, verifier)) => {
                (verified(verifier, round, &value)?, round.max(self.history.last_round))
            }
            None => (value, round),
        };
        self.history.last_round = last_round;
        self.history.store(round, &value);
        self.wishes.fulfil(round);
        Ok(Event::NewRandomValue { round, value })
    }

    fn wait(&mut self, call: &Call, round: u128, blocks: u32) -> Result<Outcome<Event>, Error> {
        if let Ok(random_value) = self.seed(round) {
            return Ok(Outcome::Reply(Event::RandomValue { round, random_value }));
        }
        drand_round(round)?;
        if blocks > MAX_WAIT {
            return Err(Error::WaitTooLong { max: MAX_WAIT });
        }
        if blocks > 0 && call.value > 0 {
            return Err(Error::ValueWhileWaiting);
        }
        let waits = blocks > 0 && !self.wishes.stop_waiting(round);
        if waits {
            self.wishes.start_waiting(round, blocks)?;
        }
        self.wishes.add(call.caller, round);
        Ok(if waits { Outcome::Wait(blocks) } else { Outcome::Reply(Event::RoundWanted { round }) })
    }

    fn summary(&self) -> Summary {
        let chain = self.chain.as_ref().map(|(chain, _)| chain.clone());
        Summary {
            owner: self.owner.get(),
            manager: self.manager.get(),
            last_round: self.history.last_round,
            chain,
        }
    }

    pub fn state(&self) -> State {
        let Summary { owner, manager, last_round, chain } = self.summary();
        let rounds = self.history.seeds.iter();
        let values: Vec<_> =
            rounds.filter_map(|(round, _)| Some((round, self.history.get(round)?))).collect();
        State { owner, values, last_round, manager, chain }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Summary => StateReply::Summary(self.summary()),
            StateQuery::Value(round) => StateReply::Value(self.history.get(round)),
            StateQuery::Wanted { by, after, limit } => {
                StateReply::Wanted(self.wishes.list(by, after, page(limit)))
            }
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
            StateQuery::ManagerOffers => StateReply::ManagerOffers(self.manager.offers()),
        }
    }
}
