// One fight, as a fighter or a bystander sees it.
import type { BattleState, Pair } from 'gearkit-client/contracts/battle';
import { useChainHead } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { ActionButton } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { formatClock } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Moves } from './Moves.js';
import { Warrior } from './Warrior.js';
import type { GameProps } from './fighter.js';

export function Arena({ game, player, state, pair }: GameProps & { state: BattleState; pair: Pair }): ReactElement {
  const send = useSend();
  const { battle } = state;
  const blocksLeft = pair.deadline - (useChainHead()?.gearNumber ?? 0);
  const me = pair.players.includes(player.id)
    ? battle.participants.find(({ owner }) => owner === player.id)
    : undefined;
  const sides = pair.players[1] === player.id ? [1, 0] : [0, 1];
  return (
    <Card
      title={`Round ${pair.round}`}
      aside={<span className="badge">{formatClock(blocksLeft * battle.config.block_duration_ms)} to move</span>}
    >
      <div className="arena">
        {sides.map((side) => (
          <Corner key={side} state={state} pair={pair} side={side} />
        ))}
      </div>
      {me && <Moves player={player} pair={pair} me={me} isHidden={battle.hidden_moves} />}
      {blocksLeft < 0 && (
        <ActionButton run={() => send(game.actions.Tick({ game_id: battle.admin }))}>
          Play the overdue moves
        </ActionButton>
      )}
    </Card>
  );
}

function Corner({
  state: { battle, profiles },
  pair,
  side,
}: {
  state: BattleState;
  pair: Pair;
  side: number;
}): ReactElement {
  const index = battle.participants.findIndex(({ owner }) => owner === pair.players[side]);
  const { health, attack, defence, dodge } = battle.participants[index]!.player_settings;
  const { user_name, appearance } = profiles[index]!;
  const lastMove = pair.last_moves?.[side];
  return (
    <div className="corner" role="group" aria-label={user_name}>
      {/* The key plays the animation again in each round. */}
      <Warrior key={pair.round} appearance={appearance} className={lastMove ? 'struck' : ''} />
      <div className="row spread">
        <strong>{user_name}</strong>
        <span>
          {health} / {battle.config.health}
        </span>
      </div>
      <div
        className="health"
        role="meter"
        aria-label="Health"
        aria-valuenow={health}
        aria-valuemin={0}
        aria-valuemax={battle.config.health}
      >
        <div style={{ width: `${(100 * health) / battle.config.health}%` }} />
      </div>
      <small>
        Attack {attack} · reflect {defence}% · dodge {dodge}%
      </small>
      <div className="row">
        {lastMove && <span className={`badge ${lastMove.toLowerCase()}`}>Used {lastMove}</span>}
        {pair.choices[side] !== 'Nothing' && <span className="badge">Has moved</span>}
      </div>
    </div>
  );
}
