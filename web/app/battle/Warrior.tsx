// Draws an appearance. Each index is taken modulo the number of pictures.
import type { Appearance } from 'gearkit-client/contracts/battle';
import type { ReactElement } from 'react';

const DARK = '#141a24';
const STEEL = '#cfd8e3';
const GOLD = '#ffc94d';
const WOOD = '#a9713f';

export const PARTS = {
  head_index: {
    Calm: <path d="M51 52v4M69 52v4M53 65q7 5 14 0" stroke={DARK} strokeWidth={4} fill="none" />,
    Fierce: <path d="M46 48l9 4M74 48l-9 4M52 55v2M68 55v2M54 67h12" stroke={DARK} strokeWidth={3.5} fill="none" />,
    Visor: <path d="M48 55h24" stroke={DARK} strokeWidth={11} />,
    Cyclops: <path d="M60 54h.1" stroke={DARK} strokeWidth={14} />,
  },
  hat_index: {
    Helmet: <path d="M36 46a24 22 0 0 1 48 0zM57 15h6v11h-6z" fill={STEEL} />,
    Crown: <path d="M41 38l-3-21 13 9 9-14 9 14 13-9-3 21z" fill={GOLD} />,
    Horns: <path d="M40 44Q24 34 32 15q4 15 17 19zM80 44q16-10 8-29-4 15-17 19z" fill="#f3ead7" />,
    Wizard: <path d="M29 43l14-7L64 5l13 31 14 7z" fill="#8f7bf0" />,
  },
  body_index: {
    Belt: <path d="M39 97h42v7H39zM55 94h10v13H55z" fill={DARK} />,
    Plate: <path d="M44 80h32v16q-16 16-32 0z" fill={STEEL} />,
    Sash: <path d="M43 79l7-3 30 29-6 6z" fill="#ff6b6b" />,
    Star: <path d="M60 82l4 8 9 1-7 6 2 9-8-5-8 5 2-9-7-6 9-1z" fill={GOLD} />,
  },
  accessory_index: {
    Sword: <path d="M93 86V46l4-8 4 8v40h7v4h-9v14h-4V90h-9v-4z" fill={STEEL} />,
    Axe: (
      <>
        <path d="M96 46v62" stroke={WOOD} strokeWidth={4} />
        <path d="M98 53l12-7q8 14 0 28l-12-7z" fill={STEEL} />
      </>
    ),
    Staff: (
      <>
        <path d="M96 52v66" stroke={WOOD} strokeWidth={4} />
        <circle cx={96} cy={48} r={8} fill="#6cd3ff" />
      </>
    ),
    Shield: <path d="M82 80l14-5 14 5v14q-3 13-14 18-11-5-14-18z" fill="#4d8fdb" stroke={STEEL} strokeWidth={3} />,
  },
};

export type Part = keyof typeof PARTS;

function pictureOf(appearance: Appearance, part: Part): ReactElement {
  const pictures = Object.values(PARTS[part]);
  return pictures[appearance[part] % pictures.length]!;
}

export const Warrior = ({
  appearance,
  className = '',
}: {
  appearance: Appearance;
  className?: string;
}): ReactElement => (
  <svg className={`warrior ${className}`} viewBox="0 0 120 132" strokeLinecap="round" aria-hidden>
    <rect width={120} height={132} rx={20} fill={appearance.back_color} />
    <ellipse cx={60} cy={123} rx={30} ry={4} fill="#0005" />
    <g fill={appearance.body_color} stroke={appearance.body_color}>
      <path d="M51 108v11M69 108v11M42 84l-13 13M78 84l17 11" strokeWidth={9} />
      <rect x={39} y={75} width={42} height={38} rx={13} />
      <rect x={38} y={33} width={44} height={42} rx={18} />
    </g>
    {pictureOf(appearance, 'body_index')}
    {pictureOf(appearance, 'head_index')}
    {pictureOf(appearance, 'hat_index')}
    {pictureOf(appearance, 'accessory_index')}
  </svg>
);
