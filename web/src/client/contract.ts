// The types of a program object. `gearkit-types` writes a `Contract` for each `meta.txt` or `.idl`.
import type { UserMessageSent } from '@gear-js/api';
import type { Hex } from '../codec/shape.js';
import type { Bytes } from '../codec/values.js';
import type { Unsubscribe, UserMessage } from './messages.js';
import type { TransactionBuilder } from './transaction.js';

export interface Signature {
  /** What a call takes. */
  args: unknown[];
  /** The same, as it is decoded. */
  fields: unknown;
  result: unknown;
}

export interface Contract {
  init: Signature;
  action: unknown;
  reply: unknown;
  /** Whatever it reports, in a reply or otherwise. */
  event: unknown;
  query: unknown;
  state: unknown;
  actions: Record<string, Signature>;
  queries: Record<string, Signature>;
  functions: Record<string, Signature>;
  /** The fields of each event. */
  events: Record<string, unknown>;
}

/** What every call can do with no node. */
export interface Described<Call extends Signature> {
  docs: string;
  /** Each field or argument, with its Rust type. */
  args: { name: string; type: string }[];
  returnType: string;
  encodePayload(...args: Call['args']): Hex;
  decodePayload(bytes: Bytes): Call['fields'];
  decodeResult(bytes: Bytes): Call['result'];
}

export interface Constructor<Call extends Signature> extends Described<Call> {
  fromCode(code: Bytes, ...args: Call['args']): TransactionBuilder<Call['result']>;
  fromCodeId(codeId: Hex, ...args: Call['args']): TransactionBuilder<Call['result']>;
}

export interface Action<Call extends Signature> extends Described<Call> {
  (...args: Call['args']): TransactionBuilder<Call['result']>;
}

/** A state query or a metawasm function. */
export interface Query<Call extends Signature> extends Described<Call> {
  (...args: Call['args']): Promise<Call['result']>;
  /** Reads the state of an earlier block. */
  at(blockHash: Hex, ...args: Call['args']): Promise<Call['result']>;
}

export interface ProgramEvent<Fields> {
  docs: string;
  type: string;
  is(event: UserMessageSent): boolean;
  /** Takes the event's bytes, or those of a reply that holds it. */
  decode(bytes: Bytes): Fields;
  subscribe(callback: (fields: Fields, message: UserMessage) => unknown): Promise<Unsubscribe>;
}

export interface DecodedMessage<Event = unknown> extends UserMessage {
  /** The payload as the metadata reads it, if it does. */
  decoded?: unknown;
  /** The event that it reports: `decoded` without its `Ok`, unless that is an `Err`. A Sails reply has none. */
  event?: Event;
  /** Whether this is a reply whose event the same block also announced to the zero address. */
  isRepeat: boolean;
}

export type Actions<C extends Contract> = { [Name in keyof C['actions']]: Action<C['actions'][Name]> };
export type Queries<Calls extends Record<string, Signature>> = { [Name in keyof Calls]: Query<Calls[Name]> };
export type Events<C extends Contract> = { [Name in keyof C['events']]: ProgramEvent<C['events'][Name]> };
