import type { Config, Contract, Level, Limits, Status, Tournament, VaraMan } from 'gearkit-client/contracts/vara_man';
import type { Player } from '../play/usePlayer.js';
import { type Ending, Round } from './round.js';

export interface Rules {
  config: Config;
  limits: Limits;
  status: Status;
}

/** What each part of the screen works with. */
export interface GameProps {
  game: VaraMan;
  player: Player<Contract>;
  rules: Rules;
}

export type TournamentProps = GameProps & { tournament: Tournament };

export const LEVELS: Level[] = ['Easy', 'Medium', 'Hard'];
export const ENDINGS: Record<Ending, string> = {
  cleared: 'You cleared the maze',
  caught: 'A cat caught you',
  timeout: 'Time is up',
};

export async function readRules({ queries }: VaraMan): Promise<Rules> {
  const [config, limits, status] = await Promise.all([queries.Config(), queries.Limits(), queries.Status()]);
  return { config, limits, status };
}

export const newRound = ({ limits }: Rules, level: Level, seed: number, durationMs: number): Round =>
  new Round({
    level,
    seed,
    durationMs,
    maxGold: limits.max_number_gold_coins,
    maxSilver: limits.max_number_silver_coins,
  });

export function pointsFor({ config }: Rules, level: Level, coin: 'gold' | 'silver'): bigint {
  return config[`points_per_${coin}_coin_${level.toLowerCase() as Lowercase<Level>}`];
}
