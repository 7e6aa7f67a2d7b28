// The connection to a node, and the chain's clock.
import { GearApi } from '@gear-js/api';
import { WsProvider } from '@polkadot/api';
import { type PropsWithChildren, type ReactElement, createContext, useEffect, useState } from 'react';
import { useRequiredContext } from './context.js';

export interface Connection {
  /** Set once the node has first answered. */
  api?: GearApi;
  isApiReady: boolean;
  /** `disconnected` goes back to `ready` by itself when the node is there again. */
  status: 'connecting' | 'ready' | 'disconnected';
}

export interface ChainHead {
  number: number;
  /** The block number that programs see, and in which their deadlines are. It lags `number`. */
  gearNumber: number;
  /** The block's timestamp in milliseconds, which is the time that programs see. */
  time: number;
}

const ApiContext = createContext<Connection | undefined>(undefined);
const HeadContext = createContext<{ head?: ChainHead } | undefined>(undefined);

export function ApiProvider({ endpoint, children }: PropsWithChildren<{ endpoint: string }>): ReactElement {
  const [connection, setConnection] = useState<Connection>({ isApiReady: false, status: 'connecting' });
  const [clock, setClock] = useState<{ head?: ChainHead }>({});

  useEffect(() => {
    const api = new GearApi({ provider: new WsProvider(endpoint) });
    let isCurrent = true;
    let isLoaded = false;
    const report = (status: Connection['status']): void => {
      if (isCurrent) setConnection({ api: isLoaded ? api : undefined, isApiReady: status === 'ready', status });
    };
    api.on('connected', () => report(isLoaded ? 'ready' : 'connecting'));
    api.on('disconnected', () => report('disconnected'));
    void api.isReady.then(async () => {
      isLoaded = true;
      report('ready');
      const { system, gear, timestamp } = api.query;
      await api.queryMulti([system.number, gear!.blockNumber!, timestamp.now], ([number, gearNumber, time]) => {
        const head = { number: Number(number), gearNumber: Number(gearNumber), time: Number(time) };
        if (isCurrent) setClock({ head });
      });
    });
    report('connecting');
    return () => {
      isCurrent = false;
      void api.disconnect();
    };
  }, [endpoint]);

  return (
    <ApiContext.Provider value={connection}>
      <HeadContext.Provider value={clock}>{children}</HeadContext.Provider>
    </ApiContext.Provider>
  );
}

export const useApi = (): Connection => useRequiredContext(ApiContext, 'ApiProvider');

/** The latest block. A component that uses it renders again with each one. */
export const useChainHead = (): ChainHead | undefined => useRequiredContext(HeadContext, 'ApiProvider').head;
