// A block is retracted after `InBlock`. The node really goes back and runs the transaction again, and a proxy says so as Substrate does.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Program } from 'gearkit-client';
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import { PATIENT, startProxy, useChain } from './support/chain.js';
import { read } from './support/dist.js';
import { metaWith } from './support/exotic.js';
import { until } from './support/until.js';
import { ECHO, WAIT_ONCE, assemble } from './support/wat.js';

const NUMBER = metaWith([{ def: { Primitive: 'U32' } }]);
const chain = useChain();

/** A proxy whose next transaction's first block never becomes final. */
async function forking(t) {
  const [proxy, snapshot] = [await startProxy(t, chain.url), await chain.dev('snapshot')];
  let submission, update, firstBlock;
  let isAgain = false;
  const tell = (result) => proxy.toClient({ ...update, params: { ...update.params, result } });
  proxy.onRequest = (request) =>
    request.method === 'author_submitAndWatchExtrinsic' ? (submission = request) : request;
  proxy.onAnswer = (answer) => {
    if (answer.id === 'again') return undefined;
    if (answer.method !== 'author_extrinsicUpdate') return answer;
    const { result, subscription } = answer.params;
    update ??= answer;
    firstBlock ??= result.inBlock;
    const isOfFirst = subscription === update.params.subscription;
    if (isOfFirst ? !result.finalized : isAgain) tell(result);
    return undefined;
  };
  return Object.assign(proxy, {
    tell,
    async retract({ isSilent = false } = {}) {
      await until(() => firstBlock);
      await chain.dev('revert', snapshot);
      if (!isSilent) tell({ retracted: firstBlock });
      // Once this is answered, the client has read what came before.
      await proxy.api.rpc.system.name().then(() => sleep(10));
    },
    includeAgain() {
      isAgain = true;
      proxy.toNode({ ...submission, id: 'again' });
    },
  });
}

/** Bob pays Alice all that he has. `burn` takes it from him first. */
async function payment(t) {
  const { api, alice, bob } = chain;
  const token = new FungibleToken({ api });
  await token.ctor
    .fromCode(read('fungible_token.opt.wasm'), { name: 'Tin', symbol: 'TIN', decimals: 0 })
    .withAccount(alice)
    .sendVerified();
  await token.actions.Mint({ tx_id: null, to: bob.address, amount: 5 }).withAccount(alice).sendVerified();
  const proxy = await forking(t);
  const { actions } = new FungibleToken({ api: proxy.api, programId: token.programId });
  return {
    proxy,
    transfer: actions.Transfer({ tx_id: null, from: bob.address, to: alice.address, amount: 5 }).withAccount(bob),
    burn: () => token.actions.Burn({ tx_id: null, from: bob.address, amount: 5 }).withAccount(alice).sendVerified(),
  };
}

for (const isSilent of [false, true]) {
  test(
    `the reply is that of the block that next holds it${isSilent ? ', with no word of the first' : ''}`,
    PATIENT,
    async (t) => {
      const { proxy, transfer, burn } = await payment(t);
      const sent = await transfer.signAndSend();
      const first = { ...sent };
      assert.equal((await sent.verified()).Transferred.amount, 5n);
      await proxy.retract({ isSilent });
      const askedMeanwhile = isSilent ? undefined : sent.response();
      await burn();
      proxy.includeAgain();
      assert.equal(await sent.isFinalized, true);
      assert.deepEqual(await (askedMeanwhile ?? sent.response()), { Err: 'NotEnoughBalance' });
      assert.ok(sent.blockHash !== first.blockHash && sent.msgId !== first.msgId && sent.txHash === first.txHash);
      assert.equal((await sent.rawResponse()).replyTo, sent.msgId);
    },
  );
}

test('with finality, nothing is said of the retracted block', PATIENT, async (t) => {
  const { proxy, transfer, burn } = await payment(t);
  const outcome = assert.rejects(transfer.withFinality().sendVerified(), {
    kind: 'refused',
    reason: 'NotEnoughBalance',
  });
  await proxy.retract();
  await burn();
  proxy.includeAgain();
  await outcome;
});

for (const needsFinality of [false, true]) {
  test(
    `a reply that comes blocks later is still heard${needsFinality ? ', in a final block' : ''}`,
    PATIENT,
    async (t) => {
      const { programId } = await chain.upload(NUMBER, assemble(`${WAIT_ONCE} ${ECHO}`));
      const proxy = await forking(t);
      const message = new Program(NUMBER, { api: proxy.api, programId }).send(7).withAccount(chain.bob);
      const sending = (needsFinality ? message.withFinality() : message).signAndSend();
      const reply = sending.then((sent) => sent.verified());
      if (!needsFinality) await sending;
      await proxy.retract();
      await chain.dev('skipBlocks', 1);
      proxy.includeAgain();
      assert.equal(await (await sending).isFinalized, true);
      assert.equal(await Promise.race([reply, sleep(100, 'none yet')]), 'none yet');
      await chain.dev('skipBlocks', 3);
      assert.equal(await reply, 7);
    },
  );
}

for (const [ending, reason, end] of [
  ['is dropped', 'Retracted', (proxy) => proxy.tell('dropped')],
  ['turns invalid', 'Retracted', (proxy) => proxy.tell('invalid')],
  ['loses its connection', 'Disconnected', (proxy) => proxy.cut()],
]) {
  test(`a retracted transaction that ${ending} is not final, and its outcome is unknown`, PATIENT, async (t) => {
    const { proxy, transfer } = await payment(t);
    const sent = await transfer.signAndSend();
    await proxy.retract();
    end(proxy);
    assert.equal(await sent.isFinalized, false);
    await assert.rejects(sent.verified(), { name: 'ProgramError', kind: 'unknown', reason });
  });
}

test('the wait for another block ends with the timeout', PATIENT, async (t) => {
  const { proxy, transfer } = await payment(t);
  const sent = await transfer.withTimeout(200).signAndSend();
  await proxy.retract();
  await assert.rejects(sent.verified(), { kind: 'unknown', reason: 'Retracted' });
});
