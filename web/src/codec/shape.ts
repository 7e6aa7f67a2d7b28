// The few shapes of value that people read and write.
export type Hex = `0x${string}`;

export interface Field {
  name: string;
  shape: Shape;
  docs: string;
}

/** A variant's `shape` is that of its fields taken together. */
export interface Variant extends Field {
  index: number;
  /** The gas limit that its docs state. */
  statedGas?: bigint;
  /** Set for a Sails constructor, function or event, whose bytes begin with this and not with `index`. */
  route?: Route;
}

export interface Route {
  prefix: Uint8Array;
  /** Whether the prefix is the binary header of Sails 1 and later. */
  hasHeader: boolean;
  /** What a function returns. */
  result?: Shape;
  /** The error with which it may panic. */
  throws?: Shape;
  isQuery?: boolean;
}

export type Layout =
  | { kind: 'unit' | 'bool' | 'char' | 'text' | 'address' | 'bits' }
  | { kind: 'integer'; bytes: number; signed: boolean; compact?: boolean; nonzero?: boolean }
  | { kind: 'bytes'; length?: number }
  | { kind: 'list'; item: Shape; length?: number; sorted?: 'set' | 'map' }
  | { kind: 'tuple'; items: Shape[] }
  | { kind: 'option'; item: Shape }
  | { kind: 'struct'; fields: Field[] }
  | { kind: 'enum'; variants: Variant[] };

/** A type. `name` is set for one that Rust declares. Shapes of recursive types refer to themselves. */
export type Shape = Layout & { name?: string; docs?: string; statedGas?: bigint };
export type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

export const UNIT: Shape = { kind: 'unit' };
export const MAX_DEPTH = 64;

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
      return shape.name ?? (shape.length === undefined ? 'Vec<u8>' : `[u8; ${shape.length}]`);
    case 'list':
      if (shape.sorted === 'map') return `BTreeMap<${of(shape.item).replace(/^\((.*)\)$/, '$1')}>`;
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
