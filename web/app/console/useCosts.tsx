import type { TransactionOptions } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { parseVara } from '../ui/format.js';
import { Field } from '../ui/layout.js';

/** The fields for a message's value and gas limit, and a way to read them. */
export function useCosts(): { fields: ReactElement; read(): TransactionOptions } {
  const [value, setValue] = useState('');
  const [gas, setGas] = useState('');
  return {
    fields: (
      <div className="row">
        <Field label="Value" hint="VARA" placeholder="0" inputMode="decimal" value={value} onChange={setValue} />
        <Field label="Gas limit" placeholder="Automatic" inputMode="numeric" value={gas} onChange={setGas} />
      </div>
    ),
    read: () => ({ value: parseVara(value, 'Value'), gasLimit: gas.trim().replaceAll('_', '') || undefined }),
  };
}
