import { type ActionsForSession, Battle } from 'gearkit-client/contracts/battle';
import { type Account, useProgramQuery } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { ModeSwitch } from '../play/ModeSwitch.js';
import { usePlayer } from '../play/usePlayer.js';
import { WithAccount } from '../ui/WithAccount.js';
import { useDeployed } from '../ui/chain.js';
import { PageTitle } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { BattleView } from './BattleView.js';
import { Lobby } from './Lobby.js';
import './battle.css';

const PERMISSIONS: ActionsForSession[] = [
  'CreateNewBattle',
  'Register',
  'CancelRegister',
  'DeletePlayer',
  'CancelTournament',
  'SetHiddenMoves',
  'StartBattle',
  'MakeMove',
  'CommitMove',
  'RevealMove',
  'StartNextFight',
  'ExitGame',
];

export const BattleScreen = (): ReactElement => <WithAccount screen={Screen} />;

function Screen({ account }: { account: Account }): ReactElement {
  const game = useDeployed(Battle, 'battle');
  const player = usePlayer(game, account, PERMISSIONS);
  const mine = useProgramQuery({
    program: game,
    key: ['GetMyBattle', player.id],
    async read({ queries }) {
      const state = await queries.GetMyBattle({ player_id: player.id });
      const chance = state && (await queries.Chance({ game_id: state.battle.admin }));
      return state && chance && { state, chance };
    },
    watch: true,
  });
  return (
    <>
      <PageTitle title="Battle" aside={<ModeSwitch {...player} />}>
        Warriors fight in pairs, and the last one standing takes the pot.
      </PageTitle>
      <Loaded query={mine}>
        {(own) => (own ? <BattleView game={game} player={player} {...own} /> : <Lobby game={game} player={player} />)}
      </Loaded>
    </>
  );
}
