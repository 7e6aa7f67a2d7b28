#!/usr/bin/env node
// gearkit-types: a typed module for each meta.txt.
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { readStateModule } from '../codec/metadata.js';
import { generateModule } from './generate.js';

const ENDING = '.meta.txt';
const USAGE = `Usage: gearkit-types FILE_OR_FOLDER… --out FOLDER

Writes NAME.js and NAME.d.ts for each NAME${ENDING}. A NAME.meta.wasm beside it adds its functions.`;

function metaFiles(path: string): string[] {
  if (!existsSync(path)) throw new Error(`${path} does not exist`);
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith(ENDING));
  if (names.length === 0) throw new Error(`${path} has no ${ENDING} file`);
  return names.map((name) => join(path, name));
}

async function generate(file: string, out: string): Promise<void> {
  const stem = file.replace(/(\.meta)?\.txt$/, '');
  const stateModule = existsSync(`${stem}.meta.wasm`)
    ? await readStateModule(readFileSync(`${stem}.meta.wasm`))
    : undefined;
  const name = basename(stem);
  const { javascript, declarations } = generateModule(name, readFileSync(file, 'utf8'), stateModule);
  mkdirSync(out, { recursive: true });
  writeFileSync(join(out, `${name}.js`), javascript);
  writeFileSync(join(out, `${name}.d.ts`), declarations);
}

async function main(): Promise<void> {
  const options = { out: { type: 'string' }, help: { type: 'boolean', short: 'h' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  if (!values.out || positionals.length === 0) throw new Error(`give it a meta.txt and --out\n\n${USAGE}`);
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
