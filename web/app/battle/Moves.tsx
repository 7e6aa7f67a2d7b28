// A fighter's choice in one round.
import type { Move, Pair, Player } from 'gearkit-client/contracts/battle';
import type { ReactElement } from 'react';
import { ActionButton } from '../ui/actions.js';
import { plural } from '../ui/format.js';
import { ErrorNote, Pending } from '../ui/states.js';
import type { GameProps } from './fighter.js';
import { MOVES, findMove, forget, hideMove } from './secrets.js';

const EFFECTS: Record<Move, string> = { Attack: 'a plain hit', Reflect: 'sends a hit back', Ultimate: 'a double hit' };

export function Moves({
  player,
  pair,
  me,
  isHidden,
}: Pick<GameProps, 'player'> & { pair: Pair; me: Player; isHidden: boolean }): ReactElement {
  const choice = pair.choices[pair.players.indexOf(player.id)]!;
  const rest: Record<Move, number> = { Attack: 0, Reflect: me.reflect_reload, Ultimate: me.ultimate_reload };

  function choose(warrior_move: Move): Promise<unknown> {
    if (!isHidden) return player.act({ MakeMove: { warrior_move } });
    return player.act({ CommitMove: { commitment: hideMove(player.id, warrior_move) } });
  }

  if (choice === 'Nothing' && !pair.revealing) {
    return (
      <div className="moves">
        {MOVES.map((move) => (
          <ActionButton key={move} className={move.toLowerCase()} disabled={rest[move] > 0} run={() => choose(move)}>
            {move}
            <small>{rest[move] > 0 ? `rests ${plural(rest[move], 'round')}` : EFFECTS[move]}</small>
          </ActionButton>
        ))}
      </div>
    );
  }
  if (!pair.revealing || choice === 'Nothing' || !('Committed' in choice))
    return <Pending>Waiting for your opponent…</Pending>;

  const commitment = choice.Committed;
  const secret = findMove(commitment);
  if (!secret) return <ErrorNote error="This move was made in another browser, and only that one can reveal it." />;
  return (
    <ActionButton className="primary" run={() => player.act({ RevealMove: secret }).then(() => forget(commitment))}>
      Reveal my move
    </ActionButton>
  );
}
