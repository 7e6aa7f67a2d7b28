//! All that is stored about one battle.

use crate::{clock::Clock, dice::Dice};
use battle_io::*;
use gearkit_io::terms::{NOTICE, SEEN_AFTER};
use gearkit_terms::Notice;
use parity_scale_codec::{Decode, Encode};

#[derive(Encode, Decode)]
pub struct Record {
    pub battle: Battle,
    pub clock: Clock,
    pub dice: Dice,
    /// A copy of its creator's, so that joining reads no further page.
    pub notice: Notice,
    /// When the first player joined its creator.
    pub joined_at: u64,
    /// Until then, an `ExitGame` may have been sent before the start, to get the bid back.
    exits_from: u64,
}

impl Record {
    pub fn new(battle: Battle, dice: Dice) -> Self {
        let (clock, notice) = (Clock::default(), Notice::default());
        Self { battle, clock, dice, notice, joined_at: 0, exits_from: 0 }
    }

    /// What a player would look at before joining, apart from the bid, which its message carries.
    pub fn rules(&self) -> impl Encode {
        let Battle { config, hidden_moves, ref participants, .. } = self.battle;
        (config, hidden_moves, self.dice.is_secret(), participants[0].player_settings)
    }

    pub fn start(&mut self, now: u64) {
        self.battle.state = Stage::Started;
        // Straight after the entries it is a script at work, which can only miss this very block.
        self.exits_from = now + if now >= self.joined_at + SEEN_AFTER { NOTICE } else { 1 };
    }

    /// Refuses to take an `ExitGame` for a defeat while the player may not know of the start.
    pub fn require_meant_exit(&self, account: ActorId, now: u64) -> Result<(), Error> {
        // The last commitment of a roll call can come at any moment, and ends leaving with the bid.
        if matches!(self.dice.chance, Chance::Secrets { ballot: Some(_) }) {
            return Err(Error::WrongState);
        }
        let has_moved = |pair: &Pair| {
            let side = pair.players.iter().position(|player| *player == account);
            side.is_some_and(|side| pair.choices[side] != Choice::Nothing)
        };
        let Battle { admin, bid, ref pairs, .. } = self.battle;
        let is_meant =
            now >= self.exits_from || bid == 0 || account == admin || pairs.iter().any(has_moved);
        is_meant.then_some(()).ok_or(Error::UnderNotice { until: self.exits_from })
    }
}
