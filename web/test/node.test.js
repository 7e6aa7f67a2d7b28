// Unmodified @gear-js/api and sails-js against a node.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { GearApi, GearKeyring, ProgramMetadata, decodeAddress, generateCodeHash, getStateMetadata } from '@gear-js/api';
import { Sails } from 'sails-js';
import { SailsIdlParser } from 'sails-js-parser';
import { read } from './support/dist.js';
import { startNode } from './support/node.js';

const VARA = 10n ** 12n;
const options = { timeout: 180_000 };
let node, api, alice, bob;

before(async () => {
  node = await startNode();
  api = await GearApi.create({ providerAddress: node.url });
  [alice, bob] = await Promise.all(['//Alice', '//Bob'].map((uri) => GearKeyring.fromSuri(uri)));
});

after(async () => {
  await api?.disconnect();
  node?.stop();
});

const idOf = (account) => decodeAddress(account.address);

/** Signs and sends, and gives the reply that the UserMessageSent subscription hears. */
async function replyTo(extrinsic, account) {
  const replies = new Map();
  const replyFor = (id) => {
    if (!replies.has(id)) {
      const reply = {};
      reply.heard = new Promise((resolve) => (reply.resolve = resolve));
      replies.set(id, reply);
    }
    return replies.get(id);
  };
  const unsubscribe = await api.gearEvents.subscribeToGearEvent('UserMessageSent', ({ data: { message } }) => {
    if (message.details.isSome) replyFor(message.details.unwrap().to.toHex()).resolve(message);
  });
  const id = await new Promise((resolve, reject) => {
    const onStatus = ({ status, events }) => {
      if (!status.isFinalized) return;
      const find = (method) => events.find(({ event }) => event.method === method)?.event;
      if (find('ExtrinsicFailed')) reject(new Error(api.getExtrinsicFailedError(find('ExtrinsicFailed')).name));
      else resolve(find('MessageQueued').data.id.toHex());
    };
    extrinsic.signAndSend(account, onStatus).catch(reject);
  });
  return replyFor(id).heard.finally(unsubscribe);
}

/** Uploads a program as IDEA does, with the estimated gas and the metahash check. */
async function upload(name, initPayload) {
  const [code, hex] = [read(`${name}.opt.wasm`), `0x${read(`${name}.meta.txt`, 'utf8')}`];
  const meta = ProgramMetadata.from(hex);
  const gas = await api.program.calculateGas.initUpload(idOf(alice), code, initPayload, 0, true, meta);
  const { programId, codeId, extrinsic } = api.program.upload({ code, gasLimit: gas.min_limit, initPayload }, meta);
  assert.ok((await replyTo(extrinsic, alice)).details.unwrap().code.isSuccess);
  assert.equal(await api.program.metaHash(programId), generateCodeHash(hex));
  assert.deepEqual([await api.program.codeId(programId), await api.code.exists(codeId)], [codeId, true]);

  return {
    id: programId,
    meta,
    async send(account, payload, value = 0) {
      const gas = await api.program.calculateGas.handle(idOf(account), programId, payload, value, true, meta);
      const message = api.message.send({ destination: programId, payload, gasLimit: gas.min_limit, value }, meta);
      const reply = await replyTo(message, account);
      return { reply: meta.createType(meta.types.handle.output, reply.payload).toJSON(), value: reply.value.toBigInt() };
    },
    query: async (payload) => (await api.programState.read({ programId, payload }, meta)).toJSON(),
    async call(fn_name, argument) {
      const wasm = read(`${name}.meta.wasm`);
      const params = { programId, fn_name, wasm, argument };
      return (await api.programState.readUsingWasm(params, await getStateMetadata(wasm), meta)).toJSON();
    },
  };
}

test('@gear-js/api pays a token transfer once, and reads the balance both ways', options, async () => {
  const token = await upload('fungible_token', { name: 'Gold', symbol: 'GLD', decimals: 12 });
  const [from, to] = [idOf(alice), idOf(bob)];
  await token.send(alice, { Mint: { tx_id: null, to: from, amount: 100 } });
  const transfer = { Transfer: { tx_id: 1, from, to, amount: 30 } };
  assert.deepEqual((await token.send(alice, transfer)).reply, { ok: { transferred: { from, to, amount: 30 } } });
  assert.deepEqual((await token.send(alice, transfer)).reply, { err: { txAlreadyExists: null } });
  assert.deepEqual(await token.query({ BalanceOf: to }), { balanceOf: 30 });
  assert.equal(await token.call('balance_of', from), 70);
  assert.ok((await api.program.allUploadedPrograms()).includes(token.id));
  await assert.rejects(api.program.metaHash(to), { name: 'ProgramDoesNotExist' });
});

test('@gear-js/api reads the whole state with the All query, and misreads it with no payload', options, async () => {
  const { id: programId, meta } = await upload('fungible_token', { name: 'Gold', symbol: 'GLD', decimals: 12 });
  const state = await api.programState.read({ programId, payload: { All: null } }, meta);
  const { name, symbol, decimals } = state.toJSON().all;
  assert.deepEqual([name, symbol, decimals], ['Gold', 'GLD', 12]);

  // With no payload the program gives the same state, without the byte that says which answer it is.
  const bare = await api.programState.read({ programId, payload: '0x' });
  assert.equal(bare.toHex(), state.asAll.toHex());
  const misread = await api.programState.read({ programId }, meta).then((reply) => reply.toJSON().all?.name, String);
  assert.notEqual(misread, 'Gold');
});

test('@gear-js/api sells an NFT at auction', options, async () => {
  const nft = await upload('nft', { collection: { name: 'Cats', description: '' }, config: { max_mint_count: null } });
  const auction = await upload('dutch_auction');
  const token_metadata = { name: 'Tom', description: '', media: '', reference: '' };
  await nft.send(alice, { Mint: { to: idOf(alice), token_metadata } });
  await assert.rejects(nft.send(bob, { Transfer: { to: idOf(bob), token_id: 0 } }), /NotAllowedToTransfer/);
  await nft.send(alice, { Approve: { to: auction.id, token_id: 0 } });
  const duration = { hours: 1, minutes: 0, seconds: 0 };
  const Create = { nft_contract_actor_id: nft.id, token_id: 0, starting_price: 10_000n * VARA, discount_rate: 0, duration };
  await auction.send(alice, { Create });

  const BuyLot = { nft_contract_actor_id: nft.id, token_id: 0 };
  const { reply, value } = await auction.send(bob, { BuyLot }, 10_002n * VARA);
  assert.deepEqual([Object.keys(reply.ok), value], [['bought'], 2n * VARA]);
  assert.equal(await nft.call('owner_of', 0), idOf(bob));
});

test('sails-js reads a balance and hears a Transfer', options, async () => {
  const sails = new Sails(await SailsIdlParser.new()).parseIdl(read('fungible_token.idl', 'utf8')).setApi(api);
  const run = async (builder) => {
    await builder.withAccount(alice).calculateGas();
    // For an upload, sails-js 0.5.1 asks for the estimate and then leaves the limit at 0.
    return (await builder.withGas(builder.gasInfo.min_limit).signAndSend()).response();
  };
  await run(sails.ctors.New.fromCode(read('fungible_token.opt.wasm'), 'Gold', 'GLD', 12));
  const { functions, queries, events } = sails.services.Vft;
  await run(functions.Mint(idOf(alice), 100));

  let hear;
  const heard = new Promise((resolve) => (hear = resolve));
  const unsubscribe = await events.Transfer.subscribe(hear);
  assert.equal(await run(functions.Transfer(idOf(bob), 30)), true);
  const { from, to, value } = await heard.finally(unsubscribe);
  assert.deepEqual([from, to, BigInt(value)], [idOf(alice), idOf(bob), 30n]);
  assert.equal(BigInt(await queries.BalanceOf(idOf(bob)).call()), 30n);
});
