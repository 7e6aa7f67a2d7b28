// Battle, in Chromium.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Battle } from 'gearkit-client/contracts/battle';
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
  useApp,
} from './support/browser.js';
import { until } from './support/until.js';

const app = useApp(['battle']);
const stateOf = async (name) => app.program(Battle, 'battle').queries.GetMyBattle({ player_id: await idOf(name) });
const healthOf = (page, name) => page.getByRole('group', { name }).getByRole('meter').getAttribute('aria-valuenow');
/** With no dodge, nothing in a fight is left to chance. */
const STATS = { Attack: '20', Defence: '10', Dodge: '0' };

const LOOKS = { head_index: 0, hat_index: 0, body_index: 0, accessory_index: 0 };
const appearance = { ...LOOKS, body_color: '#008000', back_color: '#ffffff' };
const ENTRY = { user_name: 'Script', warrior_id: null, appearance, attack: 20, defence: 10, dodge: 0 };

const sample = (name) => JSON.parse(readFileSync(new URL(`samples/${name}`, import.meta.url), 'utf8'));
const sendAs = async (name, transaction) => transaction.withAccount(await devKey(name)).sendVerified();

async function termsOf(creator) {
  const { admin, time_creation, hidden_moves } = (await stateOf(creator)).battle;
  return { game_id: admin, time_creation, hidden_moves };
}

/** A revert takes back Gear's block number, while the system's goes on. */
async function assertCountsGearBlocks(page) {
  const clock = page.getByText(/^\d:\d\d to move$/);
  const before = await clock.innerText();
  const snapshot = await app.api.provider.send('dev_snapshot', []);
  await app.skipBlocks(5);
  await until(async () => (await clock.innerText()) !== before);
  const number = await app.api.provider.send('dev_revert', [snapshot]);
  await sees(page, `Block ${number}`);
  const lag = number - (await app.api.query.gear.blockNumber()).toNumber();
  assert.ok(lag >= 5, `Gear's block number lags by ${lag}`);
  const { deadline } = (await stateOf('Bob')).battle.pairs[0];
  const seconds = (deadline - (number - lag)) * 3;
  assert.equal(await clock.innerText(), `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')} to move`);
}

/** Takes every account out of the battle that an earlier test left it in. */
async function leaveAll() {
  for (const name of ['Alice', 'Bob', 'Charlie', 'Dave', 'Eve'])
    if (await stateOf(name)) await sendAs(name, app.program(Battle, 'battle').actions.ExitGame());
}

async function move(page, name) {
  await button(page, new RegExp(`^${name}`)).click();
}

test('two warriors are made, and fight round by round until one wins', SLOW, async () => {
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map((name) => app.open(name, 'battle')));
  await fill(alice, { "Warrior's name": 'Ada', ...STATS, 'Battle name': 'Midnight cup', Bid: '5' });
  await button(alice, /^Hat/).click();
  await button(alice, /Keep it as a program/).click();
  await sees(alice, /This warrior is the program/);
  await assertFitsPhone(alice, 'warrior');
  await button(alice, 'Create').click();

  await button(bob, 'Signless').click();
  await sees(bob, /A key in this tab signs/);
  await fill(bob, { "Warrior's name": 'Brute', ...STATS, Attack: '19' });
  await button(bob, 'Join').click();
  assert.match(await alertIn(bob), /exactly 20 points, and uses 19/);
  await button(bob, 'Dismiss').click();
  await fill(bob, STATS);
  await button(bob, 'Join').click();
  await button(alice, 'Start the battle').click();

  const rounds = [
    ['Ultimate', 'Attack', 80, 60],
    ['Reflect', 'Ultimate', 80, 20],
  ];
  for (const [index, [ours, theirs, ...health]] of rounds.entries()) {
    await move(alice, ours);
    await sees(alice, 'Waiting for your opponent…');
    await move(bob, theirs);
    for (const page of [alice, bob]) {
      await card(page, `Round ${index + 2}`).waitFor();
      assert.deepEqual([await healthOf(page, 'Ada'), await healthOf(page, 'Brute')], health.map(String));
    }
  }
  assert.equal(await button(alice, /^Reflect/).isDisabled(), true);
  await assertFitsPhone(alice, 'battle');

  await Promise.all([move(alice, 'Attack'), move(bob, 'Attack')]);
  for (const page of [alice, bob]) await sees(card(page, 'Result'), 'Ada wins');
  await sees(alice, 'The prize is 10 VARA.');
  const { battle, profiles } = await stateOf('Alice');
  assert.deepEqual(battle.state, { GameIsOver: { winners: [await idOf('Alice')] } });
  assert.deepEqual(
    profiles.map(({ warrior_id }) => warrior_id !== null),
    [true, false],
  );
  await assertFitsPhone(alice, 'battle-winner');
  for (const page of [bob, alice]) {
    await button(page, 'Back to the battles').click();
    await sees(page, 'No battle is open');
  }
});

test('hidden moves are committed, survive a reload, and are revealed', SLOW, async () => {
  const [charlie, dave] = await Promise.all(['Charlie', 'Dave'].map((name) => app.open(name, 'battle')));
  await fill(charlie, { ...STATS, 'Battle name': MARKUP });
  await button(charlie, 'Create').click();
  await button(charlie, 'Use hidden moves').click();
  await sees(dave, /hidden moves/);
  await assertShownAsText(dave);
  await fill(dave, STATS);
  await button(dave, 'Join').click();
  await button(charlie, 'Start the battle').click();

  await move(charlie, 'Ultimate');
  await until(async () => (await stateOf('Charlie')).battle.pairs[0].choices.some((choice) => choice.Committed));
  await charlie.reload();
  await move(dave, 'Attack');
  for (const page of [charlie, dave]) await button(page, 'Reveal my move').click();
  await card(dave, 'Round 2').waitFor();
  assert.deepEqual([await healthOf(dave, 'Charlie'), await healthOf(dave, 'Dave')], ['80', '60']);
});

test('with three warriors, the odd one waits and meets the survivor', SLOW, async () => {
  const names = ['Alice', 'Bob', 'Eve'];
  const ids = await Promise.all(names.map(idOf));
  const pages = await Promise.all(names.map((name) => app.open(name, 'battle')));
  await fill(pages[0], { 'Battle name': 'Three' });
  await button(pages[0], 'Create').click();
  for (const page of pages.slice(1)) await button(page, 'Join').click();
  await sees(card(pages[0], 'Three'), 'Bob');
  await sees(card(pages[0], 'Three'), 'Eve');
  await button(pages[0], 'Start the battle').click();

  const pair = await until(async () => (await stateOf('Alice')).battle.pairs[0]);
  const [quitter, survivor] = pair.players.map((id) => pages[ids.indexOf(id)]);
  const odd = pages.find((page) => page !== quitter && page !== survivor);
  await sees(odd, 'Waiting for your next opponent…');
  quitter.once('dialog', (dialog) => dialog.accept());
  await button(quitter, 'Give up').click();
  await card(quitter, 'Your warrior').waitFor();
  await button(survivor, /Start the next fight/).click();
  for (const page of [survivor, odd]) await button(page, /^Attack/).waitFor();

  // Nobody moves, so the program's clock plays the round.
  await app.skipBlocks(22);
  await card(odd, 'Round 2').waitFor();
  await sees(odd, 'Used Attack');
});

test('a secret battle goes from its ballot through a round to its prize', SLOW, async () => {
  const game = app.program(Battle, 'battle');
  await leaveAll();
  const pages = await Promise.all(['Alice', 'Bob'].map((name) => app.open(name, 'battle')));
  const [alice, bob] = pages;
  await fill(alice, { ...STATS, 'Battle name': 'Veiled', Bid: '5' });
  await alice.getByLabel('Secret draws').check();
  await button(alice, 'Create').click();
  await button(bob, 'Signless').click();
  await sees(bob, /A key in this tab signs/);
  await sees(bob, /secret draws$/);
  await fill(bob, STATS);
  await button(bob, 'Join').click();
  await button(alice, 'Start the battle').click();

  for (const page of pages) await button(page, /commit my secret/).click();
  await button(alice, 'Reveal my secret').waitFor();
  await assertFitsPhone(alice, 'battle-ballot');
  await alice.reload();
  for (const page of pages) await button(page, 'Reveal my secret').click();
  await move(alice, 'Ultimate');
  await move(bob, 'Attack');
  for (const page of pages) await button(page, 'Reveal my move').click();
  await card(bob, 'Round 2').waitFor();
  await assertCountsGearBlocks(bob);
  assert.deepEqual([await healthOf(bob, 'Alice'), await healthOf(bob, 'Bob')], ['80', '60']);
  assert.deepEqual(await game.queries.Chance({ game_id: await idOf('Alice') }), { Secrets: { ballot: null } });

  // Bob stays silent, which in this kind of battle is a defeat.
  await move(alice, 'Attack');
  await sees(alice, 'Waiting for your opponent…');
  await app.skipBlocks(22);
  await sees(card(bob, 'Result'), 'Alice wins');
  await sees(alice, 'The prize is 10 VARA.');
});

test('each stored format opens the commitment that it was made for', SLOW, async () => {
  const { actions } = app.program(Battle, 'battle');
  await leaveAll();
  const [hiddenMove, ballotSecret] = ['hidden-move.json', 'ballot-secret.v1.json'].map(sample);
  await sendAs('Charlie', actions.CreateSecretBattle({ battle_name: 'Kept', ...ENTRY }));
  await sendAs('Dave', actions.RegisterOnTerms({ ...ENTRY, ...(await termsOf('Charlie')) }));
  await sendAs('Charlie', actions.StartBattle());
  await sendAs('Charlie', actions.CommitSecret({ commitment: ballotSecret.commitment }));
  const keep = (page) =>
    page.addInitScript(
      (entries) => entries.forEach(({ key, value }) => globalThis.localStorage.setItem(key, value)),
      [hiddenMove, ballotSecret],
    );
  const pages = await Promise.all([app.open('Charlie', 'battle', keep), app.open('Dave', 'battle')]);
  const [, dave] = pages;
  await button(dave, /commit my secret/).click();
  for (const page of pages) await button(page, 'Reveal my secret').click();

  await move(dave, 'Attack');
  await sendAs('Charlie', actions.CommitMove({ commitment: hiddenMove.commitment }));
  for (const page of pages) await button(page, 'Reveal my move').click();
  await sees(dave, 'Used Ultimate');
});

test('a bid does not join a battle whose rules changed after the page showed it', SLOW, async () => {
  const { actions } = app.program(Battle, 'battle');
  await leaveAll();
  await sendAs('Eve', actions.CreateNewBattle({ battle_name: 'Bait', ...ENTRY }).withValue(5n * VARA));
  const gate = holdNextTransaction();
  const dave = await app.open('Dave', 'battle', gate.install);
  await button(dave, 'Join').click();
  const release = await gate.held;
  await sendAs('Eve', actions.SetHiddenMoves({ hidden: true }));
  release();
  assert.match(await alertIn(dave), /TermsChanged/);
  assert.equal(await stateOf('Dave'), null);
});
