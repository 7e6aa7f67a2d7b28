// The app's ways of reaching its programs.
import type { GearApi, Hex, ProgramOptions, Success, TransactionBuilder } from 'gearkit-client';
import {
  type TransactionOptions,
  prepareTransaction,
  useAccount,
  useApi,
  useProgram,
  useVerifiedSend,
} from 'gearkit-client/react';
import { useConfig } from '../config.js';
import { shortAddress } from './format.js';

/** Screens are shown only once the node has answered. */
export const useConnectedApi = (): GearApi => useApi().api!;

export function useDeployed<P>(Class: new (options: ProgramOptions) => P, name: string): P {
  return useProgram(Class, { programId: useConfig().programs[name] })!;
}

export type Send = <Reply>(
  transaction: TransactionBuilder<Reply>,
  options?: TransactionOptions,
) => Promise<Success<Reply>>;

/** Sends as the account in use, and throws for any refusal. */
export function useSend(): Send {
  const { account } = useAccount();
  const { mutateAsync } = useVerifiedSend();
  return async <Reply>(transaction: TransactionBuilder<Reply>, options?: TransactionOptions) =>
    (await mutateAsync(await prepareTransaction(transaction, { account, ...options }))) as Success<Reply>;
}

/** Gives an account's name if this browser knows it, and otherwise its short address. */
export function useNames(): (address: Hex) => string {
  const { accounts } = useAccount();
  return (address) => accounts.find(({ decodedAddress }) => decodedAddress === address)?.name ?? shortAddress(address);
}

const PAGE = 100;

/** Reads a paged query to its end. */
export async function readPages<Item, Key>(
  read: (page: { after: Key | null; limit: number }) => Promise<Item[]>,
  keyOf: (item: Item) => Key,
): Promise<Item[]> {
  const items: Item[] = [];
  for (;;) {
    const last = items.at(-1);
    const page = await read({ after: last === undefined ? null : keyOf(last), limit: PAGE });
    items.push(...page);
    if (page.length < PAGE) return items;
  }
}
