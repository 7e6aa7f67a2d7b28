import { type Context, useContext } from 'react';

export function useRequiredContext<T>(context: Context<T | undefined>, provider: string): T {
  const value = useContext(context);
  if (value === undefined) throw new Error(`This hook must be used inside ${provider}; createWithProviders adds it`);
  return value;
}
