// The console, in Chromium.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Program } from 'gearkit-client';
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import parsers from '../lib/sails/parsers.js';
import {
  SLOW,
  alertIn,
  assertFitsPhone,
  button,
  card,
  devKey,
  fill,
  idOf,
  link,
  sees,
  useApp,
} from './support/browser.js';
import { dist, read } from './support/dist.js';
import { CONNECT, makeWallet } from './support/wallet.js';
import { assemble } from './support/wat.js';

const app = useApp(['fungible_token', 'nft']);
const consoleOf = (name) => `console/${app.stack.config.programs[name]}/${name}`;
const resultIn = async (form) => JSON.parse(await form.locator('output').innerText());

async function send(page, action, fields) {
  const form = card(page, 'Send a message');
  await form.getByLabel('Action').selectOption(action);
  await fill(form, fields);
  await button(form, 'Send').click();
  return form;
}

test('the token is uploaded from its files, transferred, and read with a metawasm function', SLOW, async () => {
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(idOf));
  const page = await app.open('Alice', '');
  await sees(page, 'Contracts that you can try');
  await assertFitsPhone(page, 'home');
  await link(page.getByRole('navigation'), 'Console').click();
  const upload = card(page, 'Upload a program');
  await upload.getByLabel('Contract').selectOption('My own files');
  await upload.getByLabel('Code').setInputFiles(dist('fungible_token.opt.wasm'));
  await upload.getByLabel('Metadata').setInputFiles(dist('fungible_token.opt.wasm'));
  assert.equal(await alertIn(upload), 'This is not a usable meta.txt: it is not hex');
  await upload.getByLabel('Metawasm').setInputFiles(dist('fungible_token.meta.wasm'));
  await upload.getByLabel('Metadata').setInputFiles(dist('fungible_token.meta.txt'));
  await fill(upload, { name: 'Silver', symbol: 'SLV', decimals: '0' });
  await assertFitsPhone(page, 'upload');
  await button(upload, 'Upload').click();

  await sees(await send(page, 'Mint', { to: alice, amount: '1_000' }), /"amount": "1000"/);
  const form = await send(page, 'Transfer', { from: alice, to: bob, amount: '30' });
  await sees(form, /"amount": "30"/);
  assert.deepEqual(await resultIn(form), { Transferred: { from: alice, to: bob, amount: '30' } });

  const functions = card(page, 'Call a metawasm function');
  await functions.getByLabel('Function', { exact: true }).selectOption('balance_of');
  await fill(functions, { balance_of: alice });
  await button(functions, 'Call').click();
  assert.equal(await resultIn(functions), '970');

  const queries = card(page, 'Read the state');
  await queries.getByLabel('Query').selectOption('BalanceOf');
  await fill(queries, { BalanceOf: bob });
  await button(queries, 'Read').click();
  assert.deepEqual(await resultIn(queries), { BalanceOf: '30' });

  await sees(card(page, 'Events'), /"amount": "30"/);
  assert.deepEqual(
    await card(page, 'Events').locator('summary').allInnerTexts(),
    Array(2).fill('Transferred reply to Alice'),
  );
  const token = new FungibleToken({ api: app.api, programId: /0x\w+/.exec(page.url())[0] });
  assert.deepEqual([await token.queries.Name(), await token.queries.BalanceOf(bob)], ['Silver', 30n]);
  await assertFitsPhone(page, 'console');
});

test("a refused transaction's error is shown: an Err, a panic and a blank field", SLOW, async () => {
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(idOf));
  const page = await app.open('Bob', consoleOf('fungible_token'));
  const form = await send(page, 'Transfer', { from: bob, to: alice });
  assert.equal(await alertIn(form), 'Transfer.amount: expected a whole number');
  await fill(form, { amount: '1' });
  await button(form, 'Send').click();
  await sees(form.getByRole('alert'), 'NotEnoughBalance');
  await sees(card(page, 'Events'), 'NotEnoughBalance');
  assert.equal(await form.locator('output').count(), 0);

  await page.goto(`${app.stack.url}#/${consoleOf('nft')}`);
  await page.getByRole('heading', { name: 'nft', exact: true }).waitFor();
  await sees(
    (await send(page, 'Burn', { token_id: '9', 'Gas limit': '20000000000' })).getByRole('alert'),
    'TokenNotFound',
  );
  await sees(card(page, 'Events'), 'TokenNotFound');
});

test("forms take options and lists, and another program's metadata is refused", SLOW, async () => {
  const [charlie, dave] = await Promise.all(['Charlie', 'Dave'].map(idOf));
  const page = await app.open('Alice', 'console');
  const opening = card(page, 'Open a program');
  await fill(opening, { Address: app.stack.config.programs.nft });
  await button(opening, 'Open').click();
  await sees(opening, /its hash is not the program's metahash/);
  await fill(opening, { Address: app.stack.config.programs.fungible_token });
  await button(opening, 'Open').click();

  const form = card(page, 'Send a message');
  await form.getByLabel('Action').selectOption('MintBatch');
  await form.getByLabel('Set tx_id').check();
  for (let count = 0; count < 3; count++) await button(form, 'Add to recipients').click();
  await fill(form, {
    tx_id: '7',
    'recipients[0].0': charlie,
    'recipients[0].1': '1.5 VARA',
    'recipients[2].0': dave,
    'recipients[2].1': '2',
  });
  await button(form, 'Remove recipients[1]').click();
  await button(form, 'Send').click();
  assert.deepEqual((await resultIn(form)).BatchTransferred.recipients, [
    [charlie, '1500000000000'],
    [dave, '2'],
  ]);
  await button(form, 'Send').click();
  assert.equal(await alertIn(form), 'TxAlreadyExists');
});

test(
  'a Sails program is uploaded, called and queried from its .idl, for which alone the parsers load',
  SLOW,
  async () => {
    const scripts = [];
    const hasParsers = async () => (await Promise.all(scripts)).some((text) => text.includes(parsers.slice(0, 100)));
    const page = await app.open('Alice', 'console', (opened) =>
      opened.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text())),
    );
    const upload = card(page, 'Upload a program');
    await upload.getByLabel('symbol').waitFor();
    assert.deepEqual([scripts.length > 0, await hasParsers()], [true, false]);
    await upload.getByLabel('Contract').selectOption('My own files');
    await upload.getByLabel('Code').setInputFiles(dist('fixtures/sails_demo.opt.wasm'));
    const broken = {
      name: 'broken.idl',
      mimeType: 'text/plain',
      buffer: Buffer.from('service A {\n  B : (c) -> u8;\n}'),
    };
    await upload.getByLabel('Metadata').setInputFiles(broken);
    assert.equal(await alertIn(upload), 'This is not a usable .idl: line 2: unexpected ")"; expected one of ":"');
    await upload.getByLabel('Metadata').setInputFiles(dist('fixtures/sails_demo.idl'));
    await upload.getByLabel('Constructor').selectOption('New');
    assert.equal(await hasParsers(), true);
    await fill(upload, { start: '40' });
    await button(upload, 'Upload').click();

    const form = await send(page, 'Counter.Add', { value: '201' });
    assert.equal(await alertIn(form), 'TooBig {"limit":200}');
    await send(page, 'Counter.Add', { value: '2' });
    assert.equal(await resultIn(form), 42);
    const queries = card(page, 'Read the state');
    await queries.getByLabel('Query').selectOption('Counter.Value');
    await button(queries, 'Read').click();
    assert.equal(await resultIn(queries), 42);
    await sees(card(page, 'Events'), 'Counter.Added');
    assert.deepEqual((await card(page, 'Events').locator('summary').allInnerTexts()).sort(), [
      'Counter.Add reply to Alice',
      'Counter.Added announced',
    ]);
    await assertFitsPhone(page, 'console-sails');
  },
);

test('a token of the suite is opened by its .idl, and a long panic is shown whole', SLOW, async () => {
  const page = await app.open('Bob', `console/${app.stack.config.programs.fungible_token}/fungible_token.idl`);
  assert.equal(await resultIn(await send(page, 'Vft.Approve', { spender: await idOf('Eve'), value: '3' })), true);
  await sees(card(page, 'Events'), 'Vft.Approval');

  const words = `Long ${'(and longer) '.repeat(60)}${'x'.repeat(100)}`;
  const { ctor } = new Program(read('dns.meta.txt', 'utf8'), { api: app.api });
  const code = assemble(`(call $gr_panic (i32.const 2048) (i32.const ${words.length}))`, words);
  const created = await ctor
    .fromCode(code)
    .withAccount(await devKey('Alice'))
    .signAndSend();
  await page.goto(`${app.stack.url}#/console/${created.programId}/nft.idl`);
  await page.getByRole('heading', { name: 'nft.idl' }).waitFor();
  const queries = card(page, 'Read the state');
  await button(queries, 'Read').click();
  assert.equal(await alertIn(queries), words);
  await assertFitsPhone(page, 'console-panic');
});

test("a wallet's account gets test funds and signs, and its refusal is shown", SLOW, async () => {
  const wallet = await makeWallet(app.api, 'Wanda');
  const page = await app.open(CONNECT, consoleOf('fungible_token'), wallet.install);
  await button(page, 'Get test VARA').click();
  await sees(page, '1,000 VARA');
  const form = await send(page, 'Approve', { to: await idOf('Bob'), amount: '5' });
  assert.equal((await resultIn(form)).Approved.from, await idOf('Wanda'));
  wallet.isRefusing = true;
  await button(form, 'Send').click();
  assert.match(await alertIn(form), /Cancelled/);
  assert.deepEqual(wallet.requests, ['transaction', 'transaction']);
});

test('a missing wallet and a missing program are explained', SLOW, async () => {
  const page = await app.open(CONNECT, 'battle');
  assert.match(await alertIn(page), /No browser wallet was found/);
  await sees(page, 'Battle is not deployed');
});
