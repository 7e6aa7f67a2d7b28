// Vara-Man's rules, with no browser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const load = async (file) =>
  (await runnerImport(fileURLToPath(new URL(`../app/vara-man/${file}`, import.meta.url)))).module;
const { START, STEPS, distancesFrom, exitsOf } = await load('maze.ts');
const { Round } = await load('round.ts');

const newRound = (changes) =>
  new Round({ level: 'Hard', seed: 1, durationMs: 600_000, maxGold: 4, maxSilver: 200, ...changes });
const count = ({ coins }, kind) => [...coins.values()].filter((coin) => coin === kind).length;

test('every maze is connected, has no dead end, and has a coin on each cell', () => {
  for (let seed = 0; seed < 300; seed++) {
    const round = newRound({ seed: 1_700_000_000_000 + seed });
    const { open, cats, coins } = round;
    assert.equal(distancesFrom(open, START).size, open.size);
    assert.ok([...open].every((cell) => exitsOf(open, cell).length >= 2));
    assert.ok([...cats.map(({ cell }) => cell), ...coins.keys()].every((cell) => open.has(cell)));
    assert.deepEqual([count(round, 'gold'), count(round, 'silver')], [4, open.size - 5]);
  }
});

test("a seed gives one maze, with no more coins than the program's limits", () => {
  assert.deepEqual(newRound().open, newRound().open);
  assert.notDeepEqual(newRound().open, newRound({ seed: 2 }).open);
  const round = newRound({ maxGold: 1, maxSilver: 20 });
  assert.deepEqual([count(round, 'gold'), count(round, 'silver')], [1, 20]);
});

test('with no cats, a mouse that goes to the nearest coin clears the maze within a single game', () => {
  const round = newRound({ durationMs: 120_000 });
  const { open, coins, mouse, cats } = round;
  const silver = count(round, 'silver');
  cats.length = 0;
  while (!round.ending) {
    const next = mouse.cell + (STEPS[mouse.heading] ?? 0);
    const goal = [...distancesFrom(open, next).keys()].find((cell) => cell !== next && coins.has(cell)) ?? next;
    const distances = distancesFrom(open, goal);
    const [direction] = exitsOf(open, next).sort(
      (a, b) => distances.get(next + STEPS[a]) - distances.get(next + STEPS[b]),
    );
    // Turning back is at once, so it must wait until the coin ahead is taken.
    while (STEPS[direction] === -STEPS[mouse.heading] && mouse.progress < 0.6 && !round.ending) round.advance(10);
    const from = mouse.cell;
    round.steer(direction);
    do round.advance(10);
    while (mouse.cell === from && mouse.heading && !round.ending);
  }
  assert.deepEqual([round.ending, round.collected], ['cleared', { gold: 4, silver }]);
});

test('nothing moves before the first key; then a cat or the clock ends the round', () => {
  const round = newRound();
  round.advance(60_000);
  assert.deepEqual([round.elapsedMs, round.ending], [0, undefined]);
  round.steer('left');
  round.advance(60_000);
  assert.deepEqual([round.ending, round.collected], ['caught', { gold: 1, silver: 7 }]);

  const short = newRound({ durationMs: 1000 });
  short.steer('down');
  short.advance(5000);
  assert.deepEqual([short.ending, short.elapsedMs, short.mouse.cell], ['timeout', 1000, START]);
});
