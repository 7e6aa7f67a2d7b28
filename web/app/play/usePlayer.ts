// Who signs and who pays for a game's actions.
import { Keyring } from '@polkadot/api';
import { cryptoWaitReady, randomAsHex } from '@polkadot/util-crypto';
import {
  type Hex,
  type Input,
  type Program,
  type Success,
  requestVoucher,
  sessionMessage,
  toAddress,
} from 'gearkit-client';
import type { Contract as BattleContract } from 'gearkit-client/contracts/battle';
import type { Contract as VaraManContract } from 'gearkit-client/contracts/vara_man';
import { type Account, type TransactionOptions, useChainHead } from 'gearkit-client/react';
import { useConfig } from '../config.js';
import { useSend } from '../ui/chain.js';
import { useStored } from '../ui/useStored.js';

type Game = BattleContract | VaraManContract;
type Delegable<C extends Game> = C['actions']['ForAccount']['fields']['action'];
type Permission<C extends Game> = C['actions']['CreateSession']['fields']['allowed_actions'][number];

export const MODES = ['Sign and pay', 'Gasless', 'Signless'] as const;
export type Mode = (typeof MODES)[number];

export interface Player<C extends Game> {
  id: Hex;
  name: string;
  mode: Mode;
  setMode(mode: Mode): Promise<void>;
  /** Sends a player's action in the chosen way. The account itself signs and pays for one with a bid. */
  act(action: Input<Delegable<C>>, options?: TransactionOptions): Promise<Success<C['reply']>>;
}

interface Arrangement {
  voucherId?: Hex;
  /** A key that lives in this tab, and can do only what the session allows until it expires. */
  session?: { seed: Hex; expires: number };
}

const SESSION_MS = 60 * 60 * 1000;
const SIGNATURE_MS = 10 * 60 * 1000;

async function keyOf(seed: Hex) {
  await cryptoWaitReady();
  return new Keyring({ type: 'sr25519' }).addFromUri(seed);
}

/** The component that calls it needs the account's address as its React key. */
export function usePlayer<C extends Game>(game: Program<C>, account: Account, permissions: Permission<C>[]): Player<C> {
  // Both games have the same session messages, which types cannot say for a generic `C`.
  const program = game as unknown as Program;
  const owner = account.decodedAddress;
  const { vouchers } = useConfig();
  const send = useSend();
  const now = useChainHead()?.time ?? 0;
  const [stored, store] = useStored<Arrangement>(sessionStorage, `player/${game.programId}/${owner}`, {});
  const { voucherId, session }: Arrangement = stored.session && stored.session.expires <= now ? {} : stored;

  async function openSession(service: string): Promise<Arrangement> {
    const seed = randomAsHex(32);
    const key = await keyOf(seed);
    const { Session } = (await program.read({ Session: owner })) as { Session: { nonce: bigint } };
    const terms = { key: toAddress(key.address), duration: BigInt(SESSION_MS), allowed_actions: permissions };
    const grant = { owner, nonce: Session.nonce, deadline: BigInt(now + SIGNATURE_MS), terms };
    const signature = await account.signMessage(sessionMessage(program, grant));
    const voucher = await requestVoucher(service, key.address, game.programId);
    const creation = program.send({ CreateSignedSession: { ...grant, signature } });
    const { SessionCreated } = (await send(creation, { account: { account: key }, voucherId: voucher })) as {
      SessionCreated: { expires: bigint };
    };
    return { voucherId: voucher, session: { seed, expires: Number(SessionCreated.expires) } };
  }

  async function dispatch(action: unknown, options: TransactionOptions): Promise<unknown> {
    if (options.value || !voucherId || !vouchers) return send(program.send(action), options);
    const key = session && (await keyOf(session.seed));
    // Asking again renews a voucher that is running low. If the service will not, what is left may still do.
    const voucher = await requestVoucher(vouchers, key?.address ?? owner, game.programId).catch(() => voucherId);
    const message = program.send(key ? { ForAccount: { account: owner, action } } : action);
    return send(message, { ...options, voucherId: voucher, account: key ? { account: key } : account });
  }

  return {
    id: owner,
    name: account.name,
    mode: session ? 'Signless' : voucherId ? 'Gasless' : 'Sign and pay',

    async setMode(mode) {
      if (mode === 'Sign and pay') return store({});
      if (!vouchers) throw new Error("The app's config.json names no voucher service");
      store(
        mode === 'Signless'
          ? await openSession(vouchers)
          : { voucherId: await requestVoucher(vouchers, owner, game.programId) },
      );
    },

    act: (action, options = {}) => dispatch(action, options) as Promise<Success<C['reply']>>,
  };
}
