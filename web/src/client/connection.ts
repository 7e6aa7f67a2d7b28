// Asks a node in such a way that every failure is a `ProgramError`.
import type { GearApi } from '@gear-js/api';
import { type FailureKind, ProgramError } from './errors.js';
import { nodeFailure } from './failures.js';

/** Calls back when the connection drops, until the result is called. */
export function onDisconnect(api: GearApi, callback: (error: ProgramError) => void): () => void {
  const onLost = (): void =>
    callback(
      new ProgramError('unknown', 'Disconnected', 'The connection was lost; read the state before sending again'),
    );
  api.on('disconnected', onLost);
  return () => void api.off('disconnected', onLost);
}

async function attempt<T>(
  api: GearApi,
  call: () => Promise<T>,
  refused: FailureKind,
  unanswered: FailureKind,
): Promise<T> {
  const notConnected = (): ProgramError =>
    new ProgramError(unanswered, 'NotConnected', 'The node is not connected, so nothing was sent');
  if (!api.isConnected) throw notConnected();
  let stop!: () => void;
  const lost = new Promise<never>((_, reject) => (stop = onDisconnect(api, () => reject(notConnected()))));
  try {
    return await Promise.race([call(), lost]);
  } catch (error) {
    if (error instanceof ProgramError) throw error;
    throw api.isConnected ? nodeFailure(error, refused, unanswered) : notConnected();
  } finally {
    stop();
  }
}

/** For a read. */
export const ask = <T>(api: GearApi, call: () => Promise<T>): Promise<T> => attempt(api, call, 'runtime', 'unknown');

/** For a step before a transaction is sent, whose failure leaves no doubt that it was not. */
export const askBeforeSending = <T>(api: GearApi, call: () => Promise<T>): Promise<T> =>
  attempt(api, call, 'extrinsic', 'extrinsic');
