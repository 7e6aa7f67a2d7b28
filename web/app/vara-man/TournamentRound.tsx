import { useMutation } from '@tanstack/react-query';
import { type ReactElement, useEffect, useState } from 'react';
import { formatClock } from '../ui/format.js';
import { Empty, ErrorNote, Pending } from '../ui/states.js';
import { MazeView } from './MazeView.js';
import type { Round } from './round.js';
import { ENDINGS, type TournamentProps, newRound } from './rules.js';

/** A result needs about this long to reach a block. */
const SENDING_MS = 6000;

/** One round after another. A result is held until the program will take it. */
export function TournamentRound({
  tournament,
  player,
  rules,
  startedAt,
  now,
}: TournamentProps & { startedAt: number; now: number }): ReactElement {
  const me = tournament.participants.find(([id]) => id === player.id)![1];
  const timeLeft = startedAt + tournament.duration_ms - now - SENDING_MS;
  const fresh = (): Round =>
    newRound(rules, tournament.level, startedAt + me.rounds, Math.max(1000, Math.min(tournament.round_ms, timeLeft)));
  const [round, setRound] = useState(fresh);
  const [isOver, setIsOver] = useState(false);

  const { mutate, reset, status, error } = useMutation({
    mutationFn() {
      const { gold, silver } = round.collected;
      return player.act({
        RecordTournamentResult: { time: Math.round(round.elapsedMs), gold_coins: gold, silver_coins: silver },
      });
    },
  });

  const acceptedFrom =
    startedAt + Math.max(me.rounds * tournament.round_ms, Number(me.time) + Math.round(round.elapsedMs));
  const isDue = isOver && status === 'idle' && now >= acceptedFrom;
  useEffect(() => {
    if (isDue) mutate();
  }, [isDue, mutate]);

  function next(): void {
    reset();
    setIsOver(false);
    setRound(fresh());
  }

  // The program takes one result in each period, and the last period may be used.
  if (!isOver && me.rounds * tournament.round_ms > tournament.duration_ms - SENDING_MS && me.rounds > 0) {
    return <Empty title="You have played every round">The winners are paid when the time is up.</Empty>;
  }

  return (
    <MazeView round={round} onEnd={() => setIsOver(true)}>
      {isOver && round.ending && (
        <>
          <h2>{ENDINGS[round.ending]}</h2>
          {status === 'idle' && <Pending>Your result can be sent in {formatClock(acceptedFrom - now)}</Pending>}
          {status === 'pending' && <Pending>Recording your result…</Pending>}
          {status === 'success' && <p className="good">Your result is recorded.</p>}
          <ErrorNote error={error} />
          {status === 'error' && (
            <button type="button" onClick={() => mutate()}>
              Send it again
            </button>
          )}
          {(status === 'success' || status === 'error') && (
            <button type="button" className="primary" onClick={next}>
              Next round
            </button>
          )}
        </>
      )}
    </MazeView>
  );
}
