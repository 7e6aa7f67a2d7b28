// A round on a canvas, played with keys, swipes or buttons.
import {
  type PointerEvent,
  type PropsWithChildren,
  type ReactElement,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from 'react';
import { formatClock } from '../ui/format.js';
import { Stat } from '../ui/layout.js';
import { draw } from './draw.js';
import { DIRECTIONS, type Direction } from './maze.js';
import type { Round } from './round.js';

const KEYS: Partial<Record<string, Direction>> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'left',
  ArrowRight: 'right',
  KeyW: 'up',
  KeyS: 'down',
  KeyA: 'left',
  KeyD: 'right',
};
const ARROWS: Record<Direction, string> = { up: '↑', down: '↓', left: '←', right: '→' };
const SWIPE_PIXELS = 18;
/** A hidden tab gets no frames, so this also pauses the game there. */
const MAX_FRAME_MS = 200;

interface Props {
  round: Round;
  onEnd(): void;
}

const scoreOf = ({ collected, setup, elapsedMs, hasStarted }: Round) => ({
  ...collected,
  clock: formatClock(setup.durationMs - elapsedMs),
  hasStarted,
});

/** Its children lie over the maze. */
export function MazeView({ round, onEnd, children }: PropsWithChildren<Props>): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const touch = useRef<[x: number, y: number]>(undefined);
  const [score, setScore] = useState(scoreOf(round));
  const reportEnd = useEffectEvent(onEnd);

  useEffect(() => {
    const element = canvas.current!;
    element.width = element.height = Math.round(element.clientWidth * devicePixelRatio);
    const pen = element.getContext('2d')!;
    let [shown, before] = ['', performance.now()];
    let frame = requestAnimationFrame(function play(now) {
      round.advance(Math.min(now - before, MAX_FRAME_MS));
      before = now;
      if (round.hasStarted || shown === '') draw(pen, round);
      const current = scoreOf(round);
      if (JSON.stringify(current) !== shown) setScore(current);
      shown = JSON.stringify(current);
      if (round.ending) reportEnd();
      else frame = requestAnimationFrame(play);
    });

    function onKey(event: KeyboardEvent): void {
      const direction = KEYS[event.code];
      const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
      if (!direction || isTyping || round.ending || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      round.steer(direction);
    }
    addEventListener('keydown', onKey);
    return () => {
      cancelAnimationFrame(frame);
      removeEventListener('keydown', onKey);
    };
  }, [round]);

  function onSwipe({ clientX, clientY, buttons }: PointerEvent): void {
    if (!touch.current || buttons === 0) return;
    const [across, down] = [clientX - touch.current[0], clientY - touch.current[1]];
    if (Math.hypot(across, down) < SWIPE_PIXELS) return;
    round.steer(Math.abs(across) > Math.abs(down) ? (across > 0 ? 'right' : 'left') : down > 0 ? 'down' : 'up');
    touch.current = [clientX, clientY];
  }

  return (
    <div className="stack maze-view">
      <div className="row">
        <Stat label="Gold">{score.gold}</Stat>
        <Stat label="Silver">{score.silver}</Stat>
        <Stat label="Time">{score.clock}</Stat>
      </div>
      <div className="maze">
        <canvas
          ref={canvas}
          role="img"
          aria-label="The maze"
          onPointerDown={({ clientX, clientY }) => (touch.current = [clientX, clientY])}
          onPointerMove={onSwipe}
        />
        {!score.hasStarted && <p className="maze-hint">Press an arrow key or swipe to start</p>}
        {children && <div className="maze-cover stack">{children}</div>}
      </div>
      <div className="pad">
        {DIRECTIONS.map((direction) => (
          <button
            key={direction}
            type="button"
            aria-label={`Go ${direction}`}
            style={{ gridArea: direction }}
            onPointerDown={() => round.steer(direction)}
          >
            {ARROWS[direction]}
          </button>
        ))}
      </div>
    </div>
  );
}
