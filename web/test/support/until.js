import { setTimeout as sleep } from 'node:timers/promises';

/** Waits until the condition gives something true, and gives that. */
export async function until(condition, limitMs = 60_000) {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await sleep(50)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`This never held: ${condition}`);
}
