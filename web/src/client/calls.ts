// Describes, encodes and decodes one call, with no node.
import { u8aToHex } from '@polkadot/util';
import { decode } from '../codec/decode.js';
import { encode } from '../codec/encode.js';
import { type Shape, type Variant, typeName, variantNamed } from '../codec/shape.js';
import { type Bytes, CodecError, splitVariant, toJson } from '../codec/values.js';
import type { Described, Signature } from './contract.js';
import { ProgramError } from './errors.js';
import { decodeResult } from './replies.js';

/** A tuple's items are separate arguments. Anything else is one argument, and `()` is none. */
export const argumentsOf = (shape: Shape): Shape[] =>
  shape.kind === 'tuple' ? shape.items : shape.kind === 'unit' ? [] : [shape];

function valueOf(name: string, shape: Shape, args: unknown[]): unknown {
  const wanted = argumentsOf(shape).length;
  if (args.length !== wanted)
    throw new CodecError(name, `expected ${wanted} argument${wanted === 1 ? '' : 's'}, not ${args.length}`);
  return shape.kind === 'tuple' ? args : args[0];
}

export function describeCall(name: string, input: Shape, output: Shape, docs = ''): Described<Signature> {
  const parts =
    input.kind === 'struct' ? input.fields : argumentsOf(input).map((shape, index) => ({ name: `${index}`, shape }));
  return {
    docs,
    args: parts.map((part) => ({ name: part.name, type: typeName(part.shape) })),
    returnType: typeName(output),
    encodePayload: (...args) => u8aToHex(encode(input, valueOf(name, input, args), name)),
    decodePayload: (bytes) => decode(input, bytes),
    decodeResult: (bytes) => decode(output, bytes),
  };
}

export function describeVariant(parent: Shape, variant: Variant, output: Shape): Described<Signature> {
  const { name, shape, docs, route } = variant;
  return {
    ...describeCall(name, shape, route?.result ?? output, docs),
    ...(route && { decodeResult: (bytes) => decodeResult(route, bytes) }),
    encodePayload: (...args) => u8aToHex(encode(parent, { [name]: valueOf(name, shape, args) })),
    decodePayload(bytes) {
      const [found, fields] = splitVariant(decode(parent, bytes))!;
      if (found !== name) throw new CodecError('', `the bytes are ${found}, not ${name}`);
      return fields;
    },
  };
}

/** A query whose answer is the variant of its own name gives that variant's fields. */
export function describeQuery(queries: Shape, query: Variant, answers: Shape): Described<Signature> {
  const answer = query.route ? undefined : variantNamed(answers, query.name);
  const described = describeVariant(queries, query, answer?.shape ?? answers);
  function decodeAnswer(bytes: Bytes): unknown {
    const value = decode(answers, bytes);
    const [found, fields] = splitVariant(value)!;
    if (found !== query.name)
      throw new ProgramError('refused', found, `${query.name} was answered with ${toJson(value)}`, value);
    return fields;
  }
  return answer ? { ...described, decodeResult: decodeAnswer } : described;
}

/** The name of the variant that a payload begins with. */
export function variantNameIn(shape: Shape, bytes: Bytes): string | undefined {
  return shape.kind === 'enum' ? splitVariant(decode(shape, bytes))?.[0] : undefined;
}
