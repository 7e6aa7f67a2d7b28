// Headless Chromium, and the app on a node of its own.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, afterEach, before } from 'node:test';
import { GearApi, GearKeyring, toAddress } from 'gearkit-client';
import { chromium } from 'playwright-core';
import { startStack } from '../../build/launcher/stack.js';
import { until } from './until.js';

export const VARA = 10n ** 12n;
export const SLOW = { timeout: 300_000 };
export const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';
const DESKTOP = { width: 1200, height: 840 };
const PHONE = { width: 380, height: 800 };

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const paths = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const path = process.env.CHROMIUM || paths.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('No Chromium is on the PATH: run `make setup-test`, or set CHROMIUM');
  return path;
}

export const launchChromium = () =>
  chromium.launch({
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--use-fake-device-for-media-stream',
      '--allow-loopback-in-peer-connection',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });

export const devKey = (name) => GearKeyring.fromSuri(`//${name}`);
export const idOf = async (name) => toAddress((await devKey(name)).address);

/**
 * Runs the app for one test file. Its node has no timer, so no test races a deadline. A test fails if
 * one of its pages throws.
 */
export function useApp(only) {
  const problems = [];
  let browser;
  const app = {
    /** A page of its own, as a development account. `prepare` runs before it loads. */
    async open(name, path, prepare) {
      const context = await browser.newContext({ viewport: DESKTOP, permissions: ['camera', 'microphone'] });
      context.setDefaultTimeout(60_000);
      const page = await context.newPage();
      page.on('pageerror', (error) => problems.push(error));
      await prepare?.(page);
      await page.goto(`${app.stack.url}#/${path}`);
      await page.getByLabel('Account', { exact: true }).selectOption({ label: name });
      return page;
    },
    program: (Class, name) => new Class({ api: app.api, programId: app.stack.config.programs[name] }),
    skipBlocks: (count) => app.api.provider.send('dev_skipBlocks', [count]),
    balanceOf: async (address) => (await app.api.query.system.account(address)).data.free.toBigInt(),
  };

  before(async () => {
    const onFailure = (error) => problems.push(error);
    browser = await launchChromium();
    app.stack = await startStack({ port: 0, nodePort: 0, blockTime: 0, only, log() {}, onFailure });
    app.api = await GearApi.create({ providerAddress: app.stack.config.node });
  }, SLOW);
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    assert.deepEqual(problems.splice(0), []);
  });
  after(async () => {
    await browser?.close();
    await app.api?.disconnect();
    await app.stack?.stop();
  });
  return app;
}

/**
 * Keeps a page's next transaction from the node, as a slow network would. Give `install` to `open`;
 * `held` then resolves with the function that lets the transaction through.
 */
export function holdNextTransaction() {
  let hold;
  const held = new Promise((resolve) => (hold = resolve));
  const install = (page) =>
    page.routeWebSocket(/./, (socket) => {
      const node = socket.connectToServer();
      socket.onMessage((message) => {
        if (!hold || !message.includes('author_submit')) return node.send(message);
        hold(() => node.send(message));
        hold = undefined;
      });
    });
  return { install, held };
}

export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const button = (scope, name) => scope.getByRole('button', { name, exact: typeof name === 'string' });
export const link = (scope, name) => scope.getByRole('link', { name, exact: true });
export const sees = (scope, text) =>
  scope
    .getByText(text, { exact: typeof text === 'string' })
    .first()
    .waitFor();
export const stat = (page, name) => page.getByRole('group', { name, exact: true }).locator('strong').innerText();
export const alertIn = (scope) => scope.getByRole('alert').first().innerText();

export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values)) await scope.getByLabel(label, { exact: true }).fill(value);
}

/** Asserts that the markup is on the page as text, and that no element was made from it. */
export async function assertShownAsText(page) {
  await sees(page, MARKUP);
  assert.equal(await page.locator('img[src=x], b').count(), 0);
}

/** Asserts that the page needs no sideways scrolling on a phone. With SCREENS set to a folder, it also saves pictures. */
export async function assertFitsPhone(page, name) {
  async function save(suffix) {
    if (!process.env.SCREENS) return;
    await page.evaluate(() => globalThis.scrollTo(0, 0));
    await page.mouse.move(0, 0);
    await page.screenshot({ path: join(process.env.SCREENS, `${name}${suffix}.png`), animations: 'disabled' });
  }
  await save('');
  await page.setViewportSize(PHONE);
  await until(() => page.evaluate((width) => globalThis.innerWidth === width, PHONE.width));
  assert.equal(await page.locator('html').evaluate((html) => html.scrollWidth), PHONE.width, `${name} is too wide`);
  await save('-phone');
  await page.setViewportSize(DESKTOP);
}
