// The ways in which a call fails, and how to tell them from a reply.
import { type Shape, successOf, variantNamed } from '../codec/shape.js';
import { CodecError, splitVariant, toJson } from '../codec/values.js';

/**
 * - `refused`: the program replied `Err` or `Failed`.
 * - `panic`: it panicked, on chain or in the gas estimate.
 * - `runtime`: the runtime stopped it, as when gas runs out, or found no program to read.
 * - `extrinsic`: the chain did not take the transaction.
 * - `unknown`: no answer came that can be read, so a message may have taken effect, or still may.
 */
export type FailureKind = 'refused' | 'panic' | 'runtime' | 'extrinsic' | 'unknown';

export class ProgramError extends Error {
  override name = 'ProgramError';

  constructor(
    readonly kind: FailureKind,
    /** The error's name, such as `NotEnoughBalance` or `RanOutOfGas`. */
    readonly reason: string,
    message = reason,
    /** The decoded error of a typed refusal. */
    readonly details?: unknown,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** What is left of a reply once refusals are thrown. */
export type Success<Reply> = Exclude<
  Reply extends { Ok: infer Value } ? Value : Reply extends 'Ok' ? null : Reply,
  'Err' | { Err: unknown } | { Failed: unknown } | { TransactionFailed: unknown }
>;

/** Unwraps `Ok`, and throws for `Err` and for the events by which a bare reply reports failure. */
export function verify(shape: Shape, reply: unknown): unknown {
  const [name, fields] = (shape.kind === 'enum' && splitVariant(reply)) || [];
  if (name === 'Ok' && shape.name === 'Result') return verify(successOf(shape), fields);
  if (name !== 'Err' && name !== 'Failed' && name !== 'TransactionFailed') return reply;
  if (name === 'TransactionFailed' || fields === null) throw refusal(shape, reply);
  throw refusal(variantNamed(shape, name)!.shape, fields, name);
}

/** A program's own error. One that is neither a variant nor text goes by the name of what holds it. */
export function refusal(shape: Shape, error: unknown, holder = 'Err'): ProgramError {
  const [reason, details] = ((shape.kind === 'enum' || shape.kind === 'text') && splitVariant(error)) || [
    holder,
    error,
  ];
  return new ProgramError('refused', reason, details === null ? reason : `${reason} ${toJson(details)}`, error);
}

/** Runs a decoding of what a program answered. */
export function readAnswer<T>(decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    if (!(cause instanceof CodecError)) throw cause;
    const message = `The program's answer does not fit its metadata: ${cause.message}`;
    throw new ProgramError('unknown', 'UnreadableAnswer', message, undefined, { cause });
  }
}
