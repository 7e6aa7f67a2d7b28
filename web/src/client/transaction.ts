// A message that is ready to be priced, signed and sent.
import { type GearApi, generateCodeHash, generateProgramId } from '@gear-js/api';
import type { AddressOrPair, SignerOptions } from '@polkadot/api/types';
import { stringToU8a, u8aToHex } from '@polkadot/util';
import { randomAsHex } from '@polkadot/util-crypto';
import { decode } from '../codec/decode.js';
import { readInteger } from '../codec/encode.js';
import type { Hex, Route, Shape } from '../codec/shape.js';
import { ZERO_ADDRESS, toAddress } from '../codec/values.js';
import { askBeforeSending } from './connection.js';
import { deliver } from './delivery.js';
import { ProgramError, type Success, readAnswer, verify } from './errors.js';
import { type GasNeed, type Outgoing, chooseLimit, estimateNeed, whileSending } from './gas.js';
import { type Extrinsic, type Target, gearTx } from './gear.js';
import type { UserMessage } from './messages.js';
import { type RawReply, calculateReply, decodeResult, explainFailure, payloadOf } from './replies.js';
import { type Sender, addressOf } from './submit.js';

export type Amount = bigint | number | string;

/** What the metadata says of one message, besides its reply's type. */
export interface CallNotes {
  statedGas?: bigint;
  /** Set for a Sails call. */
  route?: Route;
}

/** If its block is retracted, the members go on to describe the block that next holds it. */
export interface SentTransaction<Reply> {
  programId: Hex;
  msgId: Hex;
  blockHash: Hex;
  txHash: Hex;
  /** Whether the transaction took effect in a final block. `false` if the node stops following it first. */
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
  /** Set unless the limit was given. */
  private need?: GasNeed;
  private voucher?: Hex;
  private needsFinality = false;
  private timeout = DEFAULT_TIMEOUT_MS;

  constructor(
    private readonly api: GearApi,
    private readonly target: Target,
    readonly payload: Hex,
    private readonly replyShape: Shape,
    /** Called when a new program's init has succeeded. */
    private readonly onCreated?: (programId: Hex) => void,
    private readonly notes: CallNotes = {},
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
    this.need = undefined;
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

  /** Waits for final blocks, so that neither the transaction nor its reply can be retracted afterwards. */
  withFinality(): this {
    this.needsFinality = true;
    return this;
  }

  /**
   * Sets the limit to the node's estimate and a margin in percent, or to more where no estimate can know.
   * It throws if the message would fail.
   */
  async calculateGas(allowOtherPanics = true, increaseGas = DEFAULT_GAS_MARGIN): Promise<this> {
    const [message, { statedGas }] = [this.outgoing(), this.notes];
    this.need = await estimateNeed(this.api, message, { statedGas, allowOtherPanics, increaseGas }).catch(
      async (error: ProgramError) => {
        throw await this.explainEstimate(error);
      },
    );
    this.limit = await chooseLimit(this.api, message, this.need);
    return this;
  }

  /** The reply that the message would get. Nothing is signed, paid or changed. */
  async calculateReply({ origin, at }: { origin?: string; at?: Hex } = {}): Promise<Reply> {
    if (!('programId' in this.target)) throw new Error('A node cannot calculate the reply to an init');
    const { api, programId, payload, value, limit: gasLimit } = this;
    const from = toAddress(origin ?? (this.sender ? addressOf(this.sender) : ZERO_ADDRESS), 'origin');
    return this.readReply(await calculateReply(api, { origin: from, programId, payload, gasLimit, value, at }));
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

  /** Sends the message, with the gas of `calculateGas` unless a limit is set, and resolves once it is in a block. */
  async signAndSend(): Promise<SentTransaction<Reply>> {
    const { api, programId, timeout, needsFinality } = this;
    const message = this.outgoing();
    const delivery = await whileSending(api, message, async () => {
      if (this.limit === undefined) await this.calculateGas();
      else if (!this.need) await this.checkDestination();
      // Since it was calculated, the payer may have changed, spent or begun other sends.
      else this.limit = await chooseLimit(api, message, { ...this.need, wanted: this.limit });
      return deliver(api, this.extrinsic, this.signer(), { programId, timeout, needsFinality });
    });

    const response = async (): Promise<Reply> => {
      const reply = await delivery.rawResponse();
      if (!reply.failure) this.onCreated?.(programId);
      return this.readReply(reply);
    };
    // A new program gets its address even if nobody asks for the reply.
    response().catch(() => undefined);
    const verified = async (): Promise<Success<Reply>> => verify(this.replyShape, await response()) as Success<Reply>;
    return Object.assign(delivery, { programId, response, verified });
  }

  /** Sends the message and gives its reply without the `Ok`. Any refusal or panic throws a `ProgramError`. */
  async sendVerified(): Promise<Success<Reply>> {
    return (await this.signAndSend()).verified();
  }

  private signer(): Sender {
    if (!this.sender) throw new Error('No account is set: call withAccount');
    return this.sender;
  }

  private outgoing(): Outgoing {
    const { target, programId, payload, value, voucher } = this;
    return { source: addressOf(this.signer()), target, programId, payload, value, voucher };
  }

  /** Vara gives a message's value to any address. An estimate fails where there is no program, but a given limit has none. */
  private async checkDestination(): Promise<void> {
    const { api, programId } = this;
    if (this.value === 0n || !('programId' in this.target)) return;
    if (!(await askBeforeSending(api, () => api.program.exists(programId))))
      throw new ProgramError('extrinsic', 'ProgramNotFound', `There is no program at ${programId}`);
  }

  /** A node gives a thrown error's bytes in an estimate only if they pass for text, and always in a reply. */
  private async explainEstimate(failure: ProgramError): Promise<ProgramError> {
    const { route } = this.notes;
    const explained = explainFailure(route, failure, stringToU8a(failure.message));
    if (!route?.throws || explained.kind !== 'panic' || !('programId' in this.target)) return explained;
    const { source: origin, programId, payload, value } = this.outgoing();
    const reply = await calculateReply(this.api, { origin, programId, payload, value }).catch(() => undefined);
    return reply?.failure ? explainFailure(route, reply.failure, reply.payload) : failure;
  }

  private readReply(reply: RawReply): Reply {
    const { route } = this.notes;
    const payload = payloadOf(route, reply);
    if (route) return readAnswer(() => decodeResult(route, payload)) as Reply;
    // The runtime sends an empty reply for a program that sends none.
    if (payload === '0x') return null as Reply;
    return (this.replyShape.kind === 'unit' ? payload : readAnswer(() => decode(this.replyShape, payload))) as Reply;
  }
}

function readAmount(amount: Amount, what: string, max: bigint): bigint {
  const number = readInteger(amount, what);
  if (number < 0n || number > max) throw new RangeError(`The ${what} must be from 0 to ${max}`);
  return number;
}
