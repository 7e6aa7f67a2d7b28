import { useApi } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { Header } from './Header.js';
import { Home } from './Home.js';
import { useConfig } from './config.js';
import { SCREENS } from './screens.js';
import { ErrorBoundary } from './ui/ErrorBoundary.js';
import { useRoute } from './ui/route.js';
import { Empty, ErrorNote, Pending } from './ui/states.js';

export function App(): ReactElement {
  const [path = ''] = useRoute();
  const { api, status } = useApi();
  return (
    <>
      <Header current={path} />
      <main>
        {status === 'disconnected' && <ErrorNote error="The node does not answer. Trying again…" />}
        {status === 'connecting' && <Pending>Connecting to the node…</Pending>}
        {api && (
          <ErrorBoundary key={path}>
            <Screen path={path} />
          </ErrorBoundary>
        )}
      </main>
    </>
  );
}

function Screen({ path }: { path: string }): ReactElement {
  const { programs } = useConfig();
  const screen = SCREENS.find((candidate) => candidate.path === path);
  if (path === '') return <Home />;
  if (!screen) return <Empty title="There is no such page" />;
  if (screen.program && !programs[screen.program]) {
    return (
      <Empty title={`${screen.title} is not deployed`}>
        The app's config.json has no address for {screen.program}.
      </Empty>
    );
  }
  return <screen.Component />;
}
