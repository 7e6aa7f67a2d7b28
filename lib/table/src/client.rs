//! A player's side of the protocol. It runs off chain.

use crate::{
    dues,
    masks::{Mask, answer_commitment, hash, order, plain, seed_commitment},
    random::Protocol,
};
use alloc::{collections::BTreeMap, string::String, vec::Vec};
use table_io::*;

/// What one player knows at one table.
pub struct Client {
    /// The player's address.
    pub account: ActorId,
    /// Every seed and salt comes from this, so a client that restarts with it loses only its answers.
    secret: Hash,
    answers: BTreeMap<DecisionId, String>,
}

impl Client {
    /// `secret` must be random, and known to nobody else. It may serve any number of tables, because
    /// the seeds also depend on the chain's genesis hash and the table's address.
    pub fn new(account: ActorId, genesis: [u8; 32], table: ActorId, secret: [u8; 32]) -> Self {
        Self { account, secret: hash((secret, genesis, table, account)), answers: BTreeMap::new() }
    }

    fn seed(&self, id: u32) -> Seed {
        hash((self.secret, id))
    }

    /// Commits to an answer, which [`next_step`](Self::next_step) later releases.
    pub fn answer(&mut self, decision_id: DecisionId, answer: impl Into<String>) -> SecretStep {
        let answer = answer.into();
        let commitment =
            answer_commitment(self.account, decision_id, &answer, &self.seed(decision_id));
        self.answers.insert(decision_id, answer);
        SecretStep::Answer { decision_id, commitment }
    }

    /// The item at a position that has been assigned to this player. After `SecretsReady`, none means
    /// that someone has cheated, and will lose at the audit.
    pub fn peek(&self, table: &Table, id: RandomId, position: u16) -> Option<u16> {
        let random = table.randoms.iter().find(|random| random.id == id)?;
        let deal = random
            .deals
            .iter()
            .find(|deal| (deal.position, deal.to) == (position, Some(self.account)))?;
        self.identify(random, deal)
    }

    fn identify(&self, random: &Random, deal: &Deal) -> Option<u16> {
        let point =
            Mask::off(&self.seed(random.id)).apply(&random.deal_input(deal, deal.trail.len()));
        (0..random.deck_len()).find(|item| plain(*item) == point)
    }

    /// The step that this player owes, unless it is an answer, which the player must choose.
    pub fn next_step(&self, table: &Table) -> Option<SecretStep> {
        let mut own = dues(table).into_iter().filter(|due| due.player == self.account);
        own.find_map(|due| match due.duty {
            Duty::Answer(_) => None,
            Duty::Release(id) => Some(SecretStep::Release {
                decision_id: id,
                answer: self.answers.get(&id)?.clone(),
                salt: self.seed(id),
            }),
            Duty::Shuffle(id)
            | Duty::Unmask(id)
            | Duty::Name(id)
            | Duty::Open(id)
            | Duty::Audit(id) => {
                self.random_step(table.randoms.iter().find(|random| random.id == id)?)
            }
        })
    }

    fn random_step(&self, random: &Random) -> Option<SecretStep> {
        let (due @ (me, duty), random_id, seed) = (random.duty()?, random.id, self.seed(random.id));
        let waiting = random.waiting(due).into_iter().map(|index| &random.deals[index]);
        Some(match duty {
            Duty::Shuffle(_) => {
                let mask = Mask::on(&seed);
                let deck = order(&seed, random.deck_len())
                    .into_iter()
                    .map(|from| mask.apply(&random.deck_input(me, from)));
                SecretStep::Shuffle {
                    random_id,
                    commitment: seed_commitment(self.account, random_id, &seed),
                    deck: deck.collect(),
                }
            }
            Duty::Unmask(_) => {
                let mask = Mask::off(&seed);
                let points =
                    waiting.map(|deal| mask.apply(&random.deal_input(deal, deal.trail.len())));
                SecretStep::Unmask { random_id, points: points.collect() }
            }
            Duty::Name(_) => SecretStep::Name {
                random_id,
                items: waiting.map(|deal| self.identify(random, deal)).collect(),
            },
            Duty::Open(_) => SecretStep::Open { random_id, seed },
            Duty::Audit(_) => SecretStep::Audit { random_id, accusation: audit(random, me) },
            Duty::Answer(_) | Duty::Release(_) => return None,
        })
    }
}

/// Every point is checked, the undealt ones too: a false one can mark a true one for its author.
fn audit(random: &Random, me: usize) -> Option<Accusation> {
    let steps_of = |player: u8| {
        let deck =
            (0..random.deck_len()).map(move |position| Accusation::Deck { player, position });
        deck.chain(
            (0..random.deals.len() as u16).map(move |deal| Accusation::Deal { player, deal }),
        )
    };
    let others: Vec<_> =
        (0..random.players.len() as u8).filter(|player| usize::from(*player) != me).collect();
    others.into_iter().flat_map(steps_of).find(|accusation| random.proves(*accusation))
}
