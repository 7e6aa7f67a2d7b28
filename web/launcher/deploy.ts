// Puts the suite on a development node, with Alice as the owner of everything.
import { readFileSync } from 'node:fs';
import { generateCodeHash } from '@gear-js/api';
import { u8aToHex } from '@polkadot/util';
import {
  type Contract,
  type GearApi,
  GearKeyring,
  type Hex,
  type Program,
  type TransactionBuilder,
  submit,
  toAddress,
} from 'gearkit-client';
import { Battle } from 'gearkit-client/contracts/battle';
import { Concert } from 'gearkit-client/contracts/concert';
import { Crowdsale } from 'gearkit-client/contracts/crowdsale';
import { DexFactory } from 'gearkit-client/contracts/dex_factory';
import { Dns } from 'gearkit-client/contracts/dns';
import { DutchAuction } from 'gearkit-client/contracts/dutch_auction';
import { DynamicNft } from 'gearkit-client/contracts/dynamic_nft';
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import { MultiToken } from 'gearkit-client/contracts/multi_token';
import { Nft } from 'gearkit-client/contracts/nft';
import { RentableNft } from 'gearkit-client/contracts/rentable_nft';
import { Streaming } from 'gearkit-client/contracts/streaming';
import { SupplyChain } from 'gearkit-client/contracts/supply_chain';
import { Syndote } from 'gearkit-client/contracts/syndote';
import { VaraMan } from 'gearkit-client/contracts/vara_man';
import { BATTLE_CONFIG, VARA, VARA_MAN_CONFIG, VARA_MAN_POOL } from './settings.js';
import { dist } from './services.js';

const code = (name: string): Uint8Array => readFileSync(dist(`${name}.opt.wasm`));
const collection = (name: string) => ({ collection: { name, description: '' }, config: { max_mint_count: null } });

/** Deploys the programs that are named, or all, with those that they need. It gives their addresses. */
export async function deploy(api: GearApi, only?: string[]): Promise<Record<string, Hex>> {
  const alice = await GearKeyring.fromSuri('//Alice');
  const addressOf = async (name: string): Promise<Hex> => toAddress((await GearKeyring.fromSuri(`//${name}`)).address);
  const owner = toAddress(alice.address);
  const send = (transaction: TransactionBuilder): Promise<unknown> => transaction.withAccount(alice).sendVerified();

  const created = new Map<string, Promise<Hex>>();
  function need(name: string): Promise<Hex> {
    const recipe = Object.hasOwn(recipes, name) ? recipes[name] : undefined;
    if (!recipe)
      throw new Error(`there is no program "${name}" to deploy; there are ${Object.keys(recipes).join(', ')}`);
    const explain = (cause: Error): never => {
      throw new Error(`${name} cannot be deployed: ${cause.message}`, { cause });
    };
    if (!created.has(name))
      created.set(
        name,
        recipe(name).then(({ programId }) => programId, explain),
      );
    return created.get(name)!;
  }

  async function create<C extends Contract>(
    name: string,
    program: Program<C>,
    ...init: C['init']['args']
  ): Promise<Program<C>> {
    await send(program.setApi(api).ctor.fromCode(code(name), ...init));
    return program;
  }

  const recipes: Record<string, (name: string) => Promise<{ programId: Hex }>> = {
    async fungible_token(name) {
      const token = await create(name, new FungibleToken(), { name: 'Gold', symbol: 'GLD', decimals: 12 });
      await send(token.actions.Mint({ tx_id: null, to: owner, amount: 1_000_000n * VARA }));
      return token;
    },
    nft: (name) => create(name, new Nft(), collection('Cats')),
    rentable_nft: (name) => create(name, new RentableNft(), collection('Cabins')),
    dynamic_nft: (name) => create(name, new DynamicNft(), collection('Seasons')),
    multi_token: (name) => create(name, new MultiToken(), { name: 'Items', symbol: 'ITM', decimals: 0 }),
    dutch_auction: (name) => create(name, new DutchAuction()),
    crowdsale: async (name) => create(name, new Crowdsale(), { token_address: await need('fungible_token'), owner }),
    async concert(name) {
      const tickets = new MultiToken({ api, programId: await need('multi_token') });
      const concert = await create(name, new Concert(), { owner_id: owner, mtk_contract: tickets.programId });
      const to = concert.programId;
      await Promise.all([tickets.actions.GrantMinterRole({ to }), tickets.actions.GrantBurnerRole({ to })].map(send));
      return concert;
    },
    async dex_factory(name) {
      await submit(api, api.tx.gear!.uploadCode!(u8aToHex(code('dex_pair'))), { account: alice });
      return create(name, new DexFactory(), {
        fee_to_setter: owner,
        pair_code_hash: generateCodeHash(code('dex_pair')),
      });
    },
    async supply_chain(name) {
      const [ft_program, nft_program] = await Promise.all([need('fungible_token'), need('nft')]);
      const roles = {
        producers: [owner],
        distributors: [await addressOf('Bob')],
        retailers: [await addressOf('Charlie')],
      };
      const chain = await create(name, new SupplyChain(), { ...roles, ft_program, nft_program });
      await send(new Nft({ api, programId: nft_program }).actions.GrantMinterRole({ to: chain.programId }));
      return chain;
    },
    dns: (name) => create(name, new Dns()),
    syndote: (name) => create(name, new Syndote()),
    async vara_man(name) {
      const game = await create(name, new VaraMan(), { config: VARA_MAN_CONFIG });
      await Promise.all(
        [game.actions.ChangeStatus('StartedWithNativeToken'), game.actions.FundPool().withValue(VARA_MAN_POOL)].map(
          send,
        ),
      );
      return game;
    },
    battle: (name) => create(name, new Battle(), BATTLE_CONFIG),
    streaming: (name) => create(name, new Streaming()),
  };

  await Promise.all((only ?? Object.keys(recipes)).map(async (name) => need(name)));
  const names = Object.keys(recipes).filter((name) => created.has(name));
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await need(name)])));
}
