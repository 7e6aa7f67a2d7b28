// The two ends of a broadcast. Each function gives a way to hang up.
import { type Signal, type Signaling, type SignalingOptions, openSignaling } from './signaling.js';

export interface CallStatus {
  phase: 'connecting' | 'waiting' | 'live';
  media?: MediaStream;
  viewers?: number;
}

export interface CallOptions extends Pick<SignalingOptions, 'url' | 'programId' | 'account' | 'onFailure'> {
  stream: string;
  iceServers: RTCIceServer[];
  onStatus(status: CallStatus): void;
}

export type HangUp = () => void;

function connectTo(peer: number, signaling: Signaling, iceServers: RTCIceServer[]): RTCPeerConnection {
  const connection = new RTCPeerConnection({ iceServers });
  connection.onicecandidate = ({ candidate }) => candidate && signaling.signal(peer, { candidate: candidate.toJSON() });
  return connection;
}

async function describe(connection: RTCPeerConnection, peer: number, signaling: Signaling): Promise<void> {
  await connection.setLocalDescription();
  signaling.signal(peer, { description: connection.localDescription!.toJSON() });
}

async function accept(connection: RTCPeerConnection, { description, candidate }: Signal): Promise<void> {
  if (description) await connection.setRemoteDescription(description);
  else if (candidate) await connection.addIceCandidate(candidate);
}

async function openCamera(): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new Error('A browser offers its camera only to https pages and to localhost');
  const capture = (audio: boolean): Promise<MediaStream> => navigator.mediaDevices.getUserMedia({ video: true, audio });
  return capture(true)
    .catch(() => capture(false))
    .catch((cause: Error) => {
      throw new Error(`The camera cannot be used: ${cause.message}`, { cause });
    });
}

export function broadcast({ stream, iceServers, onStatus, ...options }: CallOptions): HangUp {
  const connections = new Map<number, RTCPeerConnection>();
  let media: MediaStream | undefined;
  let isOver = false;

  function drop(peer: number): void {
    connections.get(peer)?.close();
    connections.delete(peer);
  }

  function hangUp(): void {
    isOver = true;
    signaling.close();
    [...connections.keys()].forEach(drop);
    media?.getTracks().forEach((track) => track.stop());
  }

  const signaling = openSignaling({
    ...options,
    role: { type: 'broadcast', stream },
    async onMessage(message) {
      if (message.type === 'broadcasting') media = await openCamera();
      if (message.type === 'left') drop(message.peer);
      if (message.type === 'viewer') {
        drop(message.peer);
        const connection = connectTo(message.peer, signaling, iceServers);
        connections.set(message.peer, connection);
        for (const track of media!.getTracks())
          connection.addTransceiver(track, { direction: 'sendonly', streams: [media!] });
        await describe(connection, message.peer, signaling);
      }
      if (message.type === 'signal' && connections.has(message.peer)) {
        // One viewer's nonsense ends only that viewer's connection.
        await accept(connections.get(message.peer)!, message.data).catch(() => drop(message.peer));
      }
      // The user may have hung up while the browser was asking for the camera.
      if (isOver) hangUp();
      else onStatus({ phase: 'live', media, viewers: connections.size });
    },
  });
  return hangUp;
}

export function watch({ stream, iceServers, onStatus, ...options }: CallOptions): HangUp {
  let connection: RTCPeerConnection | undefined;

  async function answer(peer: number, offer: Signal): Promise<void> {
    connection?.close();
    const current = (connection = connectTo(peer, signaling, iceServers));
    let media: MediaStream | undefined;
    current.ontrack = ({ streams }) => (media = streams[0]);
    current.onconnectionstatechange = () => {
      if (current.connectionState === 'connected') onStatus({ phase: 'live', media });
      if (current.connectionState === 'failed')
        options.onFailure(new Error('There is no direct way to the broadcaster from this network'));
    };
    onStatus({ phase: 'connecting' });
    await accept(current, offer);
    await describe(current, peer, signaling);
  }

  const signaling = openSignaling({
    ...options,
    role: { type: 'watch', stream },
    async onMessage(message) {
      if (message.type === 'watching') onStatus({ phase: message.live ? 'connecting' : 'waiting' });
      if (message.type === 'stopped') {
        connection?.close();
        connection = undefined;
        onStatus({ phase: 'waiting' });
      }
      if (message.type !== 'signal') return;
      if (message.data.description) await answer(message.peer, message.data);
      else if (connection) await accept(connection, message.data);
    },
  });
  return () => {
    signaling.close();
    connection?.close();
  };
}
