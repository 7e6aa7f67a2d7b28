// Chooses a message's gas limit from an estimate that cannot see everything.
import type { GasInfo, GearApi } from '@gear-js/api';
import { u8aToHex } from '@polkadot/util';
import type { Hex } from '../codec/shape.js';
import { askBeforeSending } from './connection.js';
import { ProgramError } from './errors.js';
import { type Target, gearRpc } from './gear.js';

export interface Outgoing {
  source: Hex;
  target: Target;
  programId: Hex;
  payload: Hex;
  value: bigint;
  voucher?: Hex;
}

export interface GasNeed {
  /** The estimate and its margin. */
  seen: bigint;
  /** What it should have if the payer can afford it. */
  wanted: bigint;
}

/** What a payer keeps back, in existential deposits: its own, a new program's, and one for fees. */
const KEPT_BACK = { account: 3n, voucher: 2n };
/** How a node says that the program asked for the gas that it has left. */
const FORBIDDEN_CALL = 'Unable to call a forbidden function';

const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);

const sending = new WeakMap<GearApi, Set<Outgoing>>();

/** Counts the message among those that are on their way to a block, while the task runs. */
export async function whileSending<T>(api: GearApi, message: Outgoing, task: () => Promise<T>): Promise<T> {
  const messages = sending.get(api) ?? new Set();
  sending.set(api, messages.add(message));
  try {
    return await task();
  } finally {
    messages.delete(message);
  }
}

/** Each builder has a target object of its own. */
const othersOnTheirWay = (api: GearApi, message: Outgoing): Outgoing[] =>
  [...(sending.get(api) ?? [])].filter((other) => other.target !== message.target);

function estimate(api: GearApi, { source, target, payload, value }: Outgoing, allowPanics: boolean): Promise<GasInfo> {
  const gear = gearRpc(api);
  if ('programId' in target) return gear.calculateGasForHandle(source, target.programId, payload, value, allowPanics);
  if ('code' in target) return gear.calculateGasForUpload(source, u8aToHex(target.code), payload, value, allowPanics);
  return gear.calculateGasForCreate(source, target.codeId, payload, value, allowPanics);
}

export async function estimateNeed(
  api: GearApi,
  message: Outgoing,
  { statedGas, allowOtherPanics, increaseGas }: { statedGas?: bigint; allowOtherPanics: boolean; increaseGas: number },
): Promise<GasNeed> {
  // An estimate cannot see the other messages that go to the program.
  const hasRivals = (): boolean =>
    othersOnTheirWay(api, message).some((other) => other.programId === message.programId);
  const hadRivals = hasRivals();
  const info = await askBeforeSending(api, () => estimate(api, message, allowOtherPanics)).catch(
    (error: ProgramError) => {
      if (error.kind === 'runtime' && error.message.includes(FORBIDDEN_CALL)) return undefined;
      if (error.reason === 'CalculationTooLong' && statedGas !== undefined) return undefined;
      throw error;
    },
  );
  const least = info?.min_limit.toBigInt() ?? 0n;
  const isWhole = info?.waited.isFalse && !hadRivals && !hasRivals();
  const most = api.blockGasLimit.toBigInt();
  return {
    seen: min(most, least + (least * BigInt(Math.ceil(increaseGas))) / 100n),
    // What is not burnt comes back, so too much costs nothing.
    wanted: min(most, statedGas ?? (isWhole ? 0n : most)),
  };
}

export async function chooseLimit(api: GearApi, message: Outgoing, { seen, wanted }: GasNeed): Promise<bigint> {
  if (wanted <= seen) return seen;
  const limit = max(seen, min(wanted, await affordableGas(api, message)));
  if (limit > 0n) return limit;
  const payer = message.voucher ? 'voucher' : 'account';
  throw new ProgramError(
    'extrinsic',
    'InsufficientBalance',
    `InsufficientBalance: the ${payer} cannot pay for any gas`,
  );
}

/** An equal share, for each of the payer's messages that are on their way, of what the payer has. */
async function affordableGas(api: GearApi, message: Outgoing): Promise<bigint> {
  const payerOf = ({ voucher, source }: Outgoing): Hex => voucher ?? source;
  const { data } = await askBeforeSending(api, () => api.query.system.account(payerOf(message)));
  const all = [message, ...othersOnTheirWay(api, message).filter((other) => payerOf(other) === payerOf(message))];
  const deposit = api.existentialDeposit.toBigInt();
  const spent = all.reduce(
    (sum, { voucher, value }) => sum + (voucher ? KEPT_BACK.voucher * deposit : KEPT_BACK.account * deposit + value),
    0n,
  );
  const locked = max(0n, data.frozen.toBigInt() - data.reserved.toBigInt());
  return max(0n, data.free.toBigInt() - locked - spent) / api.valuePerGas.toBigInt() / BigInt(all.length);
}
