import { createContext, useContext } from 'react';
import type { AppConfig } from '../launcher/config.js';

export const ConfigContext = createContext<AppConfig>({ node: '', programs: {} });
export const useConfig = (): AppConfig => useContext(ConfigContext);

export async function loadConfig(): Promise<AppConfig> {
  const config: Partial<AppConfig> | null = await fetch('config.json')
    .then((response) => response.json())
    .catch(() => null);
  if (typeof config?.node !== 'string' || !/^wss?:\/\//.test(config.node)) {
    throw new Error(
      'The app needs a config.json beside it whose "node" is a ws:// or wss:// URL. `make web` serves one.',
    );
  }
  return { programs: {}, ...config, node: config.node };
}
