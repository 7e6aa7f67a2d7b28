// Making a warrior, and finding it a battle.
import { type Hex, toJson } from 'gearkit-client';
import type { Battle, Config, Contract } from 'gearkit-client/contracts/battle';
import { useProgramQuery } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { ActionButton, ActionForm } from '../ui/actions.js';
import { readPages } from '../ui/chain.js';
import { formatClock, formatVara, parseVara, plural } from '../ui/format.js';
import { Card, Check, Field } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { useStored } from '../ui/useStored.js';
import { WarriorEditor } from './WarriorEditor.js';
import { type GameProps, entryOf, firstFighter } from './fighter.js';

type Listed = Contract['queries']['Battles']['result'][number];

async function readOpen({ queries }: Battle): Promise<(Listed & { isSecret: boolean })[]> {
  const all = await readPages<Listed, Hex>(queries.Battles, ({ admin }) => admin);
  const open = all.filter(({ state }) => state === 'Registration');
  // If a battle is replaced between the two reads, its `time_creation` gets the entry refused.
  const chances = await Promise.all(open.map(({ admin }) => queries.Chance({ game_id: admin })));
  return open.map((battle, index) => ({ ...battle, isSecret: chances[index] !== 'Chain' }));
}

export function Lobby({ game, player }: GameProps): ReactElement {
  const query = useProgramQuery({ program: game, key: ['Config'], read: ({ queries }) => queries.Config() });
  return (
    <Loaded query={query}>
      {(config) => <Choices key={toJson(config)} game={game} player={player} config={config} />}
    </Loaded>
  );
}

function Choices({ game, player, config }: GameProps & { config: Config }): ReactElement {
  const [fighter, setFighter] = useStored(
    localStorage,
    `warrior/${game.programId}/${player.id}`,
    firstFighter(player, config),
  );
  const [name, setName] = useState('');
  const [bid, setBid] = useState('');
  const [isSecret, setSecret] = useState(false);
  const open = useProgramQuery({ program: game, key: ['Battles'], read: readOpen, watch: true });

  function create(): Promise<unknown> {
    const fields = { battle_name: name, ...entryOf(fighter, config) };
    const action = isSecret ? { CreateSecretBattle: fields } : { CreateNewBattle: fields };
    return player.act(action, { value: parseVara(bid, 'Bid') });
  }
  const join = ({ admin, time_creation, hidden_moves, config, bid }: Listed): Promise<unknown> =>
    player.act(
      { RegisterOnTerms: { game_id: admin, ...entryOf(fighter, config), time_creation, hidden_moves } },
      { value: bid },
    );

  return (
    <div className="columns">
      <WarriorEditor fighter={fighter} config={config} onChange={setFighter} />
      <div className="stack">
        <Card title="Join a battle">
          <Loaded query={open}>
            {(battles) =>
              battles.length === 0 ? (
                <Empty title="No battle is open">Create one, then join it from another tab as another account.</Empty>
              ) : (
                <ul className="list">
                  {battles.map((battle) => (
                    <li key={battle.admin}>
                      <div className="grow">
                        <h3>{battle.battle_name}</h3>
                        <small>
                          {plural(battle.participants.length, 'warrior')} · bid {formatVara(battle.bid)} ·{' '}
                          {formatClock(battle.config.time_for_move_in_blocks * battle.config.block_duration_ms)} a move
                          {battle.hidden_moves && ' · hidden moves'}
                          {battle.isSecret ? ' · secret draws' : ' · foreseeable draws'}
                        </small>
                      </div>
                      <ActionButton run={() => join(battle)}>Join</ActionButton>
                    </li>
                  ))}
                </ul>
              )
            }
          </Loaded>
        </Card>
        <Card title="Create a battle">
          <ActionForm submit="Create" run={create}>
            <Field label="Battle name" required value={name} onChange={setName} />
            <Field
              label="Bid"
              hint="VARA from each warrior"
              placeholder="0"
              inputMode="decimal"
              value={bid}
              onChange={setBid}
            />
            <Check checked={isSecret} onChange={setSecret}>
              Secret draws
            </Check>
            <small>
              {isSecret
                ? 'Nobody can foresee a dodge or a lot. Moves are hidden, and missing a turn is a defeat.'
                : 'Without them, an opponent can work out every dodge before joining. Use them for a bid that matters.'}
            </small>
          </ActionForm>
        </Card>
      </div>
    </div>
  );
}
