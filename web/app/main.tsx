// First, so that each screen's own styles override them.
import './styles/base.css';
import './styles/controls.css';
import './styles/shell.css';

import { QueryProvider, createWithProviders } from 'gearkit-client/react';
import { createRoot } from 'react-dom/client';
import { App } from './App.js';
import { ConfigContext, loadConfig } from './config.js';
import { ErrorNote } from './ui/states.js';

const root = createRoot(document.getElementById('root')!);

loadConfig().then(
  (config) => {
    const withProviders = createWithProviders({
      config: { nodeEndpoint: config.node, appName: 'Gearkit', devAccounts: config.devAccounts },
      extraProviders: [QueryProvider, ({ children }) => <ConfigContext value={config}>{children}</ConfigContext>],
      alertContainerClassName: 'alerts',
    });
    const Root = withProviders(App);
    root.render(<Root />);
  },
  (error: unknown) =>
    root.render(
      <main>
        <ErrorNote error={error} />
      </main>,
    ),
);
