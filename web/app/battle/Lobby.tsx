// Making a warrior, and finding it a battle.
import { type Hex, toJson } from 'gearkit-client';
import type { Config, Contract } from 'gearkit-client/contracts/battle';
import { useProgramQuery } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { ActionButton, ActionForm } from '../ui/actions.js';
import { readPages } from '../ui/chain.js';
import { formatVara, parseVara, plural } from '../ui/format.js';
import { Card, Field } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { useStored } from '../ui/useStored.js';
import { WarriorEditor } from './WarriorEditor.js';
import { type GameProps, entryOf, firstFighter } from './fighter.js';

type Listed = Contract['queries']['Battles']['result'][number];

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
  const open = useProgramQuery({
    program: game,
    key: ['Battles'],
    read: async ({ queries }) =>
      (await readPages<Listed, Hex>(queries.Battles, ({ admin }) => admin)).filter(
        ({ state }) => state === 'Registration',
      ),
    watch: true,
  });

  const create = (): Promise<unknown> =>
    player.act(
      { CreateNewBattle: { battle_name: name, ...entryOf(fighter, config) } },
      { value: parseVara(bid, 'Bid') },
    );
  const join = (battle: Listed): Promise<unknown> =>
    player.act({ Register: { game_id: battle.admin, ...entryOf(fighter, config) } }, { value: battle.bid });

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
                          {plural(battle.participants.length, 'warrior')} · bid {formatVara(battle.bid)}
                          {battle.hidden_moves && ' · hidden moves'}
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
          </ActionForm>
        </Card>
      </div>
    </div>
  );
}
