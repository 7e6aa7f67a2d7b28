//! How far a battle has come, and who is still in it.

use battle_io::*;

pub fn require_registration(battle: &Battle) -> Result<(), Error> {
    (battle.state == Stage::Registration).then_some(()).ok_or(Error::WrongState)
}

pub fn is_over(battle: &Battle) -> bool {
    matches!(battle.state, Stage::GameIsOver { .. })
}

pub fn pot(battle: &Battle) -> u128 {
    battle.bid * battle.participants.len() as u128
}

/// Whether `account` has anything left to do in the battle.
pub fn is_standing(battle: &Battle, account: ActorId) -> bool {
    let stands = |player: &Player| player.owner == account && player.standing != Standing::Defeated;
    !is_over(battle) && battle.participants.iter().any(stands)
}
