// A message that is ready to be priced, signed and sent.
import { type GearApi, generateCodeHash, generateProgramId } from '@gear-js/api';
import type { AddressOrPair, SignerOptions } from '@polkadot/api/types';
import { u8aToHex } from '@polkadot/util';
import { randomAsHex } from '@polkadot/util-crypto';
import { decode } from '../codec/decode.js';
import { readInteger } from '../codec/encode.js';
import type { Hex, Shape } from '../codec/shape.js';
import { ZERO_ADDRESS, toAddress } from '../codec/values.js';
import { ProgramError, type Success, replyFailure, rethrowPanic, verify } from './errors.js';
import { gearRpc, gearTx } from './gear.js';
import { type UserMessage, watchMessages } from './messages.js';
import { type Extrinsic, type Sender, addressOf, assertConnected, submit, whileConnected } from './submit.js';

export type Amount = bigint | number | string;

/** A program that exists, or the code of a new one. */
export type Target = { programId: Hex } | { code: Uint8Array } | { codeId: Hex };

export interface SentTransaction<Reply> {
  programId: Hex;
  msgId: Hex;
  blockHash: Hex;
  txHash: Hex;
  isFinalized: Promise<boolean>;
  /** The decoded reply, which may be an `Err`. It throws for a panic. */
  response(): Promise<Reply>;
  /** The reply without its `Ok`. It throws for a panic and for a refusal. */
  verified(): Promise<Success<Reply>>;
  /** The reply as it was sent, with the value that came back. */
  rawResponse(): Promise<UserMessage>;
}

const DEFAULT_GAS_MARGIN = 10;
/** Longer than the 100 blocks for which a program awaits another. */
const DEFAULT_TIMEOUT_MS = 360_000;

export class TransactionBuilder<Reply = unknown> {
  /** The program that gets the message. For a new one, it is known before it is sent. */
  readonly programId: Hex;
  private readonly salt = randomAsHex(20);
  private sender?: Sender;
  private value = 0n;
  private limit?: bigint;
  private voucher?: Hex;
  private timeout = DEFAULT_TIMEOUT_MS;

  constructor(
    private readonly api: GearApi,
    private readonly target: Target,
    readonly payload: Hex,
    private readonly replyShape: Shape,
    /** Called when a new program's init has succeeded. */
    private readonly onCreated?: (programId: Hex) => void,
  ) {
    this.programId =
      'programId' in target
        ? target.programId
        : generateProgramId('code' in target ? generateCodeHash(target.code) : target.codeId, this.salt);
  }

  /** The limit that was set or calculated. */
  get gasLimit(): bigint | undefined {
    return this.limit;
  }

  /** Who signs: a key pair, or an address with `{signer}` from a wallet. */
  withAccount(account: AddressOrPair, options?: Partial<SignerOptions>): this {
    this.sender = { account, options };
    return this;
  }

  withValue(value: Amount): this {
    this.value = readAmount(value, 'value', 2n ** 128n - 1n);
    return this;
  }

  /** An exact limit, or `'max'` for all that a block allows. Gas that is not burnt comes back. */
  withGas(limit: Amount | 'max'): this {
    const max = this.api.blockGasLimit.toBigInt();
    this.limit = limit === 'max' ? max : readAmount(limit, 'gas limit', max);
    return this;
  }

  /** Lets a voucher of the signer pay for the gas and the fee. */
  withVoucher(voucherId: Hex): this {
    if (!('programId' in this.target)) throw new Error('A voucher cannot pay for creating a program');
    this.voucher = toAddress(voucherId, 'voucher id');
    return this;
  }

  /** How long after inclusion to wait for the reply. */
  withTimeout(milliseconds: number): this {
    this.timeout = milliseconds;
    return this;
  }

  /** Sets the limit to the node's estimate and a margin in percent. It throws if the message would panic. */
  async calculateGas(allowOtherPanics = true, increaseGas = DEFAULT_GAS_MARGIN): Promise<this> {
    const { api, target, payload, value } = this;
    const source = addressOf(this.signer());
    assertConnected(api);
    const gear = gearRpc(api);
    const estimate =
      'programId' in target
        ? gear.calculateGasForHandle(source, target.programId, payload, value, allowOtherPanics)
        : 'code' in target
          ? gear.calculateGasForUpload(source, u8aToHex(target.code), payload, value, allowOtherPanics)
          : gear.calculateGasForCreate(source, target.codeId, payload, value, allowOtherPanics);
    const least = (await estimate.catch(rethrowPanic)).min_limit.toBigInt();
    const limit = least + (least * BigInt(Math.ceil(increaseGas))) / 100n;
    return this.withGas(limit < api.blockGasLimit.toBigInt() ? limit : 'max');
  }

  /** The reply that the message would get. Nothing is signed, paid or changed. */
  async calculateReply({ origin, at }: { origin?: string; at?: Hex } = {}): Promise<Reply> {
    if (!('programId' in this.target)) throw new Error('A node cannot calculate the reply to an init');
    const from = origin ?? (this.sender ? addressOf(this.sender) : ZERO_ADDRESS);
    const { programId: destination, payload, value, limit: gasLimit } = this;
    const reply = await this.api.message.calculateReply({
      origin: toAddress(from, 'origin'),
      destination,
      payload,
      value,
      gasLimit,
      at,
    });
    const bytes = reply.payload.toU8a(true);
    const failure = replyFailure(reply.code.toU8a(), bytes);
    if (failure) throw failure;
    return this.decodeReply(u8aToHex(bytes));
  }

  /** The unsigned extrinsic, for a batch or for signing elsewhere. */
  get extrinsic(): Extrinsic {
    const { api, target, salt, payload, limit, value, voucher } = this;
    if (limit === undefined) throw new Error('The gas limit is not set: call withGas or calculateGas');
    if ('code' in target) return gearTx(api).uploadProgram(u8aToHex(target.code), salt, payload, limit, value, true);
    if ('codeId' in target) return gearTx(api).createProgram(target.codeId, salt, payload, limit, value, true);
    const message = gearTx(api).sendMessage(target.programId, payload, limit, value, true);
    return voucher ? api.voucher.call(voucher, { SendMessage: message }) : message;
  }

  /** Sends the message, with estimated gas unless a limit is set, and resolves once it is in a block. */
  async signAndSend(): Promise<SentTransaction<Reply>> {
    const { api, programId } = this;
    const sender = this.signer();
    assertConnected(api);
    if (this.limit === undefined) await this.calculateGas();

    // The reply can come in the same block, before the message's id is known.
    const replies = await collectReplies(api, programId, addressOf(sender));
    try {
      const { events, ...included } = await submit(api, this.extrinsic, sender);
      const queued = events.find(({ section, method }) => section === 'gear' && method === 'MessageQueued');
      if (!queued)
        throw new ProgramError('extrinsic', 'NotQueued', 'The transaction is in a block, but it queued no message');
      const msgId = queued.data[0]!.toHex();
      const raw = replies.to(msgId, this.timeout);
      const decoded = raw.then(({ failure, payload }) => {
        if (failure) throw failure;
        this.onCreated?.(programId);
        return this.decodeReply(payload);
      });
      // A caller who never asks for the reply must not get an unhandled rejection.
      decoded.catch(() => undefined);
      const verified = async (): Promise<Success<Reply>> => verify(this.replyShape, await decoded) as Success<Reply>;
      return { ...included, programId, msgId, response: () => decoded, verified, rawResponse: () => raw };
    } catch (error) {
      replies.stop();
      throw error;
    }
  }

  /** Sends the message and gives its reply without the `Ok`. Any refusal or panic throws a `ProgramError`. */
  async sendVerified(): Promise<Success<Reply>> {
    return (await this.signAndSend()).verified();
  }

  private signer(): Sender {
    if (!this.sender) throw new Error('No account is set: call withAccount');
    return this.sender;
  }

  private decodeReply(payload: Hex): Reply {
    // The runtime sends an empty reply for a program that sends none.
    if (payload === '0x') return null as Reply;
    return (this.replyShape.kind === 'unit' ? payload : decode(this.replyShape, payload)) as Reply;
  }
}

function readAmount(amount: Amount, what: string, max: bigint): bigint {
  const number = readInteger(amount, what);
  if (number < 0n || number > max) throw new RangeError(`The ${what} must be from 0 to ${max}`);
  return number;
}

async function collectReplies(api: GearApi, programId: Hex, recipient: Hex) {
  const heard = new Map<Hex, UserMessage>();
  let onHeard = (): void => undefined;
  const watching = watchMessages(api, programId, (messages) => {
    for (const message of messages)
      if (message.replyTo && message.destination === recipient) heard.set(message.replyTo, message);
    onHeard();
  });
  const stop = await whileConnected(api, watching);

  function to(msgId: Hex, timeout: number): Promise<UserMessage> {
    let timer: ReturnType<typeof setTimeout>;
    const reply = new Promise<UserMessage>((resolve, reject) => {
      const late = `No reply to ${msgId} came in ${timeout / 1000} s; it may still take effect`;
      timer = setTimeout(() => reject(new ProgramError('unknown', 'NoReply', late)), timeout);
      onHeard = () => heard.has(msgId) && resolve(heard.get(msgId)!);
      onHeard();
    });
    return whileConnected(api, reply).finally(() => {
      clearTimeout(timer);
      stop();
    });
  }

  return { to, stop };
}
