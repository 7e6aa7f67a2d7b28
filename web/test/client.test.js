// The client against a node.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { GearApi, GearKeyring, Program, readStateModule, toAddress } from 'gearkit-client';
import { DutchAuction } from 'gearkit-client/contracts/dutch_auction';
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import { Nft } from 'gearkit-client/contracts/nft';
import { read } from './support/dist.js';
import { startNode } from './support/node.js';
import { until } from './support/until.js';

const VARA = 10n ** 12n;
const GOLD = { name: 'Gold', symbol: 'GLD', decimals: 12 };
const options = { timeout: 120_000 };
let node, api, alice, bob, from, to, token, nft;

before(async () => {
  node = await startNode();
  api = await GearApi.create({ providerAddress: node.url });
  [alice, bob] = await Promise.all(['//Alice', '//Bob'].map((uri) => GearKeyring.fromSuri(uri)));
  [from, to] = [toAddress(alice.address), toAddress(bob.address)];
  token = new FungibleToken({ api, stateModule: await readStateModule(read('fungible_token.meta.wasm')) });
  await token.ctor.fromCode(read('fungible_token.opt.wasm'), GOLD).withAccount(alice).sendVerified();
  await token.actions.Mint({ tx_id: null, to: from, amount: 1000 }).withAccount(alice).sendVerified();
  nft = new Nft({ api });
  const collection = { collection: { name: 'Cats', description: '' }, config: { max_mint_count: null } };
  await nft.ctor.fromCode(read('nft.opt.wasm'), collection).withAccount(alice).sendVerified();
});

after(async () => {
  await api?.disconnect();
  node?.stop();
});

const transfer = (amount, tx_id = null) =>
  token.actions.Transfer({ tx_id, from, to: bob.address, amount }).withAccount(alice);

test('a transfer is sent, and read back by query and by metawasm function', options, async () => {
  const held = await token.queries.BalanceOf(to);
  assert.deepEqual(await transfer(30).calculateReply(), { Ok: { Transferred: { from, to, amount: 30n } } });
  const sent = await (await transfer(30).calculateGas()).signAndSend();
  assert.deepEqual(await sent.response(), { Ok: { Transferred: { from, to, amount: 30n } } });
  assert.equal(await sent.isFinalized, true);
  assert.equal(await token.queries.BalanceOf.at(sent.blockHash, bob.address), held + 30n);
  assert.deepEqual(await token.read({ BalanceOf: to }), { BalanceOf: held + 30n });
  assert.equal(await token.functions.balance_of(to), held + 30n);
  assert.equal(await token.functions.total_supply(), 1000n);
  await token.actions.Approve({ tx_id: null, to, amount: 9 }).withAccount(alice).sendVerified();
  assert.equal(await token.functions.allowance(to, from), 9n);
});

test('a program is created from a code id, and a refused init sets no address', options, async () => {
  const codeId = await api.program.codeId(token.programId);
  const silver = new FungibleToken({ api });
  const tooLong = silver.ctor
    .fromCodeId(codeId, { ...GOLD, symbol: 'S'.repeat(65) })
    .withAccount(bob)
    .withGas(50e9);
  await assert.rejects(tooLong.sendVerified(), { kind: 'panic', reason: 'SymbolTooLong' });
  assert.throws(() => silver.programId, /needs the program's address/);
  await silver.ctor
    .fromCodeId(codeId, { ...GOLD, name: 'Silver' })
    .withAccount(bob)
    .sendVerified();
  assert.deepEqual([await silver.queries.Name(), await token.queries.Name()], ['Silver', 'Gold']);
});

test('an Err is a response, and a failure of a verified send', options, async () => {
  const sent = await transfer(10_000).signAndSend();
  assert.deepEqual(await sent.response(), { Err: 'NotEnoughBalance' });
  await assert.rejects(sent.verified(), { name: 'ProgramError', kind: 'refused', reason: 'NotEnoughBalance' });
  const batch = token.actions.MintBatch({ tx_id: null, recipients: Array(1001).fill([to, 1]) }).withAccount(alice);
  await assert.rejects(batch.sendVerified(), { reason: 'BatchTooLarge', message: 'BatchTooLarge {"max":1000}' });
});

test('a panic is named, in the estimate, on chain and in a read', options, async () => {
  const burn = () => nft.actions.Burn({ token_id: 99 }).withAccount(bob);
  const panic = { kind: 'panic', reason: 'TokenNotFound', message: 'TokenNotFound' };
  await assert.rejects(burn().signAndSend(), panic);
  await assert.rejects(burn().calculateReply(), panic);
  await assert.rejects((await burn().withGas(20e9).signAndSend()).response(), panic);
  await assert.rejects(token.queries.Balances({ after: null, limit: 1001 }), { kind: 'panic', reason: 'PageTooLarge' });
});

test("the runtime's and the chain's refusals are named", options, async () => {
  await assert.rejects(transfer(1).withGas(1e8).sendVerified(), { kind: 'runtime', reason: 'RanOutOfGas' });
  await assert.rejects(
    transfer(1)
      .withGas(20e9)
      .withValue(10n ** 9n * VARA)
      .signAndSend(),
    { kind: 'extrinsic', reason: 'InsufficientBalance' },
  );
  await assert.rejects(token.actions.BalanceOf(to).signAndSend(), /call withAccount/);
  assert.throws(() => transfer(1).withValue(-1), /The value must be from 0/);
});

test('attached value arrives, and comes back with a refusal', options, async () => {
  const auction = new DutchAuction({ api });
  await auction.ctor.fromCode(read('dutch_auction.opt.wasm')).withAccount(alice).sendVerified();
  const sent = await auction.actions
    .Buy()
    .withAccount(bob)
    .withValue(3n * VARA)
    .signAndSend();
  assert.deepEqual([await sent.response(), (await sent.rawResponse()).value], [{ Err: 'NotRunning' }, 3n * VARA]);
});

test('sends of one account at once each get their own reply', options, async () => {
  const replies = await Promise.all([1, 2, 3, 4].map((amount) => transfer(amount).sendVerified()));
  assert.deepEqual(
    replies.map(({ Transferred }) => Transferred.amount),
    [1n, 2n, 3n, 4n],
  );
});

test('a subscriber hears each later event once, until it unsubscribes', options, async () => {
  await transfer(1).sendVerified();
  const [amounts, everything, raw] = [[], [], []];
  const unsubscribe = await token.events.Transferred.subscribe(({ amount }) => amounts.push(amount));
  const stopAll = await token.subscribe(({ decoded }) => everything.push(decoded));
  // With an id, the event is both the reply and a message to the zero address.
  await transfer(2, 77).sendVerified();
  await transfer(10_000).signAndSend();
  const stopRaw = await api.gearEvents.subscribeToGearEvent('UserMessageSent', (event) => raw.push(event));
  await transfer(3).sendVerified();
  await until(() => amounts.length >= 2 && raw.some(token.events.Transferred.is));
  unsubscribe();
  await transfer(4).sendVerified();
  await until(() => everything.some((reply) => reply?.Ok?.Transferred.amount === 4n));
  stopAll();
  stopRaw();
  assert.deepEqual(amounts, [2n, 3n]);
  assert.ok(everything.some((reply) => reply?.Err === 'NotEnoughBalance'));
  assert.ok(!raw.some(token.events.Approved.is));
});

test('metadata is checked against the program', options, async () => {
  const withNftMeta = (programId) => new Program(read('nft.meta.txt', 'utf8'), { api, programId }).matchesMetadata();
  assert.deepEqual([await withNftMeta(nft.programId), await withNftMeta(token.programId)], [true, false]);
  await assert.rejects(withNftMeta(to), /There is no program at/);
});

test('nothing is sent once the connection is gone', options, async () => {
  const second = await GearApi.create({ providerAddress: node.url });
  const message = new FungibleToken({ api: second, programId: token.programId }).actions
    .BalanceOf(to)
    .withAccount(alice);
  await second.disconnect();
  await until(() => !second.isConnected);
  await assert.rejects(message.signAndSend(), { reason: 'NotConnected' });
});
