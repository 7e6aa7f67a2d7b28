// Numbers, times and errors as people read and write them.
export const VARA = 10n ** 12n;

export function formatVara(amount: bigint, decimals = 4): string {
  const fraction = (amount % VARA).toString().padStart(12, '0').slice(0, decimals).replace(/0+$/, '');
  return `${(amount / VARA).toLocaleString('en')}${fraction && `.${fraction}`} VARA`;
}

/** Reads an amount such as `1.5`. Nothing is zero. */
export function parseVara(text: string, what: string): bigint {
  const [, whole, fraction = ''] = /^(\d+)(?:\.(\d{1,12}))?$/.exec(text.trim() || '0') ?? [];
  if (whole === undefined)
    throw new Error(`${what}: expected an amount of VARA such as 2 or 1.5, with at most 12 decimals`);
  return BigInt(whole) * VARA + BigInt(fraction.padEnd(12, '0'));
}

export const shortAddress = (address: string): string => `${address.slice(0, 6)}…${address.slice(-4)}`;

export function formatClock(milliseconds: number): string {
  const seconds = Math.max(0, Math.ceil(milliseconds / 1000));
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

export const plural = (count: number | bigint, noun: string): string =>
  `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;

export const describeError = (error: unknown): string => (error instanceof Error ? error.message : String(error));
