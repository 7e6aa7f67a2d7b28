import { Streaming } from 'gearkit-client/contracts/streaming';
import type { Account } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { WithAccount } from '../ui/WithAccount.js';
import { useDeployed } from '../ui/chain.js';
import { PageTitle, Tabs } from '../ui/layout.js';
import { useRoute } from '../ui/route.js';
import { Loaded } from '../ui/states.js';
import { MyProfile } from './MyProfile.js';
import { People } from './People.js';
import { Schedule } from './Schedule.js';
import { StreamPage } from './StreamPage.js';
import { type StreamingProps, useProfile } from './parts.js';
import './streaming.css';

export const StreamingScreen = (): ReactElement => <WithAccount screen={Screen} />;

function Screen({ account }: { account: Account }): ReactElement {
  const program = useDeployed(Streaming, 'streaming');
  const profile = useProfile(program, account.decodedAddress);
  return (
    <>
      <PageTitle title="Streams">The schedule is on chain. The video goes straight from browser to browser.</PageTitle>
      <Tabs links={{ Schedule: 'streams', People: 'streams/people', Profile: 'streams/profile' }} />
      <Loaded query={profile}>{(me) => <Section program={program} account={account} me={me} />}</Loaded>
    </>
  );
}

function Section(props: StreamingProps): ReactElement {
  const [, section, view] = useRoute();
  if (!section) return <Schedule {...props} />;
  if (section === 'people') return <People {...props} />;
  if (section === 'profile') return <MyProfile {...props} />;
  return <StreamPage key={section} {...props} id={section} view={view} />;
}
