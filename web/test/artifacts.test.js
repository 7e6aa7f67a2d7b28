// Everything in dist/ against the real @gear-js/api, which IDEA is built on.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ProgramMetadata, generateCodeHash, getStateMetadata } from '@gear-js/api';
import { gearkit, dist, programsWith, read, slotsOf } from './support/dist.js';
import { samples } from './support/samples.js';

/** What the program's own `metahash` export replies. */
async function exportedMetahash(code) {
  const module = await WebAssembly.compile(code);
  const memory = new WebAssembly.Memory({ initial: 512 });
  const env = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, () => {}]));
  let reply;
  const gr_reply = (at, length) => (reply = Buffer.from(memory.buffer, at, length).toString('hex'));
  (await WebAssembly.instantiate(module, { env: { ...env, memory, gr_reply } })).exports.metahash();
  return `0x${reply}`;
}

function assertUsableTypes(metadata) {
  const names = new Set();
  for (const { id } of metadata.portableRegistry.types) {
    assert.notEqual(metadata.getTypeDef(id.toNumber()), undefined);
    assert.ok(metadata.getTypeDef(id.toNumber(), true).kind);
    // Two types under one name would be encoded alike, with no error.
    const { name, def } = metadata.regTypes.get(id.toNumber());
    assert.ok(!def || !names.has(name), `two types are called ${name}`);
    if (def) names.add(name);
  }
}

test('every program has a meta.txt', () => {
  assert.ok(programsWith('.opt.wasm').length > 0);
  assert.deepEqual(programsWith('.meta.txt'), programsWith('.opt.wasm'));
});

for (const program of programsWith('.meta.txt')) {
  describe(`${program}.meta.txt`, () => {
    const text = read(`${program}.meta.txt`, 'utf8');
    const metadata = ProgramMetadata.from(text);

    test('is bare hex whose hash the program exports', async () => {
      assert.match(text, /^[0-9a-f]+$/);
      assert.equal(await exportedMetahash(read(`${program}.opt.wasm`)), generateCodeHash(`0x${text}`));
    });

    test('has only types that getTypeDef can show', () => assertUsableTypes(metadata));

    for (const [slot, id] of slotsOf(metadata)) {
      test(`encodes each ${slot} variant as gearkit does`, () => {
        const file = dist(`${program}.meta.txt`);
        for (const { path, value } of samples(metadata, id)) {
          const theirs = `0x${Buffer.from(metadata.createType(id, value).toU8a()).toString('hex')}`;
          assert.equal(gearkit('encode', file, JSON.stringify(value), '--type', slot), theirs, path);
        }
      });
    }
  });
}

for (const program of programsWith('.meta.wasm')) {
  test(`${program}.meta.wasm loads, with the functions that gearkit lists`, async () => {
    const metadata = await getStateMetadata(read(`${program}.meta.wasm`));
    const listed = gearkit('describe', dist(`${program}.meta.wasm`)).match(/(?<=^fn )\w+/gm);
    assert.deepEqual(Object.keys(metadata.functions).sort(), listed.sort());
    assertUsableTypes(metadata);
  });
}
