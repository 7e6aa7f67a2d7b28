// A scale-info registry, seen as the few shapes that people read and write.
import { TypeRegistry } from '@polkadot/types';
import type { PortableType, Si1Field, Si1Type } from '@polkadot/types/interfaces';

export type Hex = `0x${string}`;

export interface Field {
  name: string;
  shape: Shape;
  docs: string;
}

/** A variant's `shape` is that of its fields taken together. */
export interface Variant extends Field {
  index: number;
}

type Layout =
  | { kind: 'unit' | 'bool' | 'char' | 'text' | 'address' | 'bits' }
  | { kind: 'integer'; bytes: number; signed: boolean; compact?: boolean; nonzero?: boolean }
  | { kind: 'bytes'; length?: number }
  | { kind: 'list'; item: Shape; length?: number }
  | { kind: 'tuple'; items: Shape[] }
  | { kind: 'option'; item: Shape }
  | { kind: 'struct'; fields: Field[] }
  | { kind: 'enum'; variants: Variant[] };

/** A type. `name` is set for one that Rust declares. Shapes of recursive types refer to themselves. */
export type Shape = Layout & { name?: string; docs?: string };
export type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

export const UNIT: Shape = { kind: 'unit' };
export const MAX_DEPTH = 64;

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
    const shape = { name: nameOf(type), docs: docsOf(type) } as Shape;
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
    if (name === 'BTreeSet' && def.isSequence) return { kind: 'list', item: shapeOf(def.asSequence.type.toNumber()) };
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
      return { name: variant.name.toString(), index: variant.index.toNumber(), shape, docs: docsOf(variant) };
    });
    const some = nameOf(type) === 'Option' && variants.length === 2 ? variants[1] : undefined;
    return some?.name === 'Some' ? { kind: 'option', item: some.shape } : { kind: 'enum', variants };
  }

  return shapeOf;
}

const nameOf = (type: Si1Type): string | undefined => type.path.at(-1)?.toString();
const docsOf = ({ docs }: Pick<Si1Type, 'docs'>): string => Array.from(docs, (line) => line.trim()).join(' ');
const isWellKnown = (name = ''): boolean => /^(ActorId|BTreeSet|U(128|256|512)|NonZero\w+)$/.test(name);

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

/** Whether `null` is a value of the shape, so that an option of it must say `{Some: …}`. */
export const isNullable = (shape: Shape): boolean => shape.kind === 'option' || shape.kind === 'unit';

export const variantsOf = (shape: Shape | undefined): Variant[] => (shape?.kind === 'enum' ? shape.variants : []);

export const variantNamed = (shape: Shape | undefined, name: string): Variant | undefined =>
  variantsOf(shape).find((variant) => variant.name === name);

/** The type of `Ok` if the shape is a `Result`, and otherwise the shape itself. */
export const successOf = (shape: Shape): Shape =>
  (shape.name === 'Result' && variantNamed(shape, 'Ok')?.shape) || shape;

/** The type as Rust writes it. */
export function typeName(shape: Shape, depth = 0): string {
  const of = (inner: Shape): string => (depth < 8 ? typeName(inner, depth + 1) : '…');
  switch (shape.kind) {
    case 'integer':
      return shape.name ?? `${shape.signed ? 'i' : 'u'}${shape.bytes * 8}`;
    case 'bytes':
      return shape.length === undefined ? 'Vec<u8>' : `[u8; ${shape.length}]`;
    case 'list':
      return shape.length === undefined
        ? `${shape.name ?? 'Vec'}<${of(shape.item)}>`
        : `[${of(shape.item)}; ${shape.length}]`;
    case 'option':
      return `Option<${of(shape.item)}>`;
    case 'tuple':
      return shape.name ?? `(${shape.items.map(of).join(', ')})`;
    case 'enum':
      return shape.name === 'Result'
        ? `Result<${shape.variants.map((variant) => of(variant.shape)).join(', ')}>`
        : (shape.name ?? 'enum');
    case 'text':
      return 'String';
    default:
      return shape.name ?? (shape.kind === 'unit' ? '()' : shape.kind);
  }
}
