// Signs an extrinsic and follows it into a final block.
import type { GearApi } from '@gear-js/api';
import type { AddressOrPair, SignerOptions } from '@polkadot/api/types';
import type { Event } from '@polkadot/types/interfaces';
import type { ISubmittableResult } from '@polkadot/types/types';
import type { Hex } from '../codec/shape.js';
import { toAddress } from '../codec/values.js';
import { askBeforeSending, onDisconnect } from './connection.js';
import { ProgramError } from './errors.js';
import { rpcCodeOf, wordsOf } from './failures.js';
import type { Extrinsic } from './gear.js';

/** A key pair, or an address and a wallet's signer. */
export interface Sender {
  account: AddressOrPair;
  options?: Partial<SignerOptions>;
}

/** If its block is retracted, the members go on to describe the block that next holds it. */
export interface Included {
  blockHash: Hex;
  txHash: Hex;
  events: Event[];
  /** Whether the transaction took effect in a final block. `false` if the node stops following it first. */
  isFinalized: Promise<boolean>;
}

export interface Follower {
  /** Says nothing of a block until it is final. */
  needsFinality?: boolean;
  /** A block holds it, in place of any that did before, and it has not failed there. */
  onIncluded(included: Included): void;
  /** The block that was reported no longer counts. */
  onRetracted?(): void;
  /** No block holds it in which it succeeds, as far as can be known. */
  onFailed(error: ProgramError): void;
}

export const addressOf = ({ account }: Sender): Hex =>
  toAddress(typeof account === 'object' && 'address' in account ? account.address : account.toString());

const lastInLine = new WeakMap<GearApi, Map<Hex, Promise<unknown>>>();

/** Runs one account's submissions one after another, so that each is given its own nonce. */
function inTurn<T>(api: GearApi, account: Hex, task: () => Promise<T>): Promise<T> {
  const lines = lastInLine.get(api) ?? new Map<Hex, Promise<unknown>>();
  const result = (lines.get(account) ?? Promise.resolve()).then(task, task);
  lastInLine.set(api, lines.set(account, result));
  return result;
}

/** Sends any extrinsic, and resolves once a block holds it and it has not failed. */
export function submit(api: GearApi, extrinsic: Extrinsic, sender: Sender): Promise<Included> {
  const latest = {};
  return new Promise((resolve, reject) =>
    follow(api, extrinsic, sender, {
      onIncluded: (included) => resolve(Object.assign(latest, included)),
      onFailed: reject,
    }),
  );
}

export function follow(api: GearApi, extrinsic: Extrinsic, sender: Sender, follower: Follower): void {
  const address = addressOf(sender);
  let finish: (isFinal: boolean) => void;
  const isFinalized = new Promise<boolean>((resolve) => (finish = resolve));
  let reported: { blockHash: Hex; hasSucceeded: boolean } | undefined;
  let wasInBlock = false;

  function retract(): void {
    if (reported) follower.onRetracted?.();
    reported = undefined;
  }

  function giveUp(error: ProgramError): void {
    if (!reported) follower.onFailed(error);
    finish(false);
  }

  function report(blockHash: Hex, { events, txHash, dispatchError, internalError }: ISubmittableResult): void {
    // A node may report another block before it retracts the first, or without doing so.
    retract();
    reported = { blockHash, hasSucceeded: !dispatchError && !internalError };
    if (dispatchError) return follower.onFailed(describeDispatchError(api, dispatchError));
    if (internalError) {
      const message = `The transaction is in block ${blockHash}, which cannot be read: ${wordsOf(internalError)}`;
      return follower.onFailed(new ProgramError('unknown', 'NodeError', message));
    }
    follower.onIncluded({ blockHash, txHash: txHash.toHex(), events: events.map(({ event }) => event), isFinalized });
  }

  function onStatus(result: ISubmittableResult): void {
    const { status } = result;
    const blockHash = status.value.toHex();
    wasInBlock ||= status.isInBlock || status.isRetracted || status.isFinalityTimeout;
    if (status.isRetracted && blockHash === reported?.blockHash) retract();
    const isHeld = status.isFinalized || (status.isInBlock && !follower.needsFinality);
    if (isHeld && blockHash !== reported?.blockHash) report(blockHash, result);
    if (status.isFinalized) finish(reported!.hasSucceeded);
    if (result.isError) giveUp(describeStatus(status.type, wasInBlock));
  }

  let stopWatching: (() => void) | undefined;
  const subscription = inTurn(api, address, async () => {
    // The library's own `nonce: -1` does not count transactions that are still in the pool.
    const nonce = await askBeforeSending(
      api,
      async () => sender.options?.nonce ?? api.rpc.system.accountNextIndex(address),
    );
    stopWatching = onDisconnect(api, giveUp);
    return extrinsic.signAndSend(sender.account, { ...sender.options, nonce }, onStatus);
  }).catch((error: unknown) => giveUp(describeRejection(api, error)));
  void isFinalized.then(async () => {
    stopWatching?.();
    (await subscription)?.();
  });
}

function describeStatus(status: string, wasInBlock: boolean): ProgramError {
  if (!wasInBlock) return new ProgramError('extrinsic', status, `The node gave up the transaction: ${status}`);
  // Other nodes have seen it, so it may be in a block of the winning chain all the same.
  const advice = 'read the state before sending again';
  return status === 'FinalityTimeout'
    ? new ProgramError('unknown', status, `The transaction's block did not become final in time; ${advice}`)
    : new ProgramError(
        'unknown',
        'Retracted',
        `The transaction's block was retracted, and it is now ${status}; ${advice}`,
      );
}

function describeDispatchError(api: GearApi, error: NonNullable<ISubmittableResult['dispatchError']>): ProgramError {
  if (!error.isModule) return new ProgramError('extrinsic', error.isToken ? error.asToken.type : error.type);
  const { name, docs } = api.registry.findMetaError(error.asModule);
  return new ProgramError('extrinsic', name, docs[0] ? `${name}: ${docs[0].trim()}` : name);
}

/** The transaction pool's refusals. */
const POOL_ERRORS: Record<number, string> = {
  1010: 'InvalidTransaction',
  1011: 'UnknownValidity',
  1012: 'TemporarilyBanned',
  1013: 'AlreadyImported',
  1014: 'PriorityTooLow',
  1016: 'ImmediatelyDropped',
};

function describeRejection(api: GearApi, cause: unknown): ProgramError {
  if (cause instanceof ProgramError) return cause;
  const message = cause instanceof Error ? cause.message : wordsOf(cause);
  const code = rpcCodeOf(cause);
  if (code !== undefined) {
    // These two say that the node has had this very transaction before.
    const kind = code === 1012 || code === 1013 ? 'unknown' : 'extrinsic';
    return new ProgramError(kind, POOL_ERRORS[code] ?? 'NodeError', message.replace(/^-?\d+: /, ''), undefined, {
      cause,
    });
  }
  if (!api.isConnected || /^(No response received from RPC|disconnected from)/.test(message))
    return new ProgramError('unknown', 'Disconnected', `${message}; read the state before sending again`, undefined, {
      cause,
    });
  return new ProgramError('extrinsic', 'NotSigned', message, undefined, { cause });
}
