// An Ethereum to bridge to, on loopback: Anvil, the contracts of Bridge.sol, and a beacon API.
//
//   node tests/ethereum/devnet.js [--fork deneb|electra] [--until-input-ends]
//
// It prints one line of shell variables. Beside the beacon API, BEACON_URL answers:
//   POST /dev/connect/PROGRAM           names the token-bridge that the locker obeys
//   POST /dev/lock/TO/AMOUNT[/TIMES]    locks the holder's tokens, and gives the transaction's hash
//   GET  /dev/balances                  gives the tokens of the holder and of the locker

import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { BeaconChain } from './beacon.js';
import { call, creation } from './contracts.js';

const SUPPLY = 1_000_000;
/** Two slots, so that proofs pass empty ones. */
const SECONDS_A_BLOCK = 24;
/** With a limit of its own, a call that reverts is mined too. */
const GAS = `0x${(5_000_000).toString(16)}`;

const options = { fork: { type: 'string', default: 'electra' }, 'until-input-ends': { type: 'boolean' } };
const { values: flags } = parseArgs({ options });
if (!['deneb', 'electra'].includes(flags.fork)) throw new Error('--fork must be deneb or electra');

function startAnvil() {
  const platform = `${process.platform}-${process.arch === 'x64' ? 'amd64' : process.arch}`;
  const binary = createRequire(import.meta.url).resolve(`@foundry-rs/anvil-${platform}/bin/anvil`);
  const anvil = spawn(binary, ['--host', '127.0.0.1', '--port', '0', '--accounts', '2'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => anvil.kill());
  return new Promise((resolve, reject) => {
    let banner = '';
    anvil.on('exit', () => reject(new Error('Anvil has stopped')));
    anvil.stdout.on('data', function read(chunk) {
      banner += chunk;
      const [, key, address] = banner.match(/\(0\) (0x\w{64})\s[^]*Listening on (\S+)\s/) ?? [];
      if (!address) return;
      anvil.stdout.off('data', read).resume();
      resolve({ key, url: `http://${address}` });
    });
  });
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
if (flags['until-input-ends']) process.stdin.on('end', () => process.exit()).resume();
const anvil = await startAnvil();

async function rpc(method, ...params) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  const response = await fetch(anvil.url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  const { result, error } = await response.json();
  if (error) throw new Error(error.message);
  return result;
}

async function transact(from, to, data) {
  const hash = await rpc('eth_sendTransaction', { from, to, data, gas: GAS });
  for (;;) {
    const receipt = await rpc('eth_getTransactionReceipt', hash);
    if (receipt) return receipt;
    await setTimeout(10);
  }
}

await rpc('anvil_setBlockTimestampInterval', SECONDS_A_BLOCK);
const [deployer, holder] = await rpc('eth_accounts');
const deploy = async (...contract) => (await transact(deployer, null, creation(...contract))).contractAddress;
const token = await deploy('Token', holder, SUPPLY);
const queue = await deploy('MessageQueue');
const locker = await deploy('Locker', queue, token);
await transact(holder, token, call('Token', 'approve', locker, 2n ** 256n - 1n));

const balanceOf = async (account) =>
  Number(await rpc('eth_call', { to: token, data: call('Token', 'balanceOf', account) }, 'latest'));

const helpers = {
  async connect(program) {
    const { status } = await transact(deployer, locker, call('Locker', 'connect', program));
    if (!Number(status)) throw new Error('the locker is connected already');
    return 'connected';
  },
  async lock(to, amount, times = 1) {
    const { transactionHash } = await transact(holder, locker, call('Locker', 'lockEach', to, amount, times));
    // Blocks after it give the proof some headers.
    await rpc('evm_mine');
    await rpc('evm_mine');
    return transactionHash;
  },
  balances: async () => JSON.stringify({ holder: await balanceOf(holder), locker: await balanceOf(locker) }),
};

const beacon = new BeaconChain(rpc, flags.fork);
const server = createServer(async ({ url }, response) => {
  try {
    const [, root, name, ...values] = url.split('/');
    const isHelper = root === 'dev' && Object.hasOwn(helpers, name);
    const answer = isHelper ? await helpers[name](...values) : JSON.stringify(await beacon.answer(url));
    response.writeHead(answer ? 200 : 404).end(`${answer ?? 'not found'}\n`);
  } catch (error) {
    response.writeHead(400).end(`${error.message}\n`);
  }
});
server.listen(0, '127.0.0.1', () => {
  const variables = {
    ETH_RPC_URL: anvil.url,
    BEACON_URL: `http://127.0.0.1:${server.address().port}`,
    GEARKIT_ETH_KEY: anvil.key,
    ERC20: token,
    QUEUE: queue,
    LOCKER: locker,
    HOLDER: holder,
  };
  console.log('export', ...Object.entries(variables).map((pair) => pair.join('=')));
});
