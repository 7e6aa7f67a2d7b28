import type { ComponentType, ReactElement } from 'react';
import { BattleScreen } from './battle/BattleScreen.js';
import { ConsoleScreen } from './console/ConsoleScreen.js';
import { StreamingScreen } from './streaming/StreamingScreen.js';
import { SyndoteScreen } from './syndote/SyndoteScreen.js';
import { VaraManScreen } from './vara-man/VaraManScreen.js';

export interface ScreenEntry {
  path: string;
  title: string;
  summary: string;
  /** The program that it cannot work without. */
  program?: string;
  icon: ReactElement;
  Component: ComponentType;
}

const icon = (path: string): ReactElement => (
  <svg className="icon" viewBox="0 0 24 24" aria-hidden>
    <path d={path} />
  </svg>
);

export const SCREENS: ScreenEntry[] = [
  {
    path: 'console',
    title: 'Console',
    summary: 'Upload any program, send it messages, read its state and follow its events.',
    icon: icon('M3 5h18v14H3zM7 10l3 2.5L7 15M13 15h4'),
    Component: ConsoleScreen,
  },
  {
    path: 'syndote',
    title: 'Syndote',
    summary: 'Four programs buy up a board. Replay their game turn by turn.',
    program: 'syndote',
    icon: icon('M4 4h16v16H4zM8.5 8.5h.1M15.5 8.5h.1M12 12h.1M8.5 15.5h.1M15.5 15.5h.1'),
    Component: SyndoteScreen,
  },
  {
    path: 'vara-man',
    title: 'Vara-Man',
    summary: 'Collect the coins and keep clear of the cats, alone or in a tournament.',
    program: 'vara_man',
    icon: icon('M5 4l4 4h6l4-4v10a7 6 0 0 1-14 0zM9.5 13h.1M14.5 13h.1'),
    Component: VaraManScreen,
  },
  {
    path: 'battle',
    title: 'Battle',
    summary: 'Make a warrior, and fight until one is left standing.',
    program: 'battle',
    icon: icon('M20 4h-4L8 14l2 2 10-8zM6 12l6 6M9 15l-5 5'),
    Component: BattleScreen,
  },
  {
    path: 'streams',
    title: 'Streams',
    summary: 'Schedule a broadcast on chain, and send it straight to your subscribers.',
    program: 'streaming',
    icon: icon('M3 7h12v10H3zM15 11l6-3v8l-6-3'),
    Component: StreamingScreen,
  },
];
