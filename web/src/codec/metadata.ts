// What a `meta.txt` and a `.meta.wasm` declare.
import { generateCodeHash, getGrReply } from '@gear-js/api';
import { hexToU8a, u8aToHex } from '@polkadot/util';
import { decode } from './decode.js';
import { readRegistry } from './registry.js';
import { type Hex, type Shape, UNIT } from './shape.js';
import { isHex } from './values.js';

/** The types of a program. One that it does not declare is `()`. */
export interface Metadata {
  /** What the program's `metahash` export gives. For an `.idl`, it only tells one from another. */
  hash: Hex;
  /** Set for an `.idl`. Its slots are enums of routes, and its queries are messages. */
  isSails?: boolean;
  init: Shape;
  initReply: Shape;
  action: Shape;
  reply: Shape;
  /** What it sends that is no reply. */
  event: Shape;
  query: Shape;
  state: Shape;
}

/** A metawasm module and the types of its functions. */
export interface StateModule {
  wasm: Uint8Array;
  functions: Record<string, { input: Shape; output: Shape }>;
}

type Id = number | null;
type Pair = [input: Id, output: Id];

const tuple = (...items: Shape[]): Shape => ({ kind: 'tuple', items });
const BYTES: Shape = { kind: 'bytes' };
const ID: Shape = { kind: 'option', item: { kind: 'integer', bytes: 4, signed: false } };
const PAIR = tuple(ID, ID);
/** gmeta's `MetadataRepr` by its header. Version 1 has no state query. */
const LAYOUTS: Record<string, Shape[]> = {
  '000100': [PAIR, PAIR, ID, PAIR, ID, ID, BYTES],
  '000200': [PAIR, PAIR, ID, PAIR, ID, PAIR, BYTES],
};
/** Until June 2023 there was no header, and until December 2022 no signal. */
const OLDER_LAYOUTS = [ID, UNIT].map((signal) => [PAIR, PAIR, PAIR, PAIR, signal, ID, BYTES]);
const STATE_LAYOUT = tuple({ kind: 'list', item: tuple({ kind: 'text' }, PAIR) }, BYTES);

/** Whether a text begins as a Sails `.idl` does. */
export const isIdl = (text: string): boolean =>
  /^(type|constructor|service|program)\b|^!?@/.test(text.replace(/\/\/.*/g, '').trim());

/** Reads the text of a `meta.txt`, with or without `0x` and white space. */
export function readMetadata(text: string): Metadata {
  return explained('meta.txt', () => {
    if (isIdl(text)) throw new Error("it is a Sails .idl, which `readIdl` of 'gearkit-client/sails' reads");
    const digits = text.replace(/\s/g, '').replace(/^0x/i, '');
    if (!isHex(`0x${digits}`)) throw new Error('it is not hex');
    const hash = generateCodeHash(`0x${digits}`);
    try {
      const layout = LAYOUTS[digits.slice(0, 6)];
      if (!layout) throw new Error('it does not begin as version 1 or 2 of gmeta does');
      return { hash, ...readSlots(layout, digits.slice(6)) };
    } catch (error) {
      // A file with no header can begin like one of version 1.
      for (const layout of OLDER_LAYOUTS) {
        try {
          return { hash, ...readSlots(layout, digits) };
        } catch {
          // The first error says the most.
        }
      }
      throw error;
    }
  });
}

function readSlots(layout: Shape[], digits: string): Omit<Metadata, 'hash'> {
  const parts = decode({ ...tuple(...layout), name: 'metadata' }, `0x${digits}`);
  const [init, handle, , others, , state, registry] = parts as [Pair, Pair, unknown, Pair, Id, Pair | Id, Hex];
  if (registry === '0x') throw new Error('it has no list of types');
  const shapeOf = shapesIn(registry);
  const [query, answer] = Array.isArray(state) ? state : [null, state];
  return {
    init: shapeOf(init[0]),
    initReply: shapeOf(init[1]),
    action: shapeOf(handle[0]),
    reply: shapeOf(handle[1]),
    event: shapeOf(others[1]),
    query: shapeOf(query),
    state: shapeOf(answer),
  };
}

/** Runs the `metadata` export of a `.meta.wasm`. */
export async function readStateModule(wasm: Uint8Array): Promise<StateModule> {
  // As hex, because it would take the whole buffer under a view.
  const reply = await getGrReply(u8aToHex(wasm), 'metadata').catch((cause: unknown) => {
    throw unusable('.meta.wasm', cause);
  });
  return explained('.meta.wasm', () => {
    const [list, registry] = decode({ ...STATE_LAYOUT, name: 'metadata' }, reply) as [[string, Pair][], Hex];
    const shapeOf = shapesIn(registry);
    const functions = list.map(
      ([name, [input, output]]) => [name, { input: shapeOf(input), output: shapeOf(output) }] as const,
    );
    return { wasm, functions: Object.fromEntries(functions) };
  });
}

function shapesIn(registry: Hex): (id: Id) => Shape {
  const shapeOf = readRegistry(hexToU8a(registry));
  return (id) => (id === null ? UNIT : shapeOf(id));
}

export const unusable = (file: string, cause: unknown): Error =>
  new Error(`This is not a usable ${file}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });

export function explained<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw unusable(file, cause);
  }
}
