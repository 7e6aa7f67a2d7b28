// Vara-Man, in Chromium.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { VaraMan } from 'gearkit-client/contracts/vara_man';
import {
  MARKUP,
  SLOW,
  VARA,
  alertIn,
  assertFitsPhone,
  assertShownAsText,
  button,
  card,
  devKey,
  fill,
  holdNextTransaction,
  idOf,
  sees,
  stat,
  useApp,
} from './support/browser.js';
import { until } from './support/until.js';
import { CONNECT, makeWallet } from './support/wallet.js';

const app = useApp(['vara_man']);

/** Runs along the bottom corridor, waits there for a cat, and gives the points of a hard maze. */
async function playUntilCaught(page, whilePlaying) {
  await sees(page, 'Press an arrow key or swipe to start');
  await page.getByRole('img', { name: 'The maze' }).click();
  await page.keyboard.press('ArrowLeft');
  await until(async () => Number(await stat(page, 'Silver')) >= 4);
  await whilePlaying?.();
  await page.getByText(/A cat caught you|Time is up/).waitFor({ timeout: 200_000 });
  return 10 * Number(await stat(page, 'Gold')) + 3 * Number(await stat(page, 'Silver'));
}

async function chooseMode(page, mode) {
  await button(page, mode).click();
  await page.getByRole('button', { name: mode, pressed: true }).waitFor();
}

test('an account with no funds signs once, finishes a game and gets its reward', SLOW, async () => {
  const wallet = await makeWallet(app.api, 'Wanda');
  const page = await app.open(CONNECT, 'vara-man', wallet.install);
  await button(page, 'Get test VARA').waitFor();
  await chooseMode(page, 'Signless');
  await button(page, 'Hard').click();
  const points = await playUntilCaught(page, () => assertFitsPhone(page, 'vara-man'));

  assert.deepEqual([await stat(page, 'Points'), await stat(page, 'Reward')], [`${points}`, `${points / 10} VARA`]);
  assert.equal(await app.balanceOf(wallet.address), (BigInt(points) * VARA) / 10n);
  assert.deepEqual(wallet.requests, ['message']);
  await sees(page, /You have 4 rewarded games left/);
  await assertFitsPhone(page, 'vara-man-reward');
});

test('a tournament goes from its creation to its prize, with a gasless player', SLOW, async () => {
  const game = app.program(VaraMan, 'vara_man');
  const bobId = await idOf('Bob');
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map((name) => app.open(name, 'vara-man/tournaments')));
  await sees(bob, 'No tournament is open');
  await fill(alice, { 'Tournament name': MARKUP, Bid: '5' });
  await button(alice, 'Hard').click();
  await button(alice, 'Create').click();
  await assertShownAsText(bob);
  await assertFitsPhone(bob, 'tournaments');
  await button(bob, 'Join').click();
  await sees(alice, '10 VARA');
  await chooseMode(bob, 'Gasless');
  const funds = await app.balanceOf(bobId);
  await button(alice, 'Start the tournament').click();

  const points = await playUntilCaught(bob);
  await sees(bob, /Your result can be sent in/);
  await app.skipBlocks(11);
  await sees(bob, 'Your result is recorded.');
  await sees(alice.getByRole('list', { name: 'Standings' }), new RegExp(`${points} points`));
  await assertFitsPhone(bob, 'tournament');
  await app.skipBlocks(60);
  await sees(card(alice, 'Bob wins'), 'The prize is 10 VARA.');
  assert.equal(await app.balanceOf(bobId), funds + 10n * VARA);
  await button(bob, 'Back to the tournaments').click();
  await sees(bob, 'No tournament is open');
  assert.equal(await game.queries.Game({ player_address: bobId }), null);
});

test('a bid does not join a tournament that replaced the one on the page', SLOW, async () => {
  const { actions, queries } = app.program(VaraMan, 'vara_man');
  const eve = await devKey('Eve');
  const create = (level) =>
    actions
      .CreateNewTournament({ tournament_name: 'Bait', name: 'Eve', level, duration_ms: 180_000 })
      .withAccount(eve)
      .withValue(5n * VARA)
      .sendVerified();
  await create('Easy');
  const gate = holdNextTransaction();
  const dave = await app.open('Dave', 'vara-man/tournaments', gate.install);
  await button(dave, 'Join').click();
  const release = await gate.held;
  await actions.CancelTournament().withAccount(eve).sendVerified();
  await create('Hard');
  release();
  assert.match(await alertIn(dave), /TermsChanged/);
  assert.equal(await queries.Game({ player_address: await idOf('Dave') }), null);
});
