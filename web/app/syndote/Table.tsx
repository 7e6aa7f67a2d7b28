// What can be done at each stage of a game.
import { toAddress } from 'gearkit-client';
import type { GameStatus, State, Syndote } from 'gearkit-client/contracts/syndote';
import { SyndotePlayer } from 'gearkit-client/contracts/syndote_player';
import { type ReactElement, useState } from 'react';
import { loadArtifact } from '../artifacts.js';
import { ActionButton, ActionForm } from '../ui/actions.js';
import { useNames, useSend } from '../ui/chain.js';
import { Card, Field } from '../ui/layout.js';
import { Pending } from '../ui/states.js';
import { SEATS } from './seats.js';

/** What a whole game usually takes. */
const RESERVATIONS = 2;
const STATUS: Record<GameStatus, string> = {
  Registration: 'Seats are open',
  Ready: 'Ready',
  Playing: 'Playing',
  OutOfGas: 'Out of gas',
  Finished: 'Finished',
};

export interface TableProps {
  game: Syndote;
  gameNumber: bigint;
  state: State;
}

export function Table({ game, gameNumber, state }: TableProps): ReactElement {
  const send = useSend();
  const nameOf = useNames();
  const [address, setAddress] = useState('');
  const status = state.game_status;

  async function seatSamples(): Promise<void> {
    const code = await loadArtifact('syndote_player.opt.wasm');
    const seatOne = async (): Promise<unknown> => {
      const upload = new SyndotePlayer({ api: game.api }).ctor.fromCode(code);
      await send(upload);
      return send(game.actions.RegisterFor({ player: upload.programId, game: gameNumber }));
    };
    await Promise.all(SEATS.slice(state.players.length).map(seatOne));
  }

  async function seatOwn(): Promise<void> {
    const player = toAddress(address.trim(), "The player's address");
    await send(game.actions.RegisterFor({ player, game: gameNumber }));
    setAddress('');
  }

  async function play(): Promise<void> {
    const reserve = (): Promise<unknown> => send(game.actions.ReserveGas());
    await Promise.all(Array.from({ length: RESERVATIONS - state.reservations }, reserve));
    await send(game.actions.Play());
  }

  return (
    <Card
      title="Table"
      aside={<span className={status === 'OutOfGas' ? 'badge bad' : 'badge good'}>{STATUS[status]}</span>}
    >
      {status === 'Registration' && (
        <>
          <ActionButton run={seatSamples}>Fill the seats with sample players</ActionButton>
          <ActionForm submit="Seat my player" run={seatOwn}>
            <Field label="A player that you uploaded" placeholder="0x…" value={address} onChange={setAddress} />
          </ActionForm>
        </>
      )}
      {(status === 'Ready' || status === 'OutOfGas') && (
        <ActionButton className="primary" run={play}>
          Reserve gas and play
        </ActionButton>
      )}
      {status === 'Playing' && <Pending>The programs are in round {state.round}…</Pending>}
      {status !== 'Playing' && state.players.length > 0 && (
        <ActionButton run={() => send(game.actions.StartRegistration())}>Clear the table</ActionButton>
      )}
      <small>The admin, {nameOf(state.admin)}, starts games and clears the table.</small>
    </Card>
  );
}
