// Values of any type in a registry, in the JSON that both gearkit and @gear-js/api take.

/**
 * Samples of a type that between them use every variant of every enum that it reaches. Each comes
 * with the path of the variant that it is for. No two numbers in one sample are alike and none is
 * zero, so a swapped or skipped field changes the bytes.
 */
export function samples(metadata, id) {
  const typeOf = (type) => metadata.portableRegistry.getSiType(type);
  const covered = new Set();
  let counter = 0;
  const next = () => (counter++ % 100) + 1;

  const integer = (bits, signed) => {
    const magnitude = (1n << BigInt(bits - 2)) + BigInt(bits === 8 ? next() % 60 : next());
    const value = signed ? -magnitude : magnitude;
    return bits <= 32 ? Number(value) : value.toString();
  };
  const bytes = (length) => `0x${Buffer.from(Array.from({ length }, next)).toString('hex')}`;
  const isByte = (type) => typeOf(type).def.isPrimitive && typeOf(type).def.asPrimitive.isU8;

  // Each function below gives [path, make] pairs, the first of which is the plainest value.
  const wrap = (choices, build, label) =>
    choices.map(([path, make]) => [label ? [label, ...path] : path, () => build(make())]);
  const only = (make) => [[[], make]];

  function product(types) {
    const parts = types.map(choices);
    const vary = (index, make) => () => parts.map((part, at) => (at === index ? make : part[0][1])());
    const others = parts.flatMap((part, index) =>
      part.slice(1).map(([path, make]) => [[index, ...path], vary(index, make)]),
    );
    return [[[], vary(-1)], ...others];
  }

  function fields(list) {
    if (list.length === 1 && list[0].name.isNone) return choices(list[0].type);
    const values = product(list.map((field) => field.type));
    if (list[0].name.isNone) return values;
    return wrap(values, (items) => Object.fromEntries(items.map((item, at) => [list[at].name.unwrap(), item])));
  }

  function variants(type, name, list) {
    if (name === 'Option') return [...choices(list[1].fields[0].type), [['None'], () => null]];
    const wanted = covered.has(type.toString()) ? list.slice(0, 1) : list;
    covered.add(type.toString());
    return [...wanted].flatMap((variant) => {
      const label = variant.name.toString();
      if (variant.fields.length === 0) return [[[label], () => label]];
      return wrap(fields([...variant.fields]), (value) => ({ [label]: value }), label);
    });
  }

  function choices(type) {
    const { def, path } = typeOf(type);
    const name = path.at(-1)?.toString();
    if (name === 'U256') return only(() => integer(256));
    if (def.isPrimitive) {
      const kind = def.asPrimitive.type;
      if (kind === 'Bool') return only(() => true);
      if (kind === 'Str') return only(() => `tëxt ${next()}`);
      return only(() => integer(Number(kind.slice(1)), kind.startsWith('I')));
    }
    if (def.isCompact) return choices(def.asCompact.type);
    if (def.isSequence) {
      const item = def.asSequence.type;
      return isByte(item) ? only(() => bytes(3)) : wrap(choices(item), (value) => [value]);
    }
    if (def.isArray) {
      const [item, length] = [def.asArray.type, def.asArray.len.toNumber()];
      return isByte(item) ? only(() => bytes(length)) : product(Array(length).fill(item));
    }
    if (def.isTuple) return def.asTuple.length === 0 ? only(() => null) : product([...def.asTuple]);
    if (def.isVariant) return variants(type, name, def.asVariant.variants);
    const inner = fields([...def.asComposite.fields]);
    if (name === 'BTreeMap') return wrap(inner, Object.fromEntries);
    return name === 'BTreeSet' && isByte(typeOf(def.asComposite.fields[0].type).def.asSequence.type)
      ? only(() => [next()])
      : inner;
  }

  return choices(id).map(([path, make]) => {
    counter = 0;
    return { path: path.join('.') || '-', value: make() };
  });
}
