import type { Appearance, Config } from 'gearkit-client/contracts/battle';
import { Warrior as WarriorProgram } from 'gearkit-client/contracts/warrior';
import type { ReactElement } from 'react';
import { loadArtifact } from '../artifacts.js';
import { ActionButton } from '../ui/actions.js';
import { useConnectedApi, useSend } from '../ui/chain.js';
import { plural, shortAddress } from '../ui/format.js';
import { Card, Field } from '../ui/layout.js';
import { PARTS, type Part, Warrior } from './Warrior.js';
import { type Fighter, STATS, pointsLeft } from './fighter.js';

const PART_LABELS: Record<Part, string> = {
  head_index: 'Face',
  hat_index: 'Hat',
  body_index: 'Body',
  accessory_index: 'Weapon',
};
const STAT_LABELS = { attack: 'Attack', defence: 'Defence', dodge: 'Dodge' };
const STAT_HINTS = {
  attack: (points: number) => `hits for ${points}`,
  defence: (points: number) => `reflects ${points * 10}%`,
  dodge: (points: number) => `avoids ${points * 4}% of hits`,
};

export function WarriorEditor({
  fighter,
  config,
  onChange,
}: {
  fighter: Fighter;
  config: Config;
  onChange(fighter: Fighter): void;
}): ReactElement {
  const api = useConnectedApi();
  const send = useSend();
  const { appearance, warriorId } = fighter;
  const left = pointsLeft(fighter, config);
  const restyle = (change: Partial<Appearance>): void =>
    onChange({ ...fighter, appearance: { ...appearance, ...change }, warriorId: undefined });

  async function upload(): Promise<void> {
    const creation = new WarriorProgram({ api }).ctor.fromCode(await loadArtifact('warrior.opt.wasm'), appearance);
    await send(creation);
    onChange({ ...fighter, warriorId: creation.programId });
  }

  return (
    <Card
      title="Your warrior"
      aside={
        <span className={left === 0 ? 'badge' : 'badge bad'}>
          {left < 0 ? `${plural(-left, 'point')} too many` : `${plural(left, 'point')} left`}
        </span>
      }
    >
      <div className="wardrobe">
        <Warrior appearance={appearance} />
        <div className="wardrobe-parts">
          {(Object.keys(PARTS) as Part[]).map((part) => {
            const names = Object.keys(PARTS[part]);
            return (
              <button
                key={part}
                type="button"
                onClick={() => restyle({ [part]: (appearance[part] + 1) % names.length })}
              >
                <small>{PART_LABELS[part]}</small> {names[appearance[part] % names.length]}
              </button>
            );
          })}
          <Field
            label="Colour"
            type="color"
            value={appearance.body_color}
            onChange={(body_color) => restyle({ body_color })}
          />
          <Field
            label="Backdrop"
            type="color"
            value={appearance.back_color}
            onChange={(back_color) => restyle({ back_color })}
          />
        </div>
      </div>
      <Field label="Warrior's name" value={fighter.name} onChange={(name) => onChange({ ...fighter, name })} />
      {STATS.map((stat) => {
        const [min, max] = config[`${stat}_range`];
        return (
          <Field
            key={stat}
            label={STAT_LABELS[stat]}
            hint={STAT_HINTS[stat](fighter[stat])}
            type="range"
            min={min}
            max={max}
            value={fighter[stat]}
            onChange={(text) => onChange({ ...fighter, [stat]: Number(text) })}
          />
        );
      })}
      {warriorId ? (
        <small>
          This warrior is the program <code>{shortAddress(warriorId)}</code>.
        </small>
      ) : (
        <ActionButton run={upload}>Keep it as a program (optional)</ActionButton>
      )}
    </Card>
  );
}
