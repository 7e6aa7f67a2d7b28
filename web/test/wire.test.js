// The wire is frozen: tests/wire/ holds an encoding of every variant that has ever been released.
// `make wire` appends new variants. It never rewrites a line.
import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { ProgramMetadata, getStateMetadata } from '@gear-js/api';
import { has, programsWith, read, slotsOf } from './support/dist.js';
import { samples } from './support/samples.js';

const folder = new URL('../../tests/wire/', import.meta.url);
const tabled = readdirSync(folder).map((name) => name.replace('.tsv', ''));

/** Each place in a program's interface, with its registry and its type. */
async function placesOf(program) {
  const metadata = ProgramMetadata.from(read(`${program}.meta.txt`, 'utf8'));
  const places = new Map(slotsOf(metadata).map(([slot, id]) => [slot, { metadata, id }]));
  if (has(`${program}.meta.wasm`)) {
    const views = await getStateMetadata(read(`${program}.meta.wasm`));
    for (const [name, { input, output }] of Object.entries(views.functions)) {
      if (input !== null) places.set(`${name}()`, { metadata: views, id: input });
      places.set(`${name}->`, { metadata: views, id: output });
    }
  }
  return places;
}

const encode = ({ metadata, id }, value) => Buffer.from(metadata.createType(id, value).toU8a()).toString('hex');

for (const program of new Set([...programsWith('.meta.txt'), ...tabled])) {
  test(`${program} keeps every released encoding, and has no unrecorded one`, async () => {
    const file = new URL(`${program}.tsv`, folder);
    const lines = existsSync(file) ? readFileSync(file, 'utf8').trimEnd().split('\n') : [];
    const places = await placesOf(program);
    const recorded = new Set();
    for (const [place, path, json, hex] of lines.map((line) => line.split('\t'))) {
      assert.ok(places.has(place), `${place} is gone`);
      assert.equal(encode(places.get(place), JSON.parse(json)), hex, `${place} ${path} has changed`);
      recorded.add(`${place} ${path}`);
    }
    for (const [name, place] of places) {
      for (const { path, value } of samples(place.metadata, place.id)) {
        if (recorded.has(`${name} ${path}`)) continue;
        assert.ok(process.env.RECORD_WIRE, `${name} ${path} is new: run \`make wire\``);
        appendFileSync(file, `${[name, path, JSON.stringify(value), encode(place, value)].join('\t')}\n`);
      }
    }
  });
}
