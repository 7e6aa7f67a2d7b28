// Signs an extrinsic and follows it into a block.
import type { GearApi } from '@gear-js/api';
import type { AddressOrPair, SignerOptions, SubmittableExtrinsic } from '@polkadot/api/types';
import type { Event } from '@polkadot/types/interfaces';
import type { ISubmittableResult } from '@polkadot/types/types';
import type { Hex } from '../codec/shape.js';
import { toAddress } from '../codec/values.js';
import { ProgramError } from './errors.js';

export type Extrinsic = SubmittableExtrinsic<'promise'>;

/** A key pair, or an address and a wallet's signer. */
export interface Sender {
  account: AddressOrPair;
  options?: Partial<SignerOptions>;
}

export interface Included {
  blockHash: Hex;
  txHash: Hex;
  events: Event[];
  /** Whether the block became final. */
  isFinalized: Promise<boolean>;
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

export function assertConnected(api: GearApi): void {
  if (!api.isConnected)
    throw new ProgramError('extrinsic', 'NotConnected', 'The node is not connected, so nothing was sent');
}

/** Rejects if the connection drops before the promise settles. */
export function whileConnected<T>(api: GearApi, promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const onLost = (): void =>
      reject(
        new ProgramError('unknown', 'Disconnected', 'The connection was lost; read the state before sending again'),
      );
    api.on('disconnected', onLost);
    promise.then(resolve, reject).finally(() => api.off('disconnected', onLost));
  });
}

/** Sends any extrinsic, and resolves once a block holds it and it has not failed. */
export function submit(api: GearApi, extrinsic: Extrinsic, sender: Sender): Promise<Included> {
  assertConnected(api);
  const included = new Promise<Included>((resolve, reject) => {
    let finish: (isFinal: boolean) => void;
    const isFinalized = new Promise<boolean>((settle) => (finish = settle));

    function onStatus({ status, events, txHash, isError, dispatchError }: ISubmittableResult): void {
      if (isError)
        reject(new ProgramError('extrinsic', status.type, `The node gave up the transaction: ${status.type}`));
      if (dispatchError) reject(describeDispatchError(api, dispatchError));
      if (status.isInBlock || status.isFinalized) {
        const blockHash = (status.isInBlock ? status.asInBlock : status.asFinalized).toHex();
        resolve({ blockHash, txHash: txHash.toHex(), events: events.map(({ event }) => event), isFinalized });
      }
      if (isError || status.isFinalized) {
        finish(status.isFinalized);
        void subscription.then((unsubscribe) => unsubscribe());
      }
    }

    const address = addressOf(sender);
    const subscription = inTurn(api, address, async () => {
      // The library's own `nonce: -1` does not count transactions that are still in the pool.
      const nonce = sender.options?.nonce ?? (await api.rpc.system.accountNextIndex(address));
      return extrinsic.signAndSend(sender.account, { ...sender.options, nonce }, onStatus);
    });
    subscription.catch((error: unknown) => reject(describeRejection(error)));
  });
  return whileConnected(api, included);
}

function describeDispatchError(api: GearApi, error: NonNullable<ISubmittableResult['dispatchError']>): ProgramError {
  if (!error.isModule) return new ProgramError('extrinsic', error.isToken ? error.asToken.type : error.type);
  const { name, docs } = api.registry.findMetaError(error.asModule);
  return new ProgramError('extrinsic', name, docs[0] ? `${name}: ${docs[0].trim()}` : name);
}

/** Code 1010 is the transaction pool's refusal. A wallet's errors pass as they are. */
const describeRejection = (error: unknown): unknown =>
  error instanceof Error && error.message.startsWith('1010:')
    ? new ProgramError('extrinsic', 'InvalidTransaction', error.message.replace(/^1010: /, ''))
    : error;
