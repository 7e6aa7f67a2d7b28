// Paints a round. One unit is one cell.
import { SIZE, STEPS, columnOf, rowOf } from './maze.js';
import { type Round, type Runner, placeOf } from './round.js';

type Pen = CanvasRenderingContext2D;

const FLOOR = '#0d1117';
const WALLS = { Easy: ['#17352f', '#2f8f6b'], Medium: ['#182c47', '#3f78bd'], Hard: ['#3a1c33', '#b04a86'] } as const;
const CAT_COLORS = ['#ff9f5a', '#ff7b8e', '#b79bff', '#6cd3ff'];

export function draw(pen: Pen, round: Round): void {
  const scale = pen.canvas.width / SIZE;
  pen.setTransform(scale, 0, 0, scale, scale / 2, scale / 2);
  drawCorridors(pen, round);
  for (const [cell, coin] of round.coins) {
    const [x, y] = [columnOf(cell), rowOf(cell)];
    disc(pen, x, y, coin === 'gold' ? 0.32 : 0.12, coin === 'gold' ? '#e5a520' : '#cfd8e3');
    if (coin === 'gold') disc(pen, x, y, 0.22, '#ffd766');
  }
  at(pen, round.mouse, () => drawMouse(pen));
  round.cats.forEach((cat, index) => at(pen, cat, () => drawCat(pen, CAT_COLORS[index]!)));
}

function drawCorridors(pen: Pen, { open, setup }: Round): void {
  const [wall, edge] = WALLS[setup.level];
  pen.fillStyle = wall;
  pen.fillRect(-1, -1, SIZE + 1, SIZE + 1);
  pen.beginPath();
  for (const cell of open) {
    for (const next of [cell + STEPS.right, cell + STEPS.down].filter((other) => open.has(other))) {
      pen.moveTo(columnOf(cell), rowOf(cell));
      pen.lineTo(columnOf(next), rowOf(next));
    }
  }
  pen.lineCap = 'round';
  for (const [color, width] of [
    [edge, 1.36],
    [FLOOR, 1.22],
  ] as const) {
    pen.strokeStyle = color;
    pen.lineWidth = width;
    pen.stroke();
  }
}

function at(pen: Pen, runner: Runner, paint: () => void): void {
  pen.save();
  pen.translate(...placeOf(runner));
  paint();
  pen.restore();
}

function disc(pen: Pen, x: number, y: number, radius: number, color: string): void {
  pen.fillStyle = color;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

function drawMouse(pen: Pen): void {
  for (const side of [-1, 1]) {
    disc(pen, side * 0.32, -0.28, 0.24, '#3ddc97');
    disc(pen, side * 0.32, -0.28, 0.13, '#ffc1d9');
  }
  disc(pen, 0, 0.08, 0.38, '#3ddc97');
  for (const side of [-1, 1]) disc(pen, side * 0.14, 0.02, 0.06, FLOOR);
  disc(pen, 0, 0.24, 0.08, '#ff8fb8');
}

function drawCat(pen: Pen, color: string): void {
  disc(pen, 0, 0.06, 0.42, color);
  for (const side of [-1, 1]) {
    pen.fillStyle = color;
    pen.fill(new Path2D(`M${side * 0.42} 0L${side * 0.4} -.52L${side * 0.05} -.3z`));
    disc(pen, side * 0.17, 0.02, 0.12, 'white');
    disc(pen, side * 0.15, 0.04, 0.06, FLOOR);
  }
  disc(pen, 0, 0.24, 0.05, FLOOR);
}
