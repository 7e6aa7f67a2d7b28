// A node with a client, and the servers that run beside it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { GearApi, ProgramMetadata, decodeAddress } from '@gear-js/api';
import { Keyring } from '@polkadot/keyring';
import { cryptoWaitReady } from '@polkadot/util-crypto';
import { dist, gearkit, read } from './dist.js';

await cryptoWaitReady();

export const VARA = 10n ** 12n;
export const keyOf = (uri) => new Keyring({ type: 'sr25519' }).addFromUri(uri);
export const idOf = (key) => decodeAddress(key.address);

/** Starts a `gearkit` server on a free port, unless `args` name one. */
export async function startServer(...args) {
  const port = args.includes('--port') ? [] : ['--port', '0'];
  const child = spawn(dist('gearkit'), [...args, ...port], { stdio: ['ignore', 'pipe', 'pipe'] });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const kill = () => child.kill();
  process.on('exit', kill);
  const ended = once(child, 'close').finally(() => process.off('exit', kill));
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), ended.then(() => [errors])]);
  if (!line.startsWith('Listening on ')) throw new Error(line);
  return { url: line.slice('Listening on '.length), stop: () => (kill(), ended) };
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries === 600) throw new Error(`it never held: ${condition}`);
    await sleep(100);
  }
}

export async function startChain() {
  const node = await startServer('node');
  const api = await GearApi.create({ providerAddress: node.url, noInitWarn: true });
  const on = (key) => ['--ws', node.url, '--key', key];

  return {
    api,
    url: node.url,
    stop: () => api.disconnect().then(node.stop),
    skip: (blocks) => api._rpcCore.provider.send('dev_skipBlocks', [blocks]),
    balance: async (id) => (await api.query.system.account(id)).data.free.toBigInt(),

    /** Gives the extrinsic's events, or fails with its error's name. */
    submit: (extrinsic, key) =>
      new Promise((resolve, reject) => {
        const onStatus = ({ status, events, dispatchError }) => {
          if (!status.isInBlock) return;
          if (dispatchError) reject(new Error(api.registry.findMetaError(dispatchError.asModule).name));
          else resolve(events.map(({ event }) => event));
        };
        extrinsic.signAndSend(key, onStatus).catch(reject);
      }),

    /** Alice uploads a program. */
    upload(name, init) {
      const payload = init ? [JSON.stringify(init)] : [];
      const id = JSON.parse(gearkit('upload', dist(`${name}.opt.wasm`), ...payload, ...on('//Alice'))).address;
      const [meta, file] = [
        ProgramMetadata.from(read(`${name}.meta.txt`, 'utf8')),
        ['--meta', dist(`${name}.meta.txt`)],
      ];
      return {
        id,
        meta,
        send: (key, action, value = '0') =>
          JSON.parse(gearkit('send', id, JSON.stringify(action), '--value', value, ...file, ...on(key))),
        query: async (payload) => (await api.programState.read({ programId: id, payload }, meta)).toJSON(),
      };
    },
  };
}

/** Vara-Man with a pool of native rewards. A silver coin is worth a tenth of a VARA. */
export function openVaraMan(chain) {
  const points = ['easy', 'medium', 'hard'].flatMap((level) => [
    [`points_per_gold_coin_${level}`, 5],
    [`points_per_silver_coin_${level}`, 1],
  ]);
  const settings = { one_point_in_value: '0.1 VARA', gas_for_finish_tournament: 4e10, time_for_single_round: 3e4 };
  const game = chain.upload('vara_man', { config: { ...settings, ...Object.fromEntries(points) } });
  game.send('//Alice', { ChangeStatus: 'StartedWithNativeToken' });
  game.send('//Alice', 'FundPool', '1000 VARA');
  return game;
}

export async function requestVoucher(service, body) {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  const response = await fetch(`${service.url}/gasless/voucher/request`, { method: 'POST', body: text });
  return { status: response.status, ...(await response.json()) };
}
