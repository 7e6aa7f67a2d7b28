// Sets and maps encode as Rust's do.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { u8aToHex } from '@polkadot/util';
import { decode, encode, readMetadata, typeName } from 'gearkit-client';
import { SupplyChain } from 'gearkit-client/contracts/supply_chain';
import { metaWith, struct } from './support/exotic.js';
import { seeded } from './support/random.js';

const primitive = (name) => ({ def: { Primitive: name } });
const variants = (path, list) => ({
  path,
  def: { Variant: { variants: list.map((variant, index) => ({ ...variant, index })) } },
});
/** The item is type 2. */
const collectionOf = (name, ...types) =>
  readMetadata(metaWith([struct([name], [{ type: 1 }]), { def: { Sequence: { type: 2 } } }, ...types])).action;
const setOf = (...types) => collectionOf('BTreeSet', ...types);

const ASCENDING = {
  numbers: [setOf(primitive('U32')), [1, 2, 255, 256, 65_536]],
  'signed numbers': [setOf(primitive('I64')), [-(2n ** 40n), -1n, 0n, 1n]],
  'text, by its UTF-8': [setOf(primitive('Str')), ['', 'B', 'aaaa', 'b', '\uff21', '😀']],
  bytes: [setOf({ def: { Sequence: { type: 3 } } }, primitive('U8')), ['0x', '0x00ff', '0x0a', '0x0a00', '0xa0']],
  lists: [setOf({ def: { Sequence: { type: 3 } } }, primitive('U16')), [[], [1, 300], [2], [2, 0], [256]]],
  options: [
    setOf(variants(['Option'], [{ name: 'None' }, { name: 'Some', fields: [{ type: 3 }] }]), primitive('I8')),
    [null, -1, 0],
  ],
  variants: [
    setOf(variants(['Kind'], [{ name: 'Z' }, { name: 'A', fields: [{ type: 3 }] }]), primitive('U16')),
    ['Z', { A: 1 }, { A: 256 }],
  ],
  structs: [
    setOf(
      struct(
        ['Point'],
        [
          { name: 'y', type: 3 },
          { name: 'x', type: 4 },
        ],
      ),
      primitive('U16'),
      primitive('Bool'),
    ),
    [
      { y: 1, x: false },
      { y: 1, x: true },
      { y: 256, x: false },
    ],
  ],
  'a map, by its keys': [
    collectionOf('BTreeMap', { def: { Tuple: [3, 3] } }, primitive('U16')),
    [
      [1, 9],
      [2, 5],
      [256, 0],
    ],
  ],
};

for (const [name, [shape, items]] of Object.entries(ASCENDING)) {
  test(`any order is encoded as the ascending one: ${name}`, () => {
    const below = seeded(7);
    const inOrder = encode({ ...shape, sorted: undefined }, items);
    for (let round = 0; round < 20; round++) {
      const shuffled = items.reduce((list, item) => list.toSpliced(below(list.length + 1), 0, item), []);
      assert.deepEqual(encode(shape, shuffled), inOrder);
    }
    assert.throws(() => encode(shape, [...items, items[1]]), {
      name: 'CodecError',
      message: /repeats the (member|key) at 1$/,
    });
  });
}

test('a repeat is seen however it is written, and bytes in any order are read', () => {
  const [low, high] = ['11', 'ab'].map((byte) => `0x${byte.repeat(32)}`);
  const init = (...producers) =>
    new SupplyChain().ctor.encodePayload({
      producers,
      distributors: [],
      retailers: [],
      ft_program: low,
      nft_program: high,
    });
  assert.ok(init(high, low).startsWith(`0x08${low.slice(2)}${high.slice(2)}`));
  assert.throws(() => init(high, low, new Uint8Array(32).fill(0xab)), {
    message: 'init.producers[2]: repeats the member at 0',
  });

  const [map] = ASCENDING['a map, by its keys'];
  assert.equal(typeName(map), 'BTreeMap<u16, u16>');
  assert.throws(
    () =>
      encode(map, [
        [1, 2],
        ['1', 3],
      ]),
    { message: '[1]: repeats the key at 0' },
  );
  assert.equal(u8aToHex(encode(map, decode(map, '0x080200000001000000'))), '0x080100000002000000');
});
