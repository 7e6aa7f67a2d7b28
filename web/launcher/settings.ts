// The rules under which the local games and the voucher service run.
import type { Input } from 'gearkit-client';
import type { Config as BattleConfig } from 'gearkit-client/contracts/battle';
import type { Config as VaraManConfig } from 'gearkit-client/contracts/vara_man';

export const VARA = 10n ** 12n;
export const VARA_MAN_POOL = 50_000n * VARA;

export const VARA_MAN_CONFIG: Input<VaraManConfig> = {
  one_point_in_value: VARA / 10n,
  points_per_gold_coin_easy: 5,
  points_per_silver_coin_easy: 1,
  points_per_gold_coin_medium: 8,
  points_per_silver_coin_medium: 2,
  points_per_gold_coin_hard: 10,
  points_per_silver_coin_hard: 3,
  gas_for_finish_tournament: 40e9,
  time_for_single_round: 30_000,
};

export const BATTLE_CONFIG: Input<BattleConfig> = {
  health: 100,
  max_participants: 10,
  attack_range: [10, 20],
  defence_range: [0, 10],
  dodge_range: [0, 10],
  available_points: 20,
  time_for_move_in_blocks: 20,
  block_duration_ms: 3000,
  gas_for_create_warrior: 0,
  gas_to_cancel_the_battle: 10e9,
  time_to_cancel_the_battle: 10_000,
  reservation_amount: 200e9,
  reservation_time: 28_800,
};

/** Ferdie sponsors the players, with the key that every development node knows. */
export const VOUCHER_FLAGS = ['--key', '//Ferdie', '--max-per-account', '5000 VARA', '--max-total', '500000 VARA'];
