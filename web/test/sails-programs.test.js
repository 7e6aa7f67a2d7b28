// The client against programs that sails-rs built, of both generations, and against our token's routes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Program, toAddress } from 'gearkit-client';
import { FungibleTokenSails } from 'gearkit-client/contracts/fungible_token_sails';
import { readIdl } from 'gearkit-client/sails';
import { PATIENT, useChain } from './support/chain.js';
import { read } from './support/dist.js';
import { randomValue, seeded } from './support/random.js';
import { until } from './support/until.js';

const GAS = 20_000_000_000n;
const chain = useChain();
const send = (transaction) => transaction.withAccount(chain.alice).sendVerified();

async function upload(name, init, prepare = (transaction) => transaction) {
  const program = new Program(await readIdl(read(`fixtures/${name}.idl`, 'utf8')), { api: chain.api });
  assert.equal(await send(prepare(program.ctor.fromCode(read(`fixtures/${name}.opt.wasm`), init))), null);
  return program;
}

for (const [name, echo] of [
  ['sails_old', 'Counter.Echo'],
  ['sails_demo', 'Mirror.Echo'],
]) {
  test(`${name} is called and queried, and its replies and events are decoded`, PATIENT, async () => {
    const program = await upload(name, { New: { start: 40 } });
    const { actions, queries, events } = program;
    const [heard, moves] = [[], []];
    const stop = await program.subscribe(({ decoded, event }) => heard.push(event ?? { reply: decoded }));
    const stopMoves = await events['Counter.Moved'].subscribe((fields) => moves.push(fields));

    assert.equal(await actions['Counter.Add']({ value: 9 }).calculateReply(), 49);
    const sent = await program
      .send({ 'Counter.Add': { value: 2 } })
      .withAccount(chain.bob)
      .signAndSend();
    assert.equal(await sent.response(), 42);
    assert.equal(await queries['Counter.Value'].at(sent.blockHash), 42);
    const unchanged = await actions['Counter.Set']({ to: 42 }).withAccount(chain.bob).signAndSend();
    assert.deepEqual(await unchanged.response(), { Err: 'unchanged' });
    await assert.rejects(unchanged.verified(), { name: 'ProgramError', kind: 'refused', reason: 'unchanged' });
    assert.equal(await send(actions['Counter.Set']({ to: 7 })), null);
    assert.equal(await program.read('Counter.Value'), 7);
    assert.equal(await send(actions['Counter.Reset']()), null);

    await until(() => heard.length === 7);
    [stop, stopMoves].forEach((unsubscribe) => unsubscribe());
    assert.deepEqual(heard, [
      { 'Counter.Added': 2 },
      { reply: { 'Counter.Add': 42 } },
      { reply: { 'Counter.Set': { Err: 'unchanged' } } },
      { 'Counter.Moved': { from: 42, to: 7 } },
      { reply: { 'Counter.Set': 'Ok' } },
      // The chain's own empty reply names no function, and comes before what the program sent.
      { reply: undefined },
      'Counter.Reset',
    ]);
    assert.deepEqual(moves, [{ from: 42, to: 7 }]);
    assert.equal(await program.matchesMetadata(), undefined);
  });

  test(`${name} gives back random values of every kind as they were sent`, PATIENT, async () => {
    const { queries, metadata } = await upload(name, { New: { start: 0 } });
    const [below, { shape }] = [seeded(18), metadata.query.variants.find((variant) => variant.name === echo)];
    const table = [
      [2, 'two'],
      [256, 'more'],
    ];
    for (let round = 0; round < 20; round++) {
      const value = { ...randomValue(shape, below).value, table };
      assert.deepEqual(await queries[echo]({ value }), value);
    }
    const value = { ...randomValue(shape, below).value, table: table.toReversed() };
    const [payload, answer] = [queries[echo].encodePayload({ value }), await queries[echo]({ value })];
    assert.deepEqual(answer.table, table);
    // The newer IDL shows a map as a plain list, which the client cannot know to sort.
    assert.equal(queries[echo].encodePayload({ value: answer }) === payload, name === 'sails_old');
  });
}

test('each route of a service has its own state, and a service has what it inherits', PATIENT, async () => {
  const { actions, queries, events } = await upload('sails_demo', 'Empty');
  const added = [];
  const stop = await events['Mirror.Added'].subscribe((value) => added.push(value));
  await send(actions['Spare.Add']({ value: 2 }));
  await send(actions['Mirror.Add']({ value: 3 }));
  await until(() => added.length > 0).finally(stop);
  const answers = ['Counter.Value', 'Spare.Value', 'Mirror.Value', 'Mirror.Kind', 'Mirror.Counter.Kind'];
  assert.deepEqual(
    [await Promise.all(answers.map((name) => queries[name]())), added],
    [[0, 2, 3, 'mirror', 'counter'], [3]],
  );
});

test('a thrown error is a refusal, wherever it is met', PATIENT, async () => {
  const program = await upload('sails_demo', 'Empty');
  const failures = [];
  const stop = await program.subscribe(({ failure }) => failures.push(failure.reason));
  for (const [value, expected] of [
    [0, { reason: 'Zero', details: 'Zero' }],
    [201, { reason: 'TooBig', message: 'TooBig {"limit":200}', details: { TooBig: { limit: 200 } } }],
  ]) {
    const add = () => program.actions['Counter.Add']({ value });
    for (const attempt of [() => send(add()), () => send(add().withGas(GAS)), () => add().calculateReply()])
      await assert.rejects(attempt(), { name: 'ProgramError', kind: 'refused', ...expected });
  }
  await until(() => failures.length === 2).finally(stop);
  assert.deepEqual(failures, ['Zero', 'TooBig']);
  for (const prepare of [undefined, (transaction) => transaction.withGas(GAS)])
    await assert.rejects(upload('sails_demo', { New: { start: 1001 } }, prepare), {
      kind: 'refused',
      reason: 'too high a start',
    });

  const old = await upload('sails_old', { New: { start: 0 } });
  await assert.rejects(send(old.actions['Counter.Add']({ value: 201 })), { kind: 'panic', message: 'TooBig' });
});

test('the awesome-sails token is approved, and refuses a transfer in its own words', PATIENT, async () => {
  const { actions, queries } = await upload('sails_token', 'New');
  const [owner, spender] = [chain.alice.address, chain.bob.address];
  const held = await queries['Vft.BalanceOf']({ account: owner });
  assert.equal(await send(actions['Vft.Transfer']({ to: spender, value: 30 })), true);
  assert.equal(await queries['Vft.BalanceOf']({ account: owner }), held - 30n);
  await assert.rejects(send(actions['Vft.Transfer']({ to: spender, value: held })), { kind: 'refused', reason: /\w/ });
});

test("our token's generated Sails class mints, transfers and hears", PATIENT, async () => {
  const token = new FungibleTokenSails({ api: chain.api });
  await send(
    token.ctor.fromCode(read('fungible_token.opt.wasm'), { New: { name: 'Gold', symbol: 'GLD', decimals: 12 } }),
  );
  const [from, to] = [chain.alice, chain.bob].map(({ address }) => toAddress(address));
  const heard = [];
  const stop = await token.events['Vft.Transfer'].subscribe((fields) => heard.push(fields));
  await send(token.actions['Vft.Mint']({ to: from, value: 100 }));
  assert.equal(await send(token.actions['Vft.Transfer']({ to, value: 30 })), true);
  assert.equal(await send(token.actions['Vft.GrantMinterRole']({ to })), null);
  await until(() => heard.length > 0).finally(stop);
  assert.deepEqual([heard, await token.queries['Vft.BalanceOf']({ account: to })], [[{ from, to, value: 30n }], 30n]);
  await assert.rejects(send(token.actions['Vft.Transfer']({ to, value: 71 })), {
    kind: 'panic',
    reason: 'NotEnoughBalance',
  });
});
