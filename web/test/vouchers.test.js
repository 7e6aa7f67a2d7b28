// The node's GearVoucher calls, and `gearkit vouchers`.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { dist, gearkit, read } from './support/dist.js';
import { VARA, idOf, keyOf, requestVoucher, startChain, startServer, until } from './support/services.js';

const options = { timeout: 180_000 };
const [alice, bob] = [keyOf('//Alice'), keyOf('//Bob')];
const folder = mkdtempSync(join(tmpdir(), 'gearkit-'));
let chain, api, listed, unlisted;

before(async () => {
  chain = await startChain();
  api = chain.api;
  [listed, unlisted] = [chain.upload('syndote'), chain.upload('syndote')];
});

after(() => chain.stop().then(() => rmSync(folder, { recursive: true })));

const refused = (extrinsic, key, message) => assert.rejects(chain.submit(extrinsic, key), { message });
const prepaid = (voucherId, { id, meta }, payload = 'StartRegistration', gasLimit = 5e9, value = 0) =>
  api.voucher.call(voucherId, { SendMessage: api.message.send({ destination: id, payload, gasLimit, value }, meta) });

async function issue(spender, duration = 50) {
  const { extrinsic, voucherId } = await api.voucher.issue(idOf(spender), 10n * VARA, duration, [listed.id]);
  await chain.submit(extrinsic, alice);
  return voucherId;
}

test('a voucher pays only for its spender, its programs and its time', options, async () => {
  const voucherId = await issue(bob);
  const before = await chain.balance(idOf(bob));
  await chain.submit(prepaid(voucherId, listed), bob);
  assert.equal(await chain.balance(idOf(bob)), before);
  assert.ok((await chain.balance(voucherId)) < 10n * VARA);
  assert.deepEqual(Object.keys(await api.voucher.getAllForAccount(idOf(bob), listed.id)), [voucherId]);

  const upload = () => api.tx.gearVoucher.call(voucherId, { UploadCode: { code: `0x${read('dns.opt.wasm', 'hex')}` } });
  await refused(prepaid(voucherId, listed), alice, 'InexistentVoucher');
  await refused(prepaid(voucherId, unlisted), bob, 'InappropriateDestination');
  await refused(prepaid(voucherId, listed, 'Play', 1e11), bob, 'InsufficientBalance');
  await refused(upload(), bob, 'CodeUploadingDisabled');
  await refused(api.voucher.revoke(idOf(bob), voucherId), alice, 'IrrevocableYet');
  const update = (changes) => api.voucher.update(idOf(bob), voucherId, changes);
  await refused(update({ prolongDuration: 1 }), bob, 'BadOrigin');
  await refused(update({ prolongDuration: 4e9 }), alice, 'DurationOutOfBounds');
  await refused(update({ balanceTopUp: 10n ** 20n }), alice, 'BalanceTransfer');
  await chain.submit(update({ appendPrograms: [unlisted.id], codeUploading: true }), alice);
  await chain.submit(prepaid(voucherId, unlisted), bob);
  await chain.submit(upload(), bob);

  await chain.submit(api.voucher.decline(voucherId), bob);
  await refused(prepaid(voucherId, listed), bob, 'VoucherExpired');
  const [own, left] = await Promise.all([idOf(alice), voucherId].map(chain.balance));
  await chain.submit(api.voucher.revoke(idOf(bob), voucherId), alice);
  assert.deepEqual(await Promise.all([idOf(alice), voucherId].map(chain.balance)), [own + left, 0n]);
  await assert.rejects(issue(bob, 19), { message: 'DurationOutOfBounds' });
});

test('an empty account can neither attach its voucher as value nor use it elsewhere', options, async () => {
  const pauper = keyOf('//Pauper');
  const voucherId = await issue(pauper);
  await refused(prepaid(voucherId, listed, 'Play', 5e9, 2n * VARA), pauper, 'InsufficientBalance');
  await refused(prepaid(voucherId, unlisted), pauper, /Inability to pay some fees/);
  assert.deepEqual(await Promise.all([idOf(pauper), voucherId].map(chain.balance)), [0n, 10n * VARA]);
});

const serve = (file, ...flags) =>
  startServer(
    'vouchers',
    '--program',
    listed.id,
    '--state',
    join(folder, file),
    '--ws',
    chain.url,
    '--key',
    '//Ferdie',
    ...flags,
  );
const status = async (service, program) => (await fetch(`${service.url}/gasless/voucher/${program}/status`)).json();

test('the service issues, renews and revokes within its limits, also across a restart', options, async (t) => {
  const flags = [
    '--duration',
    '100',
    '--max-per-account',
    '150 VARA',
    '--max-total',
    '290 VARA',
    '--revoke-every',
    '0.1',
  ];
  let service = await serve('limits.json', ...flags);
  t.after(() => service.stop());
  const [ann, ben, cy] = ['//Ann', '//Ben', '//Cy'].map(keyOf);
  const ask = (key) => requestVoucher(service, { account: key.address, program: listed.id });
  assert.deepEqual(await status(service, listed.id), { enabled: true, duration: 100, amount: `${100n * VARA}` });

  const [{ voucherId }, ...again] = await Promise.all([ask(ann), ask(ann), ask(ann)]);
  assert.deepEqual(again, [
    { status: 200, voucherId },
    { status: 200, voucherId },
  ]);
  const expiry = async () => (await api.voucher.getDetails(idOf(ann), voucherId)).expiry;
  const first = await expiry();
  await chain.submit(prepaid(voucherId, listed), ann);
  await chain.skip(60);
  assert.equal((await ask(ann)).voucherId, voucherId);
  assert.ok((await expiry()) > first + 60);
  assert.equal(await chain.balance(voucherId), 100n * VARA);

  // A reservation takes 60 of the 100 VARA.
  await chain.submit(prepaid(voucherId, listed, 'ReserveGas', 7e11), ann);
  assert.equal((await ask(ben)).status, 200);
  await assert.rejects(serve('limits.json'), /another service is using it/);
  await service.stop();
  service = await serve('limits.json', ...flags);
  assert.equal((await ask(ann)).voucherId, voucherId);
  assert.ok((await chain.balance(voucherId)) < 41n * VARA);
  const dear = await serve('dear.json', '--max-per-account', '100 VARA');
  t.after(dear.stop);
  const declined = (await requestVoucher(dear, { account: idOf(bob), program: listed.id })).voucherId;
  await chain.submit(api.voucher.decline(declined), bob);
  assert.deepEqual([(await requestVoucher(dear, { account: idOf(bob), program: listed.id })).error, (await ask(cy)).error], ['AccountLimit', 'TotalLimit']);
  assert.equal((await status(service, listed.id)).enabled, false);

  await chain.skip(110);
  await until(async () => (await chain.balance(voucherId)) === 0n && (await ask(cy)).status === 200);

  // The game runs on the reservation, and what it leaves goes to the voucher, long after its revocation.
  for (const player of [1, 2, 3, 4]) listed.send('//Alice', { Register: { player: `0x${`0${player}`.repeat(32)}` } });
  listed.send('//Alice', 'Play');
  await chain.skip(60);
  assert.ok((await chain.balance(voucherId)) > 40n * VARA);
  assert.equal(await chain.balance(idOf(ann)), 0n);
  await chain.skip(100);
  await until(async () => (await chain.balance(voucherId)) === 0n);
});

test('the service refuses bad requests and bad settings by name', options, async (t) => {
  const service = await serve('refusals.json');
  t.after(service.stop);
  for (const [body, code, error, message] of [
    [{ account: idOf(bob), program: unlisted.id }, 403, 'UnlistedProgram', /not issued/],
    [{ account: 'bob', program: listed.id }, 400, 'BadRequest', /account must be an address/],
    [{ account: idOf(bob) }, 400, 'BadRequest', /missing field `program`/],
    ['{', 400, 'BadRequest', /EOF/],
    [' '.repeat(5_000), 413, 'TooLarge', /4 KiB/],
  ]) {
    const answer = await requestVoucher(service, body);
    assert.deepEqual([answer.status, answer.error], [code, error]);
    assert.match(answer.message, message);
  }
  assert.equal((await status(service, unlisted.id)).enabled, false);
  assert.equal((await status(service, 'nonsense')).error, 'BadRequest');

  writeFileSync(join(folder, 'broken.json'), '{"version": 1, "acc');
  await assert.rejects(serve('broken.json'), /not a state file/);
  await assert.rejects(serve('other.json', '--duration', '19'), /--duration must be from 20/);
  await assert.rejects(serve('other.json', '--amount', '400 VARA'), /above --max-per-account/);
  await assert.rejects(serve('other.json', '--program', idOf(bob)), /there is no program at/);
});

test('the service says so when its node is gone', options, async (t) => {
  const own = await startChain();
  const program = own.upload('dns').id;
  const service = await startServer(
    'vouchers',
    '--program',
    program,
    '--state',
    join(folder, 'gone.json'),
    '--ws',
    own.url,
    '--key',
    '//Ferdie',
  );
  t.after(service.stop);
  await own.stop();
  const answer = await requestVoucher(service, { account: idOf(bob), program });
  assert.deepEqual([answer.status, answer.error], [503, 'Unavailable']);
});

test('a holder is answered before the newcomers that came first', options, async (t) => {
  const node = await startServer('node', '--block-time', '0.5');
  t.after(node.stop);
  const on = ['--ws', node.url, '--key', '//Ferdie'];
  const program = JSON.parse(gearkit('upload', dist('dns.opt.wasm'), ...on)).address;
  const service = await startServer('vouchers', '--program', program, '--state', join(folder, 'busy.json'), ...on);
  t.after(service.stop);
  const ask = (uri) => requestVoucher(service, { account: idOf(keyOf(uri)), program });
  const holder = await ask('//Holder');

  let served = 0;
  const newcomers = Array.from({ length: 10 }, (_, number) => ask(`//New${number}`).finally(() => served++));
  await Promise.race(newcomers);
  assert.deepEqual(await ask('//Holder'), holder);
  assert.equal((await status(service, program)).enabled, true);
  assert.ok(served < 10, 'it waited for them all');
  const answers = await Promise.all(newcomers);
  assert.equal(new Set(answers.map(({ voucherId }) => voucherId)).size, 10);
});
