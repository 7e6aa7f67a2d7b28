// `gearkit signaling`, against a streaming program on a node.
import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { after, before, test } from 'node:test';
import { u8aToHex, u8aWrapBytes } from '@polkadot/util';
import WebSocket from 'ws';
import { idOf, keyOf, startChain, startServer } from './support/services.js';

const options = { timeout: 120_000 };
let chain, studio, server, silent;

before(async () => {
  chain = await startChain();
  studio = chain.upload('streaming');
  for (const user of ['//Alice', '//Bob', '//Charlie']) {
    studio.send(user, { EditProfile: { name: user, surname: null, img_link: null } });
  }
  for (const user of ['//Bob', '//Charlie']) studio.send(user, { Subscribe: { account_id: idOf(keyOf('//Alice')) } });
  server = await startServer('signaling', studio.id, '--ws', chain.url, '--recheck-every', '0.3');
  silent = on(new WebSocket(server.url), 'message');
});

after(() => server.stop().then(chain.stop));

const newStream = () =>
  studio.send('//Alice', { NewStream: { title: 'News', description: null, start_time: 1, end_time: 2, img_link: '' } })
    .StreamIsScheduled.id;

async function connect(t, url = server.url) {
  const socket = new WebSocket(url);
  t.after(() => socket.terminate());
  const [inbox, closed] = [on(socket, 'message'), once(socket, 'close')];
  const next = async () => JSON.parse((await inbox.next()).value[0]);
  const send = (message) => socket.send(typeof message === 'string' ? message : JSON.stringify(message));
  const ask = (message) => (send(message), next());
  const refusal = async (message) => (await ask(message)).code;
  return { socket, next, send, ask, refusal, closed, challenge: (await next()).challenge };
}

const login = (key, challenge) => ({
  type: 'login',
  account: key.address,
  signature: u8aToHex(key.sign(u8aWrapBytes(challenge))),
});

async function enter(t, uri) {
  const [client, key] = [await connect(t), keyOf(uri)];
  assert.deepEqual(await client.ask(login(key, client.challenge)), { type: 'ready', account: idOf(key) });
  return client;
}

test('a signature is good for one socket and one account', options, async (t) => {
  const [first, second, third] = await Promise.all([connect(t), connect(t), connect(t)]);
  const signed = login(keyOf('//Alice'), first.challenge);
  assert.equal(await first.refusal({ type: 'watch', stream: '1' }), 'NotLoggedIn');
  assert.equal((await first.ask(signed)).type, 'ready');
  assert.equal(await first.refusal(signed), 'AlreadyLoggedIn');
  assert.equal(await second.refusal(signed), 'BadSignature');
  assert.equal(
    await third.refusal({ ...login(keyOf('//Eve'), third.challenge), account: signed.account }),
    'BadSignature',
  );
  await Promise.all([second.closed, third.closed]);
});

test(
  'only the broadcaster broadcasts, only subscribers watch, and only the two exchange signals',
  options,
  async (t) => {
    const stream = newStream();
    const [alice, twin, bob, charlie, eve] = await Promise.all(
      ['//Alice', '//Alice', '//Bob', '//Charlie', '//Eve'].map((uri) => enter(t, uri)),
    );
    assert.equal(await bob.refusal({ type: 'broadcast', stream }), 'NotBroadcaster');
    assert.equal(await eve.refusal({ type: 'watch', stream }), 'NotSubscribed');
    assert.equal(await alice.refusal({ type: 'broadcast', stream: `0${stream}` }), 'NoSuchStream');

    assert.deepEqual(await bob.ask({ type: 'watch', stream }), { type: 'watching', stream, live: false });
    assert.deepEqual(await alice.ask({ type: 'broadcast', stream }), { type: 'broadcasting', stream });
    const { peer, account } = await alice.next();
    assert.equal(account, idOf(keyOf('//Bob')));
    assert.equal(await twin.refusal({ type: 'broadcast', stream }), 'AlreadyLive');
    assert.equal(await bob.refusal({ type: 'watch', stream }), 'HasRole');
    assert.equal((await charlie.ask({ type: 'watch', stream })).live, true);
    const second = (await alice.next()).peer;

    alice.send({ type: 'signal', peer, data: { sdp: '<offer>' } });
    const offer = await bob.next();
    assert.deepEqual(offer.data, { sdp: '<offer>' });
    for (const [from, to] of [
      [eve, offer.peer],
      [eve, peer],
      [charlie, peer],
    ]) {
      assert.equal(await from.refusal({ type: 'signal', peer: to, data: 1 }), 'NoSuchPeer');
    }
    assert.equal(await eve.refusal({ type: 'stop' }), 'NoRole');
    bob.send({ type: 'signal', peer: offer.peer, data: 'answer' });
    assert.deepEqual(await alice.next(), { type: 'signal', peer, data: 'answer' });

    studio.send('//Charlie', { Unsubscribe: { account_id: idOf(keyOf('//Alice')) } });
    assert.deepEqual(
      [(await charlie.next()).code, await alice.next()],
      ['NotSubscribed', { type: 'left', peer: second }],
    );
    alice.socket.close();
    assert.deepEqual(await bob.next(), { type: 'stopped', stream });
  },
);

test('a socket is held to its limits', options, async (t) => {
  const stream = newStream();
  const tabs = await Promise.all(Array.from({ length: 5 }, () => enter(t, '//Bob')));
  const answers = await Promise.all(tabs.map((tab) => tab.ask({ type: 'watch', stream })));
  assert.deepEqual(answers.map((answer) => answer.code).filter(Boolean), ['StreamFull']);

  const [large, fast] = await Promise.all([enter(t, '//Eve'), enter(t, '//Eve')]);
  for (const nonsense of ['{', '{"type": "dance"}', '['.repeat(20_000)])
    assert.equal(await large.refusal(nonsense), 'BadMessage');
  assert.equal(await large.refusal(' '.repeat(33 * 1024)), 'TooLarge');
  for (let count = 0; count < 5_000; count++) fast.send({ type: 'stop' });
  let answered = 0;
  while ((await fast.next()).code !== 'TooFast') answered++;
  assert.ok(answered >= 490, `${answered}`);
  await assert.rejects(
    startServer('signaling', chain.upload('dns').id, '--ws', chain.url),
    /is not a streaming program/,
  );
});

test('a full server and a lost node are named as such', options, async (t) => {
  const lost = await startChain();
  const own = await startServer('signaling', lost.upload('streaming').id, '--ws', lost.url);
  t.after(own.stop);
  const client = await connect(t, own.url);
  await client.ask(login(keyOf('//Bob'), client.challenge));
  await lost.stop();
  assert.equal(await client.refusal({ type: 'watch', stream: '1' }), 'ChainUnavailable');

  for (let open = 1; open < 1_000; open++) assert.ok((await connect(t, own.url)).challenge);
  const [refusal] = await once(new WebSocket(own.url), 'message');
  assert.equal(JSON.parse(refusal).code, 'ServerFull');
});

test('a socket that never logs in is closed', options, async () => {
  await silent.next();
  assert.equal(JSON.parse((await silent.next()).value[0]).code, 'LoginTimeout');
});
