// The built files, and the binary that reads them.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const dist = (name) => fileURLToPath(new URL(`../../../dist/${name}`, import.meta.url));
export const has = (name) => existsSync(dist(name));
export const read = (name, encoding) => readFileSync(dist(name), encoding);

/** The programs that have a file with this ending. */
export const programsWith = (ending) =>
  readdirSync(dist(''))
    .filter((name) => name.endsWith(ending))
    .map((name) => name.slice(0, -ending.length));

export const gearkit = (...args) =>
  execFileSync(dist('gearkit'), args, { encoding: 'utf8', stdio: 'pipe' }).trim();

/** Each typed slot of a program, by its name on the command line. */
export const slotsOf = ({ types }) =>
  Object.entries({
    init: types.init.input,
    'init-reply': types.init.output,
    action: types.handle.input,
    reply: types.handle.output,
    event: types.others.output,
    query: types.state.input,
    state: types.state.output,
  }).filter(([, id]) => id !== null);
