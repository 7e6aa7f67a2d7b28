// A beacon chain around an execution node's real blocks. Every block is final at once.
//
// Lodestar computes the roots, so they are independent of Gearkit's own hashing.

import { createHash } from 'node:crypto';
import { ssz } from '@lodestar/types';

const SECONDS_A_SLOT = 12;
const hex = (bytes) => `0x${Buffer.from(bytes).toString('hex')}`;
const decimal = (quantity) => BigInt(quantity).toString();

/** JSON of an SSZ type in which every list has items and every field another value. */
function filled(type, seed) {
  const bytes = (length) => createHash('shake256', { outputLength: length }).update(seed).digest();
  if (type.fields) {
    const field = ([name, inner]) => [snakeCase(name), filled(inner, `${seed}.${name}`)];
    return Object.fromEntries(Object.entries(type.fields).map(field));
  }
  if (type.elementType) {
    const length = type.length ?? Math.min(type.limit, 1 + (bytes(1)[0] % 2) * (type.elementType.isBasic ? 4 : 1));
    return Array.from({ length }, (_, at) => filled(type.elementType, `${seed}.${at}`));
  }
  // A list of bits ends in a marker, which is here at any of a byte's places.
  if (type.limitBits) return hex([...bytes(40), 0xff >> bytes(1)[0] % 8]);
  if (type.isBasic) return bytes(4).readUInt32LE().toString();
  return hex(bytes(type.fixedSize ?? 7));
}

const snakeCase = (name) => name.replace(/[A-Z]|\d$/g, (mark) => `_${mark.toLowerCase()}`);

export class BeaconChain {
  #blocks = [];
  #synced = Promise.resolve();

  constructor(rpc, fork) {
    Object.assign(this, { rpc, fork, types: ssz[fork] });
  }

  /** The answer to a path of the beacon API, or undefined. */
  async answer(path) {
    this.#synced = this.#synced.then(() => this.#sync());
    await this.#synced;
    const [, resource, id] = path.match(/^\/eth\/v\d\/beacon\/(\w+)\/?(\w*)$/) ?? [];
    if (resource === 'genesis') return { data: { genesis_time: `${this.genesis}` } };
    const isLatest = ['head', 'finalized'].includes(id);
    const found = isLatest ? this.#blocks.at(-1) : this.#blocks.find(({ message }) => message.slot === id);
    if (!found) return undefined;
    const { message, root, header } = found;
    const signature = hex(Buffer.alloc(96));
    if (resource === 'blocks') return { version: this.fork, finalized: true, data: { message, signature } };
    if (resource === 'headers') return { finalized: true, data: { root, header: { message: header, signature } } };
  }

  async #sync() {
    const latest = Number(await this.rpc('eth_blockNumber'));
    while (this.#blocks.length <= latest) {
      const block = await this.rpc('eth_getBlockByNumber', `0x${this.#blocks.length.toString(16)}`, false);
      this.genesis ??= Number(block.timestamp);
      this.#blocks.push(await this.#wrap(block));
    }
  }

  async #wrap(block) {
    const { BeaconBlock, BeaconBlockBody } = this.types;
    const slot = `${(Number(block.timestamp) - this.genesis) / SECONDS_A_SLOT}`;
    const message = { ...filled(BeaconBlock, slot), slot };
    message.parent_root = this.#blocks.at(-1)?.root ?? hex(Buffer.alloc(32));
    Object.assign(message.body.execution_payload, {
      parent_hash: block.parentHash,
      fee_recipient: block.miner,
      state_root: block.stateRoot,
      receipts_root: block.receiptsRoot,
      logs_bloom: block.logsBloom,
      prev_randao: block.mixHash,
      block_number: decimal(block.number),
      gas_limit: decimal(block.gasLimit),
      gas_used: decimal(block.gasUsed),
      timestamp: decimal(block.timestamp),
      extra_data: block.extraData,
      base_fee_per_gas: decimal(block.baseFeePerGas),
      block_hash: block.hash,
      transactions: await Promise.all(block.transactions.map((hash) => this.rpc('eth_getRawTransactionByHash', hash))),
    });
    const value = BeaconBlock.fromJson(message);
    const { body, ...header } = message;
    header.body_root = hex(BeaconBlockBody.hashTreeRoot(BeaconBlockBody.fromJson(body)));
    return { message, header, root: hex(BeaconBlock.hashTreeRoot(value)) };
  }
}
