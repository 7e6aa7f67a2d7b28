// Each way in which a call fails is the ProgramError that the manual gives it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stringToHex } from '@polkadot/util';
import { GearKeyring, Program, submit, toAddress } from 'gearkit-client';
import { PATIENT, VARA, startProxy, useChain } from './support/chain.js';
import { metaWith } from './support/exotic.js';
import { ECHO, READ, WAIT_ONCE, assemble } from './support/wat.js';

const GAS = 20_000_000_000n;
const NOWHERE = `0x${'07'.repeat(32)}`;
const NUMBER = metaWith([{ def: { Primitive: 'U32' } }]);
const BYTES = metaWith([{ def: { Sequence: { type: 1 } } }, { def: { Primitive: 'U8' } }]);
let echo;
const chain = useChain(async () => (echo = await chain.upload(NUMBER, assemble(ECHO))));

const fails = (promise, kind, reason, more) => assert.rejects(promise, { name: 'ProgramError', kind, reason, ...more });
const message = (program, value = 1) => program.send(value).withAccount(chain.alice);
const through = ({ api }, { programId } = echo) => new Program(NUMBER, { api, programId });

for (const [reason, body] of [
  ['UnreachableInstruction', '(unreachable)'],
  ['StackLimitExceeded', '(call $main)'],
  ['BackendError', '(call $gr_size (i32.const -8))'],
]) {
  test(`${reason} is the same on chain, in an estimate, in a calculated reply and in a read`, PATIENT, async () => {
    const program = await chain.upload(NUMBER, assemble(body));
    await fails(message(program).withGas('max').sendVerified(), 'runtime', reason);
    await fails(message(program).sendVerified(), 'runtime', reason);
    await fails(message(program).calculateReply(), 'runtime', reason);
    await fails(program.read(), 'runtime', reason);
  });
}

test('a message that never ends runs out of gas, in the estimate too', PATIENT, async () => {
  const program = await chain.upload(NUMBER, assemble('(loop $again (br $again))'));
  await fails(message(program).withGas(GAS).sendVerified(), 'runtime', 'RanOutOfGas');
  await fails(message(program).sendVerified(), 'runtime', 'RanOutOfGas');
});

const LONG = `Long (${'and longer, '.repeat(60)}end)`;
const PANICS = [
  [
    `panicked with 'No "quotes", 'these' or \\ and\nlines are lost''`,
    `No "quotes", 'these' or \\ and\nlines are lost'`,
  ],
  [`panicked with '${LONG}'`, LONG],
  [`panicked with 'Inner: panicked with 'Deep''`, `Inner: panicked with 'Deep'`],
  [`panicked with 'Placed' at 'src/lib.rs:3:9'`, 'Placed at src/lib.rs:3:9'],
  [`panicked with 'Cut short by gst`, 'Cut short by gst'],
  ['Bare words, 猫 too', 'Bare words, 猫 too'],
];

test("a panic's words are whole, on chain and in an estimate", PATIENT, async () => {
  // It panics with its payload, less the two bytes of the length.
  const panic = '(call $gr_panic (i32.const 1026) (i32.sub (i32.load (i32.const 0)) (i32.const 2)))';
  const short = '(call $gr_panic (i32.const 1025) (i32.sub (i32.load (i32.const 0)) (i32.const 1)))';
  const isShort = '(i32.le_u (i32.load (i32.const 0)) (i32.const 64))';
  const program = await chain.upload(BYTES, assemble(`${READ} (if ${isShort} (then ${short}) (else ${panic}))`));
  for (const [text, words] of PANICS) {
    const call = () => message(program, stringToHex(text));
    for (const attempt of [
      () => call().withGas(GAS).sendVerified(),
      () => call().sendVerified(),
      () => call().calculateReply(),
    ])
      await fails(attempt(), 'panic', /^\w+/.exec(words)[0], { message: words });
  }
  await fails(message(program, '0xff00').withGas(GAS).sendVerified(), 'panic', '0xff00');
});

test('no program, an ended one and unusable code fail alike with and without an estimate', PATIENT, async () => {
  const ended = await chain.upload(
    NUMBER,
    assemble('(i32.store (i32.const 0) (i32.const 1)) (call $gr_exit (i32.const 0))'),
  );
  await message(ended).sendVerified();
  const absent = through(chain, { programId: NOWHERE });
  const { ctor } = new Program(NUMBER, { api: chain.api });
  for (const [reason, make] of [
    ['InactiveProgram', () => ended.send(1)],
    ['CodeDoesntExist', () => ctor.fromCodeId(NOWHERE)],
    ['ProgramConstructionFailed', () => ctor.fromCode('0x0061736d01000000')],
    ['ProgramNotFound', () => absent.send(1)],
    ['ProgramNotFound', () => absent.send(1).withValue(5n * VARA)],
  ]) {
    await fails(make().withAccount(chain.alice).sendVerified(), 'extrinsic', reason);
    await fails(make().withAccount(chain.alice).withGas(GAS).sendVerified(), 'extrinsic', reason);
  }
  assert.equal((await chain.api.query.system.account(NOWHERE)).data.free.toBigInt(), 0n);
  for (const read of [() => absent.read(), () => absent.send(1).calculateReply(), () => absent.matchesMetadata()])
    await fails(read(), 'runtime', 'ProgramNotFound');
  await fails(ended.read(), 'runtime', 'InactiveProgram');
  await fails(echo.read(undefined, NOWHERE), 'unknown', 'UnknownBlock');
});

test('a reply that is late or does not fit the metadata leaves the outcome unknown', PATIENT, async () => {
  const slow = await chain.upload(NUMBER, assemble(WAIT_ONCE));
  await fails(message(slow).calculateReply(), 'runtime', 'ReplyNotFound');
  await fails(message(slow).withTimeout(50).sendVerified(), 'unknown', 'NoReply');
  const odd = await chain.upload(
    NUMBER,
    assemble('(call $gr_reply (i32.const 0) (i32.const 3) (i32.const -1) (i32.const 64))'),
  );
  for (const attempt of [() => message(odd).sendVerified(), () => message(odd).calculateReply(), () => odd.read()])
    await fails(attempt(), 'unknown', 'UnreadableAnswer', { message: /the bytes are no u32: they end too early/ });
});

test("a wallet's refusal, a stale nonce and a missing voucher send nothing", PATIENT, async () => {
  const signer = { signPayload: () => Promise.reject(new Error('Cancelled')) };
  await fails(echo.send(1).withAccount(chain.bob.address, { signer }).sendVerified(), 'extrinsic', 'NotSigned', {
    message: 'Cancelled',
  });
  await fails(echo.send(1).withAccount(chain.alice, { nonce: 0 }).sendVerified(), 'extrinsic', 'InvalidTransaction');
  const stranger = await GearKeyring.fromSuri('//Stranger');
  await fails(echo.send(1).withAccount(stranger).sendVerified(), 'extrinsic', 'InvalidTransaction');
  await assert.rejects(message(echo).withVoucher(NOWHERE).sendVerified(), {
    kind: 'extrinsic',
    message: /Voucher|1010|Invalid/,
  });
  assert.equal(await message(echo, 7).sendVerified(), 7);
});

test("Vara's own words for a failed estimate are understood", PATIENT, async (t) => {
  const proxy = await startProxy(t, chain.url);
  const trap = (words) => `"Program terminated with a trap: '${words}'"`;
  for (const [data, kind, reason, more] of [
    [
      trap(String.raw`Panic occurred: panicked with 'Say \"no\"\n\\ \u{200b}'`),
      'panic',
      'Say',
      { message: 'Say "no"\n\\ \u200b' },
    ],
    [trap('Not enough gas to handle allocations'), 'runtime', 'RanOutOfGas'],
    [trap('Trying to allocate more wasm program memory than allowed'), 'runtime', 'MemoryOverflow'],
    [`"Extrinsic \`gear.send_message\` failed: 'InactiveProgram'"`, 'extrinsic', 'InactiveProgram'],
    [
      `"Internal error: entered unreachable code 'Failed to get last message from the queue'"`,
      'extrinsic',
      'ProgramNotFound',
    ],
    ['"Calculation gas limit exceeded. Use your own RPC node"', 'extrinsic', 'CalculationTooLong'],
    ['"Something new"', 'extrinsic', 'RuntimeError', { message: 'RuntimeError: Something new' }],
  ]) {
    proxy.refuse(/^gear_calculate/, { code: 8000, message: 'Runtime error', data });
    await fails(message(through(proxy)).sendVerified(), kind, reason, more);
  }
});

test("a node's other errors say whether anything may have been sent", PATIENT, async (t) => {
  const proxy = await startProxy(t, chain.url);
  const program = through(proxy);
  const busy = { code: -32009, message: 'Server is busy' };
  for (const method of [/^gear_calculate/, /^system_accountNextIndex/, /^author_/]) {
    proxy.refuse(method, busy);
    await fails(message(program).sendVerified(), 'extrinsic', 'NodeError', { message: /Server is busy/ });
  }
  proxy.refuse(/^gear_/, busy);
  for (const read of [() => program.read(), () => program.matchesMetadata()])
    await fails(read(), 'unknown', 'NodeError');
  proxy.refuse(/^author_/, { code: 1014, message: 'Priority is too low: (1 vs 1)' });
  await fails(message(program).sendVerified(), 'extrinsic', 'PriorityTooLow');
  proxy.refuse(/^author_/, { code: 1013, message: 'Transaction Already Imported' });
  await fails(message(program).sendVerified(), 'unknown', 'AlreadyImported');
});

for (const [method, kind, reason, attempt] of [
  ['gear_calculateGas', 'extrinsic', 'NotConnected', (program) => message(program).sendVerified()],
  ['author_submit', 'unknown', 'Disconnected', (program) => message(program).sendVerified()],
  ['gear_readState', 'unknown', 'NotConnected', (program) => program.read()],
]) {
  test(`a connection that is lost during ${method} is ${kind}`, PATIENT, async (t) => {
    const proxy = await startProxy(t, chain.url);
    proxy.onRequest = (request) => (request.method.includes(method.replace('Gas', '')) ? void proxy.cut() : request);
    await fails(attempt(through(proxy)), kind, reason);
    await fails(through(proxy).subscribe(assert.fail), 'unknown', 'NotConnected');
    const transfer = proxy.api.tx.balances.transferKeepAlive(toAddress(chain.bob.address), VARA);
    await fails(submit(proxy.api, transfer, { account: chain.alice }), 'extrinsic', 'NotConnected');
  });
}
