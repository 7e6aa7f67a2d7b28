// Compiles Bridge.sol, or reads what was compiled from the same source before.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const content = readFileSync(new URL('Bridge.sol', import.meta.url), 'utf8');
const input = JSON.stringify({
  language: 'Solidity',
  sources: { 'Bridge.sol': { content } },
  settings: {
    evmVersion: 'cancun',
    optimizer: { enabled: true },
    outputSelection: { '*': { '*': ['evm.bytecode.object', 'evm.methodIdentifiers'] } },
  },
});
const digest = createHash('sha256').update(input).digest('hex');
const cache = fileURLToPath(new URL(`node_modules/.compiled-${digest}.json`, import.meta.url));

if (!existsSync(cache)) {
  const { default: solc } = await import('solc');
  const { contracts, errors = [] } = JSON.parse(solc.compile(input));
  if (!contracts) throw new Error(errors.map((error) => error.formattedMessage).join('\n'));
  // Tests start several of these at once.
  writeFileSync(`${cache}.${process.pid}`, JSON.stringify(contracts['Bridge.sol']));
  renameSync(`${cache}.${process.pid}`, cache);
}

const compiled = JSON.parse(readFileSync(cache, 'utf8'));
const words = (values) => values.map((value) => BigInt(value).toString(16).padStart(64, '0')).join('');

/** The data of a transaction that deploys a contract. Arguments are numbers, addresses or hashes. */
export const creation = (name, ...values) => `0x${compiled[name].evm.bytecode.object}${words(values)}`;

/** The data of a call. */
export function call(name, method, ...values) {
  const methods = Object.entries(compiled[name].evm.methodIdentifiers);
  const [, selector] = methods.find(([signature]) => signature.startsWith(`${method}(`));
  return `0x${selector}${words(values)}`;
}
