// SCALE to values.
import { u8aToBigInt, u8aToHex } from '@polkadot/util';
import { hasRoutes, tagOf, variantAt } from './routes.js';
import { MAX_DEPTH, type Shape, type ShapeOf, isNullable, typeName } from './shape.js';
import { type Bytes, CodecError, toBytes } from './values.js';

/** A list of items that take no bytes could otherwise claim any length. */
const MAX_EMPTY_ITEMS = 1 << 20;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Decodes all of the bytes, or throws a `CodecError`. */
export function decode(shape: Shape, bytes: Bytes): unknown {
  const reader = new Reader(toBytes(bytes), typeName(shape));
  const value = reader.read(shape, 0);
  if (reader.left > 0) throw reader.error(`${reader.left} bytes are left over`);
  return value;
}

class Reader {
  private offset = 0;
  private itemsAllowed: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly wanted: string,
  ) {
    this.itemsAllowed = bytes.length * MAX_DEPTH + MAX_EMPTY_ITEMS;
  }

  get left(): number {
    return this.bytes.length - this.offset;
  }

  error(problem: string): CodecError {
    return new CodecError('', `the bytes are no ${this.wanted}: ${problem}`);
  }

  read(shape: Shape, depth: number): unknown {
    if (depth > MAX_DEPTH) throw this.error(`they nest more than ${MAX_DEPTH} levels deep`);
    const inner = (item: Shape): unknown => this.read(item, depth + 1);
    switch (shape.kind) {
      case 'unit':
        return null;
      case 'bool':
        return this.flag('bool');
      case 'char': {
        const code = Number(this.unsigned(4));
        if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) throw this.error(`${code} is no character`);
        return String.fromCodePoint(code);
      }
      case 'text':
        return this.text();
      case 'address':
        return u8aToHex(this.take(32));
      case 'integer':
        return this.integer(shape);
      case 'bytes':
        return u8aToHex(this.take(shape.length ?? Number(this.compact())));
      case 'list': {
        const length = shape.length ?? Number(this.compact());
        if ((this.itemsAllowed -= length) < 0) throw this.error(`they cannot hold a list of ${length} items`);
        return Array.from({ length }, () => inner(shape.item));
      }
      case 'tuple':
        return shape.items.map(inner);
      case 'option':
        if (!this.flag('Option')) return null;
        return isNullable(shape.item) ? { Some: inner(shape.item) } : inner(shape.item);
      case 'struct':
        return Object.fromEntries(shape.fields.map((field) => [field.name, inner(field.shape)]));
      case 'enum': {
        const variant = variantAt(shape, this.bytes.subarray(this.offset));
        if (!variant && hasRoutes(shape)) throw this.error('they begin with no route of the .idl');
        if (!variant) throw this.error(`${typeName(shape)} has no variant ${this.byte()}`);
        this.take(tagOf(variant).length);
        return variant.shape.kind === 'unit' ? variant.name : { [variant.name]: inner(variant.shape) };
      }
      case 'bits':
        throw this.error('bit sequences are not supported');
    }
  }

  private take(count: number): Uint8Array {
    if (count > this.left) throw this.error('they end too early');
    return this.bytes.subarray(this.offset, (this.offset += count));
  }

  private byte(): number {
    return this.take(1)[0]!;
  }

  private unsigned(bytes: number): bigint {
    return u8aToBigInt(this.take(bytes));
  }

  private flag(type: string): boolean {
    const byte = this.byte();
    if (byte > 1) throw this.error(`${byte} is no ${type}`);
    return byte === 1;
  }

  private text(): string {
    const bytes = this.take(Number(this.compact()));
    try {
      return utf8.decode(bytes);
    } catch {
      throw this.error('a String is not UTF-8');
    }
  }

  private compact(): bigint {
    const first = this.byte();
    const mode = first & 3;
    if (mode === 0) return BigInt(first >> 2);
    const size = mode === 3 ? (first >> 2) + 4 : mode * 2 - 1;
    const number = mode === 3 ? this.unsigned(size) : (this.unsigned(size) << 6n) | BigInt(first >> 2);
    const leastBits = mode === 3 ? Math.max(30, (size - 1) * 8) : mode * 8 - 2;
    if (number >> BigInt(leastBits) === 0n) throw this.error('a compact integer is longer than it needs to be');
    return number;
  }

  private integer(shape: ShapeOf<'integer'>): number | bigint {
    const bits = shape.bytes * 8;
    const raw = shape.compact ? this.compact() : this.unsigned(shape.bytes);
    if (raw >> BigInt(bits) !== 0n || (shape.nonzero && raw === 0n))
      throw this.error(`${raw} is no ${typeName(shape)}`);
    const number = shape.signed ? BigInt.asIntN(bits, raw) : raw;
    return bits <= 32 ? Number(number) : number;
  }
}
