import { useState } from 'react';

/** State that outlives a reload. The key must not change while the component is mounted. */
export function useStored<Value>(storage: Storage, key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState<Value>(() => {
    try {
      return JSON.parse(storage.getItem(key) ?? 'null') ?? initial;
    } catch {
      return initial;
    }
  });
  function store(next: Value): void {
    storage.setItem(key, JSON.stringify(next ?? null));
    setValue(next);
  }
  return [value, store];
}
