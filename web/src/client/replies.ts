// Reads the reply to one call. A Sails program's repeats the call's route, and so does an error that it throws.
import type { GearApi } from '@gear-js/api';
import { u8aToHex } from '@polkadot/util';
import { decode } from '../codec/decode.js';
import { beginsWith } from '../codec/routes.js';
import type { Hex, Route, Shape } from '../codec/shape.js';
import { type Bytes, CodecError, toBytes } from '../codec/values.js';
import { ask } from './connection.js';
import { type ProgramError, refusal } from './errors.js';
import { replyFailure } from './failures.js';
import { gearRpc } from './gear.js';
import type { UserMessage } from './messages.js';

export type RawReply = Pick<UserMessage, 'payload' | 'failure'>;

function afterRoute(route: Route, shape: Shape, bytes: Uint8Array): unknown {
  if (!beginsWith(route, bytes)) throw new CodecError('', "the bytes do not begin with the call's route");
  return decode(shape, bytes.subarray(route.prefix.length));
}

/** What a Sails function returned. A constructor has no result, and a function with none may send no bytes. */
export function decodeResult(route: Route, reply: Bytes): unknown {
  const bytes = toBytes(reply);
  if (!route.result || (route.result.kind === 'unit' && bytes.length === 0)) return null;
  return afterRoute(route, route.result, bytes);
}

/** A panic whose bytes are the error that the route `throws` is a refusal. Any other failure stays as it is. */
export function explainFailure(route: Route | undefined, failure: ProgramError, payload: Bytes): ProgramError {
  if (!route?.throws || failure.kind !== 'panic') return failure;
  try {
    return refusal(route.throws, afterRoute(route, route.throws, toBytes(payload)));
  } catch (error) {
    if (error instanceof CodecError) return failure;
    throw error;
  }
}

/** The payload of a reply that is no failure. */
export function payloadOf(route: Route | undefined, { payload, failure }: RawReply): Hex {
  if (failure) throw explainFailure(route, failure, payload);
  return payload;
}

interface Trial {
  origin: Hex;
  programId: Hex;
  payload: Hex;
  gasLimit?: bigint;
  value?: bigint;
  at?: Hex;
}

/** The reply that a message would get. */
export async function calculateReply(api: GearApi, trial: Trial): Promise<RawReply> {
  const { origin, programId, payload, gasLimit = api.blockGasLimit.toBigInt(), value = 0n, at = null } = trial;
  const reply = await ask(api, () =>
    gearRpc(api).calculateReplyForHandle(origin, programId, payload, gasLimit, value, at),
  );
  const bytes = reply.payload.toU8a(true);
  return { payload: u8aToHex(bytes), failure: replyFailure(reply.code.toU8a(), bytes) };
}
