//! One random's protocol: whose step is next, and what makes a step false.
//!
//! Steps are taken on trust, so an honest hand costs no group operation on chain. Once the seeds are
//! open every player can check every step, and one false point is enough to convict.

use crate::masks::{Mask, order, plain, seed_commitment};
use alloc::vec::Vec;
use gearkit_random::Draws;
use parity_scale_codec::Encode;
use table_io::*;

/// What a step has brought about.
pub enum Progress {
    Continues,
    Shuffled,
    Dealt,
    Opened,
    Caught(ActorId),
}

pub trait Protocol {
    fn deck_len(&self) -> u16;
    fn is_shuffled(&self) -> bool;
    /// Whether a player has failed to name an item, which starts the audit at once.
    fn is_garbled(&self) -> bool;
    /// The next step, and the index of the player who owes it.
    fn duty(&self) -> Option<(usize, Duty)>;
    /// The indices of the deals whose next step is that one.
    fn waiting(&self, step: (usize, Duty)) -> Vec<usize>;
    /// The point that `player` starts from for a position of its deck.
    fn deck_input(&self, player: usize, position: u16) -> Point;
    /// The point that the deal's step number `step` starts from.
    fn deal_input(&self, deal: &Deal, step: usize) -> Point;
    /// Whether the accused step is false. All seeds must be open.
    fn proves(&self, accusation: Accusation) -> bool;
    /// The item at `position`, if it is known to all.
    fn item(&self, position: u16) -> Option<u16>;
    fn take<R>(&mut self, sender: ActorId, step: SecretStep) -> Result<Progress, TableError<R>>;
}

/// The players who take their masks off for a deal, by index.
fn unmaskers<'a>(random: &'a Random, deal: &'a Deal) -> impl Iterator<Item = usize> + 'a {
    (0..random.players.len()).filter(|index| Some(random.players[*index]) != deal.to)
}

fn next_step(random: &Random, deal: &Deal) -> Option<(usize, Duty)> {
    let player =
        unmaskers(random, deal).nth(deal.trail.len()).filter(|_| deal.naming == Naming::Pending)?;
    let names = deal.to.is_none() && player + 1 == random.players.len();
    Some((player, if names { Duty::Name(random.id) } else { Duty::Unmask(random.id) }))
}

fn require_len<T, R>(items: &[T], expected: usize) -> Result<(), TableError<R>> {
    (items.len() == expected)
        .then_some(())
        .ok_or(TableError::WrongLength { expected: expected as u32 })
}

impl Protocol for Random {
    fn deck_len(&self) -> u16 {
        match self.spec {
            RandomSpec::ShuffledList { len } => len,
            RandomSpec::Lottery { .. } => 0,
        }
    }

    fn is_shuffled(&self) -> bool {
        self.commitments.len() == self.players.len()
    }

    fn is_garbled(&self) -> bool {
        self.deals.iter().any(|deal| deal.naming == Naming::Garbled)
    }

    fn duty(&self) -> Option<(usize, Duty)> {
        let (players, approvals) = (self.players.len(), usize::from(self.approvals));
        if !self.is_shuffled() {
            Some((self.commitments.len(), Duty::Shuffle(self.id)))
        } else if !self.opening {
            self.deals.iter().find_map(|deal| next_step(self, deal))
        } else if self.seeds.len() < players {
            Some((self.seeds.len(), Duty::Open(self.id)))
        } else {
            (self.deck_len() > 0 && approvals < players)
                .then_some((approvals, Duty::Audit(self.id)))
        }
    }

    fn waiting(&self, step: (usize, Duty)) -> Vec<usize> {
        (0..self.deals.len())
            .filter(|index| next_step(self, &self.deals[*index]) == Some(step))
            .collect()
    }

    fn deck_input(&self, player: usize, position: u16) -> Point {
        player
            .checked_sub(1)
            .map_or_else(|| plain(position), |before| self.decks[before][usize::from(position)])
    }

    fn deal_input(&self, deal: &Deal, step: usize) -> Point {
        step.checked_sub(1).map_or_else(
            || self.deck_input(self.players.len(), deal.position),
            |before| deal.trail[before],
        )
    }

    fn proves(&self, accusation: Accusation) -> bool {
        let is_false = || match accusation {
            Accusation::Deck { player, position } => {
                let (player, at) = (usize::from(player), usize::from(position));
                let (seed, made) = (self.seeds.get(player)?, self.decks.get(player)?.get(at)?);
                let source = self.deck_input(player, order(seed, self.deck_len())[at]);
                Some(Mask::on(seed).apply(&source) != *made)
            }
            Accusation::Deal { player, deal } => {
                let (seed, deal) =
                    (self.seeds.get(usize::from(player))?, self.deals.get(usize::from(deal))?);
                let step = unmaskers(self, deal).position(|index| index == usize::from(player))?;
                let made = match deal.naming {
                    Naming::Item(item) if step == deal.trail.len() => plain(item),
                    _ => *deal.trail.get(step)?,
                };
                Some(Mask::off(seed).apply(&self.deal_input(deal, step)) != made)
            }
        };
        is_false() == Some(true)
    }

    fn item(&self, position: u16) -> Option<u16> {
        if self.seeds.len() < self.players.len() {
            return self.deals.iter().find_map(|deal| match deal.naming {
                Naming::Item(item) if deal.position == position => Some(item),
                _ => None,
            });
        }
        match &self.spec {
            RandomSpec::ShuffledList { len } => self
                .seeds
                .iter()
                .rev()
                .try_fold(position, |at, seed| order(seed, *len).get(usize::from(at)).copied()),
            RandomSpec::Lottery { weights, draws } => {
                let total = weights.iter().copied().map(u64::from).sum();
                let mut ticket = Draws::new(&(&self.seeds, position).encode()).below(total);
                let wins = |weight: &u32| {
                    ticket.checked_sub((*weight).into()).map(|rest| ticket = rest).is_none()
                };
                weights
                    .iter()
                    .position(wins)
                    .filter(|_| position < *draws)
                    .map(|option| option as u16)
            }
        }
    }

    fn take<R>(&mut self, sender: ActorId, step: SecretStep) -> Result<Progress, TableError<R>> {
        let due = self
            .duty()
            .filter(|(player, _)| self.players[*player] == sender)
            .ok_or(TableError::NotDue)?;
        let (len, waiting) = (self.deck_len(), self.waiting(due));
        let done = match (due.1, step) {
            (Duty::Shuffle(_), SecretStep::Shuffle { commitment, deck, .. }) => {
                require_len(&deck, len.into())?;
                self.commitments.push(commitment);
                self.decks.push(deck);
                Progress::Shuffled
            }
            (Duty::Unmask(_), SecretStep::Unmask { points, .. }) => {
                require_len(&points, waiting.len())?;
                waiting
                    .into_iter()
                    .zip(points)
                    .for_each(|(deal, point)| self.deals[deal].trail.push(point));
                Progress::Dealt
            }
            (Duty::Name(_), SecretStep::Name { items, .. }) => {
                require_len(&items, waiting.len())?;
                for (deal, item) in waiting.into_iter().zip(items) {
                    let item = item.filter(|item| *item < len);
                    self.deals[deal].naming = item.map_or(Naming::Garbled, Naming::Item);
                    self.opening |= item.is_none();
                }
                Progress::Dealt
            }
            (Duty::Open(id), SecretStep::Open { seed, .. }) => {
                if seed_commitment(sender, id, &seed) != self.commitments[due.0] {
                    return Err(TableError::WrongOpening);
                }
                self.seeds.push(seed);
                Progress::Opened
            }
            (Duty::Audit(_), SecretStep::Audit { accusation: Some(accusation), .. }) => {
                let (Accusation::Deck { player, .. } | Accusation::Deal { player, .. }) =
                    accusation;
                let caught = self
                    .proves(accusation)
                    .then(|| Progress::Caught(self.players[usize::from(player)]));
                return caught.ok_or(TableError::BaselessAccusation);
            }
            (Duty::Audit(_), SecretStep::Audit { accusation: None, .. }) => {
                self.approvals += 1;
                // If nobody else is at fault, the one who called an item garbled is.
                if self.is_garbled() { Progress::Caught(sender) } else { Progress::Opened }
            }
            _ => return Err(TableError::NotDue),
        };
        Ok(if self.duty().is_some() { Progress::Continues } else { done })
    }
}
