// The ways in which a call fails, and how to tell them from a reply.
import { ReplyCode } from '@gear-js/api';
import { u8aToString } from '@polkadot/util';
import { type Shape, successOf } from '../codec/shape.js';
import { splitVariant, toJson } from '../codec/values.js';

/**
 * - `refused`: the program replied `Err` or `Failed`.
 * - `panic`: it panicked, on chain or in the gas estimate.
 * - `runtime`: the runtime stopped it, as when gas runs out.
 * - `extrinsic`: the chain did not take the transaction.
 * - `unknown`: the connection or the wait ended first, so the message may still take effect.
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
  ) {
    super(message);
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
  const error = name === 'TransactionFailed' || fields === null ? reply : fields;
  const [reason, details] = splitVariant(error) ?? [name, error];
  throw new ProgramError('refused', reason, details === null ? reason : `${reason} ${toJson(details)}`, error);
}

/** As an estimate, a reply and a state read give it. */
const PANIC_FORMS = [/trap: '.*?panicked with '(.*)''/s, /panicked with '(.*)'/s, /\bpanic: (.*)/s];

const panicIn = (text: string): string | undefined =>
  PANIC_FORMS.map((form) => form.exec(text)?.[1]).find((message) => message !== undefined);

function panic(text: string): ProgramError {
  const message = panicIn(text) ?? text;
  return new ProgramError('panic', /^\w+/.exec(message)?.[0] ?? 'Panic', message || 'The program panicked');
}

const EXECUTION_ERRORS = [
  'RanOutOfGas',
  'MemoryOverflow',
  'BackendError',
  'UserspacePanic',
  'UnreachableInstruction',
  'StackLimitExceeded',
];

/** The failure that a reply's code stands for, if any. */
export function replyFailure(code: Uint8Array, payload: Uint8Array): ProgramError | undefined {
  const reply = new ReplyCode(code);
  if (reply.isSuccess) return undefined;
  const { errorReason } = reply;
  if (errorReason.isUnavailableActor)
    return new ProgramError(
      'runtime',
      'UnavailableActor',
      `UnavailableActor: ${errorReason.unavailableActorReason.explanation}`,
    );
  if (errorReason.isRemovedFromWaitlist) return new ProgramError('runtime', 'RemovedFromWaitlist');
  if (errorReason.isExecution && errorReason.executionReason.isUserspacePanic) return panic(u8aToString(payload));
  return new ProgramError('runtime', (errorReason.isExecution && EXECUTION_ERRORS[code[2]!]) || 'Unsupported');
}

/** Throws the panic inside a node's error as a `ProgramError`, and any other error as it is. */
export function rethrowPanic(error: unknown): never {
  const data = (error as { data?: unknown } | null)?.data;
  const text = typeof data === 'string' ? data : String(error);
  throw panicIn(text) === undefined ? error : panic(text);
}
