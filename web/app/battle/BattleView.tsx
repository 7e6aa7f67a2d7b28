// The battle that the player is in, from its registration to its winner.
import type { Hex } from 'gearkit-client';
import type { BattleState, Chance, Standing } from 'gearkit-client/contracts/battle';
import type { ReactElement } from 'react';
import { ActionButton } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { formatVara, plural } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Empty, Pending } from '../ui/states.js';
import { Arena } from './Arena.js';
import { BallotCard } from './BallotCard.js';
import { Warrior } from './Warrior.js';
import type { GameProps } from './fighter.js';

type Props = GameProps & { state: BattleState; chance: Chance };

const potOf = ({ battle }: BattleState): bigint => battle.bid * BigInt(battle.participants.length);
const standingName = (standing: Standing): string => (typeof standing === 'string' ? standing : 'Resting');

export function BattleView(props: Props): ReactElement {
  const stage = props.state.battle.state;
  const ballot = props.chance === 'Chain' ? null : props.chance.Secrets.ballot;
  return (
    <div className="with-side">
      <div className="stack">
        {stage === 'Registration' ? (
          <Gathering {...props} />
        ) : stage === 'Started' && ballot ? (
          <BallotCard {...props} ballot={ballot} />
        ) : stage === 'Started' ? (
          <Fights {...props} />
        ) : (
          <Winners {...props} winners={stage.GameIsOver.winners} />
        )}
      </div>
      <Roster {...props} />
    </div>
  );
}

function Gathering({ player, state: { battle }, chance }: Props): ReactElement {
  const isCreator = battle.admin === player.id;
  const isAlone = battle.participants.length === 1;
  const isSecret = chance !== 'Chain';
  const hidden = battle.hidden_moves;
  const mode = isSecret ? 'Secret draws' : hidden ? 'Hidden moves' : 'Open moves';
  return (
    <Card title="Waiting for the start" aside={<span className="badge">{mode}</span>}>
      <p className="muted">
        {hidden
          ? 'Both fighters commit to a move, and then reveal it.'
          : 'Whoever moves second could read the first move on chain.'}{' '}
        {isSecret
          ? "Dodges and lots come from the players' secrets."
          : 'Dodges and lots come from the chain, and can be worked out in advance.'}
      </p>
      {isAlone && <Pending>Waiting for another warrior…</Pending>}
      {isCreator && isAlone && !isSecret && (
        <ActionButton run={() => player.act({ SetHiddenMoves: { hidden: !hidden } })}>
          {hidden ? 'Use open moves' : 'Use hidden moves'}
        </ActionButton>
      )}
      {isCreator && !isAlone && (
        <ActionButton className="primary" run={() => player.act('StartBattle')}>
          Start the battle
        </ActionButton>
      )}
      <ActionButton run={() => player.act(isCreator ? 'CancelTournament' : 'CancelRegister')}>
        {isCreator ? 'Cancel it, and return the bids' : 'Leave, with my bid'}
      </ActionButton>
    </Card>
  );
}

function Fights(props: Props): ReactElement {
  const { game, player, state } = props;
  const { pairs, participants, next_tick, admin } = state.battle;
  const send = useSend();
  const standing = standingName(participants.find(({ owner }) => owner === player.id)?.standing ?? 'Defeated');
  const own = pairs.filter(({ players }) => players.includes(player.id));
  return (
    <>
      {standing === 'Waiting' && <Pending>Waiting for your next opponent…</Pending>}
      {standing === 'Defeated' && <Empty title="Your warrior has fallen">You can watch the rest of the battle.</Empty>}
      {standing === 'Resting' && (
        <ActionButton className="primary" run={() => player.act('StartNextFight')}>
          You are still standing. Start the next fight
        </ActionButton>
      )}
      {(own.length > 0 ? own : pairs).map((pair) => (
        <Arena key={pair.players.join()} {...props} pair={pair} />
      ))}
      {next_tick === null && pairs.length === 0 && (
        <ActionButton run={() => send(game.actions.Tick({ game_id: admin }))}>
          Call the warriors who have rested too long
        </ActionButton>
      )}
      <ActionButton
        className="quiet"
        run={async () =>
          standing === 'Defeated'
            ? player.act('ExitGame')
            : confirm('Leaving now is a defeat. Leave?') && player.act('Resign')
        }
      >
        {standing === 'Defeated' ? 'Leave' : 'Give up'}
      </ActionButton>
    </>
  );
}

function Winners({ player, state, winners }: Props & { winners: Hex[] }): ReactElement {
  const profiles = state.profiles.filter((_, index) => winners.includes(state.battle.participants[index]!.owner));
  const pot = potOf(state);
  return (
    <section className="card stack podium" aria-label="Result">
      <div className="row">
        {profiles.map(({ appearance }, index) => (
          <Warrior key={index} appearance={appearance} />
        ))}
      </div>
      <h2>
        {profiles.map(({ user_name }) => user_name).join(' and ')} {winners.length === 1 ? 'wins' : 'draw'}
      </h2>
      {pot > 0n && <p>The prize is {formatVara(pot / BigInt(winners.length))}.</p>}
      <ActionButton className="primary" run={() => player.act('ExitGame')}>
        Back to the battles
      </ActionButton>
    </section>
  );
}

function Roster({ player, state }: Props): ReactElement {
  const { battle, profiles } = state;
  const isGathering = battle.state === 'Registration';
  return (
    <Card title={battle.battle_name} aside={<span className="badge good">Pot {formatVara(potOf(state))}</span>}>
      <ul className="list roster">
        {battle.participants.map(({ owner, standing, number_of_victories }, index) => {
          const { user_name, appearance } = profiles[index]!;
          return (
            <li key={owner}>
              <Warrior appearance={appearance} />
              <div className="grow">
                <h3>{user_name}</h3>
                {!isGathering && <small>{plural(number_of_victories, 'win')}</small>}
              </div>
              {(battle.state === 'Started' || standing === 'Defeated') && (
                <span className={standing === 'Defeated' ? 'badge bad' : 'badge'}>{standingName(standing)}</span>
              )}
              {isGathering && battle.admin === player.id && owner !== player.id && (
                <ActionButton
                  className="quiet"
                  label={`Remove ${user_name}`}
                  run={() => player.act({ DeletePlayer: { player_id: owner } })}
                >
                  Remove
                </ActionButton>
              )}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
