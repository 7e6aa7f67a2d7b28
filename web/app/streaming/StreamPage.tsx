import { useProgramQuery } from 'gearkit-client/react';
import type { ReactElement } from 'react';
import { ActionButton } from '../ui/actions.js';
import { useSend } from '../ui/chain.js';
import { Card } from '../ui/layout.js';
import { navigate } from '../ui/route.js';
import { Empty, Loaded } from '../ui/states.js';
import { Stage } from './Stage.js';
import { StreamForm } from './StreamForm.js';
import { Person, type StreamingProps, SubscribeButton, When } from './parts.js';

/** Anyone can open any view. It is the signaling server and the program that decide who may use it. */
export function StreamPage({ id, view, ...props }: StreamingProps & { id: string; view?: string }): ReactElement {
  const { program, account } = props;
  const send = useSend();
  const query = useProgramQuery({
    program,
    key: ['Stream', id],
    read: ({ queries }) => queries.Stream(id),
    watch: true,
  });

  async function remove(): Promise<void> {
    if (!confirm('Delete this stream?')) return;
    await send(program.actions.DeleteStream({ stream_id: id }));
    navigate('streams');
  }

  return (
    <Loaded query={query}>
      {(stream) =>
        stream === null ? (
          <Empty title="There is no such stream">It may have been deleted.</Empty>
        ) : (
          <div className="with-side">
            {view === 'edit' ? (
              <Card title="Edit the stream">
                <StreamForm program={program} edited={[id, stream]} />
              </Card>
            ) : (
              <Stage
                key={view}
                programId={program.programId}
                stream={id}
                account={account}
                isStudio={view === 'studio'}
              />
            )}
            <Card title={stream.title}>
              <Person program={program} id={stream.broadcaster} />
              <When stream={stream} />
              {stream.description && <p>{stream.description}</p>}
              <SubscribeButton {...props} to={stream.broadcaster} />
              {stream.broadcaster === account.decodedAddress ? (
                <div className="row">
                  <a className="button" href={`#/streams/${id}/${view === 'studio' ? 'edit' : 'studio'}`}>
                    {view === 'studio' ? 'Edit' : 'Open the studio'}
                  </a>
                  <ActionButton run={remove}>Delete</ActionButton>
                </div>
              ) : (
                view === 'studio' && <a href={`#/streams/${id}`}>Watch it as a viewer</a>
              )}
            </Card>
          </div>
        )
      }
    </Loaded>
  );
}
