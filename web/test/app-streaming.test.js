// Streaming, in Chromium with its fake camera.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Streaming } from 'gearkit-client/contracts/streaming';
import {
  MARKUP,
  SLOW,
  alertIn,
  assertFitsPhone,
  assertShownAsText,
  button,
  devKey,
  fill,
  link,
  sees,
  useApp,
} from './support/browser.js';
import { until } from './support/until.js';

const app = useApp(['streaming']);
const framesIn = (page) => page.locator('video').evaluate((video) => video.getVideoPlaybackQuality().totalVideoFrames);
const hasVideo = (page) => page.locator('video').evaluate((video) => video.srcObject !== null);

/** The red, green and blue of the picture's top right corner. */
const colourIn = (page) =>
  page.locator('video').evaluate((video) => {
    const pen = new globalThis.OffscreenCanvas(10, 10).getContext('2d');
    pen.drawImage(video, 0, 0, 10, 10);
    return [...pen.getImageData(9, 0, 1, 1).data].slice(0, 3);
  });

async function withProfile(name) {
  const page = await app.open(name, 'streams/profile');
  await button(page, 'Save').click();
  await sees(page, 'Your profile is saved');
  await button(page, 'Dismiss').click();
  await link(page, 'Schedule').click();
  return page;
}

test(
  "a subscriber gets the broadcaster's frames, and a stranger and a false broadcaster are refused",
  SLOW,
  async () => {
    const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(withProfile));
    await fill(alice, { Title: 'Building a contract', Description: 'From an empty folder to a running program.' });
    await button(alice, 'Schedule').click();
    await bob.getByRole('heading', { name: 'Building a contract' }).waitFor();
    await assertFitsPhone(bob, 'schedule');
    await bob.getByRole('heading', { name: 'Building a contract' }).click();
    await button(bob, 'Watch').waitFor();
    const address = bob.url();

    await bob.goto(`${address}/studio`);
    await button(bob, 'Go live').click();
    assert.match(await alertIn(bob), /^NotBroadcaster/);

    await button(alice, 'Go live').click();
    await sees(alice, 'Live · 0 viewers');
    await bob.goto(address);
    await button(bob, 'Watch').click();
    assert.match(await alertIn(bob), /^NotSubscribed/);
    assert.equal(await hasVideo(bob), false);

    await button(bob, 'Subscribe').click();
    await button(bob, 'Unsubscribe').waitFor();
    await button(bob, 'Watch').click();
    await sees(alice, 'Live · 1 viewer');
    await until(async () => (await framesIn(bob)) >= 10);
    const [red, green, blue] = await colourIn(bob);
    assert.ok(green > red + 50 && green > blue + 50, `the fake camera's picture is green, not ${[red, green, blue]}`);
    await assertFitsPhone(bob, 'stream');

    await button(alice, 'End the broadcast').click();
    await sees(bob, 'Waiting for the broadcaster…');
    assert.equal(await hasVideo(bob), false);
    await button(alice, 'Go live').click();
    await until(async () => (await hasVideo(bob)) && (await framesIn(bob)) >= 3);
    await button(bob, 'Stop watching').click();
    await sees(alice, 'Live · 0 viewers');
  },
);

test('markup in a title or a name is text, and a stream is edited and deleted', SLOW, async () => {
  const program = app.program(Streaming, 'streaming');
  const eve = await devKey('Eve');
  const img_link = 'javascript:alert(1)';
  await program.actions.EditProfile({ name: MARKUP, surname: null, img_link }).withAccount(eve).sendVerified();
  const endless = { title: 'Endless', description: MARKUP, start_time: 0, end_time: 2n ** 64n - 1n, img_link };
  await program.actions.NewStream(endless).withAccount(eve).sendVerified();

  const page = await withProfile('Charlie');
  await fill(page, { Title: MARKUP, Starts: '2040-01-02T10:00', Ends: '2040-01-02T09:00' });
  await button(page, 'Schedule').click();
  assert.equal(await alertIn(page), 'EndsBeforeStart');
  await fill(page, { Ends: '2040-01-02T11:00' });
  await button(page, 'Schedule').click();
  await button(page, 'Go live').waitFor();
  await assertShownAsText(page);

  await link(page, 'Schedule').click();
  await page.getByRole('heading', { name: 'Endless' }).waitFor();
  await assertShownAsText(page);
  assert.equal(await page.locator('main img').count(), 0);
  await page.getByRole('heading', { name: MARKUP }).click();
  await link(page, 'Edit').click();
  await fill(page, { Title: 'Plain' });
  await button(page, 'Save the changes').click();
  await page.getByRole('heading', { name: 'Plain' }).waitFor();
  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Delete').click();
  await page.getByRole('heading', { name: 'Endless' }).waitFor();
  assert.ok((await program.queries.Streams({ after: null, limit: 10 })).every(([, { title }]) => title !== 'Plain'));

  await link(page, 'People').click();
  await page.getByRole('heading', { name: MARKUP }).waitFor();
  await assertShownAsText(page);
  await assertFitsPhone(page, 'people');
});
