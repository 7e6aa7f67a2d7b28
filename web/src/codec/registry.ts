// A scale-info registry, as shapes.
import { TypeRegistry } from '@polkadot/types';
import type { PortableType, Si1Field, Si1Type } from '@polkadot/types/interfaces';
import { gasStatedIn } from './gas.js';
import { type Layout, MAX_DEPTH, type Shape, UNIT, type Variant } from './shape.js';

/** Reads an encoded registry, and gives the shape of each of its type ids. */
export function readRegistry(encoded: Uint8Array): (id: number) => Shape {
  const types = new TypeRegistry().createType('Vec<PortableType>', encoded) as unknown as PortableType[];
  const definitions = new Map(Array.from(types, ({ id, type }) => [id.toNumber(), type]));
  const shapes = new Map<Si1Type, Shape>();

  function definition(id: number): Si1Type {
    const type = definitions.get(id);
    if (!type) throw new Error(`it has no type ${id}`);
    return type;
  }

  /** Looks through structs that only wrap another type. */
  function unwrapped(id: number): Si1Type {
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      const type = definition(id);
      const inner =
        type.def.isComposite && !isWellKnown(nameOf(type)) ? soleField(type.def.asComposite.fields) : undefined;
      if (inner === undefined) return type;
      id = inner;
    }
    throw new Error(`type ${id} wraps itself`);
  }

  function shapeOf(id: number): Shape {
    const type = unwrapped(id);
    const known = shapes.get(type);
    if (known) return known;
    // Recorded before its parts are read, which may lead back to it.
    const shape = { name: nameOf(type), docs: docsOf(type), statedGas: gasOf(type) } as Shape;
    shapes.set(type, shape);
    return Object.assign(shape, layoutOf(type));
  }

  function fieldsLayout(fields: Si1Field[]): Layout {
    const parts = Array.from(fields, (field) => ({
      name: field.name.toString(),
      shape: shapeOf(field.type.toNumber()),
      docs: docsOf(field),
    }));
    if (parts.length === 0) return UNIT;
    return parts[0]?.name
      ? { kind: 'struct', fields: parts }
      : { kind: 'tuple', items: parts.map(({ shape }) => shape) };
  }

  function listLayout(itemId: number, length?: number): Layout {
    const { def } = definition(itemId);
    return def.isPrimitive && def.asPrimitive.isU8
      ? { kind: 'bytes', length }
      : { kind: 'list', item: shapeOf(itemId), length };
  }

  function wellKnownLayout(name: string, innerId: number): Layout | undefined {
    const { def } = definition(innerId);
    if (name === 'ActorId' && def.isArray && def.asArray.len.eqn(32)) return { kind: 'address' };
    if (name.startsWith('BTree') && def.isSequence) {
      const item = shapeOf(def.asSequence.type.toNumber());
      return { kind: 'list', item, sorted: name === 'BTreeMap' && item.kind === 'tuple' ? 'map' : 'set' };
    }
    if (name.startsWith('U') && def.isArray)
      return { kind: 'integer', bytes: Number(name.slice(1)) / 8, signed: false };
    const inner = layoutOf(unwrapped(innerId));
    return name.startsWith('NonZero') && inner.kind === 'integer' ? { ...inner, nonzero: true } : inner;
  }

  function layoutOf(type: Si1Type): Layout {
    const { def } = type;
    if (def.isPrimitive) return primitiveLayout(def.asPrimitive.type);
    if (def.isSequence) return listLayout(def.asSequence.type.toNumber());
    if (def.isArray) return listLayout(def.asArray.type.toNumber(), def.asArray.len.toNumber());
    if (def.isTuple) {
      const items = Array.from(def.asTuple, (id) => shapeOf(id.toNumber()));
      return items.length === 0 ? UNIT : { kind: 'tuple', items };
    }
    if (def.isCompact) {
      const inner = layoutOf(unwrapped(def.asCompact.type.toNumber()));
      return inner.kind === 'integer' ? { ...inner, compact: true } : inner;
    }
    if (def.isComposite) {
      const inner = soleField(def.asComposite.fields);
      return (
        (inner !== undefined && wellKnownLayout(nameOf(type) ?? '', inner)) || fieldsLayout(def.asComposite.fields)
      );
    }
    if (!def.isVariant) return { kind: 'bits' };
    const variants = Array.from(def.asVariant.variants, (variant): Variant => {
      const inner = soleField(variant.fields);
      const shape = inner === undefined ? fieldsLayout(variant.fields) : shapeOf(inner);
      const [name, index] = [variant.name.toString(), variant.index.toNumber()];
      return { name, index, shape, docs: docsOf(variant), statedGas: gasOf(variant) };
    });
    const some = nameOf(type) === 'Option' && variants.length === 2 ? variants[1] : undefined;
    return some?.name === 'Some' ? { kind: 'option', item: some.shape } : { kind: 'enum', variants };
  }

  return shapeOf;
}

const nameOf = (type: Si1Type): string | undefined => type.path.at(-1)?.toString();
const docsOf = ({ docs }: Pick<Si1Type, 'docs'>): string => Array.from(docs, (line) => line.trim()).join(' ');
const gasOf = ({ docs }: Pick<Si1Type, 'docs'>): bigint | undefined => gasStatedIn(Array.from(docs, String));
const isWellKnown = (name = ''): boolean => /^(ActorId|BTree(Set|Map)|U(128|256|512)|NonZero\w+)$/.test(name);

function soleField(fields: Si1Field[]): number | undefined {
  const [field] = fields;
  return fields.length === 1 && field?.name.isNone ? field.type.toNumber() : undefined;
}

function primitiveLayout(name: string): Layout {
  if (name === 'Bool') return { kind: 'bool' };
  if (name === 'Char') return { kind: 'char' };
  if (name === 'Str') return { kind: 'text' };
  return { kind: 'integer', bytes: Number(name.slice(1)) / 8, signed: name.startsWith('I') };
}
