import type { ReactElement } from 'react';
import { useConfig } from './config.js';
import { SCREENS } from './screens.js';
import { PageTitle } from './ui/layout.js';

export function Home(): ReactElement {
  const { devAccounts } = useConfig();
  return (
    <>
      <PageTitle title="Contracts that you can try">
        {devAccounts
          ? 'This is a development chain, so nothing on it has value. Each tab can play as another account.'
          : 'Connect a wallet to send messages.'}
      </PageTitle>
      <div className="tiles">
        {SCREENS.map(({ path, title, summary, icon }) => (
          <a key={path} href={`#/${path}`} className="card tile">
            {icon}
            <h2>{title}</h2>
            <p className="muted">{summary}</p>
          </a>
        ))}
      </div>
    </>
  );
}
