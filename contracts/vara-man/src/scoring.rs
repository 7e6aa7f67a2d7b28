//! What coins are worth, and the settings under which that cannot overflow.

use vara_man_io::{VaraManError as Error, VaraManEvent as Event, *};

const MAX_FINISH_GAS: u64 = 500_000_000_000;

/// Makes sure that no score or prize can overflow, also when a week of rounds is added up.
pub fn check_settings(config: &Config, limits: &Limits) -> Result<(), Error> {
    let fits = |level| {
        let maze =
            config.points(level, limits.max_number_gold_coins, limits.max_number_silver_coins)?;
        maze.checked_mul(config.one_point_in_value.max(1))?.checked_mul(MAX_DURATION_MS.into())
    };
    let fault = if !(MIN_FINISH_GAS..=MAX_FINISH_GAS).contains(&config.gas_for_finish_tournament) {
        ConfigFault::FinishGas
    } else if config.time_for_single_round == 0 || limits.reward_period == 0 {
        ConfigFault::ZeroTime
    } else if [Level::Easy, Level::Medium, Level::Hard].map(fits).contains(&None) {
        ConfigFault::Overflow
    } else {
        return Ok(());
    };
    Err(Error::InvalidConfig(fault))
}

pub fn points(config: &Config, level: Level, (gold, silver): (u16, u16)) -> u128 {
    config.points(level, gold, silver).expect("the settings are checked")
}

pub fn result(
    config: &Config,
    limits: &Limits,
    level: Level,
    coins: (u16, u16),
    is_rewarded: bool,
) -> Event {
    let maze = (limits.max_number_gold_coins, limits.max_number_silver_coins);
    let scored = points(config, level, coins);
    Event::SingleGameFinished {
        gold_coins: coins.0,
        silver_coins: coins.1,
        points: scored,
        maximum_possible_points: points(config, level, maze),
        maximum_number_gold_coins: maze.0,
        maximum_number_silver_coins: maze.1,
        prize: if is_rewarded { scored * config.one_point_in_value } else { 0 },
    }
}
