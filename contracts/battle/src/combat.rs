//! One round between two fighters.

use battle_io::*;

/// For how many more rounds a fighter cannot make this move.
pub fn reload(fighter: &Player, choice: Move) -> u8 {
    match choice {
        Move::Attack => 0,
        Move::Reflect => fighter.reflect_reload,
        Move::Ultimate => fighter.ultimate_reload,
    }
}

/// Both hit at once. A fighter whose roll is below its dodge is missed.
pub fn fight(fighters: &mut [Player; 2], moves: [Move; 2], rolls: [u16; 2]) {
    let mut damage = [0; 2];
    for (attacker, target) in [(0, 1), (1, 0)] {
        let attack = u32::from(fighters[attacker].player_settings.attack);
        let PlayerSettings { defence, dodge, .. } = fighters[target].player_settings;
        let hit = match moves[attacker] {
            Move::Attack => attack,
            Move::Ultimate => 2 * attack,
            Move::Reflect => continue,
        };
        if rolls[target] < dodge {
            continue;
        }
        let taken =
            if moves[target] == Move::Reflect { hit * u32::from(100 - defence) / 100 } else { hit };
        damage[target] += taken;
        damage[attacker] += hit - taken;
    }
    for ((fighter, choice), damage) in fighters.iter_mut().zip(moves).zip(damage) {
        let health = &mut fighter.player_settings.health;
        *health = u32::from(*health).saturating_sub(damage) as u16;
        let rest = |reload: u8, special| {
            if choice == special { RELOAD_ROUNDS } else { reload.saturating_sub(1) }
        };
        fighter.reflect_reload = rest(fighter.reflect_reload, Move::Reflect);
        fighter.ultimate_reload = rest(fighter.ultimate_reload, Move::Ultimate);
    }
}
