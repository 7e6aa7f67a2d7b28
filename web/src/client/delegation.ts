// Signless and gasless play: a session's signature, and a voucher from `gearkit vouchers`.
import { stringToU8a, u8aConcat } from '@polkadot/util';
import { encode } from '../codec/encode.js';
import type { Metadata } from '../codec/metadata.js';
import { type Hex, variantNamed } from '../codec/shape.js';
import { isHex, toAddress } from '../codec/values.js';

export interface SessionGrant<Permission> {
  owner: Hex;
  /** From the program's `Session` query. */
  nonce: bigint;
  /** The chain's time from which the signature is void. */
  deadline: bigint;
  terms: { key: Hex; duration: bigint; allowed_actions: Permission[] };
}

/** What an owner signs, between `<Bytes>` and `</Bytes>`, so that a key can send `CreateSignedSession`. */
export function sessionMessage(
  program: { metadata: Metadata; programId: Hex },
  grant: SessionGrant<unknown>,
): Uint8Array {
  const signed = variantNamed(program.metadata.action, 'CreateSignedSession')?.shape;
  if (signed?.kind !== 'struct') throw new Error('This program has no CreateSignedSession action');
  const fields = signed.fields.filter(({ name }) => name !== 'signature');
  return u8aConcat(stringToU8a('gearkit-session'), program.programId, encode({ kind: 'struct', fields }, grant));
}

/** Asks the service at `url` for a voucher with which `account` can message `program`. */
export async function requestVoucher(url: string, account: string, program: string): Promise<Hex> {
  const response = await fetch(`${url.replace(/\/$/, '')}/gasless/voucher/request`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ account: toAddress(account, 'account'), program: toAddress(program, 'program') }),
  }).catch((cause: unknown) => {
    throw new Error('The voucher service cannot be reached', { cause });
  });
  const answer: { voucherId?: unknown; message?: unknown } | null = await response.json().catch(() => null);
  if (response.ok && isHex(answer?.voucherId)) return answer.voucherId;
  throw new Error(`The voucher service refused: ${answer?.message ?? `HTTP ${response.status}`}`);
}
