// The gas that the client chooses by itself, under Vara's estimator.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GearKeyring, submit } from 'gearkit-client';
import { prepareTransaction } from 'gearkit-client/react';
import { PATIENT, VARA, useChain } from './support/chain.js';
import { metaWith } from './support/exotic.js';
import { ECHO, WAIT_ONCE, WORK, assemble } from './support/wat.js';

const BILLION = 10n ** 9n;
const MAX = 750n * BILLION;
const GAS_PRICE = 100n;
const chain = useChain();

const variants = (list, docs = []) => ({
  path: ['Action'],
  docs,
  def: { Variant: { variants: list.map((variant, index) => ({ ...variant, index })) } },
});
const metaOf = (floor) =>
  metaWith([
    variants(
      [
        { name: 'Cheap', docs: ['Its words mention a Gas limit: 5 in passing.'] },
        { name: 'Wait', docs: ['Waits.', '', 'Gas limit: 30,000,000,000, because it wakes.'] },
        { name: 'Play', docs: ['Gas limit: 7_000_000_000.'], fields: [{ name: 'move', type: 1 }] },
        { name: 'Tiny', docs: ['Gas limit: 9'] },
      ],
      floor,
    ),
    variants([
      { name: 'Fold', docs: ['Gas limit: plenty.'] },
      { name: 'Ready', docs: [' Gas limit: 9000000000'] },
    ]),
  ]);

const upload = (body, floor) => chain.upload(metaOf(floor), assemble(body));
const limitOf = async (transaction, account = chain.alice) =>
  (await transaction.withAccount(account).calculateGas()).gasLimit;

async function accountWith(name, balance) {
  const key = await GearKeyring.fromSuri(`//${name}`);
  if (balance)
    await submit(chain.api, chain.api.tx.balances.transferKeepAlive(key.address, balance), { account: chain.alice });
  return key;
}

async function replyAfterWaking(transaction) {
  const sent = await transaction.signAndSend();
  await chain.dev('skipBlocks', 3);
  return sent.verified();
}

test('the limit is the larger of the estimate with its margin, and what the docs state', PATIENT, async () => {
  const { actions, programId } = await upload(ECHO);
  const estimate = await chain.api.rpc.gear.calculateGasForHandle(chain.alice.publicKey, programId, '0x00', 0, true);
  const least = estimate.min_limit.toBigInt();
  assert.deepEqual([await limitOf(actions.Cheap()), await limitOf(actions.Tiny())], Array(2).fill(least + least / 10n));
  assert.equal((await actions.Cheap().withAccount(chain.alice).calculateGas(true, 100)).gasLimit, 2n * least);
  assert.equal(await limitOf(actions.Wait()), 30n * BILLION);
  assert.equal(await limitOf(actions.Play({ move: 'Fold' })), 7n * BILLION);
  assert.equal(await limitOf(actions.Play({ move: 'Ready' })), 9n * BILLION);

  const floored = (await upload(ECHO, ['Gas limit: 8,000,000,000'])).actions;
  const limits = [floored.Cheap(), floored.Play({ move: 'Fold' }), floored.Play({ move: 'Ready' })].map((call) =>
    limitOf(call),
  );
  assert.deepEqual(await Promise.all(limits), [8n * BILLION, 8n * BILLION, 9n * BILLION]);
});

test('a message that waits has gas when it wakes, which the estimate would not give it', PATIENT, async () => {
  const { actions, programId } = await upload(`${WAIT_ONCE} ${WORK} ${ECHO}`);
  assert.deepEqual([await limitOf(actions.Cheap()), await limitOf(actions.Wait())], [MAX, 30n * BILLION]);
  assert.equal(await replyAfterWaking(actions.Cheap().withAccount(chain.alice)), 'Cheap');
  assert.equal(
    await replyAfterWaking(await prepareTransaction(actions.Wait(), { account: { account: chain.bob } })),
    'Wait',
  );

  const estimate = await chain.api.rpc.gear.calculateGasForHandle(chain.alice.publicKey, programId, '0x00', 0, true);
  const starved = actions
    .Cheap()
    .withAccount(chain.alice)
    .withGas((estimate.min_limit.toBigInt() * 11n) / 10n);
  await assert.rejects(replyAfterWaking(starved), { kind: 'runtime', reason: 'RanOutOfGas' });
});

test('a program that asks for its gas cannot be estimated, and gets the most or what it states', PATIENT, async () => {
  const { actions } = await upload(`(call $gr_gas_available (i32.const 32)) ${ECHO}`);
  assert.deepEqual([await limitOf(actions.Cheap()), await limitOf(actions.Wait())], [MAX, 30n * BILLION]);
  assert.equal(await actions.Cheap().withAccount(chain.alice).sendVerified(), 'Cheap');
  await assert.rejects(limitOf(actions.Cheap(), await accountWith('Penniless')), {
    kind: 'extrinsic',
    reason: 'InsufficientBalance',
  });
});

test('the limit is cut to what the sender can pay, shared among its sends', PATIENT, async () => {
  const { actions } = await upload(`(call $gr_gas_available (i32.const 32)) ${ECHO}`);
  const poor = await accountWith('Poor', 20n * VARA);
  assert.equal(await limitOf(actions.Cheap(), poor), (17n * VARA) / GAS_PRICE);
  assert.equal(await limitOf(actions.Cheap().withValue(7n * VARA), poor), (10n * VARA) / GAS_PRICE);

  const both = [actions.Cheap(), actions.Cheap()].map((call) => call.withAccount(poor));
  await Promise.all(both.map((call) => call.calculateGas()));
  assert.deepEqual(await Promise.all(both.map((call) => call.sendVerified())), ['Cheap', 'Cheap']);
  assert.deepEqual(
    both.map(({ gasLimit }) => gasLimit),
    Array(2).fill((7n * VARA) / GAS_PRICE),
  );
});

test('with a voucher, it is cut to what the voucher holds', PATIENT, async () => {
  const { actions, programId } = await upload(`${WAIT_ONCE} ${WORK} ${ECHO}`);
  const guest = await accountWith('Guest');
  const { extrinsic, voucherId } = await chain.api.voucher.issue(guest.address, 12n * VARA, undefined, [programId]);
  await submit(chain.api, extrinsic, { account: chain.alice });
  const prepared = await prepareTransaction(actions.Cheap(), { account: { account: guest }, voucherId });
  assert.equal(prepared.gasLimit, (10n * VARA) / GAS_PRICE);
  assert.equal(await replyAfterWaking(prepared), 'Cheap');
});

test('sends that go to one program at once do not trust estimates that saw none of the others', PATIENT, async () => {
  // Every message but the first has work to do.
  const { actions } = await upload(
    `(if (i32.load (i32.const 512)) (then ${WORK})) (i32.store (i32.const 512) (i32.const 1)) ${ECHO}`,
  );
  const replies = [chain.alice, chain.alice, chain.bob].map((key) => actions.Cheap().withAccount(key).sendVerified());
  assert.deepEqual(await Promise.all(replies), Array(3).fill('Cheap'));
});
