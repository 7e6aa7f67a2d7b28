// Where accounts come from: key pairs, and browser wallets that follow the polkadot.js interface.
import { GearKeyring } from '@gear-js/api';
import type { Signer } from '@polkadot/api/types';
import type { IKeyringPair } from '@polkadot/types/types';
import { u8aToHex, u8aWrapBytes } from '@polkadot/util';
import type { Sender } from '../client/submit.js';
import type { Hex } from '../codec/shape.js';
import { toAddress } from '../codec/values.js';

export interface Account extends Sender {
  name: string;
  /** The wallet's name, or `development`. */
  source: string;
  address: string;
  /** The address as programs see it. */
  decodedAddress: Hex;
  /** Signs the message between `<Bytes>` and `</Bytes>`, as every wallet does. */
  signMessage(message: Uint8Array): Promise<Hex>;
}

interface InjectedWallet {
  enable(appName: string): Promise<{
    accounts: { get(): Promise<{ address: string; name?: string; type?: string }[]> };
    signer: Signer;
  }>;
}

export const DEVELOPMENT = 'development';
const DEVELOPMENT_NAMES = ['Alice', 'Bob', 'Charlie', 'Dave', 'Eve', 'Ferdie'];

export const accountFromPair = (pair: IKeyringPair, name: string, source: string): Account => ({
  name,
  source,
  address: pair.address,
  decodedAddress: toAddress(pair.address),
  account: pair,
  signMessage: async (message) => u8aToHex(pair.sign(u8aWrapBytes(message))),
});

/** The accounts that a development node funds. Their keys are public. */
export const developmentAccounts = (): Promise<Account[]> =>
  Promise.all(
    DEVELOPMENT_NAMES.map(async (name) => accountFromPair(await GearKeyring.fromSuri(`//${name}`), name, DEVELOPMENT)),
  );

/** Asks each installed wallet for its accounts. One that refuses does not hide the others. */
export async function walletAccounts(appName: string): Promise<Account[]> {
  const wallets = Object.entries((globalThis as { injectedWeb3?: Record<string, InjectedWallet> }).injectedWeb3 ?? {});
  if (wallets.length === 0)
    throw new Error('No browser wallet was found. Install one, such as polkadot.js, Talisman or SubWallet.');
  const results = await Promise.allSettled(wallets.map(([source, wallet]) => accountsOf(source, wallet, appName)));
  const accounts = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  if (accounts.length > 0) return accounts;
  throw (
    results.find((result) => result.status === 'rejected')?.reason ??
    new Error('The wallet shares no account with this page.')
  );
}

async function accountsOf(source: string, wallet: InjectedWallet, appName: string): Promise<Account[]> {
  const { accounts, signer } = await wallet.enable(appName);
  return (await accounts.get())
    .filter(({ type }) => type !== 'ethereum')
    .map(({ address, name }) => ({
      name: name || address,
      source,
      address,
      decodedAddress: toAddress(address),
      account: address,
      options: { signer },
      async signMessage(message) {
        if (!signer.signRaw) throw new Error(`${source} cannot sign messages`);
        return (await signer.signRaw({ address, data: u8aToHex(message), type: 'bytes' })).signature;
      },
    }));
}
