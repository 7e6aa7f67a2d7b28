//! A battle's dodges and lots. Each is fixed by the seed and by what it is for, so no message, and
//! no block that a message lands in, moves on to another.

use battle_io::*;
use gearkit_program::encode;
use gearkit_random::Draws;
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};

#[derive(Encode, Decode)]
pub struct Dice {
    /// The chain's, from before anyone had joined. A ballot's secrets are added to it.
    seed: [u8; 32],
    pub chance: Chance,
    /// How often players have been paired.
    pairings: u16,
    /// In a secret battle, the salts that have been revealed for rounds that are not yet played.
    salts: Vec<(ActorId, [u8; 32])>,
}

/// What chance has in store for two fighters in one round.
#[derive(Clone, Copy)]
pub struct Throw {
    /// For each, a number below 100. One below its dodge is a miss.
    pub rolls: [u16; 2],
    /// The side that wins if the fight has to be decided by lot.
    pub lot: usize,
}

impl Dice {
    pub fn new(seed: [u8; 32], is_secret: bool) -> Self {
        let chance = if is_secret { Chance::Secrets { ballot: None } } else { Chance::Chain };
        Self { seed, chance, pairings: 0, salts: Vec::new() }
    }

    pub fn is_secret(&self) -> bool {
        self.chance != Chance::Chain
    }

    pub fn ballot(&mut self) -> Option<&mut Ballot> {
        match &mut self.chance {
            Chance::Secrets { ballot } => ballot.as_mut(),
            Chance::Chain => None,
        }
    }

    /// Whether the battle has started, but binds nobody until all have committed to a secret.
    pub fn is_calling_roll(&self) -> bool {
        matches!(self.chance, Chance::Secrets { ballot: Some(Ballot { revealing: false, .. }) })
    }

    /// Ends a roll call, and opens the registration again.
    pub fn call_off_start(&mut self, battle: &mut Battle) {
        self.chance = Chance::Secrets { ballot: None };
        (battle.state, battle.next_tick) = (Stage::Registration, None);
    }

    /// Makes every later draw depend on the ballot's secrets.
    pub fn close_ballot(&mut self) {
        self.seed = gearkit_random::seed_from(&encode(&(self.seed, &self.chance)));
        self.chance = Chance::Secrets { ballot: None };
    }

    /// Makes the fighter's round depend on the salt of its move.
    pub fn add_salt(&mut self, fighter: ActorId, salt: [u8; 32]) {
        if self.is_secret() {
            self.salts.push((fighter, salt));
        }
    }

    /// The order in which they are paired. That in which they joined or asked does not count.
    pub fn draw_lots(&mut self, players: &mut Vec<ActorId>) {
        let mut sorted = Vec::with_capacity(players.len());
        for player in players.drain(..) {
            sorted.insert(sorted.partition_point(|other| *other < player), player);
        }
        Draws::new(&encode(&(self.seed, self.pairings))).shuffle(&mut sorted);
        (*players, self.pairings) = (sorted, self.pairings + 1);
    }

    /// Uses up the fighters' salts. It draws for both whatever their moves, and whichever side each is on.
    pub fn throw(&mut self, fighters: &[Player; 2], round: u8) -> Throw {
        let first = usize::from(fighters[1].owner < fighters[0].owner);
        let subject = [first, 1 - first].map(|side| {
            let Player { owner, number_of_victories, draws, .. } = fighters[side];
            let place = self.salts.iter().position(|(fighter, _)| *fighter == owner);
            (owner, number_of_victories, draws, place.map(|place| self.salts.remove(place).1))
        });
        let number = Draws::new(&encode(&(round, subject, self.seed))).below(100 * 100 * 2);
        let mut rolls = [number % 100, number / 100 % 100].map(|roll| roll as u16);
        rolls.swap(0, first);
        Throw { rolls, lot: first ^ (number / 10_000) as usize }
    }
}
