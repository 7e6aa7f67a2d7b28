//! Notice periods for games that are known by their creator's address.
//!
//! A message that names only the creator could join whatever the creator has put in place of the
//! game that its sender saw. So each creator's last rules are kept until a notice has run out.

#![no_std]
#![warn(missing_docs)]

use gearkit_io::{ActorId, terms::NOTICE};
use gearkit_storage::PagedMap;
use gearkit_terms::Notice;
use gearkit_transactions::short_hash;
use parity_scale_codec::Encode;

/// How many entries each opening looks at. More than it adds, so that old ones cannot pile up.
const PRUNE_STEP: usize = 2;
const WHILE_OPEN: u64 = u64::MAX;

/// The notice, the hash of the rules, and the time from which both can be forgotten.
type Entry = (Notice, (u128, u64));

/// What each creator has on offer, or has just had.
#[derive(Default)]
pub struct Lobbies {
    entries: PagedMap<ActorId, Entry, 24>,
    pruned_to: Option<ActorId>,
}

impl Lobbies {
    /// The creator opens a game under `rules`, or changes those of its open one. Gives its notice.
    pub fn open(&mut self, creator: ActorId, rules: &impl Encode, now: u64) -> Notice {
        self.prune(now);
        let hash = short_hash(&rules.encode());
        let (mut notice, (last_hash, _)) = self.entries.get(&creator).unwrap_or_default();
        notice.show(now, hash != last_hash);
        self.entries.insert(creator, (notice, (hash, WHILE_OPEN)));
        notice
    }

    /// The creator's game has started, or is cancelled.
    pub fn close(&mut self, creator: ActorId, now: u64) {
        self.entries.update(creator, |(mut notice, (hash, stale_at))| {
            notice.withdraw(now);
            Some((notice, (hash, stale_at.min(now + NOTICE))))
        });
    }

    /// The creator's game has been played to its end, so its next needs no notice of its own.
    pub fn forget(&mut self, creator: ActorId) {
        self.entries.update(creator, |(mut notice, rest)| {
            notice.conclude();
            Some((notice, rest))
        });
    }

    /// The notice of the creator's open game.
    pub fn notice(&self, creator: ActorId) -> Notice {
        self.entries.get(&creator).unwrap_or_default().0
    }

    fn prune(&mut self, now: u64) {
        for _ in 0..PRUNE_STEP {
            let next = self.entries.iter_after(self.pruned_to.as_ref()).next();
            self.pruned_to = next.map(|(creator, _)| creator);
            if let Some((creator, (_, (_, stale_at)))) = next
                && stale_at <= now
            {
                self.entries.remove(&creator);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use gearkit_io::terms::SEEN_AFTER;

    const START: u64 = 1_000_000;
    const SEEN: u64 = START + SEEN_AFTER;

    #[test]
    fn only_other_rules_from_the_same_creator_come_with_a_notice() {
        let [ann, bob] = [1, 2].map(ActorId::from);
        let mut lobbies = Lobbies::default();
        lobbies.open(ann, &"easy", START);
        lobbies.close(ann, SEEN);
        assert_eq!(lobbies.open(bob, &"hard", SEEN).until(), 0);
        assert_eq!(lobbies.open(ann, &"easy", SEEN).until(), 0);
        assert_eq!(lobbies.open(ann, &"hard", SEEN).until(), SEEN + NOTICE);
        assert_eq!(lobbies.notice(ann).until(), SEEN + NOTICE);
    }

    #[test]
    fn closed_games_are_forgotten_and_open_ones_are_not() {
        let mut lobbies = Lobbies::default();
        for creator in (1..=50).map(ActorId::from) {
            lobbies.open(creator, &(), START);
            if creator != 7.into() {
                lobbies.close(creator, START);
            }
        }
        let mut left_at = |now| {
            (0..30).for_each(|_| _ = lobbies.open(99.into(), &(), now));
            lobbies.entries.iter().count()
        };
        assert_eq!([left_at(START + NOTICE - 1), left_at(START + NOTICE)], [51, 2]);
    }
}
