// No two files import each other, directly or through others, for values or for types.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import typescript from 'typescript';

const WEB = fileURLToPath(new URL('..', import.meta.url));

const importsIn = (text) => typescript.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName);

/** One path around each circle. `graph` maps a file to those that it imports. */
function circlesIn(graph) {
  const [done, circles] = [new Set(), []];
  function visit(file, path) {
    if (path.includes(file)) return circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (done.has(file)) return;
    for (const next of graph.get(file) ?? []) visit(next, [...path, file]);
    done.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

test('the check sees every kind of import, and circles of any length', () => {
  const text = `import type { A } from './a.js'; export * from './b.js'; type C = import('./c.js').C; await import('./d.js');`;
  assert.deepEqual(importsIn(text), ['./a.js', './b.js', './c.js', './d.js']);
  const graph = (imports) => new Map(Object.entries(imports));
  assert.deepEqual(circlesIn(graph({ a: ['b', 'c'], b: ['c'], c: [] })), []);
  assert.deepEqual(circlesIn(graph({ z: ['a'], a: ['b'], b: ['c'], c: ['a'] })), ['a → b → c → a']);
});

test('no files of web/ import each other', () => {
  const files = ['src', 'app', 'launcher', 'test'].flatMap((folder) =>
    readdirSync(join(WEB, folder), { recursive: true })
      .filter((name) => /\.(js|tsx?)$/.test(name))
      .map((name) => join(folder, name)),
  );
  function resolve(from, name) {
    const path = join(WEB, dirname(from), name);
    const found = ['.ts', '.tsx', '.js'].map((ending) => path.replace(/\.js$/, ending)).find(existsSync);
    return found ? [relative(WEB, found)] : [];
  }
  const importsOf = (file) =>
    importsIn(readFileSync(join(WEB, file), 'utf8'))
      .filter((name) => name.startsWith('.'))
      .flatMap((name) => resolve(file, name));
  const graph = new Map(files.map((file) => [file, importsOf(file)]));
  assert.ok(graph.get('src/index.ts').includes('src/client/program.ts'));
  assert.deepEqual(circlesIn(graph), []);
});
