// A socket to `gearkit signaling`, logged in as one account.
import type { Hex } from 'gearkit-client';
import type { Account } from 'gearkit-client/react';

export interface Signal {
  description?: RTCSessionDescriptionInit;
  candidate?: RTCIceCandidateInit;
}

export type ServerMessage =
  | { type: 'challenge'; challenge: string }
  | { type: 'ready' | 'broadcasting' | 'stopped' }
  | { type: 'watching'; live: boolean }
  | { type: 'viewer' | 'left'; peer: number }
  | { type: 'signal'; peer: number; data: Signal }
  | { type: 'error'; code: string; message: string };

export interface SignalingOptions {
  url: string;
  programId: Hex;
  account: Account;
  role: { type: 'broadcast' | 'watch'; stream: string };
  onMessage(message: ServerMessage): unknown;
  /** Called at most once, and not after `close`. */
  onFailure(error: unknown): void;
}

export interface Signaling {
  signal(peer: number, data: Signal): void;
  close(): void;
}

export function openSignaling({ url, programId, account, role, onMessage, onFailure }: SignalingOptions): Signaling {
  const socket = new WebSocket(url);
  const send = (message: object): void => socket.send(JSON.stringify(message));
  let isClosed = false;

  function close(): void {
    isClosed = true;
    socket.close();
  }

  function fail(error: unknown): void {
    if (!isClosed) onFailure(error);
    close();
  }

  async function handle(message: ServerMessage): Promise<unknown> {
    if (isClosed) return;
    if (message.type === 'challenge') {
      // A server must not get a signature that means something elsewhere, such as a session's.
      if (!/^[ -~\n]+$/.test(message.challenge) || !message.challenge.includes(programId)) {
        throw new Error("The signaling server's challenge is not for this program");
      }
      const signature = await account.signMessage(new TextEncoder().encode(message.challenge));
      return send({ type: 'login', account: account.decodedAddress, signature });
    }
    if (message.type === 'ready') return send(role);
    if (message.type !== 'error') return onMessage(message);
    // A candidate can be on its way to a peer who has just left.
    if (message.code !== 'NoSuchPeer') throw new Error(`${message.code}: ${message.message}`);
  }

  // One at a time, so that a candidate never overtakes its offer, nor the close an error.
  let queue: Promise<unknown> = Promise.resolve();
  const enqueue = (task: () => unknown): void => void (queue = queue.then(task).catch(fail));
  socket.onmessage = ({ data }) => enqueue(() => handle(JSON.parse(data)));
  socket.onclose = () => enqueue(() => fail(new Error('There is no connection to the signaling server')));

  return { signal: (peer, data) => send({ type: 'signal', peer, data }), close };
}
