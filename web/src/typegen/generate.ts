// Writes a module for one program: its metadata, its class and its types.
import { argumentsOf } from '../client/calls.js';
import { eventVariants } from '../client/events.js';
import { type StateModule, readMetadata } from '../codec/metadata.js';
import {
  type Field,
  type Shape,
  type ShapeOf,
  isNullable,
  successOf,
  variantNamed,
  variantsOf,
} from '../codec/shape.js';
import { sailsMetadata } from '../sails/metadata.js';
import type { ParsedIdl } from '../sails/parsed.js';

export interface GeneratedModule {
  javascript: string;
  declarations: string;
}

const HEADER = `// Written by gearkit-types. Do not edit.
import * as gearkit from 'gearkit-client';`;

/** `name` is the program's, such as `fungible_token`, whose class is `FungibleToken`. `source` is a `meta.txt`'s text, or an `.idl`. */
export function generateModule(name: string, source: string | ParsedIdl, stateModule?: StateModule): GeneratedModule {
  const isText = typeof source === 'string';
  const metadata = isText ? readMetadata(source) : sailsMetadata(source);
  const className = identifier(
    name.replace(/(?:^|[^a-z0-9]+)([a-z0-9])/gi, (_, letter: string) => letter.toUpperCase()),
  );
  const printer = new TypePrinter([className, 'Contract']);
  const type = (shape: Shape): string => printer.print(shape);

  function signature(input: Shape, output: Shape): string {
    const args = argumentsOf(input).map((shape) => `gearkit.Input<${type(shape)}>`);
    return `{ args: [${args.join(', ')}]; fields: ${type(input)}; result: ${type(output)} }`;
  }
  const table = <Item extends Pick<Field, 'name' | 'docs'>>(items: Item[], print: (item: Item) => string): string =>
    `{\n${items.map((item) => `${comment(item.docs, '    ')}    ${key(item.name)}: ${print(item)};\n`).join('')}  }`;

  const { init, initReply, action, reply, event, query, state } = metadata;
  const functions = Object.entries(stateModule?.functions ?? {}).map(([name, types]) => ({ name, docs: '', ...types }));
  const anyOf = (shapes: Shape[]): string => [...new Set(shapes.map(type))].join(' | ') || 'null';
  /** A Sails call gives its own result, with no name around it. */
  const answer = (shape: Shape): string =>
    isText ? type(shape) : anyOf(variantsOf(shape).map((variant) => variant.shape));
  const members = {
    init: signature(init, initReply),
    action: type(action),
    reply: answer(reply),
    event: anyOf(isText ? [reply, event].map(successOf) : [event]),
    query: type(query),
    state: answer(state),
    actions: table(variantsOf(action), ({ shape, route }) => signature(shape, route?.result ?? reply)),
    queries: table(variantsOf(query), ({ name, shape }) => signature(shape, variantNamed(state, name)?.shape ?? state)),
    functions: table(functions, ({ input, output }) => signature(input, output)),
    events: table(eventVariants(metadata), ({ shape }) => type(shape)),
  };

  const declarations = `${HEADER}

${printer.declarations.join('\n\n')}

export type Contract = {
${Object.entries(members)
  .map(([member, text]) => `  ${member}: ${text};`)
  .join('\n')}
};

${isText ? "/** The text of the program's meta.txt. */\nexport declare const metaText: string;\n\n" : ''}export declare class ${className} extends gearkit.Program<Contract> {
  constructor(options?: gearkit.ProgramOptions);
}
`;
  const javascript = `${HEADER}

${isText ? `export const metaText = ${JSON.stringify(source.replace(/\s/g, ''))}` : `const idl = ${JSON.stringify(source)}`};
let metadata;

export class ${className} extends gearkit.Program {
  constructor(options) {
    super((metadata ??= gearkit.${isText ? 'readMetadata(metaText)' : 'sailsMetadata(idl)'}), options);
  }
}
`;
  return { javascript, declarations };
}

// Names and docs come from a file that anyone may have written, so none goes into code as it is.
const identifier = (name: string): string => name.replace(/\W/g, '_').replace(/^(?![A-Z])/, '_');
const key = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name));
const comment = (docs: string | undefined, indent: string): string =>
  docs ? `${indent}/** ${docs.replaceAll('*/', '* /')} */\n` : '';

/** Prints shapes as TypeScript, and declares each named struct and enum once. */
class TypePrinter {
  readonly declarations: string[] = [];
  private readonly names = new Map<Shape, string>();
  private readonly taken: Set<string>;
  /** A `.meta.wasm` has its own copy of each type that it shares with the `meta.txt`. */
  private readonly declared = new Map<string, string>();
  private readonly open = new Set<Shape>();

  constructor(reserved: string[]) {
    this.taken = new Set(reserved);
  }

  print(shape: Shape): string {
    const known = this.names.get(shape);
    if (known) return known;
    // Met again inside itself, a type needs its name before its body is known.
    if (this.open.has(shape)) return this.nameFor(shape);
    this.open.add(shape);
    const body = this.body(shape);
    this.open.delete(shape);

    const isRecursive = this.names.has(shape);
    if (!isRecursive && !isDeclared(shape)) return body;
    const identity = `${shape.name} ${body}`;
    const twin = isRecursive ? undefined : this.declared.get(identity);
    if (twin) return twin;
    const name = this.names.get(shape) ?? this.nameFor(shape);
    this.declared.set(identity, name);
    this.declarations.push(
      `${comment(shape.docs, '')}export type ${name} =${body.startsWith('\n') ? '' : ' '}${body};`,
    );
    return name;
  }

  private nameFor(shape: Shape): string {
    const base = identifier(shape.name ?? 'Item');
    let name = base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}${count}`;
    this.taken.add(name);
    this.names.set(shape, name);
    return name;
  }

  private body(shape: Shape): string {
    switch (shape.kind) {
      case 'unit':
        return 'null';
      case 'bool':
        return 'boolean';
      case 'char':
      case 'text':
        return 'string';
      case 'address':
      case 'bytes':
        return 'gearkit.Hex';
      case 'integer':
        return shape.bytes <= 4 ? 'number' : 'bigint';
      case 'list':
        return this.print(shape.item).replace(/^(.*\|.*)$/s, '($1)') + '[]';
      case 'tuple':
        return `[${shape.items.map((item) => this.print(item)).join(', ')}]`;
      case 'option':
        return `${isNullable(shape.item) ? `{ Some: ${this.print(shape.item)} }` : this.print(shape.item)} | null`;
      case 'struct':
        return this.struct(shape);
      case 'enum':
        return this.union(shape);
      case 'bits':
        return 'never';
    }
  }

  private struct(shape: ShapeOf<'struct'>): string {
    const field = ({ name, shape: inner }: Field): string => `${key(name)}: ${this.print(inner)}`;
    if (!isDeclared(shape)) return `{ ${shape.fields.map(field).join('; ')} }`;
    return `{\n${shape.fields.map((item) => `${comment(item.docs, '  ')}  ${field(item)};\n`).join('')}}`;
  }

  private union(shape: ShapeOf<'enum'>): string {
    const variant = ({ name, shape: inner }: Field): string =>
      inner.kind === 'unit' ? JSON.stringify(name) : `{ ${key(name)}: ${this.print(inner)} }`;
    if (shape.variants.length === 0) return 'never';
    if (!isDeclared(shape)) return shape.variants.map(variant).join(' | ');
    return shape.variants.map((item) => `\n${comment(item.docs, '  ')}  | ${variant(item)}`).join('');
  }
}

const isDeclared = ({ kind, name }: Shape): boolean =>
  (kind === 'struct' || kind === 'enum') && name !== undefined && name !== 'Result';
