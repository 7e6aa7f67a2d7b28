// A program on a chain, with a member for everything that its metadata declares.
import type { GearApi } from '@gear-js/api';
import { compactAddLength, u8aToHex } from '@polkadot/util';
import { decode } from '../codec/decode.js';
import { encode } from '../codec/encode.js';
import { statedGas } from '../codec/gas.js';
import { type Metadata, type StateModule, readMetadata } from '../codec/metadata.js';
import { variantAt } from '../codec/routes.js';
import { type Hex, type Shape, type Variant, typeName, variantsOf } from '../codec/shape.js';
import {
  type Bytes,
  CodecError,
  type Input,
  ZERO_ADDRESS,
  splitVariant,
  toAddress,
  toBytes,
  unknownName,
} from '../codec/values.js';
import { describeCall, describeQuery, describeVariant, variantNameIn } from './calls.js';
import { ask } from './connection.js';
import type {
  Actions,
  Constructor,
  Contract,
  DecodedMessage,
  Described,
  Events,
  ProgramEvent,
  Queries,
  Query,
  Signature,
} from './contract.js';
import { ProgramError, readAnswer } from './errors.js';
import { decodeBlock, decodeMessage, eventVariants, readings } from './events.js';
import { type Target, gearRpc } from './gear.js';
import { type Unsubscribe, readUserMessage, watchMessages } from './messages.js';
import { calculateReply, decodeResult, payloadOf } from './replies.js';
import { type CallNotes, TransactionBuilder } from './transaction.js';

export interface ProgramOptions {
  api?: GearApi;
  programId?: string;
  /** The metawasm functions, from `readStateModule`. */
  stateModule?: StateModule;
}

export class Program<C extends Contract = Contract> {
  readonly metadata: Metadata;
  readonly stateModule?: StateModule;
  readonly ctor: Constructor<C['init']>;
  readonly actions: Actions<C>;
  readonly queries: Queries<C['queries']>;
  readonly events: Events<C>;
  private readonly stateFunctions?: Queries<C['functions']>;
  private connection?: GearApi;
  private address?: Hex;

  /** Takes the text of a `meta.txt`, or what `readMetadata` or `readIdl` gives. Encoding and decoding need no options. */
  constructor(metadata: string | Metadata, { api, programId, stateModule }: ProgramOptions = {}) {
    this.metadata = typeof metadata === 'string' ? readMetadata(metadata) : metadata;
    this.connection = api;
    this.stateModule = stateModule;
    if (programId !== undefined) this.setProgramId(programId);

    const { action, reply, query, state } = this.metadata;
    this.ctor = this.makeConstructor();
    this.actions = byName(variantsOf(action), (variant) => {
      const call = describeVariant(action, variant, reply);
      return Object.assign((...args: unknown[]) => this.sendRaw(call.encodePayload(...args)), call);
    });
    this.queries = byName(variantsOf(query), (variant) =>
      makeQuery(describeQuery(query, variant, state), (payload, at) => this.readRaw(payload, at)),
    );
    this.events = byName(eventVariants(this.metadata), (variant) => this.makeEvent(variant));
    const functions = Object.entries(stateModule?.functions ?? {}).map(([name, types]) => ({ name, ...types }));
    this.stateFunctions =
      stateModule &&
      byName(functions, ({ name, input, output }) =>
        makeQuery(describeCall(name, input, output), (argument, at) => this.runFunction(name, argument, '0x', at)),
      );
  }

  get api(): GearApi {
    if (!this.connection) throw new Error('This needs a node: pass `api`, or call setApi');
    return this.connection;
  }

  get programId(): Hex {
    if (!this.address) throw new Error("This needs the program's address: pass `programId`, or call setProgramId");
    return this.address;
  }

  /** The metawasm functions. They run on the node, on the state that an empty query gives. */
  get functions(): Queries<C['functions']> {
    if (!this.stateFunctions) throw new Error(NO_STATE_MODULE);
    return this.stateFunctions;
  }

  setApi(api: GearApi): this {
    this.connection = api;
    return this;
  }

  setProgramId(programId: string): this {
    this.address = toAddress(programId, 'programId');
    return this;
  }

  /** Sends a whole action, which need not be an enum. */
  send(action: Input<C['action']>): TransactionBuilder<C['reply']> {
    return this.sendRaw(u8aToHex(encode(this.metadata.action, action)));
  }

  /** Sends a whole query, if the program takes one, and gives the whole answer. */
  async read(query?: Input<C['query']>, at?: Hex): Promise<C['state']> {
    const payload = u8aToHex(encode(this.metadata.query, query));
    const { route } = notesOn(this.metadata.query, payload);
    const answer = await this.readRaw(payload, at);
    return readAnswer(() => (route ? decodeResult(route, answer) : decode(this.metadata.state, answer)));
  }

  /** Runs a metawasm function on the answer to `query`, for a program that refuses an empty one. */
  async callFunction(
    name: string,
    argument: unknown,
    { query, at }: { query?: Input<C['query']>; at?: Hex } = {},
  ): Promise<unknown> {
    if (!this.stateModule) throw new Error(NO_STATE_MODULE);
    const { functions } = this.stateModule;
    if (!Object.hasOwn(functions, name))
      throw new CodecError('', unknownName('function', name, Object.keys(functions)));
    const { input, output } = functions[name]!;
    const payload = query === undefined ? '0x' : u8aToHex(encode(this.metadata.query, query));
    const answer = await this.runFunction(name, u8aToHex(encode(input, argument, name)), payload, at);
    return readAnswer(() => decode(output, answer));
  }

  /** The name of the action that a sent payload holds. */
  actionNameOf(payload: Bytes): string | undefined {
    return variantNameIn(this.metadata.action, payload);
  }

  /** Calls back with every later message of the program to a user: replies, refusals and events. */
  subscribe(callback: (message: DecodedMessage<C['event']>) => unknown): Promise<Unsubscribe> {
    return watchMessages(this.api, this.programId, (messages) =>
      decodeBlock(this.metadata, messages).forEach((message) => callback(message)),
    );
  }

  /** Whether the program on chain was built with this metadata, or `undefined` if it does not say. */
  async matchesMetadata(): Promise<boolean | undefined> {
    const { api, programId } = this;
    if (!(await ask(api, () => api.program.exists(programId))))
      throw new ProgramError('runtime', 'ProgramNotFound', `There is no program at ${programId}`);
    if (this.metadata.isSails) return undefined;
    try {
      return (await ask(api, () => gearRpc(api).readMetahash(programId, null))).toHex() === this.metadata.hash;
    } catch (error) {
      if (error instanceof ProgramError && error.kind !== 'unknown') return undefined;
      throw error;
    }
  }

  private sendRaw(payload: Hex): TransactionBuilder<C['reply']> {
    const notes = notesOn(this.metadata.action, payload);
    const reply = notes.route?.result ?? this.metadata.reply;
    return new TransactionBuilder(this.api, { programId: this.programId }, payload, reply, undefined, notes);
  }

  private async readRaw(payload: Hex, at?: Hex): Promise<Uint8Array> {
    const { api, programId } = this;
    const { route } = notesOn(this.metadata.query, payload);
    if (route)
      return toBytes(payloadOf(route, await calculateReply(api, { origin: ZERO_ADDRESS, programId, payload, at })));
    return (await ask(api, () => gearRpc(api).readState(programId, payload, at ?? null))).toU8a(true);
  }

  private async runFunction(name: string, argument: Hex, query: Hex, at?: Hex): Promise<Uint8Array> {
    const { api, programId } = this;
    const { wasm, functions } = this.stateModule!;
    const bytes = (value: Bytes) => api.createType('Bytes', compactAddLength(toBytes(value)));
    const input = functions[name]?.input.kind === 'unit' ? null : bytes(argument);
    const run = () => gearRpc(api).readStateUsingWasm(programId, query, name, bytes(wasm), input, at ?? null);
    return (await ask(api, run)).toU8a(true);
  }

  private makeConstructor(): Constructor<C['init']> {
    const { init, initReply } = this.metadata;
    const call = describeCall('init', init, initReply, init.docs);
    const create = (target: Target, args: unknown[]): TransactionBuilder => {
      const payload = call.encodePayload(...args);
      const notes = notesOn(init, payload);
      return new TransactionBuilder(this.api, target, payload, initReply, (id) => this.setProgramId(id), notes);
    };
    return {
      ...call,
      fromCode: (code, ...args) => create({ code: toBytes(code) }, args),
      fromCodeId: (codeId, ...args) => create({ codeId: toAddress(codeId, 'codeId') }, args),
    };
  }

  private makeEvent({ name, shape, docs }: Variant): ProgramEvent<unknown> {
    const isThis = ({ event }: { event?: unknown }): boolean => splitVariant(event)?.[0] === name;
    const fieldsOf = ({ event }: { event?: unknown }): unknown => splitVariant(event)![1];
    return {
      docs,
      type: typeName(shape),
      is: (event) => {
        const message = readUserMessage(event);
        return message.source === (this.address ?? message.source) && isThis(decodeMessage(this.metadata, message));
      },
      decode: (bytes) => {
        const reading = readings(this.metadata, toBytes(bytes)).find(isThis);
        if (!reading) throw new CodecError('', `the bytes are no ${name} event`);
        return fieldsOf(reading);
      },
      subscribe: (callback) =>
        this.subscribe((message) => isThis(message) && !message.isRepeat && callback(fieldsOf(message), message)),
    };
  }
}

const NO_STATE_MODULE = 'Metawasm functions need the .meta.wasm: pass `stateModule: await readStateModule(bytes)`';

function notesOn(shape: Shape, payload: Hex): CallNotes {
  const bytes = toBytes(payload);
  return { statedGas: statedGas(shape, bytes), route: variantAt(shape, bytes)?.route };
}

const byName = <Item extends { name: string }, Table>(items: Item[], make: (item: Item) => unknown): Table =>
  Object.fromEntries(items.map((item) => [item.name, make(item)])) as Table;

function makeQuery(call: Described<Signature>, run: (payload: Hex, at?: Hex) => Promise<Uint8Array>): Query<Signature> {
  async function at(blockHash: Hex | undefined, ...args: unknown[]): Promise<unknown> {
    const answer = await run(call.encodePayload(...args), blockHash);
    return readAnswer(() => call.decodeResult(answer));
  }
  return Object.assign((...args: unknown[]) => at(undefined, ...args), call, { at });
}
