// Giving a secret for the lots, before the first fights of a secret battle.
import type { Ballot, BattleState } from 'gearkit-client/contracts/battle';
import { useChainHead } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { ActionButton } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { formatClock } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { ErrorNote, Pending } from '../ui/states.js';
import type { GameProps } from './fighter.js';
import { findBallotSecret, forget, newBallotSecret } from './secrets.js';

type Props = GameProps & { state: BattleState; ballot: Ballot };

export function BallotCard(props: Props): ReactElement {
  const { game, player, state, ballot } = props;
  const { admin, config } = state.battle;
  const send = useSend();
  const blocksLeft = ballot.deadline - (useChainHead()?.gearNumber ?? 0);
  return (
    <Card
      title="Drawing the lots"
      aside={<span className="badge">{formatClock(blocksLeft * config.block_duration_ms)} left</span>}
    >
      <p className="muted">
        {ballot.revealing
          ? 'Everyone is here. Whoever does not reveal in time is out.'
          : 'The battle goes ahead once everyone has committed to a secret. From then on, missing a turn is a defeat.'}
      </p>
      <OwnSecret {...props} />
      {blocksLeft < 0 && (
        <ActionButton run={() => send(game.actions.Tick({ game_id: admin }))}>Stop waiting for the others</ActionButton>
      )}
      {!ballot.revealing && admin !== player.id && (
        <ActionButton run={() => player.act('CancelRegister')}>Leave, with my bid</ActionButton>
      )}
    </Card>
  );
}

function OwnSecret({ player, ballot }: Props): ReactElement {
  const own = ballot.secrets.find(([account]) => account === player.id)?.[1];
  if (own === 'Nothing') {
    const commit = () => player.act({ CommitSecret: { commitment: newBallotSecret(player.id) } });
    return (
      <ActionButton className="primary" run={commit}>
        I am here: commit my secret
      </ActionButton>
    );
  }
  if (!own || !('Committed' in own) || !ballot.revealing) return <Pending>Waiting for the others…</Pending>;

  const commitment = own.Committed;
  const secret = findBallotSecret(commitment);
  if (!secret) return <ErrorNote error="This secret was made in another browser, and only that one can reveal it." />;
  return (
    <ActionButton
      className="primary"
      run={() => player.act({ RevealSecret: { secret } }).then(() => forget(commitment))}
    >
      Reveal my secret
    </ActionButton>
  );
}
