import type { State, Turn } from 'gearkit-client/contracts/syndote';
import { type PropsWithChildren, type ReactElement, useEffect, useState } from 'react';
import { Board, Die } from './Board.js';
import { Players } from './Players.js';
import { narrate } from './narrate.js';
import { SEATS, seatName } from './seats.js';

const STEP_MS = 700;

/** The board at any turn. It follows the latest until the viewer picks one. */
export function Replay({ state, turns, children }: PropsWithChildren<{ state: State; turns: Turn[] }>): ReactElement {
  const [picked, setPicked] = useState<number>();
  const [wantsToRun, setWantsToRun] = useState(false);
  const step = Math.min(picked ?? turns.length, turns.length);
  const turn = turns[step - 1];
  const isLast = step === turns.length;
  const isRunning = wantsToRun && !isLast;
  const seatOf = (id: string | null | undefined): number => state.players.findIndex(([player]) => player === id);
  const winner = isLast ? state.winner : null;

  useEffect(() => {
    if (!isRunning) return;
    const timer = setTimeout(setPicked, STEP_MS, step + 1);
    return () => clearTimeout(timer);
  }, [isRunning, step]);

  function go(to: number): void {
    setWantsToRun(false);
    setPicked(to);
  }

  function toggle(): void {
    if (isLast) setPicked(1);
    setWantsToRun(!isRunning);
  }

  const stepButton = (label: string, sign: string, to: number): ReactElement => (
    <button
      type="button"
      aria-label={label}
      disabled={to < 1 || to > turns.length || to === step}
      onClick={() => go(to)}
    >
      {sign}
    </button>
  );

  return (
    <div className="with-side">
      <div className="stack">
        <Board position={turn ?? state} mover={seatOf(turn?.player)}>
          {winner && <h2 className="winner">{seatName(seatOf(winner))} wins</h2>}
          {turn ? (
            <Story turn={turn} seat={seatOf(turn.player)} of={turns.length} />
          ) : (
            <p className="muted">No turn has been played yet.</p>
          )}
        </Board>
        {turn && (
          <div className="row replay" role="group" aria-label="Replay">
            {stepButton('First turn', '«', 1)}
            {stepButton('Previous turn', '‹', step - 1)}
            <button type="button" className="primary" onClick={toggle}>
              {isRunning ? 'Pause' : 'Replay'}
            </button>
            {stepButton('Next turn', '›', step + 1)}
            {stepButton('Last turn', '»', turns.length)}
            <input
              type="range"
              aria-label="Turn"
              min={1}
              max={turns.length}
              value={step}
              onChange={({ target }) => go(Number(target.value))}
            />
          </div>
        )}
      </div>
      <div className="stack">
        <Players position={turn ?? state} winner={winner} />
        {children}
      </div>
    </div>
  );
}

function Story({ turn, seat, of }: { turn: Turn; seat: number; of: number }): ReactElement {
  const dice = turn.deeds.flatMap((deed) => (typeof deed === 'object' && 'Rolled' in deed ? deed.Rolled : []));
  return (
    <>
      <small>
        Turn {String(turn.step)} of {of}
      </small>
      <h2 style={{ color: SEATS[seat]?.color }}>{seatName(seat)}</h2>
      <div className="row">
        {dice.map((value, index) => (
          <Die key={index} value={value} />
        ))}
      </div>
      <ol aria-label="What happened">
        {turn.deeds.map((deed, index) => (
          <li key={index}>{narrate(deed)}</li>
        ))}
      </ol>
    </>
  );
}
