// The gas limit that a message's documentation states, where no estimate can know it.
import { tagOf, variantAt } from './routes.js';
import { MAX_DEPTH, type Shape } from './shape.js';

/** The number of a line that begins with `Gas limit:`. */
export function gasStatedIn(lines: string[]): bigint | undefined {
  for (const line of lines) {
    const digits = /^\s*Gas limit:\s*(\d[\d,_]*)\.*(\s|$)/.exec(line)?.[1];
    if (digits) return BigInt(digits.replace(/[,_]/g, ''));
  }
  return undefined;
}

/** What a type, or the variant that a payload is, states. Enums at a variant's start are followed, and the most counts. */
export function statedGas(shape: Shape, payload: Uint8Array): bigint | undefined {
  let most = shape.statedGas;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const variant = variantAt(shape, payload);
    if (!variant) break;
    payload = payload.subarray(tagOf(variant).length);
    if (variant.statedGas !== undefined && variant.statedGas > (most ?? -1n)) most = variant.statedGas;
    shape = firstPart(variant.shape) ?? variant.shape;
  }
  return most;
}

const firstPart = (shape: Shape): Shape | undefined =>
  shape.kind === 'struct' ? shape.fields[0]?.shape : shape.kind === 'tuple' ? shape.items[0] : undefined;
