// A browser wallet with one account, whose key stays in the test's process.
import { u8aToHex, u8aWrapBytes } from '@polkadot/util';
import { devKey } from './browser.js';

export const CONNECT = 'Connect a wallet…';

/** `requests` lists what the wallet was asked to sign. Set `isRefusing` to decline. */
export async function makeWallet(api, name) {
  const key = await devKey(name);
  const wallet = { address: key.address, requests: [], isRefusing: false };

  function sign(kind, request) {
    wallet.requests.push(kind);
    if (wallet.isRefusing) throw new Error('Cancelled');
    if (kind === 'message') return { id: 1, signature: u8aToHex(key.sign(u8aWrapBytes(request.data))) };
    return { id: 1, ...api.createType('ExtrinsicPayload', request, { version: request.version }).sign(key) };
  }

  wallet.install = async (page) => {
    await page.exposeFunction('signInWallet', sign);
    await page.addInitScript(
      (account) => {
        const signer = {
          signPayload: (request) => globalThis.signInWallet('transaction', request),
          signRaw: (request) => globalThis.signInWallet('message', request),
        };
        globalThis.injectedWeb3 = {
          test: { enable: async () => ({ accounts: { get: async () => [account] }, signer }) },
        };
      },
      { address: key.address, name },
    );
  };
  return wallet;
}
