// Gear's calls, which @gear-js/api has but does not export types for. Its wrappers are not used,
// because they ignore `allowOtherPanics` and refuse values below 1 VARA that a chain takes.
import type { GasInfo, GearApi } from '@gear-js/api';
import type { Bytes } from '@polkadot/types';
import type { Hex } from '../codec/shape.js';
import type { Extrinsic } from './submit.js';

type Estimate = (source: Hex, target: Hex, payload: Hex, value: bigint, allowOtherPanics: boolean) => Promise<GasInfo>;
type Create = (code: Hex, salt: Hex, payload: Hex, gasLimit: bigint, value: bigint, keepAlive: boolean) => Extrinsic;

interface GearRpc extends Record<`calculateGasFor${'Handle' | 'Upload' | 'Create'}`, Estimate> {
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
