// Reading an .idl of either generation, with no node.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { u8aToHex } from '@polkadot/util';
import { Program, decode, encode, sailsMetadata, toJson } from 'gearkit-client';
import { FungibleTokenSails } from 'gearkit-client/contracts/fungible_token_sails';
import { readIdl } from 'gearkit-client/sails';
import { Sails } from 'sails-js';
import { SailsIdlParser } from 'sails-js-parser';
import { dist, gearkit, read } from './support/dist.js';
import { randomValue, seeded } from './support/random.js';

const WITH_NAMES = ['fungible_token', 'nft', 'multi_token', 'fixtures/sails_old'];
const WITH_HEADERS = ['fixtures/sails_demo', 'fixtures/sails_token'];
const ALICE = '0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d';
const idlOf = (name) => read(`${name}.idl`, 'utf8');
const programOf = async (text) => new Program(await readIdl(text));
const named = ({ name, shape }, fields) => (shape.kind === 'unit' ? name : { [name]: fields });

/** sails-js takes text that begins with 0x for bytes, so none does. */
function portable(shape, value) {
  if (shape.kind === 'text') return value.replace(/^0x/, 'x');
  if (shape.kind === 'option' && value !== null) return portable(shape.item, value);
  if (shape.kind === 'tuple') return value.map((item, index) => portable(shape.items[index], item));
  if (shape.kind === 'list') return value.map((item) => portable(shape.item, item));
  if (shape.kind !== 'struct') return value;
  return Object.fromEntries(shape.fields.map((field) => [field.name, portable(field.shape, value[field.name])]));
}

function withMapsAsObjects(shape, value) {
  if (shape.sorted === 'map') return Object.fromEntries(value);
  if (shape.kind !== 'struct') return value;
  return Object.fromEntries(
    shape.fields.map((field) => [field.name, withMapsAsObjects(field.shape, value[field.name])]),
  );
}

/** Each constructor and function, with seeded arguments and our bytes for them. */
function* callsOf(metadata, rounds) {
  const below = seeded(18);
  for (const slot of ['init', 'action']) {
    for (const variant of metadata[slot].variants) {
      for (let round = 0; round < (variant.shape.kind === 'unit' ? 1 : rounds); round++) {
        const fields = portable(variant.shape, randomValue(variant.shape, below));
        const ours = u8aToHex(encode(metadata[slot], named(variant, fields)));
        yield { slot, variant, ours, fields: withMapsAsObjects(variant.shape, fields) };
      }
    }
  }
}

function sailsJsBytes({ ctors, services }, slot, { name }, fields) {
  const [first, method] = name.split('.');
  const call = slot === 'init' ? ctors[first] : (services[first].functions[method] ?? services[first].queries[method]);
  return call.encodePayload(...Object.values(fields ?? {}));
}

for (const name of WITH_NAMES) {
  test(`the client's bytes are those of sails-js for each call of ${name}`, async () => {
    const theirs = new Sails(await SailsIdlParser.new()).parseIdl(idlOf(name));
    let count = 0;
    for (const { slot, variant, fields, ours } of callsOf(await readIdl(idlOf(name)), 10)) {
      assert.equal(ours, sailsJsBytes(theirs, slot, variant, fields), `${variant.name} ${toJson(fields)}`);
      count++;
    }
    assert.ok(count > 40);
  });
}

// sails-js 0.5 knows no headers. Those are checked by real programs, in sails-programs.test.js.
for (const name of [...WITH_NAMES, ...WITH_HEADERS]) {
  test(`gearkit encode gives the same bytes for each call of ${name}`, async () => {
    const theirs = WITH_NAMES.includes(name) && new Sails(await SailsIdlParser.new()).parseIdl(idlOf(name));
    for (const { slot, variant, fields, ours } of callsOf(await readIdl(idlOf(name)), 1)) {
      const bytes = gearkit('encode', dist(`${name}.idl`), '--type', slot, toJson(named(variant, fields)));
      assert.equal(bytes, ours, `${variant.name} ${toJson(fields)}`);
      if (theirs) assert.equal(bytes, sailsJsBytes(theirs, slot, variant, fields));
    }
  });
}

test('a random value of any slot decodes to itself, and not with a byte more', async () => {
  const below = seeded(18);
  for (const name of [...WITH_NAMES, ...WITH_HEADERS]) {
    const { init, action, reply, event, query, state } = await readIdl(idlOf(name));
    for (const shape of [init, action, reply, event, query, state]) {
      for (let round = 0; round < 40; round++) {
        const value = randomValue(shape, below);
        assert.deepEqual(decode(shape, encode(shape, value)), value);
        assert.throws(() => decode(shape, Uint8Array.of(...encode(shape, value), 0)), /1 bytes are left over/);
      }
    }
  }
});

test('calls are written, described and refused as those of a meta.txt are', () => {
  const { actions, metadata } = new FungibleTokenSails();
  const [transfer, fields] = [actions['Vft.Transfer'], { to: ALICE, value: 5n }];
  const payload = transfer.encodePayload(fields);
  assert.equal(u8aToHex(encode(metadata.action, { Vft: { Transfer: fields } })), payload);
  assert.deepEqual([transfer.decodePayload(payload), transfer.returnType], [fields, 'bool']);
  assert.deepEqual(transfer.args, [
    { name: 'to', type: 'ActorId' },
    { name: 'value', type: 'U256' },
  ]);
  for (const form of ['Vft.Name', { 'Vft.Name': null }, { 'Vft.Name': {} }, { Vft: 'Name' }])
    assert.equal(u8aToHex(encode(metadata.query, form)), '0x0c566674104e616d65');
  assert.equal(actions['Vft.Name'].decodeResult('0x0c566674104e616d650441'), 'A');

  for (const [attempt, message] of [
    [
      () => transfer.encodePayload({ to: ALICE, vaule: 1 }),
      'Vft.Transfer: unknown field "vaule"; did you mean "value"?',
    ],
    [() => transfer.encodePayload({ to: ALICE, value: -1 }), 'Vft.Transfer.value: -1 does not fit in U256'],
    [
      () => encode(metadata.action, { 'Vft.Tranfser': fields }),
      'unknown variant "Vft.Tranfser"; did you mean "Vft.Transfer"?',
    ],
    [() => transfer.decodeResult('0x0c566674104e616d6501'), "the bytes do not begin with the call's route"],
    [() => decode(metadata.action, '0x0c566674'), 'the bytes are no Call: they begin with no route of the .idl'],
  ])
    assert.throws(attempt, { name: 'CodecError', message });
});

test('wrappers, recursive types and a service with no name are read', async () => {
  const { actions } = await programOf(`
    type Id = struct { u8 };
    type Link = struct { Node };
    type Node = struct { next: opt Link, ids: vec Id, one: struct { u8 }, table: map (str, nat8) };
    service { Put : (link: Link) -> null; };`);
  const last = { next: null, ids: [], one: [2], table: [] };
  const link = {
    next: last,
    ids: [7],
    one: [1],
    table: [
      ['b', 1],
      ['a', 2],
    ],
  };
  assert.equal(
    actions.Put.encodePayload({ link }),
    '0x0c507574' + '01' + '00000200' + '0407' + '01' + '08046102046201',
  );
  assert.throws(
    () => actions.Put.encodePayload({ link: { ...last, table: [['a', 0]] } }),
    /0 does not fit in NonZeroU8/,
  );
});

test('aliases, generics, stated gas and entries for Ethereum alone are read, and route 0 stands for any', async () => {
  const service = `service Store {
    functions {
      /// Gas limit: 9,000
      Put(both: Two<Byte>, bytes: [Byte]);
      @codec: ethabi
      Foreign();
    }
    types { alias Byte = u8; struct Two<T>(T, Option<T>); }
  }`;
  const [alone, routed] = await Promise.all(
    [service, `${service} program P { services { Store: Shop } }`].map(programOf),
  );
  const fields = { both: [1, 2], bytes: '0x0304' };
  const [open, exact] = [alone.actions['Store.Put'], routed.actions['Shop.Put']].map((call) =>
    call.encodePayload(fields),
  );
  assert.match(open, /^0x474d0110\w{16}01000000010102080304$/);
  assert.equal(exact, `${open.slice(0, 30)}01${open.slice(32)}`);
  assert.deepEqual([routed.actionNameOf(open), alone.actionNameOf(exact)], ['Shop.Put', 'Store.Put']);
  assert.deepEqual(
    alone.metadata.action.variants.map(({ name, statedGas }) => [name, statedGas]),
    [['Store.Put', 9000n]],
  );
});

test('files saved on Windows are read', async () => {
  for (const text of [idlOf('nft'), idlOf('fixtures/sails_demo')])
    assert.equal((await readIdl(`\ufeff${text.replaceAll('\n', '\r\n')}`)).hash, (await readIdl(text)).hash);
});

const older = (type) => `service A { B : (c: ${type}) -> null; }`;
const newer = (type, types = '') => `service A { functions { B(c: ${type}); } types { ${types} } }`;
const doubling =
  Array.from({ length: 40 }, (_, at) => `struct T${at}(T${at + 1}, T${at + 1});`).join('') + 'struct T40;';

for (const [what, text, cause] of [
  ['an empty file', '', /^it declares no constructor and no service$/],
  ['a file cut short', 'service A {\n  B : (', /^line 2: it ends too early/],
  ['a no-break space', 'service A {\n  B\u00a0: () -> u8; }', /^line 2: unexpected "\u00a0" \(U\+00A0\)$/],
  ['a slip in the newer syntax', 'service A {\n  functions { B(c u8); } }', /^line 2, column \d+: expected /],
  [
    'an unknown type',
    `type Thing = struct { u8 }; ${older('Thnig')}`,
    /^unknown type "Thnig"; did you mean "Thing"\?$/,
  ],
  ['an unknown type in the newer syntax', newer('Thing'), /^Unknown type 'Thing'$/],
  ['a wrong interface id', 'service A@0x0000000000000001 { functions { B(); } }', /interface_id/],
  ['an include', '!@include: base.idl\nprogram P { services { Base } }', /it includes base\.idl/],
  ['an argument twice', 'service A { B : (c: u8, c: u8) -> null; }', /^"c" is declared twice$/],
  ['a wrapper of itself', `type T = struct { T }; ${older('T')}`, /^"T" stands for itself/],
  ['a type that contains itself', newer('T', 'struct T { next: Option<T> }'), /^a type contains itself/],
  ['a size over the limit', older('u8') + ' '.repeat(1 << 20), /^it is larger than the limit of 1 MiB$/],
  ['nesting over the limit', older(`${'opt '.repeat(32)}u8`), /deeper than the limit of 32$/],
  ['nesting that overflows the parser', older(`${'vec '.repeat(200_000)}u8`), /deeper than the limit of 32$/],
  ['arrays in arrays, 30 deep', newer(`${'['.repeat(30)}u8${'; 1]'.repeat(30)}`), /^it takes Sails' parser too long/],
  ['types that double 40 times', newer('T0', doubling), /^it takes Sails' parser too long/],
]) {
  test(`it names the cause for ${what}`, async () => {
    const { message } = await readIdl(text).then(assert.fail, (error) => error);
    const [, found] = /^This is not a usable \.idl: (.*)$/s.exec(message);
    assert.match(found, cause);
  });
}

test('a file at the limits is read', async () => {
  await readIdl(older(`${'opt '.repeat(31)}u8`));
  const service = (at) =>
    `service S${at} { functions { ${Array.from({ length: 100 }, (_, index) => `\n/// Does a thing with a value.\nF${at}x${index}(to: ActorId, value: Option<U256>) -> bool;`).join('')} } }`;
  const text = Array.from({ length: 20 }, (_, at) => service(at)).join('\n');
  assert.equal((await readIdl(text.padEnd(1 << 20))).action.variants.length, 2000);
});

test("a generated module's parsed .idl of version 1 still opens, and a newer one is refused", () => {
  const sample = JSON.parse(read('../web/test/samples/parsed-idl.v1.json', 'utf8'));
  const { actions } = new Program(sailsMetadata(sample.idl));
  assert.equal(actions[sample.call].encodePayload(sample.fields), sample.payload);
  assert.throws(() => sailsMetadata({ ...sample.idl, version: 2 }), /newer gearkit-types/);
});
