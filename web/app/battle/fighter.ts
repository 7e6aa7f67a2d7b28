// The warrior that a player brings to a battle.
import type { Hex } from 'gearkit-client';
import type { Appearance, Battle, Config, Contract } from 'gearkit-client/contracts/battle';
import type { Player } from '../play/usePlayer.js';

export const STATS = ['attack', 'defence', 'dodge'] as const;
export type Stats = Record<(typeof STATS)[number], number>;

export interface Fighter extends Stats {
  name: string;
  appearance: Appearance;
  /** The warrior's own program, while that has this appearance. */
  warriorId?: Hex;
}

/** What each part of the screen works with. */
export interface GameProps {
  game: Battle;
  player: Player<Contract>;
}

const COLORS = [
  ['#3ddc97', '#1c3b45'],
  ['#ff9f5a', '#43293a'],
  ['#6cb6ff', '#262c55'],
  ['#ff8fc7', '#3b2a50'],
] as const;

export const pointsLeft = (stats: Stats, config: Config): number =>
  STATS.reduce((left, stat) => left - (stats[stat] - config[`${stat}_range`][0]), config.available_points);

/** Its looks come from the address, and its points are spread evenly. */
export function firstFighter({ id, name }: { id: Hex; name: string }, config: Config): Fighter {
  const digit = (place: number): number => parseInt(id[2 + place]!, 16) % 4;
  const [body_color, back_color] = COLORS[digit(0)]!;
  const appearance = {
    head_index: digit(1),
    hat_index: digit(2),
    body_index: digit(3),
    accessory_index: digit(4),
    body_color,
    back_color,
  };
  const stats = { attack: config.attack_range[0], defence: config.defence_range[0], dodge: config.dodge_range[0] };
  for (let point = 0; point < config.available_points; point++) {
    const room = (stat: keyof Stats): number => config[`${stat}_range`][1] - stats[stat];
    stats[STATS.reduce((best, stat) => (room(stat) > room(best) ? stat : best))]++;
  }
  return { name, appearance, ...stats };
}

/** The fields that both ways of joining take. */
export function entryOf(fighter: Fighter, config: Config) {
  const { name, warriorId, appearance, attack, defence, dodge } = fighter;
  const left = pointsLeft(fighter, config);
  if (left !== 0)
    throw new Error(
      `Your warrior must use exactly ${config.available_points} points, and uses ${config.available_points - left}`,
    );
  return {
    user_name: name,
    warrior_id: warriorId ?? null,
    appearance: warriorId ? null : appearance,
    attack,
    defence,
    dodge,
  };
}
