// Small programs for what no contract of the suite does, assembled by binaryen.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SYSCALLS = {
  gr_size: 'i32',
  gr_read: 'i32 i32 i32 i32',
  gr_reply: 'i32 i32 i32 i32',
  gr_panic: 'i32 i32',
  gr_gas_available: 'i32',
  gr_wait_for: 'i32',
  gr_exit: 'i32',
};

/** Puts the payload's length at 0, and the payload at 1024. */
export const READ = `(call $gr_size (i32.const 0))
  (call $gr_read (i32.const 0) (i32.load (i32.const 0)) (i32.const 1024) (i32.const 8))`;
export const ECHO = `${READ} (call $gr_reply (i32.const 1024) (i32.load (i32.const 0)) (i32.const -1) (i32.const 64))`;
/** Costs several billion gas. */
export const WORK = `(local.set $count (i32.const 200000))
  (loop $work (br_if $work (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))`;
/** Waits for two blocks, the first time. */
export const WAIT_ONCE = `(if (i32.eqz (i32.load (i32.const 512)))
  (then (i32.store (i32.const 512) (i32.const 1)) (call $gr_wait_for (i32.const 2))))
  (i32.store (i32.const 512) (i32.const 0))`;

/** A program whose `handle` and `state` both run the body. It has the text at 2048. */
export function assemble(body, text = '') {
  const imports = Object.entries(SYSCALLS).map(
    ([name, params]) => `(import "env" "${name}" (func $${name} (param ${params})))`,
  );
  const module = `(module (import "env" "memory" (memory 1)) ${imports.join(' ')} (data (i32.const 2048) "${text}")
    (export "handle" (func $main)) (export "state" (func $main)) (func $main (local $count i32) ${body}))`;
  const folder = mkdtempSync(join(tmpdir(), 'gearkit-'));
  try {
    writeFileSync(join(folder, 'program.wat'), module);
    execFileSync('wasm-as', ['program.wat', '-o', 'program.wasm'], { cwd: folder });
    return readFileSync(join(folder, 'program.wasm'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
