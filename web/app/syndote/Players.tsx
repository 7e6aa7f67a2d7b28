import type { Hex } from 'gearkit-client';
import type { ReactElement } from 'react';
import { plural, shortAddress } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import type { Position } from './Board.js';
import { money } from './narrate.js';
import { SEATS, seatName } from './seats.js';

export const Players = ({
  position: { players, properties },
  winner,
}: {
  position: Position;
  winner?: Hex | null;
}): ReactElement => (
  <Card title="Players">
    {players.length === 0 && <Empty title="All four seats are free" />}
    <ul className="list" hidden={players.length === 0}>
      {players.map(([id, { balance, cells, penalty, in_jail, lost }], seat) => (
        <li key={id} className={lost ? 'muted' : undefined}>
          <span className="seat-dot" style={{ background: SEATS[seat]?.color }} />
          <div className="grow">
            <strong>{seatName(seat)}</strong> <code className="muted">{shortAddress(id)}</code>
            <br />
            <small>
              {plural(cells.length, 'cell')} worth{' '}
              {money(cells.reduce((sum, cell) => sum + (properties[cell]?.[2] ?? 0), 0))}
              {penalty > 0 && `, ${plural(penalty, 'penalty point')}`}
            </small>
          </div>
          {id === winner && <span className="badge good">Winner</span>}
          {in_jail && !lost && <span className="badge">In jail</span>}
          {lost ? <span className="badge bad">Out</span> : <strong>{money(balance)}</strong>}
        </li>
      ))}
    </ul>
  </Card>
);
