// A node for one test file: its own, or the one at GEAR_NODE_URL.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { dist } from './dist.js';

export async function startNode() {
  if (process.env.GEAR_NODE_URL) return { url: process.env.GEAR_NODE_URL, stop() {} };
  const node = spawn(dist('gearkit'), ['node', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const stop = () => node.kill();
  process.on('exit', stop);
  const ended = once(node, 'exit').then(() => ['the node ended']);
  const [line] = await Promise.race([once(createInterface(node.stdout), 'line'), ended]);
  if (!line.startsWith('Listening on ')) throw new Error(line);
  return { url: line.slice('Listening on '.length), stop };
}
