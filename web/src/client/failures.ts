// What a reply's code and a node's words say of a failure.
import { u8aToHex } from '@polkadot/util';
import { type FailureKind, ProgramError } from './errors.js';

/** By their numbers in a reply's code, each with the words in which a node reports it as a trap. */
const EXECUTION_ERRORS: [reason: string, words?: RegExp][] = [
  ['RanOutOfGas', /^Not enough gas to /],
  ['MemoryOverflow', /^Trying to allocate more wasm program memory/],
  ['BackendError', /^(Unable to call a forbidden function|Syscall unrecoverable error)/],
  ['UserspacePanic'],
  ['UnreachableInstruction', /^Reason is unknown\. Possibly `unreachable`/],
  ['StackLimitExceeded', /^Stack limit exceeded/],
];
const UNAVAILABLE = [
  'the program has exited',
  "the program's init failed",
  'the program is not initialized yet',
  'the program was not created',
  'the program cannot be instrumented again',
];

/** Why a node does not run a call, in Vara's words and in those of `gearkit node`. */
const REFUSALS: [reason: string, words: RegExp][] = [
  ['ProgramNotFound', /Program not found|Failed to get last message from the queue|there is no program at/],
  ['InactiveProgram', /InactiveProgram|Get active program error/],
  ['CodeDoesntExist', /^no code has the hash/],
  ['ProgramConstructionFailed', /^the code /],
  ['CalculationTooLong', /^Calculation gas limit exceeded/],
  ['ReplyNotFound', /reply wasn't found|^Reply not found/],
];

const TRAP = /^(?:Program terminated with a trap: '(.*)'|Program execution failed with error: (.*))$/s;
/** What `gearkit node` puts before the cause of a failed read. A panic's words follow it bare. */
const FAILED_READ =
  /^(?:the state cannot be read: |`\w+` failed: (?=Program execution|Backend error|Reply not found)|(panic: |`\w+` failed: ))?(.*)$/s;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Takes off what gstd puts around a panic's message. It cuts a long one short, closing quote and all. */
function panic(text: string): ProgramError {
  const [, located, place] = /^panicked with '(.*)' at '([^']*:\d+:\d+)'$/s.exec(text) ?? [];
  const message = place ? `${located} at ${place}` : (/^panicked with '(.*?)'?$/s.exec(text)?.[1] ?? text);
  return new ProgramError('panic', /^\w+/.exec(message)?.[0] ?? 'Panic', message || 'The program panicked');
}

function textOrHex(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return u8aToHex(bytes);
  }
}

/** The failure that a reply's code stands for, if any. */
export function replyFailure([outcome, cause, detail = 0]: Uint8Array, payload: Uint8Array): ProgramError | undefined {
  if (outcome === 0) return undefined;
  if (outcome === 1 && cause === 2)
    return new ProgramError(
      'runtime',
      'UnavailableActor',
      `UnavailableActor: ${UNAVAILABLE[detail] ?? 'no reason is given'}`,
    );
  if (outcome === 1 && cause === 3) return new ProgramError('runtime', 'RemovedFromWaitlist');
  const reason = (outcome === 1 && cause === 0 && EXECUTION_ERRORS[detail]?.[0]) || 'Unsupported';
  return reason === 'UserspacePanic' ? panic(textOrHex(payload)) : new ProgramError('runtime', reason);
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0' };

/** An error's whole text, which polkadot.js cuts short in its `message`. Vara writes it as a Rust string literal. */
export function wordsOf(error: unknown): string {
  const { data, message } = (error ?? {}) as { data?: unknown; message?: unknown };
  if (typeof data !== 'string') return String(message ?? error);
  if (!/^".*"$/s.test(data)) return data;
  return data
    .slice(1, -1)
    .replace(/\\(?:u\{([\da-f]{1,6})\}|(.))/gs, (_, code: string | undefined, letter: string) =>
      code ? String.fromCodePoint(parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
    );
}

/** The code of an error that a node answered with. The provider gives its own errors one too, such as a timeout's. */
export function rpcCodeOf(error: unknown): number | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return error instanceof Error && typeof code === 'number' && error.message.startsWith(`${code}: `) ? code : undefined;
}

const RUNTIME_ERROR = 8000;

/** What a node's error means for a call that only asks. A trap is the same failure as it would be on chain. */
export function nodeFailure(cause: unknown, refused: FailureKind, unanswered: FailureKind): ProgramError {
  const words = wordsOf(cause);
  const named = (kind: FailureKind, reason: string): ProgramError =>
    new ProgramError(kind, reason, words.startsWith(reason) ? words : `${reason}: ${words}`, undefined, { cause });
  if (rpcCodeOf(cause) !== RUNTIME_ERROR)
    return named(unanswered, /UnknownBlock/.test(words) ? 'UnknownBlock' : 'NodeError');

  const [, isPanic, rest = ''] = FAILED_READ.exec(words)!;
  if (isPanic) return panic(rest);
  const trap = TRAP.exec(rest)?.slice(1).join('');
  if (trap?.startsWith('Panic occurred: ')) return panic(trap.slice('Panic occurred: '.length));
  if (trap !== undefined)
    return named('runtime', EXECUTION_ERRORS.find(([, form]) => form?.test(trap))?.[0] ?? 'Unsupported');
  const byPallet = /^Extrinsic `[\w.]+` failed: '(\w+)'/.exec(words)?.[1];
  return named(refused, byPallet ?? REFUSALS.find(([, form]) => form.test(rest))?.[0] ?? 'RuntimeError');
}
