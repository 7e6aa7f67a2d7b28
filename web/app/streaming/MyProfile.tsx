import type { Hex } from 'gearkit-client';
import { useAlert, usePrepareProgramTx, useVerifiedSend } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { ActionForm } from '../ui/actions.js';
import { Card, Field } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { Person, type StreamingProps, SubscribeButton } from './parts.js';

export function MyProfile(props: StreamingProps): ReactElement {
  const { program, account, me } = props;
  const alert = useAlert();
  const [form, setForm] = useState({
    name: me?.name ?? account.name,
    surname: me?.surname ?? '',
    img_link: me?.img_link ?? '',
  });
  const bind = (name: keyof typeof form) => ({
    value: form[name],
    onChange: (text: string) => setForm({ ...form, [name]: text }),
  });
  const { prepare } = usePrepareProgramTx({ program, functionName: 'EditProfile' });
  const save = useVerifiedSend({ onSuccess: () => alert.success('Your profile is saved') });

  const list = (title: string, ids: Hex[] = []): ReactElement => (
    <Card title={title}>
      {ids.length === 0 && <Empty title="Nobody yet" />}
      <ul className="list" hidden={ids.length === 0}>
        {ids.map((id) => (
          <li key={id} className="spread">
            <Person program={program} id={id} />
            <SubscribeButton {...props} to={id} />
          </li>
        ))}
      </ul>
    </Card>
  );

  return (
    <div className="columns">
      <Card title="Your profile">
        <ActionForm submit="Save" run={async () => save.mutateAsync(await prepare(form))}>
          <Field label="First name" {...bind('name')} />
          <Field label="Surname" {...bind('surname')} />
          <Field
            label="Picture"
            hint="optional"
            type="url"
            pattern="https://.*"
            placeholder="https://…"
            {...bind('img_link')}
          />
        </ActionForm>
      </Card>
      <div className="stack">
        {list(
          'You subscribe to',
          me?.subscriptions.map(({ account_id }) => account_id),
        )}
        {list('Your subscribers', me?.subscribers)}
      </div>
    </div>
  );
}
