// A meta.txt with the types that no contract of the suite uses.
import { TypeRegistry } from '@polkadot/types';
import { compactAddLength } from '@polkadot/util';

export const struct = (path, fields) => ({ path, def: { Composite: { fields } } });
const option = (type) => ({
  path: ['Option'],
  def: {
    Variant: {
      variants: [
        { name: 'None', index: 0 },
        { name: 'Some', index: 1, fields: [{ type }] },
      ],
    },
  },
});

const TYPES = [
  struct(
    ['io', 'Tree'],
    [
      { name: 'children', type: 1, docs: ['Ends a comment */ early.'] },
      { name: 'weight', type: 3 },
      { name: 'maybe', type: 5 },
      { name: 'count', type: 8 },
      { name: 'letter', type: 9 },
      { name: 'marker', type: 10 },
      { name: 'size', type: 11 },
    ],
  ),
  { def: { Sequence: { type: 0 } } },
  { def: { Primitive: 'U128' } },
  { def: { Compact: { type: 2 } } },
  { def: { Primitive: 'I64' } },
  option(6),
  option(4),
  { def: { Primitive: 'U32' } },
  struct(['NonZeroU32'], [{ type: 7 }]),
  { def: { Primitive: 'Char' } },
  struct(['io', 'Marker'], []),
  struct(['other', 'Tree'], [{ name: 'leaves', type: 7 }]),
];

/** Version 1 of gmeta, with the first type as its action, its reply and its state. */
export function metaWith(types) {
  const list = types.map((type, id) => ({ id, type }));
  const registry = Buffer.from(compactAddLength(new TypeRegistry().createType('Vec<PortableType>', list).toU8a()));
  const first = '0100000000';
  return `000100 0000 ${first}${first} 00 0000 00 ${first} ${registry.toString('hex')}`;
}

export const exoticMeta = metaWith(TYPES);
