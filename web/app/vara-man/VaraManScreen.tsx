import { type ActionsForSession, VaraMan } from 'gearkit-client/contracts/vara_man';
import { type Account, useProgramQuery } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { ModeSwitch } from '../play/ModeSwitch.js';
import { usePlayer } from '../play/usePlayer.js';
import { WithAccount } from '../ui/WithAccount.js';
import { useDeployed } from '../ui/chain.js';
import { PageTitle, Tabs } from '../ui/layout.js';
import { useRoute } from '../ui/route.js';
import { ErrorNote, Loaded } from '../ui/states.js';
import { SingleGame } from './SingleGame.js';
import { Tournaments } from './Tournaments.js';
import { readRules } from './rules.js';
import './vara-man.css';

const PERMISSIONS: ActionsForSession[] = [
  'FinishSingleGame',
  'CreateNewTournament',
  'RegisterForTournament',
  'CancelRegister',
  'CancelTournament',
  'DeletePlayer',
  'StartTournament',
  'RecordTournamentResult',
  'LeaveGame',
];

export const VaraManScreen = (): ReactElement => <WithAccount screen={Screen} />;

function Screen({ account }: { account: Account }): ReactElement {
  const [, tab] = useRoute();
  const game = useDeployed(VaraMan, 'vara_man');
  const player = usePlayer(game, account, PERMISSIONS);
  const query = useProgramQuery({ program: game, key: ['rules'], read: readRules });
  const Part = tab === 'tournaments' ? Tournaments : SingleGame;
  return (
    <>
      <PageTitle title="Vara-Man" aside={<ModeSwitch {...player} />}>
        Collect the coins, and keep clear of the cats.
      </PageTitle>
      <Tabs links={{ 'Single game': 'vara-man', Tournaments: 'vara-man/tournaments' }} />
      {query.data?.status === 'Paused' && (
        <ErrorNote error="The game is paused, so it takes no results until an admin starts it." />
      )}
      <Loaded query={query}>{(rules) => <Part game={game} player={player} rules={rules} />}</Loaded>
    </>
  );
}
