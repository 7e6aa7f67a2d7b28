// Syndote, in Chromium.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ZERO_ADDRESS } from 'gearkit-client';
import { Syndote } from 'gearkit-client/contracts/syndote';
import { SLOW, alertIn, assertFitsPhone, button, card, sees, useApp } from './support/browser.js';
import { until } from './support/until.js';

const app = useApp(['syndote']);
const SEATS = ['Green', 'Blue', 'Amber', 'Pink'];

test('four sample players play a game, which is replayed turn by turn', SLOW, async () => {
  const game = app.program(Syndote, 'syndote');
  const page = await app.open('Alice', 'syndote');
  await sees(page, 'All four seats are free');
  await button(page, 'Fill the seats with sample players').click();
  await button(page, 'Reserve gas and play').click();
  await sees(page, 'Playing');
  const state = await until(async () => {
    await app.skipBlocks(2);
    const all = await game.queries.All();
    if (all.game_status === 'OutOfGas') {
      await button(page, 'Reserve gas and play').click();
      await sees(page, 'Playing');
    }
    return all.game_status === 'Finished' && all;
  }, 240_000);

  const turns = await game.queries.Turns({ after: null, limit: 1000 });
  await sees(page, `${SEATS[state.players.findIndex(([id]) => id === state.winner)]} wins`);

  async function assertShows(step) {
    const { players, properties, deeds } = turns[step - 1];
    await sees(page, `Turn ${step} of ${turns.length}`);
    const rows = await card(page, 'Players').getByRole('listitem').allInnerTexts();
    const balances = players.map(([, { lost, balance }]) => (lost ? 'Out' : balance.toLocaleString('en')));
    assert.deepEqual(
      rows.map((row) => row.split('\n').at(-1)),
      balances,
    );
    assert.equal(
      await page.locator('[data-owned=true]').count(),
      properties.filter((cell) => cell && cell[0] !== ZERO_ADDRESS).length,
    );
    const told = await page.getByRole('list', { name: 'What happened' }).getByRole('listitem').allInnerTexts();
    assert.equal(told.length, deeds.length);
    deeds.forEach(({ Rolled }, index) => Rolled && assert.equal(told[index], `Rolled ${Rolled[0]} and ${Rolled[1]}`));
  }

  await assertShows(turns.length);
  for (const [name, step] of [
    ['Previous turn', turns.length - 1],
    ['First turn', 1],
    ['Next turn', 2],
    ['Next turn', 3],
  ]) {
    await button(page, name).click();
    await assertShows(step);
  }
  assert.equal(await page.getByText(/wins$/).count(), 0);
  const slider = page.getByRole('slider', { name: 'Turn' });
  await button(page, 'Replay').click();
  await until(async () => Number(await slider.inputValue()) > 4);
  const middle = Math.ceil(turns.length / 2);
  await slider.fill(String(middle));
  await assertShows(middle);
  await assertFitsPhone(page, 'syndote');

  await page.getByLabel('Account').selectOption({ label: 'Bob' });
  await button(page, 'Clear the table').click();
  assert.match(await alertIn(page), /^NotAdmin/);
});
