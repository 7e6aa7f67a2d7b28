// A meta.txt with the types that no contract of the suite uses.
import { TypeRegistry } from '@polkadot/types';
import { compactAddLength } from '@polkadot/util';

const struct = (path, fields) => ({ path, def: { Composite: { fields } } });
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

const registry = new TypeRegistry()
  .createType(
    'Vec<PortableType>',
    TYPES.map((type, id) => ({ id, type })),
  )
  .toU8a();
const TREE = '0100000000';

/** Version 1 of gmeta. Its action and its state are a `Tree`. */
export const exoticMeta = `000100 0000 ${TREE}00 00 0000 00 ${TREE} ${Buffer.from(compactAddLength(registry)).toString('hex')}`;
