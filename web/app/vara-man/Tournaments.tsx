// Finding or creating a tournament.
import type { Hex } from 'gearkit-client';
import type { Level, Tournament } from 'gearkit-client/contracts/vara_man';
import { useProgramQuery } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { ActionButton, ActionForm } from '../ui/actions.js';
import { readPages } from '../ui/chain.js';
import { formatClock, formatVara, parseVara, plural } from '../ui/format.js';
import { Card, Choice, Field } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { TournamentView } from './TournamentView.js';
import { type GameProps, LEVELS } from './rules.js';

export function Tournaments(props: GameProps): ReactElement {
  const { game, player } = props;
  const mine = useProgramQuery({
    program: game,
    key: ['Game', player.id],
    read: ({ queries }) => queries.Game({ player_address: player.id }),
    watch: true,
  });
  return (
    <Loaded query={mine}>
      {(tournament) => (tournament ? <TournamentView {...props} tournament={tournament} /> : <Lobby {...props} />)}
    </Loaded>
  );
}

function Lobby({ game, player }: GameProps): ReactElement {
  const [name, setName] = useState(player.name);
  const [form, setForm] = useState({ title: '', minutes: '3', bid: '', level: 'Easy' as Level });
  const open = useProgramQuery({
    program: game,
    key: ['Games'],
    read: async ({ queries }) =>
      (await readPages<Tournament, Hex>(queries.Games, ({ admin }) => admin)).filter(
        ({ stage }) => stage === 'Registration',
      ),
    watch: true,
  });

  function create(): Promise<unknown> {
    const settings = {
      tournament_name: form.title,
      name,
      level: form.level,
      duration_ms: Number(form.minutes) * 60_000,
    };
    return player.act({ CreateNewTournament: settings }, { value: parseVara(form.bid, 'Bid') });
  }

  return (
    <div className="columns">
      <Card title="Join a tournament">
        <Field label="Your name" value={name} onChange={setName} />
        <Loaded query={open}>
          {(tournaments) =>
            tournaments.length === 0 ? (
              <Empty title="No tournament is open">Create one, and others can join it.</Empty>
            ) : (
              <ul className="list">
                {tournaments.map(({ admin, tournament_name, level, duration_ms, participants, bid }) => (
                  <li key={admin}>
                    <div className="grow">
                      <h3>{tournament_name}</h3>
                      <small>
                        {level} · {formatClock(duration_ms)} · {plural(participants.length, 'player')} · bid{' '}
                        {formatVara(bid)}
                      </small>
                    </div>
                    <ActionButton
                      run={() =>
                        player.act({ RegisterOnTerms: { admin_id: admin, name, level, duration_ms } }, { value: bid })
                      }
                    >
                      Join
                    </ActionButton>
                  </li>
                ))}
              </ul>
            )
          }
        </Loaded>
      </Card>
      <Card title="Create a tournament">
        <ActionForm submit="Create" run={create}>
          <Field
            label="Tournament name"
            required
            value={form.title}
            onChange={(title) => setForm({ ...form, title })}
          />
          <Choice label="Level" options={LEVELS} value={form.level} onChange={(level) => setForm({ ...form, level })} />
          <div className="row">
            <Field
              label="Minutes"
              type="number"
              min={1}
              max={10_080}
              required
              value={form.minutes}
              onChange={(minutes) => setForm({ ...form, minutes })}
            />
            <Field
              label="Bid"
              hint="VARA"
              placeholder="0"
              inputMode="decimal"
              value={form.bid}
              onChange={(bid) => setForm({ ...form, bid })}
            />
          </div>
        </ActionForm>
      </Card>
    </div>
  );
}
