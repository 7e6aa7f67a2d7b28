import { type DecodedMessage, type Program, ZERO_ADDRESS, splitVariant, toJson } from 'gearkit-client';
import { useProgramMessages } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { useNames } from '../ui/chain.js';
import { formatVara } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Empty } from '../ui/states.js';

const MAX_LISTED = 100;

export function EventList({ program }: { program: Program }): ReactElement {
  const [messages, setMessages] = useState<DecodedMessage[]>([]);
  useProgramMessages(program, (message) => setMessages((earlier) => [message, ...earlier].slice(0, MAX_LISTED)));
  return (
    <Card title="Events" aside={<span className="badge good">Live</span>}>
      {messages.length === 0 && <Empty title="Nothing yet">Replies and events appear here as they happen.</Empty>}
      <ol className="list events" hidden={messages.length === 0}>
        {messages.map((message, index) => (
          <Entry key={message.id} message={message} isSails={program.metadata.isSails} isOpen={index === 0} />
        ))}
      </ol>
    </Card>
  );
}

function summarise(
  { failure, decoded, event, payload }: DecodedMessage,
  isSails = false,
): {
  title: string;
  body: string;
  isBad: boolean;
} {
  if (failure) return { title: failure.reason, body: failure.message, isBad: true };
  if (payload === '0x') return { title: 'Empty', body: '', isBad: false };
  if (decoded === undefined) return { title: 'Not in the metadata', body: payload, isBad: false };
  const value = isSails ? decoded : event === undefined ? splitVariant(decoded)?.[1] : event;
  const [title, fields] = splitVariant(value) ?? ['Message', value];
  const isBad = isSails ? splitVariant(fields)?.[0] === 'Err' : event === undefined;
  return { title, body: fields === null ? '' : toJson(fields, 2), isBad };
}

function Entry({
  message,
  isSails,
  isOpen,
}: {
  message: DecodedMessage;
  isSails?: boolean;
  isOpen: boolean;
}): ReactElement {
  const nameOf = useNames();
  const { destination, replyTo, value } = message;
  const { title, body, isBad } = summarise(message, isSails);
  return (
    <li>
      <details className="grow" open={isOpen}>
        <summary>
          <strong className={isBad ? 'bad' : undefined}>{title}</strong>{' '}
          <small>
            {destination === ZERO_ADDRESS ? 'announced' : `${replyTo ? 'reply' : 'sent'} to ${nameOf(destination)}`}
            {value > 0n && ` with ${formatVara(value)}`}
          </small>
        </summary>
        <pre className="muted">{body}</pre>
      </details>
    </li>
  );
}
