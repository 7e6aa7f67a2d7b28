// What `make web` runs.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { GearApi, Program } from 'gearkit-client';
import { read } from './support/dist.js';
import { until } from './support/until.js';

const MAIN = fileURLToPath(new URL('../build/launcher/main.js', import.meta.url));
const run = (...flags) =>
  spawnSync(process.execPath, [MAIN, '--node-port', '0', ...flags], { encoding: 'utf8', timeout: 120_000 });

async function isListening(url) {
  const { hostname, port } = new URL(url);
  const socket = connect(port, hostname);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

test(
  'it deploys the suite, serves on loopback, and stops every service when it is stopped',
  { timeout: 300_000 },
  async (t) => {
    const launcher = spawn(process.execPath, [MAIN, '--port', '0', '--node-port', '0', '--block-time', '0.5'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    t.after(() => launcher.kill());
    let output = '';
    launcher.stdout.on('data', (text) => (output += text));
    await until(() => output.includes('Ctrl-C') || launcher.exitCode !== null, 240_000);
    assert.equal(launcher.exitCode, null, output);

    const url = /Open (\S+)/.exec(output)[1];
    assert.match(await (await fetch(url)).text(), /<title>Gearkit/);
    const { node, vouchers, signaling, programs } = await (await fetch(`${url}config.json`)).json();
    const api = await GearApi.create({ providerAddress: node });
    t.after(() => api.disconnect());
    for (const name of ['fungible_token', 'dex_factory', 'syndote', 'vara_man', 'battle', 'streaming'])
      assert.ok(programs[name], name);
    for (const [name, programId] of Object.entries(programs)) {
      assert.equal(
        await new Program(read(`${name}.meta.txt`, 'utf8'), { api, programId }).matchesMetadata(),
        true,
        name,
      );
    }
    const height = async () => (await api.rpc.chain.getHeader()).number.toNumber();
    const first = await height();
    await until(async () => (await height()) > first);
    await api.disconnect();

    const urls = [url, node, vouchers, signaling];
    assert.deepEqual(
      urls.map((address) => new URL(address).hostname),
      Array(4).fill('127.0.0.1'),
    );
    assert.deepEqual(await Promise.all(urls.map(isListening)), Array(4).fill(true));
    launcher.kill('SIGINT');
    assert.deepEqual(await once(launcher, 'exit'), [0, null]);
    assert.deepEqual(await Promise.all(urls.map(isListening)), Array(4).fill(false));
  },
);

test('a port that is taken is named, and leaves no node behind', async (t) => {
  const server = createServer().listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');
  const { port } = server.address();
  const { status, stdout, stderr } = run('--port', `${port}`, '--block-time', '0', '--only', 'dns');
  assert.deepEqual([status, stderr], [1, `web: Port ${port} is already in use\n`]);
  assert.equal(await isListening(/Node: (\S+)/.exec(stdout)[1]), false);
});

test('a wrong flag is named', () => {
  const { status, stderr } = run('--port', 'eighty');
  assert.deepEqual([status, stderr], [1, 'web: --port takes a number from 0 to 65535, not "eighty"\n']);
});
