// An `.idl`'s types, as the shapes that a `meta.txt` has.
import { gasStatedIn } from '../codec/gas.js';
import { type Field, type Layout, MAX_DEPTH, type Shape, UNIT, type Variant } from '../codec/shape.js';
import { unknownName } from '../codec/values.js';
import type { Declaration, IdlType, Member } from './parsed.js';

export const MAX_NESTING = 32;
/** How many types and routes generics and inheritance may expand a file to. */
const MAX_EXPANSION = 200_000;

const BYTE: Shape = { kind: 'integer', bytes: 1, signed: false };

function primitive(name: string): Shape | undefined {
  const [, nonzero, sign, bits] = /^(NonZero)?([UI])(8|16|32|64|128|256)$/.exec(name) ?? [];
  if (name === 'U8') return BYTE;
  if (bits) {
    const integer = { kind: 'integer', bytes: Number(bits) / 8, signed: sign === 'I' } as const;
    return nonzero ? { ...integer, name, nonzero: true } : bits === '256' ? { ...integer, name } : integer;
  }
  if (name === 'Null' || name === 'Void') return UNIT;
  if (name === 'Bool') return { kind: 'bool' };
  if (name === 'Char') return { kind: 'char' };
  if (name === 'Str' || name === 'String') return { kind: 'text' };
  if (name === 'ActorId') return { kind: 'address', name };
  return /^(CodeId|MessageId|H256|H160)$/.test(name)
    ? { kind: 'bytes', name, length: name === 'H160' ? 20 : 32 }
    : undefined;
}

export function assertDistinct(items: { name: string }[]): void {
  const seen = new Set<string>();
  for (const { name } of items) {
    if (seen.has(name)) throw new Error(`"${name}" is declared twice`);
    seen.add(name);
  }
}

export const docsOf = ({ docs }: Member): string => docs.map((line) => line.trim()).join(' ');

export class Budget {
  private left = MAX_EXPANSION;

  spend(): void {
    if (--this.left < 0)
      throw new Error(`it expands to more than ${MAX_EXPANSION.toLocaleString('en')} types and routes`);
  }
}

/** Where a type stands: the values of the type parameters around it, and how deep it is. */
interface Place {
  args: Map<string, Shape>;
  nesting: number;
  /** How many aliases and wrappers have led here. */
  hops: number;
}

/** The types of one service, or of the program. A generic one has a shape for each list of arguments. */
export class Scope {
  private readonly declared: Map<string, Declaration>;
  private readonly shapes = new Map<string, Shape>();
  private readonly ids = new Map<Shape, number>();
  private readonly unfinished: (() => void)[] = [];

  constructor(
    declarations: Declaration[],
    private readonly budget: Budget,
  ) {
    assertDistinct(declarations);
    this.declared = new Map(declarations.map((declaration) => [declaration.name, declaration]));
  }

  shapeOf(type: IdlType): Shape {
    const shape = this.resolve(type, { args: new Map(), nesting: 0, hops: 0 });
    while (this.unfinished.length > 0) this.unfinished.pop()!();
    return shape;
  }

  private resolve(type: IdlType, place: Place): Shape {
    this.budget.spend();
    if (place.nesting > MAX_NESTING) throw new Error(`it is nested deeper than the limit of ${MAX_NESTING}`);
    const inner = (part: IdlType): Shape => this.resolve(part, { ...place, nesting: place.nesting + 1 });
    const field = (member: Member): Field => ({ name: member.name, shape: inner(member.type), docs: docsOf(member) });

    if ('primitive' in type) return primitive(type.primitive)!;
    if ('name' in type) return place.args.get(type.name) ?? this.named(type.name, type.args?.map(inner) ?? [], place);
    if ('option' in type) return { kind: 'option', item: inner(type.option) };
    if ('map' in type) return { kind: 'list', sorted: 'map', item: { kind: 'tuple', items: type.map.map(inner) } };
    if ('tuple' in type) return type.tuple.length === 0 ? UNIT : { kind: 'tuple', items: type.tuple.map(inner) };
    if ('list' in type) {
      const [item, { length }] = [inner(type.list), type];
      return item === BYTE ? { kind: 'bytes', length } : { kind: 'list', item, length };
    }
    if ('result' in type) {
      const variants = type.result.map((part, index) => ({
        name: index ? 'Err' : 'Ok',
        index,
        shape: inner(part),
        docs: '',
      }));
      return { kind: 'enum', name: 'Result', variants };
    }
    assertDistinct('fields' in type ? type.fields : type.variants);
    if ('fields' in type) return { kind: 'struct', fields: type.fields.map(field) };
    if (type.variants.length > 256) throw new Error('an enum has more than 256 variants');
    const variant = (member: Member, index: number): Variant => ({
      ...field(member),
      index,
      statedGas: gasStatedIn(member.docs),
    });
    return { kind: 'enum', variants: type.variants.map(variant) };
  }

  private named(name: string, values: Shape[], { hops }: Place): Shape {
    // Sails 1 declares these as plain wrappers, or not at all.
    const nonzero = name.startsWith('NonZeroU') && primitive(name);
    if (nonzero) return nonzero;
    const declaration = this.declared.get(name);
    if (!declaration) throw new Error(unknownName('type', name, [...this.declared.keys()]));
    const { type, params = [], isAlias } = declaration;
    if (params.length !== values.length) throw new Error(`"${name}" cannot take ${values.length} type arguments`);
    if (hops > MAX_DEPTH) throw new Error(`"${name}" stands for itself, or for more than ${MAX_DEPTH} types in a row`);

    for (const value of values) this.ids.set(value, this.ids.get(value) ?? this.ids.size);
    const key = [name, ...values.map((value) => this.ids.get(value))].join();
    const known = this.shapes.get(key);
    if (known) return known;
    const args = new Map(params.map((param, index) => [param, values[index]!]));
    const isAnother = isAlias || 'name' in type;
    const resolve = (): Shape => this.resolve(type, { args, nesting: 0, hops: isAnother ? hops + 1 : 0 });
    const hasName = 'fields' in type || 'variants' in type || 'tuple' in type;
    const shape = isAnother ? resolve() : ({ name: hasName ? name : undefined, docs: docsOf(declaration) } as Shape);
    // Filled in later, because its parts may lead back to it.
    if (!isAnother) this.unfinished.push(() => Object.assign(shape, resolve() as Layout));
    this.shapes.set(key, shape);
    return shape;
  }
}
