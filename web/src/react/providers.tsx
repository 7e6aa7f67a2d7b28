// The providers of an app, in one order.
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ComponentType, type PropsWithChildren, type ReactElement, useState } from 'react';
import { AccountProvider, type AccountProviderProps } from './account.js';
import { AlertProvider, type AlertTemplateProps } from './alert.js';
import { ApiProvider } from './api.js';

export interface AppRuntimeConfig extends AccountProviderProps {
  nodeEndpoint: string;
}

export interface WithProvidersOptions {
  config: AppRuntimeConfig;
  /** They go inside the API, account and alert providers, the first of them outermost. */
  extraProviders?: ComponentType<PropsWithChildren>[];
  alertTemplate?: ComponentType<AlertTemplateProps>;
  alertContainerClassName?: string;
}

/** React Query, set to work with a node on this machine while the browser is offline. */
export function QueryProvider({ children }: PropsWithChildren): ReactElement {
  const [client] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
      }),
  );
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

export function createWithProviders({
  config,
  extraProviders = [],
  alertTemplate,
  alertContainerClassName,
}: WithProvidersOptions) {
  return function withProviders<Props extends object>(Component: ComponentType<Props>): ComponentType<Props> {
    return function WithProviders(props: Props): ReactElement {
      let tree = <Component {...props} />;
      for (const Provider of extraProviders.toReversed()) tree = <Provider>{tree}</Provider>;
      return (
        <ApiProvider endpoint={config.nodeEndpoint}>
          <AccountProvider appName={config.appName} devAccounts={config.devAccounts}>
            <AlertProvider template={alertTemplate} containerClassName={alertContainerClassName}>
              {tree}
            </AlertProvider>
          </AccountProvider>
        </ApiProvider>
      );
    };
  };
}
