import type { Hex } from 'gearkit-client';
import type { Card as UserCard } from 'gearkit-client/contracts/streaming';
import { useProgramQuery } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { readPages } from '../ui/chain.js';
import { shortAddress } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { Picture, type StreamingProps, SubscribeButton, fullName } from './parts.js';

export function People(props: StreamingProps): ReactElement {
  const query = useProgramQuery({
    program: props.program,
    key: ['Users'],
    read: ({ queries }) => readPages<UserCard, Hex>(queries.Users, ({ account_id }) => account_id),
    watch: true,
  });

  function row(user: UserCard): ReactElement {
    const name = fullName(user.account_id, user);
    return (
      <li key={user.account_id}>
        <Picture className="avatar" link={user.img_link} text={name} />
        <div className="grow">
          <h3>{name}</h3>
          <code className="muted">{shortAddress(user.account_id)}</code>
        </div>
        <SubscribeButton {...props} to={user.account_id} />
      </li>
    );
  }

  return (
    <Card title="People">
      <Loaded query={query}>
        {(users) =>
          users.length === 0 ? <Empty title="Nobody has a profile yet" /> : <ul className="list">{users.map(row)}</ul>
        }
      </Loaded>
    </Card>
  );
}
