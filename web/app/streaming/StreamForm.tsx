import type { Stream, Streaming } from 'gearkit-client/contracts/streaming';
import { useChainHead } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { ActionForm } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { Field } from '../ui/layout.js';
import { navigate } from '../ui/route.js';
import { toDate } from './parts.js';

const HOUR_MS = 3_600_000;

/** As a `datetime-local` input holds it, which is empty for a date that it cannot show. */
function localText(date: Date): string {
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.getUTCFullYear() <= 9999 ? shifted.toISOString().slice(0, 16) : '';
}

/** Schedules a stream, or changes the one that it is given. */
export function StreamForm({
  program,
  edited,
}: {
  program: Streaming;
  edited?: [id: string, stream: Stream];
}): ReactElement {
  const send = useSend();
  const now = useChainHead()?.time ?? Date.now();
  const stream = edited?.[1];
  const [form, setForm] = useState({
    title: stream?.title ?? '',
    description: stream?.description ?? '',
    img_link: stream?.img_link ?? '',
    start: localText(stream ? toDate(stream.start_time) : new Date(now)),
    end: localText(stream ? toDate(stream.end_time) : new Date(now + HOUR_MS)),
  });
  const bind = (name: keyof typeof form) => ({
    value: form[name],
    onChange: (text: string) => setForm({ ...form, [name]: text }),
  });

  async function save(): Promise<void> {
    const { start, end, ...texts } = form;
    const fields = { ...texts, start_time: new Date(start).getTime(), end_time: new Date(end).getTime() };
    if (edited) {
      await send(program.actions.EditStream({ stream_id: edited[0], ...fields }));
      return navigate(`streams/${edited[0]}/studio`);
    }
    const reply = await send(program.actions.NewStream({ ...fields, description: fields.description || null }));
    if (typeof reply === 'object' && 'StreamIsScheduled' in reply)
      navigate(`streams/${reply.StreamIsScheduled.id}/studio`);
  }

  return (
    <ActionForm submit={edited ? 'Save the changes' : 'Schedule'} run={save}>
      <Field label="Title" required {...bind('title')} />
      <Field label="Description" hint="optional" {...bind('description')} />
      <Field label="Starts" type="datetime-local" required {...bind('start')} />
      <Field label="Ends" type="datetime-local" required {...bind('end')} />
      <Field
        label="Picture"
        hint="optional"
        type="url"
        pattern="https://.*"
        placeholder="https://…"
        {...bind('img_link')}
      />
    </ActionForm>
  );
}
