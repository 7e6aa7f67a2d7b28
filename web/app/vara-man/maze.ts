// A maze with no dead ends, made from a seed.
export const SIZE = 19;

export type Direction = 'up' | 'down' | 'left' | 'right';
/** Gives a number from 0 up to 1. */
export type Random = () => number;

/** A cell is `row * SIZE + column`. */
export const STEPS: Record<Direction, number> = { up: -SIZE, down: SIZE, left: -1, right: 1 };
export const DIRECTIONS = Object.keys(STEPS) as Direction[];
export const cellAt = (column: number, row: number): number => row * SIZE + column;
export const columnOf = (cell: number): number => cell % SIZE;
export const rowOf = (cell: number): number => Math.floor(cell / SIZE);

const MIDDLE = (SIZE - 1) / 2;
export const START = cellAt(MIDDLE, SIZE - 2);
export const CORNERS = [cellAt(1, 1), cellAt(SIZE - 2, 1), cellAt(1, SIZE - 2), cellAt(SIZE - 2, SIZE - 2)];

/** A linear congruential generator, which is enough for a maze. */
export function seededRandom(seed: number): Random {
  let state = seed % 2 ** 32;
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

export const pick = <Item>(items: Item[], random: Random): Item => items[Math.floor(random() * items.length)]!;

/** The open cells. The left half is dug, and the right half mirrors it. */
export function digMaze(random: Random): Set<number> {
  const open = new Set<number>();
  const dig = (cell: number): void => void open.add(cell).add(cellAt(SIZE - 1 - columnOf(cell), rowOf(cell)));
  const isJunction = (cell: number): boolean =>
    cell > 0 && columnOf(cell) % 2 === 1 && columnOf(cell) <= MIDDLE && rowOf(cell) % 2 === 1 && rowOf(cell) < SIZE;
  const stepsFrom = (cell: number): number[] => Object.values(STEPS).filter((step) => isJunction(cell + 2 * step));

  // The bottom row is one corridor, so that the start has a way out to both sides.
  const trail: number[] = [];
  for (let column = 1; column <= MIDDLE; column++) {
    dig(cellAt(column, SIZE - 2));
    if (column % 2 === 1) trail.push(cellAt(column, SIZE - 2));
  }
  while (trail.length > 0) {
    const cell = trail.at(-1)!;
    const fresh = stepsFrom(cell).filter((step) => !open.has(cell + 2 * step));
    if (fresh.length === 0) {
      trail.pop();
      continue;
    }
    const step = pick(fresh, random);
    dig(cell + step);
    dig(cell + 2 * step);
    trail.push(cell + 2 * step);
  }

  for (const cell of [...open].filter(isJunction)) {
    if (exitsOf(open, cell).length > 1) continue;
    dig(
      cell +
        pick(
          stepsFrom(cell).filter((step) => !open.has(cell + step)),
          random,
        ),
    );
  }
  return open;
}

export const exitsOf = (open: Set<number>, cell: number): Direction[] =>
  DIRECTIONS.filter((direction) => open.has(cell + STEPS[direction]));

/** How many steps each open cell is from `from`, nearest first. */
export function distancesFrom(open: Set<number>, from: number): Map<number, number> {
  const distances = new Map([[from, 0]]);
  for (const [cell, distance] of distances) {
    for (const direction of exitsOf(open, cell)) {
      if (!distances.has(cell + STEPS[direction])) distances.set(cell + STEPS[direction], distance + 1);
    }
  }
  return distances;
}
