// Values to SCALE. The codec of @gear-js/api is not used, because it takes a wrong value for zero.
import { compactAddLength, compactToU8a, hexToU8a, nToU8a, stringToU8a, u8aConcatStrict } from '@polkadot/util';
import { inOrder } from './order.js';
import { hasRoutes, tagOf } from './routes.js';
import { MAX_DEPTH, type Shape, type ShapeOf, isNullable, typeName, variantNamed } from './shape.js';
import { CodecError, isHex, isRecord, splitVariant, toAddress, unknownName } from './values.js';

/** Encodes a value, or throws a `CodecError` with the path of the part that does not fit. */
export function encode(shape: Shape, value: unknown, path = ''): Uint8Array {
  return encodeAt(shape, value, path, 0);
}

function encodeAt(shape: Shape, value: unknown, path: string, depth: number): Uint8Array {
  if (depth > MAX_DEPTH) throw new CodecError(path, `nested more than ${MAX_DEPTH} levels deep`);
  const expected = (what: string): CodecError => new CodecError(path, `expected ${what}`);
  const named = (inner: Shape, item: unknown, name: string): Uint8Array =>
    encodeAt(inner, item, path ? `${path}.${name}` : name, depth + 1);
  const indexed = (inner: Shape, item: unknown, index: number): Uint8Array =>
    encodeAt(inner, item, `${path}[${index}]`, depth + 1);

  switch (shape.kind) {
    case 'unit':
      if (value !== null && value !== undefined) throw expected('no value');
      return new Uint8Array();
    case 'bool':
      if (typeof value !== 'boolean') throw expected('true or false');
      return Uint8Array.of(Number(value));
    case 'char':
      if (!isText(value) || [...value].length !== 1) throw expected('one character');
      return nToU8a(value.codePointAt(0), { bitLength: 32 });
    case 'text':
      if (!isText(value)) throw expected('text');
      return compactAddLength(stringToU8a(value));
    case 'address':
      return hexToU8a(toAddress(Array.isArray(value) ? readBytes(value, path) : value, path));
    case 'integer':
      return encodeInteger(shape, value, path);
    case 'bytes': {
      const bytes = readBytes(value, path);
      if (shape.length === undefined) return compactAddLength(bytes);
      if (bytes.length !== shape.length) throw expected(`${shape.length} bytes, not ${bytes.length}`);
      return bytes;
    }
    case 'list': {
      if (!Array.isArray(value)) throw expected('an array');
      if (value.length !== (shape.length ?? value.length)) throw expected(`${shape.length} items, not ${value.length}`);
      const written = Array.from(value, (item, index) => indexed(shape.item, item, index));
      const items = shape.sorted ? inOrder(shape, written, path) : written;
      return u8aConcatStrict(shape.length === undefined ? [compactToU8a(items.length), ...items] : items);
    }
    case 'tuple':
      if (!Array.isArray(value) || value.length !== shape.items.length)
        throw expected(`an array of ${typeName(shape)}`);
      return u8aConcatStrict(shape.items.map((item, index) => indexed(item, value[index], index)));
    case 'option': {
      if (value === null) return Uint8Array.of(0);
      if (!isNullable(shape.item)) return tagged(1, encodeAt(shape.item, value, path, depth + 1));
      if (!isRecord(value) || splitVariant(value)?.[0] !== 'Some') throw expected('null or {Some: …}');
      return tagged(1, named(shape.item, value.Some, 'Some'));
    }
    case 'struct':
      return u8aConcatStrict(
        checkFields(shape, value, path).map(([field, item]) => named(field.shape, item, field.name)),
      );
    case 'enum': {
      const names = shape.variants.map(({ name }) => name);
      const [name, fields] = (hasRoutes(shape) ? splitRoute(shape, value) : splitVariant(value)) ?? [];
      if (name === undefined) throw expected(`one variant of ${names.join(', ')}`);
      const variant = variantNamed(shape, name);
      if (!variant) throw new CodecError(path, unknownName('variant', name, names));
      if (typeof value === 'string' && variant.shape.kind !== 'unit')
        throw expected(`{${name}: …}, because it has fields`);
      return u8aConcatStrict([tagOf(variant), named(variant.shape, fields, name)]);
    }
    case 'bits':
      throw new CodecError(path, 'bit sequences are not supported');
  }
}

/** Also reads `{Vft: {Transfer: …}}` as `{'Vft.Transfer': …}`, and `{}` as no arguments. */
function splitRoute(shape: ShapeOf<'enum'>, value: unknown): [name: string, fields: unknown] | undefined {
  const [name, fields] = splitVariant(value) ?? [];
  if (name === undefined) return undefined;
  const variant = variantNamed(shape, name);
  const inner = splitVariant(fields);
  if (!variant && inner && shape.variants.some((other) => other.name.startsWith(`${name}.`)))
    return splitRoute(shape, { [`${name}.${inner[0]}`]: inner[1] });
  const isEmpty = variant?.shape.kind === 'unit' && isRecord(fields) && Object.keys(fields).length === 0;
  return [name, isEmpty ? null : fields];
}

const tagged = (tag: number, rest: Uint8Array): Uint8Array => u8aConcatStrict([Uint8Array.of(tag), rest]);

/** Half a surrogate pair has no UTF-8. */
const isText = (value: unknown): value is string => typeof value === 'string' && !/\p{Surrogate}/u.test(value);

function checkFields({ fields }: ShapeOf<'struct'>, value: unknown, path: string) {
  const names = fields.map(({ name }) => name);
  if (!isRecord(value)) throw new CodecError(path, `expected an object with ${names.join(', ')}`);
  const unknown = Object.keys(value).find((key) => !names.includes(key));
  if (unknown !== undefined) throw new CodecError(path, unknownName('field', unknown, names));
  const missing = names.find((name) => !Object.hasOwn(value, name) || value[name] === undefined);
  if (missing !== undefined) throw new CodecError(path, `missing field "${missing}"`);
  return fields.map((field) => [field, value[field.name]] as const);
}

function readBytes(value: unknown, path: string): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (isHex(value)) return hexToU8a(value);
  const isByte = (item: unknown): boolean => typeof item === 'number' && (item & 0xff) === item;
  if (Array.isArray(value) && Array.from(value).every(isByte)) return Uint8Array.from(value);
  throw new CodecError(
    path,
    'expected bytes: 0x and an even number of hex digits, a Uint8Array, or numbers from 0 to 255',
  );
}

/** A whole number that is written exactly, as a `bigint`. */
export function readInteger(value: unknown, path: string): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string' && /^(-?\d+|0x[0-9a-f]+)$/i.test(value)) return BigInt(value);
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  throw new CodecError(
    path,
    Number.isInteger(value) ? 'a number above 2^53 is not exact; use a bigint' : 'expected a whole number',
  );
}

function encodeInteger(shape: ShapeOf<'integer'>, value: unknown, path: string): Uint8Array {
  const number = readInteger(value, path);
  const bitLength = shape.bytes * 8;
  const fits = (shape.signed ? BigInt.asIntN : BigInt.asUintN)(bitLength, number) === number;
  if (!fits || (shape.nonzero && number === 0n))
    throw new CodecError(path, `${number} does not fit in ${typeName(shape)}`);
  return shape.compact ? compactToU8a(number) : nToU8a(BigInt.asUintN(bitLength, number), { bitLength });
}
