// The hooks, on a bare page in Chromium.
/* global hooks */
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { GearApi } from 'gearkit-client';
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import { build, preview } from 'vite';
import parsers from '../lib/sails/parsers.js';
import { SLOW, devKey, idOf, launchChromium } from './support/browser.js';
import { read } from './support/dist.js';
import { startNode } from './support/node.js';
import { until } from './support/until.js';

let node, api, server, browser, page, token, to, bundle;

before(async () => {
  node = await startNode();
  api = await GearApi.create({ providerAddress: node.url });
  const alice = await devKey('Alice');
  to = await idOf('Bob');
  token = new FungibleToken({ api });
  await token.ctor
    .fromCode(read('fungible_token.opt.wasm'), { name: 'Gold', symbol: 'GLD', decimals: 0 })
    .withAccount(alice)
    .sendVerified();
  await token.actions.Mint({ tx_id: null, to: alice.address, amount: 100 }).withAccount(alice).sendVerified();

  const root = fileURLToPath(new URL('support/hooks', import.meta.url));
  const config = {
    root,
    logLevel: 'error',
    build: { outDir: '../../../build/hooks', emptyOutDir: true, minify: false },
  };
  bundle = (await build(config)).output.map(({ code }) => code).join('');
  server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  browser = await launchChromium();
  page = await browser.newPage();
  await page.goto(
    `${server.resolvedUrls.local[0]}?${new URLSearchParams({ node: node.url, token: token.programId, to })}`,
  );
  await until(() => page.evaluate(() => globalThis.hooks?.transfer.canPrepare && hooks.balance === 0n));
}, SLOW);

after(async () => {
  await browser?.close();
  await server?.close();
  await api?.disconnect();
  node?.stop();
});

const takeCalls = () => page.evaluate(() => hooks.calls.splice(0));
const reaches = (name, status) =>
  until(() => page.evaluate(([hook, wanted]) => hooks[hook].status === wanted, [name, status]));

test('extra providers nest in their order inside the fixed ones, and alerts use the template', SLOW, async () => {
  assert.equal(await page.locator('#outer > #inner > p').innerText(), 'Hello');
  await page.evaluate(() => hooks.alert.error('Oh'));
  assert.equal(await page.locator('.notices > em').innerText(), 'error: Oh');
});

test('a prepared transaction has its gas, and is sent only by the mutation', SLOW, async () => {
  assert.ok(await page.evaluate(async () => (globalThis.prepared = await hooks.transfer.prepare(5)).gasLimit > 0n));
  assert.equal(await token.queries.BalanceOf(to), 0n);
  const reply = await page.evaluate(async () => (await hooks.plain.mutateAsync(globalThis.prepared)).response());
  assert.equal(reply.Ok.Transferred.amount, 5n);
  await reaches('plain', 'success');
  assert.deepEqual([await takeCalls(), await token.queries.BalanceOf(to)], [['plain succeeded'], 5n]);
});

test('an Err reply passes the plain mutation, and fails the verified one', SLOW, async () => {
  await page.evaluate(async () => void (await hooks.plain.mutateAsync(await hooks.transfer.prepare(1000))));
  await page.evaluate(async () => hooks.verified.mutate(await hooks.transfer.prepare(1000)));
  await reaches('verified', 'error');
  assert.equal(await page.evaluate(() => hooks.verified.error.reason), 'NotEnoughBalance');
  assert.deepEqual(await takeCalls(), ['plain succeeded', 'verified failed']);
});

test('a verified send gives the event, and has state read again', SLOW, async () => {
  const held = await token.queries.BalanceOf(to);
  const event = await page.evaluate(async () => hooks.verified.mutateAsync(await hooks.transfer.prepare(7)));
  assert.deepEqual([event.Transferred.amount, await takeCalls()], [7n, ['verified succeeded']]);
  await until(() => page.evaluate((wanted) => hooks.balance === wanted, held + 7n));
});

test('the hooks send, read and hear a Sails program, whose generated class brings no parser', SLOW, async () => {
  const held = await token.queries.BalanceOf(to);
  const send = async (fields) => hooks.verified.mutateAsync(await hooks.sails.transfer.prepare(fields));
  assert.equal(await page.evaluate(send, { to, value: 2 }), true);
  await until(() => page.evaluate((wanted) => hooks.sails.balance === wanted, held + 2n));
  const events = await until(() => page.evaluate(() => hooks.sails.events.length > 0 && hooks.sails.events));
  assert.deepEqual(events, [{ 'Vft.Transfer': { from: await idOf('Alice'), to, value: 2n } }]);
  assert.ok(bundle.includes('BalanceOf') && !bundle.includes(parsers.slice(0, 100)));
});

test('a mutation is pending until its transaction settles', SLOW, async () => {
  await page.evaluate(() =>
    hooks.plain.mutate({ signAndSend: () => new Promise((resolve) => (globalThis.settle = resolve)) }),
  );
  await reaches('plain', 'pending');
  await page.evaluate(() => globalThis.settle('done'));
  await reaches('plain', 'success');
  assert.equal(await page.evaluate(() => hooks.plain.data), 'done');
});

test('what cannot be sent is refused by name', SLOW, async () => {
  await assert.rejects(
    page.evaluate(() => hooks.plain.mutateAsync(undefined)),
    /Invalid transaction object provided/,
  );
  await assert.rejects(
    page.evaluate(() => hooks.verified.mutateAsync({})),
    /Invalid transaction object provided/,
  );
  await assert.rejects(
    page.evaluate(() => hooks.misspelt.prepare()),
    /did you mean "Transfer"/,
  );
  await page.evaluate(() => hooks.accounts.logout());
  await until(() => page.evaluate(() => !hooks.transfer.canPrepare));
  await assert.rejects(
    page.evaluate(() => hooks.transfer.prepare(1)),
    /No account is connected/,
  );
});
