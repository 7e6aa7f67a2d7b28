// The `gearkit` processes of one run.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

/** A file of `make build`, seen from web/build/launcher. */
export const dist = (name: string): string => fileURLToPath(new URL(`../../../dist/${name}`, import.meta.url));

export class Services {
  private readonly running = new Set<ChildProcess>();
  private isStopping = false;

  /** `onFailure` hears of a service that ends by itself. */
  constructor(private readonly onFailure: (error: Error) => void) {
    process.on('exit', () => this.running.forEach((child) => child.kill()));
  }

  /** Runs `gearkit COMMAND`, and gives the URL at which it listens. */
  start(command: string, args: string[]): Promise<string> {
    const child = spawn(dist('gearkit'), [command, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
    this.running.add(child);
    return new Promise((resolve, reject) => {
      let fail: (error: Error) => void = reject;
      createInterface(child.stdout).on('line', (line) => {
        const url = /^Listening on (\S+)/.exec(line)?.[1];
        if (!url) return;
        fail = this.onFailure;
        resolve(url);
      });
      const onEnd = (problem: string): void => {
        this.running.delete(child);
        if (!this.isStopping) fail(new Error(`gearkit ${command} ${problem}`));
      };
      child.on('error', (error) => onEnd(`cannot be run; run \`make build\` first (${error.message})`));
      child.on('exit', (code, signal) => onEnd(`ended with ${signal ?? `status ${code}`}`));
    });
  }

  /** Stops the latest first, so that none sees its node go. */
  async stop(): Promise<void> {
    this.isStopping = true;
    for (const child of [...this.running].reverse()) {
      if (child.kill()) await once(child, 'exit');
    }
  }
}
