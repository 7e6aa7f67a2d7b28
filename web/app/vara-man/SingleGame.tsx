import { useMutation } from '@tanstack/react-query';
import type { Level, Status } from 'gearkit-client/contracts/vara_man';
import { useProgramQuery } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { formatVara, plural } from '../ui/format.js';
import { Card, Choice, Stat } from '../ui/layout.js';
import { ErrorNote, Loaded, Pending } from '../ui/states.js';
import { MazeView } from './MazeView.js';
import type { Round } from './round.js';
import { ENDINGS, type GameProps, LEVELS, newRound, pointsFor } from './rules.js';

const DURATION_MS = 120_000;

const formatPrize = (prize: bigint, status: Status): string =>
  typeof status === 'object' ? `${prize.toLocaleString('en')} token units` : formatVara(prize);

export function SingleGame({ game, player, rules }: GameProps): ReactElement {
  const fresh = (level: Level): Round => newRound(rules, level, Date.now(), DURATION_MS);
  const [round, setRound] = useState(() => fresh('Easy'));
  const { level } = round.setup;
  const rewards = useProgramQuery({
    program: game,
    key: ['Rewards', player.id],
    read: ({ queries }) => queries.Rewards(player.id),
  });

  const claim = useMutation({
    async mutationFn() {
      const { gold, silver } = round.collected;
      const reply = await player.act({ FinishSingleGame: { gold_coins: gold, silver_coins: silver, level } });
      return typeof reply === 'object' && 'SingleGameFinished' in reply ? reply.SingleGameFinished : undefined;
    },
  });

  function restart(next: Level): void {
    claim.reset();
    setRound(fresh(next));
  }

  return (
    <div className="with-side">
      <MazeView round={round} onEnd={() => claim.mutate()}>
        {round.ending && (
          <>
            <h2>{ENDINGS[round.ending]}</h2>
            {claim.isPending && <Pending>Claiming your reward…</Pending>}
            <ErrorNote error={claim.error} />
            {claim.data && (
              <div className="row reward">
                <Stat label="Points">{String(claim.data.points)}</Stat>
                <Stat label="Reward">{formatPrize(claim.data.prize, rules.status)}</Stat>
              </div>
            )}
            {claim.isError && (
              <button type="button" onClick={() => claim.mutate()}>
                Claim again
              </button>
            )}
            <button type="button" className="primary" disabled={claim.isPending} onClick={() => restart(level)}>
              Play again
            </button>
          </>
        )}
      </MazeView>
      <Card title="Single game">
        <Choice label="Level" options={LEVELS} value={level} disabled={claim.isPending} onChange={restart} />
        <p>
          Gold scores {plural(pointsFor(rules, level, 'gold'), 'point')}, and silver{' '}
          {plural(pointsFor(rules, level, 'silver'), 'point')}.
          {rules.status === 'StartedUnrewarded'
            ? 'Points earn no reward at present.'
            : `A point earns ${formatPrize(rules.config.one_point_in_value, rules.status)}.`}
        </p>
        <Loaded query={rewards}>
          {({ games_left, saved }) => (
            <small>
              You have {plural(games_left, 'rewarded game')} left in this period.
              {saved > 0n && ` ${formatVara(saved)} is saved for you until it reaches 1 VARA.`}
            </small>
          )}
        </Loaded>
      </Card>
    </div>
  );
}
