// Seeded random values of any shape.

/** Mulberry32. The result gives a whole number below its argument. */
export function seeded(seed) {
  return (bound) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  };
}

const TEXTS = ['', 'a', '0x4142', 'null', '<b>', 'ü', '猫', '😀', '\ufeff', '\0', ' '.repeat(70)];

export function randomValue(shape, below, depth = 0) {
  const pick = (list) => list[below(list.length)];
  const inner = (item) => randomValue(item, below, depth + 1);
  const hex = (length) => `0x${Buffer.from(Array.from({ length }, () => below(256))).toString('hex')}`;
  switch (shape.kind) {
    case 'unit':
      return null;
    case 'bool':
      return below(2) === 1;
    case 'char':
      return pick(['a', '猫', '😀']);
    case 'text':
      return pick(TEXTS) + pick(TEXTS);
    case 'address':
      return hex(32);
    case 'bytes':
      return hex(shape.length ?? pick([0, 1, 5, 63, 64]));
    case 'integer': {
      const bits = shape.bytes * 8;
      // Edges of the type and of the compact forms are as likely as anything between.
      const raw = pick([BigInt(hex(shape.bytes)), (1n << BigInt(below(bits + 1))) - BigInt(below(2))]);
      const number = (shape.signed ? BigInt.asIntN : BigInt.asUintN)(bits, raw) || BigInt(shape.nonzero ?? 0);
      return bits <= 32 ? Number(number) : number;
    }
    case 'list':
      // Longer sets and maps, which have an order, are in order.test.js.
      return Array.from({ length: shape.length ?? (depth > 6 ? 0 : below(shape.sorted ? 2 : 3)) }, () =>
        inner(shape.item),
      );
    case 'tuple':
      return shape.items.map(inner);
    case 'option':
      if (below(3) === 0) return null;
      return ['option', 'unit'].includes(shape.item.kind) ? { Some: inner(shape.item) } : inner(shape.item);
    case 'struct':
      return Object.fromEntries(shape.fields.map((field) => [field.name, inner(field.shape)]));
    case 'enum': {
      const variant = pick(shape.variants);
      return variant.shape.kind === 'unit' ? variant.name : { [variant.name]: inner(variant.shape) };
    }
  }
}
