// A node and a client for one test file, and a proxy through which a test changes what the node seems to do.
import { once } from 'node:events';
import { after, before } from 'node:test';
import { GearApi, GearKeyring, Program } from 'gearkit-client';
import { WebSocket, WebSocketServer } from 'ws';
import { startNode } from './node.js';

export const VARA = 10n ** 12n;
export const PATIENT = { timeout: 180_000 };

/** `prepare` runs once the node is there. */
export function useChain(prepare) {
  let node;
  const chain = {
    dev: (method, ...params) => chain.api.provider.send(`dev_${method}`, params),
    /** Alice uploads a program whose init takes nothing. */
    async upload(metadata, code) {
      const program = new Program(metadata, { api: chain.api });
      await program.ctor.fromCode(code).withAccount(chain.alice).sendVerified();
      return program;
    },
  };
  before(async () => {
    node = await startNode();
    chain.url = node.url;
    chain.api = await GearApi.create({ providerAddress: node.url, noInitWarn: true });
    [chain.alice, chain.bob] = await Promise.all(['//Alice', '//Bob'].map((uri) => GearKeyring.fromSuri(uri)));
    await prepare?.();
  }, PATIENT);
  after(async () => {
    await chain.api?.disconnect();
    node?.stop();
  });
  return chain;
}

/**
 * A client whose messages pass `onRequest` and `onAnswer`. Each gives what goes on, or nothing to hold it back.
 * `toClient` and `toNode` add messages.
 */
export async function startProxy(t, url) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const proxy = { onRequest: (request) => request, onAnswer: (answer) => answer };
  server.once('connection', (client) => {
    const node = new WebSocket(url);
    const opened = once(node, 'open');
    proxy.toClient = (message) => message && client.send(JSON.stringify({ jsonrpc: '2.0', ...message }));
    proxy.toNode = (message) => message && opened.then(() => node.send(JSON.stringify(message)));
    proxy.cut = () => (server.close(), client.terminate());
    client.on('message', (text) => proxy.toNode(proxy.onRequest(JSON.parse(text))));
    node.on('message', (text) => proxy.toClient(proxy.onAnswer(JSON.parse(text))));
    client.on('close', () => node.close());
  });
  proxy.api = await GearApi.create({ providerAddress: `ws://127.0.0.1:${server.address().port}`, noInitWarn: true });
  /** Answers the methods that match with an error, in the node's place. */
  proxy.refuse = (method, error) => {
    proxy.onRequest = (request) =>
      method.test(request.method) ? void proxy.toClient({ id: request.id, error }) : request;
  };
  t.after(() => proxy.api.disconnect().then(proxy.cut));
  return proxy;
}
