// The rules of one run through a maze.
import type { Level } from 'gearkit-client/contracts/vara_man';
import {
  CORNERS,
  type Direction,
  type Random,
  START,
  STEPS,
  cellAt,
  columnOf,
  digMaze,
  distancesFrom,
  exitsOf,
  pick,
  rowOf,
  seededRandom,
} from './maze.js';

export interface RoundSetup {
  level: Level;
  seed: number;
  durationMs: number;
  /** The most coins that the program accepts. */
  maxGold: number;
  maxSilver: number;
}

export interface Runner {
  cell: number;
  /** Where it is going, and how far it has got, from 0 to 1. */
  heading?: Direction;
  progress: number;
}

export type Ending = 'cleared' | 'caught' | 'timeout';

/** Speeds are cells a second. `cunning` is how often a cat takes the shortest way to the mouse. */
const LEVELS: Record<Level, { cats: number; speed: number; cunning: number }> = {
  Easy: { cats: 2, speed: 3, cunning: 0.4 },
  Medium: { cats: 3, speed: 3.8, cunning: 0.6 },
  Hard: { cats: 4, speed: 4.4, cunning: 0.8 },
};
const MOUSE_SPEED = 6;
const CATCH_DISTANCE = 0.6;
/** Short enough that nobody passes through anybody. */
const TICK_MS = 10;
const DENS = [cellAt(7, 1), cellAt(11, 1), cellAt(3, 3), cellAt(15, 3)];

export function placeOf({ cell, heading, progress }: Runner): [x: number, y: number] {
  const next = heading ? cell + STEPS[heading] : cell;
  return [
    columnOf(cell) + (columnOf(next) - columnOf(cell)) * progress,
    rowOf(cell) + (rowOf(next) - rowOf(cell)) * progress,
  ];
}

const isOpposite = (a: Direction, b: Direction | undefined): boolean => b !== undefined && STEPS[a] === -STEPS[b];

export class Round {
  readonly open: Set<number>;
  readonly coins = new Map<number, 'gold' | 'silver'>();
  readonly collected = { gold: 0, silver: 0 };
  readonly mouse: Runner = { cell: START, progress: 0 };
  readonly cats: Runner[];
  elapsedMs = 0;
  ending?: Ending;
  private wanted?: Direction;
  private readonly random: Random;

  constructor(readonly setup: RoundSetup) {
    this.random = seededRandom(setup.seed);
    this.open = digMaze(this.random);
    this.cats = DENS.slice(0, LEVELS[setup.level].cats).map((cell) => ({ cell, progress: 0 }));
    for (const cell of CORNERS.slice(0, setup.maxGold)) this.coins.set(cell, 'gold');
    const free = [...distancesFrom(this.open, START).keys()].filter((cell) => cell !== START && !this.coins.has(cell));
    for (const cell of free.slice(0, setup.maxSilver)) this.coins.set(cell, 'silver');
  }

  /** Nothing moves before the first turn of the mouse. */
  get hasStarted(): boolean {
    return this.wanted !== undefined;
  }

  /** The mouse turns back at once, and any other way at the next opening. */
  steer(direction: Direction): void {
    const { mouse } = this;
    if (this.ending) return;
    this.wanted = direction;
    if (!isOpposite(direction, mouse.heading)) return;
    Object.assign(mouse, { cell: mouse.cell - STEPS[direction], heading: direction, progress: 1 - mouse.progress });
  }

  advance(milliseconds: number): void {
    for (let left = milliseconds; left > 0 && this.hasStarted && !this.ending; left -= TICK_MS)
      this.tick(Math.min(left, TICK_MS));
  }

  private tick(milliseconds: number): void {
    const seconds = milliseconds / 1000;
    this.elapsedMs = Math.min(this.elapsedMs + milliseconds, this.setup.durationMs);
    this.run(this.mouse, MOUSE_SPEED * seconds, () => this.turnMouse());
    for (const cat of this.cats) this.run(cat, LEVELS[this.setup.level].speed * seconds, () => this.turnCat(cat));

    const [x, y] = placeOf(this.mouse);
    const here = cellAt(Math.round(x), Math.round(y));
    const coin = this.coins.get(here);
    if (coin) this.collected[coin]++;
    this.coins.delete(here);

    if (this.coins.size === 0) this.ending = 'cleared';
    else if (this.cats.map(placeOf).some(([catX, catY]) => Math.hypot(catX - x, catY - y) < CATCH_DISTANCE))
      this.ending = 'caught';
    else if (this.elapsedMs >= this.setup.durationMs) this.ending = 'timeout';
  }

  private run(runner: Runner, distance: number, turn: () => Direction | undefined): void {
    runner.heading ??= turn();
    if (!runner.heading) return;
    runner.progress += distance;
    if (runner.progress < 1) return;
    runner.cell += STEPS[runner.heading];
    runner.heading = turn();
    runner.progress = runner.heading ? runner.progress - 1 : 0;
  }

  private turnMouse(): Direction | undefined {
    const exits = exitsOf(this.open, this.mouse.cell);
    return [this.wanted, this.mouse.heading].find((direction) => direction && exits.includes(direction));
  }

  private turnCat(cat: Runner): Direction {
    const ahead = exitsOf(this.open, cat.cell).filter((direction) => !isOpposite(direction, cat.heading));
    if (ahead.length === 1 || this.random() >= LEVELS[this.setup.level].cunning) return pick(ahead, this.random);
    const distances = distancesFrom(this.open, this.mouse.cell);
    const after = (direction: Direction): number => distances.get(cat.cell + STEPS[direction])!;
    return ahead.reduce((best, direction) => (after(direction) < after(best) ? direction : best));
  }
}
