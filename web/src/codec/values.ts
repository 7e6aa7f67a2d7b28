// Helpers for the plain values that the codec reads and writes.
import { hexToU8a, u8aToHex } from '@polkadot/util';
import { decodeAddress } from '@polkadot/util-crypto';
import type { Hex } from './shape.js';

export type Bytes = Uint8Array | Hex;

/** What may be written where a `T` is read: numbers for big integers, SS58 for addresses, arrays for bytes. */
export type Input<T> = T extends bigint
  ? bigint | number | `${bigint}`
  : T extends Hex
    ? string | Uint8Array | readonly number[]
    : T extends object
      ? { readonly [Key in keyof T]: Input<T[Key]> }
      : T;

/** A value that does not fit its type, or bytes that are no value of it. */
export class CodecError extends Error {
  override name = 'CodecError';

  constructor(
    readonly path: string,
    problem: string,
  ) {
    super(path ? `${path}: ${problem}` : problem);
  }
}

export const ZERO_ADDRESS: Hex = `0x${'00'.repeat(32)}`;

export const isHex = (value: unknown): value is Hex =>
  typeof value === 'string' && value.length % 2 === 0 && /^0x[0-9a-f]*$/i.test(value);

export function toBytes(bytes: Bytes): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  if (!isHex(bytes)) throw new CodecError('', 'expected a Uint8Array, or 0x and an even number of hex digits');
  return hexToU8a(bytes);
}

/** An SS58 or hex address as lower-case hex. The error leaves the text out, in case it is a key. */
export function toAddress(address: unknown, path = ''): Hex {
  try {
    if (typeof address === 'string' || address instanceof Uint8Array) {
      const bytes = decodeAddress(address);
      if (bytes.length === 32) return u8aToHex(bytes);
    }
  } catch {
    // Refused below.
  }
  throw new CodecError(path, 'expected an address: SS58, or 0x and 64 hex digits');
}

/** The name and the fields of an enum's value. */
export function splitVariant(value: unknown): [name: string, fields: unknown] | undefined {
  if (typeof value === 'string') return [value, null];
  const entries = isRecord(value) ? Object.entries(value) : [];
  return entries.length === 1 ? entries[0] : undefined;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array);

/** JSON in which big integers are decimal strings. */
export const toJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? item.toString() : item), indent);

/** Says that a name is unknown, and which one may have been meant. */
export function unknownName(what: string, name: string, known: string[]): string {
  const plain = (text: string): string => text.slice(0, 100).toLowerCase().replaceAll('_', '');
  const ranked = known.map((option) => ({ option, edits: editDistance(plain(name), plain(option)) }));
  const [nearest] = ranked.sort((a, b) => a.edits - b.edits);
  if (!nearest) return `unknown ${what} "${name}"; there are none`;
  const advice =
    nearest.edits <= Math.max(2, name.length / 3)
      ? `did you mean "${nearest.option}"?`
      : `expected ${known.join(', ')}`;
  return `unknown ${what} "${name}"; ${advice}`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(row[j]! + Number(a[i] !== b[j]), row[j + 1]! + 1, next[j]! + 1));
    row = next;
  }
  return row[b.length]!;
}
