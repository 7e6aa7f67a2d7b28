//! A player's wish to join a battle.

use battle_io::*;
use gearkit_program::Call;
use gstd::String;
use parity_scale_codec::{Decode, Encode};

#[derive(Encode, Decode)]
pub enum Destination {
    New {
        battle_name: String,
        is_secret: bool,
    },
    /// `terms` are its `time_creation` and `hidden_moves`, if the player has named them.
    Existing {
        game_id: ActorId,
        terms: Option<(u64, bool)>,
    },
}

/// It waits in an operation while the warrior is asked.
#[derive(Encode, Decode)]
pub struct Application {
    pub player: ActorId,
    /// The player, or its key.
    pub sender: ActorId,
    pub sent_at: u64,
    pub destination: Destination,
    pub bid: u128,
    pub user_name: String,
    pub warrior_id: Option<ActorId>,
    /// From the player, or else from the warrior with its owner.
    pub looks: Option<WarriorInfo>,
    /// Attack, defence and dodge.
    pub stats: [u16; 3],
}

impl Application {
    pub fn new(
        call: &Call,
        player: ActorId,
        destination: Destination,
        user_name: String,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        stats: [u16; 3],
    ) -> Self {
        let looks = appearance.map(|appearance| WarriorInfo { owner: player, appearance });
        let (sender, sent_at, bid) = (call.caller, call.now, call.value);
        Self { player, sender, sent_at, destination, bid, user_name, warrior_id, looks, stats }
    }
}
