// The order in which Rust encodes a set's members and a map's entries: that of a derived `Ord`.
import { stringToU8a, u8aCmp } from '@polkadot/util';
import { decode } from './decode.js';
import { type Shape, type ShapeOf, isNullable, variantNamed } from './shape.js';
import { CodecError, splitVariant } from './values.js';

/** Sorts the encoded items of a set or a map, and refuses a member or a key that is there twice. */
export function inOrder({ item, sorted }: ShapeOf<'list'>, items: Uint8Array[], path: string): Uint8Array[] {
  const keyShape = sorted === 'map' && item.kind === 'tuple' ? item.items[0]! : item;
  const entries = items.map((bytes, index) => {
    // Decoded, because one value can be written in several ways.
    const value = decode(item, bytes);
    return { bytes, index, key: keyShape === item ? value : (value as unknown[])[0] };
  });
  entries.sort((a, b) => compare(keyShape, a.key, b.key));
  return entries.map(({ bytes, index, key }, at) => {
    const before = entries[at - 1];
    if (before && compare(keyShape, before.key, key) === 0)
      throw new CodecError(
        `${path}[${index}]`,
        `repeats the ${sorted === 'map' ? 'key' : 'member'} at ${before.index}`,
      );
    return bytes;
  });
}

function compare(shape: Shape, a: unknown, b: unknown): number {
  switch (shape.kind) {
    case 'char':
    case 'text':
      // JavaScript would compare UTF-16, whose order is another.
      return u8aCmp(stringToU8a(a as string), stringToU8a(b as string));
    case 'list':
    case 'tuple': {
      const [left, right] = [a, b] as [unknown[], unknown[]];
      const shared = left.slice(0, right.length);
      const parts = shared.map((part, at) => [shape.kind === 'list' ? shape.item : shape.items[at]!, part, right[at]]);
      return firstDifference(parts as Pair[]) || left.length - right.length;
    }
    case 'struct':
      return firstDifference(shape.fields.map((field) => [field.shape, member(a, field.name), member(b, field.name)]));
    case 'option':
      if (a === null || b === null) return Number(a !== null) - Number(b !== null);
      return isNullable(shape.item)
        ? compare(shape.item, member(a, 'Some'), member(b, 'Some'))
        : compare(shape.item, a, b);
    case 'enum': {
      const [[name, left], [otherName, right]] = [splitVariant(a)!, splitVariant(b)!];
      const variant = variantNamed(shape, name)!;
      return variant.index - variantNamed(shape, otherName)!.index || compare(variant.shape, left, right);
    }
    default:
      // Numbers, booleans, and bytes as lower-case hex.
      return Number((a as bigint) > (b as bigint)) - Number((a as bigint) < (b as bigint));
  }
}

type Pair = [Shape, unknown, unknown];

const member = (record: unknown, name: string): unknown => (record as Record<string, unknown>)[name];
const firstDifference = (pairs: Pair[]): number => pairs.reduce((order, pair) => order || compare(...pair), 0);
