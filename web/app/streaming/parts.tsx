// What the streaming screens share.
import type { Hex } from 'gearkit-client';
import type { Profile, Stream, Streaming } from 'gearkit-client/contracts/streaming';
import { type Account, useChainHead, useProgramQuery } from 'gearkit-client/react';
import { type ReactElement, useState } from 'react';
import { ActionButton } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { shortAddress } from '../ui/format.js';

export interface StreamingProps {
  program: Streaming;
  account: Account;
  /** The account's profile, if it has one. */
  me: Profile | null;
}

export const useProfile = (program: Streaming, id: Hex) =>
  useProgramQuery({ program, key: ['Profile', id], read: ({ queries }) => queries.Profile(id) });

export const fullName = (id: Hex, person?: Pick<Profile, 'name' | 'surname'> | null): string =>
  [person?.name, person?.surname].filter(Boolean).join(' ') || shortAddress(id);

/** A user's picture if the link is https and loads, over colours and a letter taken from `text`. */
export function Picture({
  link,
  text,
  className,
}: {
  link?: string | null;
  text: string;
  className: string;
}): ReactElement {
  const [broken, setBroken] = useState<string>();
  const letters = [...text];
  const hue = letters.reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)!) % 360, 0);
  return (
    <div
      className={`picture ${className}`}
      style={{ background: `linear-gradient(135deg, hsl(${hue} 55% 42%), hsl(${hue + 50} 60% 22%))` }}
      aria-hidden
    >
      {letters[0]?.toUpperCase()}
      {link?.startsWith('https://') && link !== broken && (
        <img src={link} alt="" loading="lazy" referrerPolicy="no-referrer" onError={() => setBroken(link)} />
      )}
    </div>
  );
}

export function Person({ program, id }: { program: Streaming; id: Hex }): ReactElement {
  const { data } = useProfile(program, id);
  const name = fullName(id, data);
  return (
    <span className="person">
      <Picture className="avatar" link={data?.img_link} text={name} />
      {name}
    </span>
  );
}

const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
/** A `u64` can be far beyond the last date. */
const LAST_DATE = 8.64e15;
export const toDate = (time: bigint): Date => new Date(Math.min(Number(time), LAST_DATE));

export function When({ stream: { start_time, end_time } }: { stream: Stream }): ReactElement {
  const now = useChainHead()?.time ?? 0;
  const phase = now < start_time ? 'Upcoming' : now < end_time ? 'On now' : 'Ended';
  return (
    <div className="row">
      <span className={phase === 'On now' ? 'badge good' : 'badge'}>{phase}</span>
      <small>{DATES.formatRange(toDate(start_time), toDate(end_time))}</small>
    </div>
  );
}

export function SubscribeButton({ program, account, me, to }: StreamingProps & { to: Hex }): ReactElement | null {
  const send = useSend();
  if (to === account.decodedAddress) return null;
  if (!me) return <a href="#/streams/profile">Make a profile to subscribe</a>;
  const isSubscribed = me.subscriptions.some(({ account_id }) => account_id === to);
  const action = isSubscribed ? program.actions.Unsubscribe : program.actions.Subscribe;
  return (
    <ActionButton className={isSubscribed ? undefined : 'primary'} run={() => send(action({ account_id: to }))}>
      {isSubscribed ? 'Unsubscribe' : 'Subscribe'}
    </ActionButton>
  );
}
