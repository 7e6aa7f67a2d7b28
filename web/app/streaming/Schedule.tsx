import type { Stream } from 'gearkit-client/contracts/streaming';
import { useChainHead, useProgramQuery } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { readPages } from '../ui/chain.js';
import { Card } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { StreamForm } from './StreamForm.js';
import { Person, Picture, type StreamingProps, When } from './parts.js';

type Entry = [id: string, stream: Stream];

export function Schedule({ program, account, me }: StreamingProps): ReactElement {
  const now = useChainHead()?.time ?? 0;
  const query = useProgramQuery({
    program,
    key: ['Streams'],
    read: ({ queries }) => readPages<Entry, string>(queries.Streams, ([id]) => id),
    watch: true,
  });
  const endedLast = ([, a]: Entry, [, b]: Entry): number =>
    Number(a.end_time <= now) - Number(b.end_time <= now) || Number(a.start_time - b.start_time);

  const tile = ([id, stream]: Entry): ReactElement => (
    <a
      key={id}
      className="card tile stream-tile"
      href={`#/streams/${id}${stream.broadcaster === account.decodedAddress ? '/studio' : ''}`}
    >
      <Picture className="banner" link={stream.img_link} text={stream.title} />
      <h2>{stream.title}</h2>
      <Person program={program} id={stream.broadcaster} />
      <When stream={stream} />
    </a>
  );

  return (
    <div className="with-side">
      <div className="stack">
        <Loaded query={query}>
          {(streams) =>
            streams.length === 0 ? (
              <Empty title="Nothing is scheduled" />
            ) : (
              <div className="tiles">{streams.toSorted(endedLast).map(tile)}</div>
            )
          }
        </Loaded>
      </div>
      <Card title="Schedule a stream">
        {me ? (
          <StreamForm program={program} />
        ) : (
          <a className="button primary" href="#/streams/profile">
            Make a profile first
          </a>
        )}
      </Card>
    </div>
  );
}
