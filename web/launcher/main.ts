// What `make web` runs.
import { parseArgs } from 'node:util';
import { type Stack, startStack } from './stack.js';

const USAGE = `Usage: make web [WEB_FLAGS="…"]

  --port 3000        the app's port; 0 takes any free one
  --node-port 9944   the node's port; 0 takes any free one
  --block-time 3     seconds between blocks; with 0, only a transaction makes one
  --only NAME,NAME   deploy only these programs`;

function readNumber(flag: string, text: string, pattern: RegExp, max: number): number {
  if (!pattern.test(text) || Number(text) > max)
    throw new Error(`--${flag} takes a number from 0 to ${max}, not "${text}"`);
  return Number(text);
}

function readOptions() {
  const text = (fallback: string) => ({ type: 'string', default: fallback }) as const;
  const { values } = parseArgs({
    options: {
      port: text('3000'),
      'node-port': text('9944'),
      'block-time': text('3'),
      only: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  return {
    help: values.help,
    port: readNumber('port', values.port, /^\d+$/, 65_535),
    nodePort: readNumber('node-port', values['node-port'], /^\d+$/, 65_535),
    blockTime: readNumber('block-time', values['block-time'], /^\d+(\.\d+)?$/, 60),
    only: values.only?.replaceAll('-', '_').split(','),
  };
}

let stack: Stack | undefined;
let isExiting = false;

/** Before the stack is up, exiting is what stops its services. */
async function exit(status: number): Promise<never> {
  isExiting = true;
  await stack?.stop();
  process.exit(status);
}

function fail(error: Error): void {
  // Ctrl-C also reaches the services, whose ending is then no failure.
  if (isExiting) return;
  console.error(`web: ${error.message}`);
  void exit(1);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => void exit(0));

try {
  const { help, ...options } = readOptions();
  if (help) {
    console.log(USAGE);
  } else {
    stack = await startStack({ ...options, log: console.log, onFailure: fail });
    const { vouchers, signaling } = stack.config;
    if (vouchers) console.log(`Vouchers: ${vouchers}`);
    if (signaling) console.log(`Signaling: ${signaling}`);
    console.log(`Open ${stack.url}\nCtrl-C stops everything, and the chain is forgotten.`);
  }
} catch (error) {
  fail(error as Error);
}
