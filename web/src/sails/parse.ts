// Runs Sails' own parsers, which only this file loads.
import { base64Decode } from '@polkadot/util-crypto';
import { unusable } from '../codec/metadata.js';
import type { ParsedIdl } from './parsed.js';
import wasm from './parsers.js';
import { MAX_NESTING } from './types.js';

const MAX_IDL_BYTES = 1 << 20;
/** In calls and turns of loops. Real files take about 500 a byte, and the newer parser takes exponential time on some. */
const STEPS = { atLeast: 30_000_000, forEachByte: 1500 };

interface Parsers {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  parse(text: number, length: number): number;
}

let compiled: Promise<WebAssembly.Module> | undefined;

export async function parseIdl(source: string): Promise<ParsedIdl> {
  const text = source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_IDL_BYTES) throw unusable('.idl', 'it is larger than the limit of 1 MiB');

  let stepsLeft = STEPS.atLeast + STEPS.forEachByte * bytes.length;
  function countStep(): void {
    if (--stepsLeft < 0) throw new Error("it takes Sails' parser too long, as deeply nested types do");
  }
  compiled ??= WebAssembly.compile(base64Decode(wasm) as Uint8Array<ArrayBuffer>);
  const module = await compiled;
  // The other imports belong to the older parser's C interface, which is never called.
  const env = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, countStep]));
  const { exports } = await WebAssembly.instantiate(module, { env });
  const { memory, reserve, parse } = exports as unknown as Parsers;
  let answer: ParsedIdl | { errors: [older: string, newer: string] };
  try {
    const at = reserve(bytes.length);
    new Uint8Array(memory.buffer).set(bytes, at);
    const place = parse(at, bytes.length);
    const [start, length] = new Uint32Array(memory.buffer, place, 2);
    answer = JSON.parse(new TextDecoder().decode(new Uint8Array(memory.buffer, start, length)));
  } catch (error) {
    const overflow = `a type contains itself, which Sails 1 does not allow, or is nested far deeper than the limit of ${MAX_NESTING}`;
    throw unusable('.idl', stepsLeft < 0 ? error : overflow);
  }
  if (!('errors' in answer)) return answer;
  const cause = HEADER_SYNTAX.test(withoutComments(text))
    ? explainNewer(answer.errors[1])
    : explainOlder(answer.errors[0], text, bytes);
  const include = /^\s*!@include:(.*)/m.exec(text)?.[1]?.trim();
  throw unusable('.idl', include ? `${cause}; it includes ${include}, whose text must be put in its place` : cause);
}

/** What only the IDL of Sails 1 and later has. */
const HEADER_SYNTAX = /[@<]|\b(functions|extends|types|constructors|services)\s*\{|^\s*program\s/m;

const withoutComments = (text: string): string => text.replace(/\/\/.*/g, '');

/** A syntax error comes as a picture of the line, between its place and what was expected. */
function explainNewer(message: string): string {
  const [, line, column, expected] = /--> (\d+):(\d+)\n.*= (.*)$/s.exec(message) ?? [];
  return line
    ? `line ${line}, column ${column}: ${expected}`
    : message.replaceAll('Validation error: ', '').replaceAll('\n', '; ');
}

/** A syntax error has an offset in bytes, and a stray character has no place at all. */
function explainOlder(message: string, text: string, bytes: Uint8Array): string {
  const lineAfter = (before: string): string => `line ${before.split('\n').length}`;
  const [, offset, expected] = / found at (\d+)\S*\s*(?:Expected (.*))?`$/s.exec(message) ?? [];
  if (offset) {
    const [before, after] = [bytes.subarray(0, Number(offset)), bytes.subarray(Number(offset))].map((part) =>
      new TextDecoder().decode(part),
    );
    const found = /\w+|\S/.exec(after!)?.[0];
    const advice = expected ? `; expected ${expected.replace('"id"', 'a name')}` : '';
    return `${lineAfter(before!)}: ${found ? `unexpected "${found}"` : 'it ends too early'}${advice}`;
  }
  const code = withoutComments(text).replaceAll('->', '');
  const stray = message === 'Invalid token' && /[^\w \t\n=(){}[\];:,]/u.exec(code);
  if (!stray) return message;
  const number = stray[0].codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  return `${lineAfter(code.slice(0, stray.index))}: unexpected ${JSON.stringify(stray[0])} (U+${number})`;
}
