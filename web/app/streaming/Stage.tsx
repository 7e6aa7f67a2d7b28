// The video of a stream, for its broadcaster or for a viewer.
import type { Hex } from 'gearkit-client';
import type { Account } from 'gearkit-client/react';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { useConfig } from '../config.js';
import { plural } from '../ui/format.js';
import { Empty, ErrorNote, Pending } from '../ui/states.js';
import { type CallStatus, broadcast, watch } from './calls.js';

interface Props {
  programId: Hex;
  stream: string;
  account: Account;
  isStudio: boolean;
}

export function Stage({ programId, stream, account, isStudio }: Props): ReactElement {
  const { signaling: url, iceServers } = useConfig();
  const [isOn, setIsOn] = useState(false);
  const [status, setStatus] = useState<CallStatus>();
  const [error, setError] = useState<unknown>();
  const video = useRef<HTMLVideoElement>(null);
  const media = status?.media;

  useEffect(() => {
    if (!isOn || !url) return;
    function onFailure(failure: unknown): void {
      setError(failure);
      setIsOn(false);
    }
    setError(undefined);
    setStatus({ phase: 'connecting' });
    const hangUp = (isStudio ? broadcast : watch)({
      url,
      programId,
      account,
      stream,
      iceServers: iceServers ?? [],
      onStatus: setStatus,
      onFailure,
    });
    return () => {
      hangUp();
      setStatus(undefined);
    };
  }, [isOn, isStudio, url, programId, account, stream, iceServers]);

  useEffect(() => {
    if (video.current) video.current.srcObject = media ?? null;
  }, [media]);

  if (!url) return <Empty title="There is no video here">The app's config.json names no signaling server.</Empty>;
  return (
    <div className="stack">
      <div className="stage">
        <video ref={video} autoPlay playsInline muted={isStudio} controls={!isStudio} hidden={!media} />
        {status?.phase === 'live' && (
          <span className="badge on-air">
            Live{status.viewers !== undefined && ` · ${plural(status.viewers, 'viewer')}`}
          </span>
        )}
        {status?.phase === 'connecting' && <Pending>Connecting…</Pending>}
        {status?.phase === 'waiting' && <Pending>Waiting for the broadcaster…</Pending>}
        {!isOn && (
          <button type="button" className="primary" onClick={() => setIsOn(true)}>
            {isStudio ? 'Go live' : 'Watch'}
          </button>
        )}
      </div>
      <ErrorNote error={error} />
      {isOn && (
        <button type="button" onClick={() => setIsOn(false)}>
          {isStudio ? 'End the broadcast' : 'Stop watching'}
        </button>
      )}
    </div>
  );
}
