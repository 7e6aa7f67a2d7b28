import { useSyncExternalStore } from 'react';

function subscribe(onChange: () => void): () => void {
  addEventListener('hashchange', onChange);
  return () => removeEventListener('hashchange', onChange);
}

/** The parts of the path after `#/`. */
export const useRoute = (): string[] =>
  useSyncExternalStore(subscribe, () => location.hash)
    .split('/')
    .slice(1);

export function navigate(path: string): void {
  location.hash = `/${path}`;
}
