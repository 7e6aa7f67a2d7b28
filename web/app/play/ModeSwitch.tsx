import { useMutation } from '@tanstack/react-query';
import { useAlert } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { useConfig } from '../config.js';
import { describeError } from '../ui/format.js';
import { Choice } from '../ui/layout.js';
import { MODES, type Mode } from './usePlayer.js';

const EXPLANATIONS: Record<Mode, string> = {
  'Sign and pay': 'You sign each action and pay for its gas.',
  Gasless: 'You sign each action, and a voucher pays.',
  Signless: 'A key in this tab signs, and a voucher pays.',
};

export function ModeSwitch({ mode, setMode }: { mode: Mode; setMode(mode: Mode): Promise<void> }): ReactElement | null {
  const alert = useAlert();
  const { mutate, isPending } = useMutation({
    mutationFn: setMode,
    onError: (error) => alert.error(describeError(error)),
  });
  if (!useConfig().vouchers) return null;
  return (
    <div className="mode-switch">
      <Choice
        label="How to play"
        options={MODES}
        value={mode}
        disabled={isPending}
        onChange={(chosen) => chosen !== mode && mutate(chosen)}
      />
      <small role="status">{isPending ? 'Setting that up…' : EXPLANATIONS[mode]}</small>
    </div>
  );
}
