import type { Turn } from 'gearkit-client/contracts/syndote';
import type { ReactElement, ReactNode } from 'react';
import { SEATS } from './seats.js';

export type Position = Pick<Turn, 'players' | 'properties'>;

const SIZE = 60;
const SIDE = 10;
const GEAR_COLORS = { Bronze: '#cd8a52', Silver: '#cfd8e3', Gold: '#ffc94d' };
const LABELS: Partial<Record<number, string>> = { 0: 'START', 10: 'JAIL' };
/** The pips of each face, on a grid of three by three. */
const FACES = [[4], [0, 8], [0, 4, 8], [0, 2, 6, 8], [0, 2, 4, 6, 8], [0, 2, 3, 5, 6, 8]];

/** Cells run clockwise from the bottom right. */
function cornerOf(cell: number): [x: number, y: number] {
  const along = cell % SIDE;
  const sides = [
    [SIDE - along, SIDE],
    [0, SIDE - along],
    [along, 0],
    [SIDE, along],
  ] as const;
  const [column, row] = sides[Math.floor(cell / SIDE) % 4]!;
  return [column * SIZE, row * SIZE];
}

export function Board({
  position: { players, properties },
  mover,
  children,
}: {
  position: Position;
  mover?: number;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="board">
      <svg viewBox={`0 0 ${11 * SIZE} ${11 * SIZE}`} role="img" aria-label="The board">
        {properties.map((property, cell) => {
          const [owner, gears = [], price] = property ?? [];
          const color = SEATS[players.findIndex(([id]) => id === owner)]?.color;
          return (
            <g key={cell} transform={`translate(${cornerOf(cell).join(' ')})`} data-owned={color !== undefined}>
              <rect
                x={2}
                y={2}
                width={SIZE - 4}
                height={SIZE - 4}
                rx={8}
                className={property ? 'cell' : 'cell blank'}
              />
              {color && (
                <rect
                  x={2}
                  y={2}
                  width={SIZE - 4}
                  height={SIZE - 4}
                  rx={8}
                  fill={color}
                  fillOpacity={0.2}
                  stroke={color}
                />
              )}
              <text x={7} y={15} className="cell-number">
                {cell}
              </text>
              <text x={SIZE / 2} y={33} className="cell-price">
                {price ?? LABELS[cell]}
              </text>
              {gears.map((gear, index) => (
                <circle key={index} cx={49 - index * 10} cy={11} r={2.8} className="gear" stroke={GEAR_COLORS[gear]} />
              ))}
            </g>
          );
        })}
        {players.map(([id, { position, lost }], seat) => {
          const [x, y] = cornerOf(position);
          const style = { transform: `translate(${x + 12 + seat * 12}px, ${y + 46}px)` };
          return (
            !lost && (
              <circle
                key={id}
                className={seat === mover ? 'token mover' : 'token'}
                r={seat === mover ? 9 : 7}
                fill={SEATS[seat]?.color}
                style={style}
              />
            )
          );
        })}
      </svg>
      <div className="board-middle">{children}</div>
    </div>
  );
}

export const Die = ({ value }: { value: number }): ReactElement => (
  <svg className="die" viewBox="0 0 40 40" aria-hidden>
    <rect width={40} height={40} rx={9} />
    {FACES[value - 1]?.map((pip) => (
      <circle key={pip} cx={10 + (pip % 3) * 10} cy={10 + Math.floor(pip / 3) * 10} r={3.4} />
    ))}
  </svg>
);
