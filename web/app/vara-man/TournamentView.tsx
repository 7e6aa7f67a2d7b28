// The tournament that the player is in.
import type { Hex } from 'gearkit-client';
import { useChainHead } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { ActionButton } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { formatClock, formatVara, plural } from '../ui/format.js';
import { Card, Stat } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { TournamentRound } from './TournamentRound.js';
import type { TournamentProps } from './rules.js';

export function TournamentView(props: TournamentProps): ReactElement {
  const { tournament } = props;
  const { stage, participants, bid, level, duration_ms } = tournament;
  const now = useChainHead()?.time ?? 0;
  const startedAt = typeof stage === 'object' && 'Started' in stage ? Number(stage.Started) : undefined;
  const winners = typeof stage === 'object' && 'Finished' in stage ? stage.Finished : undefined;
  const timeLeft = startedAt === undefined ? (winners ? 0 : duration_ms) : startedAt + duration_ms - now;

  return (
    <div className="with-side">
      {stage === 'Registration' && <Waiting {...props} />}
      {startedAt !== undefined &&
        (timeLeft > 0 ? (
          <TournamentRound {...props} startedAt={startedAt} now={now} />
        ) : (
          <Overdue {...props} startedAt={startedAt} />
        ))}
      {winners && <Result {...props} winners={winners} />}
      <Card title={tournament.tournament_name} aside={<span className="badge">{level}</span>}>
        <div className="row">
          <Stat label="Pot">{formatVara(bid * BigInt(participants.length))}</Stat>
          <Stat label="Time left">{formatClock(timeLeft)}</Stat>
        </div>
        <Standings {...props} />
      </Card>
    </div>
  );
}

function Standings({ tournament: { participants, stage, admin }, player }: TournamentProps): ReactElement {
  const ranked = participants.toSorted(([, a], [, b]) => Number(b.points - a.points) || Number(a.time - b.time));
  const canRemove = stage === 'Registration' && admin === player.id;
  return (
    <ol className="list" aria-label="Standings">
      {ranked.map(([id, { name, points, rounds }]) => (
        <li key={id}>
          <span className="grow">
            <strong>{name}</strong> <small>{stage !== 'Registration' && plural(rounds, 'round')}</small>
          </span>
          {stage !== 'Registration' && plural(points, 'point')}
          {canRemove && id !== admin && (
            <ActionButton
              className="quiet"
              label={`Remove ${name}`}
              run={() => player.act({ DeletePlayer: { player_id: id } })}
            >
              Remove
            </ActionButton>
          )}
        </li>
      ))}
    </ol>
  );
}

function Waiting({ tournament, player }: TournamentProps): ReactElement {
  const isCreator = tournament.admin === player.id;
  return (
    <Card title="Waiting for the start">
      <p className="muted">
        Everyone plays the same mazes, in rounds of up to {tournament.round_ms / 1000} seconds. The most points take the
        pot.
      </p>
      {isCreator && (
        <ActionButton className="primary" run={() => player.act('StartTournament')}>
          Start the tournament
        </ActionButton>
      )}
      <ActionButton run={() => player.act(isCreator ? 'CancelTournament' : 'CancelRegister')}>
        {isCreator ? 'Cancel it, and return the bids' : 'Leave, with my bid'}
      </ActionButton>
    </Card>
  );
}

function Overdue({ game, tournament, startedAt }: TournamentProps & { startedAt: number }): ReactElement {
  const send = useSend();
  return (
    <div className="stack">
      <Empty title="Time is up">The program pays the winners by itself. If it has not, anyone can tell it to.</Empty>
      <ActionButton
        run={() => send(game.actions.FinishTournament({ admin_id: tournament.admin, time_start: startedAt }))}
      >
        Pay the winners
      </ActionButton>
    </div>
  );
}

function Result({
  tournament: { participants, bid },
  player,
  winners,
}: TournamentProps & { winners: Hex[] }): ReactElement {
  const names = participants.filter(([id]) => winners.includes(id)).map(([, { name }]) => name);
  const pot = bid * BigInt(participants.length);
  return (
    <Card title={names.length === 0 ? 'Nobody wins' : `${names.join(' and ')} ${names.length === 1 ? 'wins' : 'win'}`}>
      {pot > 0n && (
        <p>
          {winners.length === 0
            ? 'The bids were returned.'
            : `The prize is ${formatVara(pot / BigInt(winners.length))}.`}
        </p>
      )}
      <ActionButton className="primary" run={() => player.act('LeaveGame')}>
        Back to the tournaments
      </ActionButton>
    </Card>
  );
}
