#!/usr/bin/env node
// gearkit-types: a typed module for each meta.txt and each .idl.
import { existsSync, mkdirSync, readFileSync, readdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { isIdl, readStateModule } from '../codec/metadata.js';
import { decodeText } from '../codec/text.js';
import { parseIdl } from '../sails/parse.js';
import { type GeneratedModule, generateModule } from './generate.js';

const USAGE = `Usage: gearkit-types FILE_OR_FOLDER… --out FOLDER

Writes NAME.js and NAME.d.ts for each NAME.meta.txt and each Sails NAME.idl.
A NAME.meta.wasm beside a meta.txt adds its functions. An .idl beside one is written as NAME_sails.`;

function metaFiles(path: string): string[] {
  if (!existsSync(path)) throw new Error(`${path} does not exist`);
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /\.(meta\.txt|idl)$/.test(name));
  if (names.length === 0) throw new Error(`${path} has no .meta.txt or .idl file`);
  return names.map((name) => join(path, name));
}

/** An `.idl` with each local file that it includes put in place, once. Nothing is fetched. */
function withIncludes(file: string, seen = new Set<string>()): string {
  if (seen.has(realpathSync(file))) return '';
  seen.add(realpathSync(file));
  return decodeText(readFileSync(file)).replace(
    /^[ \t]*!@include:[ \t]*['"]?(.*?\.idl)['"]?[ \t]*$/gm,
    (line, name: string) => (name.includes('://') ? line : withIncludes(resolve(dirname(file), name), seen)),
  );
}

async function moduleOf(file: string): Promise<[name: string, module: GeneratedModule]> {
  const stem = file.replace(/((\.meta)?\.txt|\.idl)$/, '');
  const text = decodeText(readFileSync(file));
  if (isIdl(text) || file.endsWith('.idl')) {
    const name = basename(stem) + (existsSync(`${stem}.meta.txt`) ? '_sails' : '');
    return [name, generateModule(name, await parseIdl(withIncludes(file)))];
  }
  const wasm = `${stem}.meta.wasm`;
  const stateModule = existsSync(wasm) ? await readStateModule(readFileSync(wasm)) : undefined;
  return [basename(stem), generateModule(basename(stem), text, stateModule)];
}

async function generate(file: string, out: string): Promise<void> {
  const [name, { javascript, declarations }] = await moduleOf(file);
  mkdirSync(out, { recursive: true });
  writeFileSync(join(out, `${name}.js`), javascript);
  writeFileSync(join(out, `${name}.d.ts`), declarations);
}

async function main(): Promise<void> {
  const options = { out: { type: 'string' }, help: { type: 'boolean', short: 'h' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  if (!values.out || positionals.length === 0) throw new Error(`give it a meta.txt or an .idl, and --out\n\n${USAGE}`);
  for (const file of positionals.flatMap(metaFiles)) {
    await generate(file, values.out).catch((cause: Error) => {
      throw new Error(`${file}: ${cause.message}`, { cause });
    });
  }
}

main().catch((error: Error) => {
  console.error(`gearkit-types: ${error.message}`);
  process.exitCode = 2;
});
