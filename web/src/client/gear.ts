// Gear's calls, which @gear-js/api has but does not export types for. Its wrappers are not used,
// because they ignore `allowOtherPanics` and refuse values below 1 VARA that a chain takes.
import type { GasInfo, GearApi } from '@gear-js/api';
import type { SubmittableExtrinsic } from '@polkadot/api/types';
import type { Bytes } from '@polkadot/types';
import type { Hex } from '../codec/shape.js';

export type Extrinsic = SubmittableExtrinsic<'promise'>;

/** A program that exists, or the code of a new one. */
export type Target = { programId: Hex } | { code: Uint8Array } | { codeId: Hex };

type Estimate = (source: Hex, target: Hex, payload: Hex, value: bigint, allowOtherPanics: boolean) => Promise<GasInfo>;
type Create = (code: Hex, salt: Hex, payload: Hex, gasLimit: bigint, value: bigint, keepAlive: boolean) => Extrinsic;

interface GearRpc extends Record<`calculateGasFor${'Handle' | 'Upload' | 'Create'}`, Estimate> {
  calculateReplyForHandle(
    source: Hex,
    program: Hex,
    payload: Hex,
    gasLimit: bigint,
    value: bigint,
    at: Hex | null,
  ): Promise<{ payload: Bytes; code: { toU8a(): Uint8Array } }>;
  readMetahash(program: Hex, at: Hex | null): Promise<{ toHex(): Hex }>;
  readState(program: Hex, payload: Hex, at: Hex | null): Promise<Bytes>;
  readStateUsingWasm(
    program: Hex,
    payload: Hex,
    name: string,
    wasm: Bytes,
    argument: Bytes | null,
    at: Hex | null,
  ): Promise<Bytes>;
}

interface GearTx extends Record<'uploadProgram' | 'createProgram', Create> {
  sendMessage(destination: Hex, payload: Hex, gasLimit: bigint, value: bigint, keepAlive: boolean): Extrinsic;
}

export const gearRpc = (api: GearApi): GearRpc => (api.rpc as unknown as { gear: GearRpc }).gear;
export const gearTx = (api: GearApi): GearTx => api.tx.gear as unknown as GearTx;
