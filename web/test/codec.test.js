// The client's codec, with no node.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ProgramMetadata } from '@gear-js/api';
import { CodecError, Program, decode, encode, readMetadata, readStateModule } from 'gearkit-client';
import { FungibleToken } from 'gearkit-client/contracts/fungible_token';
import { programsWith, read } from './support/dist.js';
import { exoticMeta } from './support/exotic.js';
import { randomValue, seeded } from './support/random.js';

const SEED = 20_26;
const ALICE = '0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d';
const ALICE_SS58 = '5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY';
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const metaOf = (program) => read(`${program}.meta.txt`, 'utf8');
const slotsOf = (metadata) => Object.entries(metadata).filter(([slot]) => slot !== 'hash');
const allShapes = [...programsWith('.meta.txt').map(metaOf), exoticMeta].flatMap((text) => slotsOf(readMetadata(text)));

test('a random value of any type decodes to itself, and not with a byte more or less', () => {
  const below = seeded(SEED);
  for (const [, shape] of allShapes) {
    for (let round = 0; round < 25; round++) {
      const value = randomValue(shape, below);
      const bytes = encode(shape, value);
      assert.deepEqual(decode(shape, bytes), value);
      assert.throws(() => decode(shape, Uint8Array.of(...bytes, 0)), /1 bytes are left over/);
      if (bytes.length > 0) assert.throws(() => decode(shape, bytes.slice(0, -1)), /end too early/);
    }
  }
});

test('damaged bytes are refused, or are the one encoding of what they decode to', () => {
  const below = seeded(SEED);
  const outcomes = { refused: 0, decoded: 0 };
  for (const [, shape] of allShapes) {
    for (let round = 0; round < 25; round++) {
      const bytes = encode(shape, randomValue(shape, below));
      bytes[below(bytes.length)] = below(256);
      let value;
      try {
        value = decode(shape, bytes);
      } catch (error) {
        assert.ok(error instanceof CodecError, error);
        outcomes.refused++;
        continue;
      }
      assert.equal(hex(encode(shape, value)), hex(bytes));
      outcomes.decoded++;
    }
  }
  assert.ok(outcomes.refused > 100 && outcomes.decoded > 100, JSON.stringify(outcomes));
});

test('every frozen encoding of every contract decodes, and encodes to the same bytes', async () => {
  for (const program of programsWith('.meta.wasm')) {
    const metadata = readMetadata(metaOf(program));
    const { functions } = await readStateModule(read(`${program}.meta.wasm`));
    const places = { ...metadata, 'init-reply': metadata.initReply };
    for (const [name, { input, output }] of Object.entries(functions))
      Object.assign(places, { [`${name}()`]: input, [`${name}->`]: output });
    for (const line of read(`../tests/wire/${program}.tsv`, 'utf8').trimEnd().split('\n')) {
      const [place, path, , bytes = ''] = line.split('\t');
      assert.equal(
        hex(encode(places[place], decode(places[place], `0x${bytes}`))),
        bytes,
        `${program} ${place} ${path}`,
      );
    }
  }
});

test('random token actions have the bytes that @gear-js/api gives them', () => {
  const below = seeded(SEED);
  const theirs = ProgramMetadata.from(metaOf('multi_token'));
  const { action } = readMetadata(metaOf('multi_token'));
  for (let round = 0; round < 200; round++) {
    const value = randomValue(action, below);
    // It takes text that looks like hex for bytes.
    if (JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? 0 : item)).includes('"0x4142')) continue;
    assert.equal(hex(encode(action, value)), hex(theirs.createType(theirs.types.handle.input, value).toU8a()));
  }
});

test('recursive, compact, non-zero and nested optional types have their known encodings', () => {
  const { action } = readMetadata(exoticMeta);
  const tree = {
    children: [],
    weight: 64n,
    maybe: { Some: -2n },
    count: 1,
    letter: 'a',
    marker: null,
    size: { leaves: 7 },
  };
  assert.equal(
    hex(encode(action, tree)),
    '00' + '0101' + '0101feffffffffffffff' + '01000000' + '61000000' + '07000000',
  );
  assert.throws(() => encode(action, { ...tree, count: 0 }), { message: 'count: 0 does not fit in NonZeroU32' });
  const endless = { ...tree };
  endless.children = [endless];
  assert.throws(() => encode(action, endless), /nested more than 64 levels/);
});

const token = new FungibleToken();
const transfer = { tx_id: null, from: ALICE, to: ALICE, amount: 5n };

test('calls encode and decode with no node', () => {
  const { Transfer, ClearTransactions, BalanceOf } = token.actions;
  assert.equal(ClearTransactions.encodePayload({ after: 7 }), '0x0d010700000000000000');
  const payload = Transfer.encodePayload({ ...transfer, to: ALICE_SS58, amount: '5' });
  assert.deepEqual([token.actionNameOf(payload), Transfer.decodePayload(payload)], ['Transfer', transfer]);
  assert.throws(() => BalanceOf.decodePayload(payload), { message: 'the bytes are Transfer, not BalanceOf' });
  assert.deepEqual(Transfer.decodeResult('0x0102'), { Err: 'NotEnoughBalance' });
  assert.deepEqual(
    [Transfer.args[0], Transfer.returnType],
    [{ name: 'tx_id', type: 'Option<u64>' }, 'Result<Event, Error>'],
  );

  const init = { name: '0x41', symbol: '', decimals: 1 };
  assert.equal(token.ctor.encodePayload(init), '0x10307834310001');
  assert.deepEqual(token.ctor.decodePayload('0x10307834310001'), init);

  const Transferred = { from: ALICE, to: ALICE, amount: 5n };
  for (const bytes of [
    encode(token.metadata.event, { Transferred }),
    encode(token.metadata.reply, { Ok: { Transferred } }),
  ]) {
    assert.deepEqual(token.events.Transferred.decode(bytes), Transferred);
    assert.throws(() => token.events.Approved.decode(bytes), /no Approved event/);
  }
  assert.throws(() => Transfer(transfer), /needs a node/);
  assert.throws(() => token.functions, /need the \.meta\.wasm/);
});

for (const [change, message] of [
  [{ amount: undefined }, 'Transfer: missing field "amount"'],
  [{ tx_id: undefined }, 'Transfer: missing field "tx_id"'],
  [{ amuont: 1 }, 'Transfer: unknown field "amuont"; did you mean "amount"?'],
  [{ txId: 1 }, 'Transfer: unknown field "txId"; did you mean "tx_id"?'],
  [{ amount: null }, 'Transfer.amount: expected a whole number'],
  [{ amount: '' }, 'Transfer.amount: expected a whole number'],
  [{ amount: 1.5 }, 'Transfer.amount: expected a whole number'],
  [{ amount: 2 ** 60 }, 'Transfer.amount: a number above 2^53 is not exact; use a bigint'],
  [{ amount: -1 }, 'Transfer.amount: -1 does not fit in u128'],
  [{ tx_id: 2n ** 64n }, 'Transfer.tx_id: 18446744073709551616 does not fit in u64'],
  [{ to: ALICE.slice(0, -2) }, 'Transfer.to: expected an address: SS58, or 0x and 64 hex digits'],
  [{ to: ALICE_SS58.replace(/Y$/, 'Z') }, 'Transfer.to: expected an address: SS58, or 0x and 64 hex digits'],
]) {
  test(`it refuses with: ${message}`, () => {
    assert.throws(() => token.actions.Transfer.encodePayload({ ...transfer, ...change }), {
      name: 'CodecError',
      message,
    });
  });
}

test('it refuses a wrong variant, and a wrong number of arguments', () => {
  const { action } = token.metadata;
  assert.throws(() => encode(action, { Tranfser: transfer }), /did you mean "Transfer"/);
  assert.throws(() => encode(action, null), /expected one variant of Transfer, Approve/);
  assert.throws(() => encode(action, 'Transfer'), /because it has fields/);
  assert.throws(() => token.actions.BalanceOf.encodePayload(), { message: 'BalanceOf: expected 1 argument, not 0' });
});

test("gmeta's formats with no version are read", () => {
  const [registry, tree] = [exoticMeta.split(' ').at(-1), '0100000000'];
  const { action } = readMetadata(exoticMeta);
  // The second begins with 000100, as version 1 does.
  for (const init of ['0000', `00${tree}`]) {
    for (const signal of ['00', '']) {
      const metadata = readMetadata(`${init} ${tree}00 0000 0000 ${signal} ${tree} ${registry}`);
      assert.deepEqual([metadata.action, metadata.state, metadata.reply], [action, action, { kind: 'unit' }]);
    }
  }
});

test('a file that is no metadata is refused with the cause', async () => {
  const text = metaOf('nft');
  assert.equal(readMetadata(`\ufeff0x${text}\r\n`).hash, readMetadata(text).hash);
  assert.throws(() => new Program('hello'), /not a usable meta\.txt: it is not hex/);
  assert.throws(() => new Program(read('nft.idl', 'utf8')), /it is a Sails \.idl, which `readIdl` of/);
  assert.throws(() => new Program(''), /does not begin as version 1 or 2/);
  assert.throws(() => new Program(text.slice(0, 400)), /end too early/);
  await assert.rejects(readStateModule(read('nft.opt.wasm')), /not a usable \.meta\.wasm/);
});
