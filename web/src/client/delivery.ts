// Follows a message to its reply, through whatever blocks are retracted on the way.
import type { GearApi } from '@gear-js/api';
import type { Hex } from '../codec/shape.js';
import { ask, onDisconnect } from './connection.js';
import { ProgramError } from './errors.js';
import type { Extrinsic } from './gear.js';
import { type Unsubscribe, type UserMessage, messagesIn, watchMessages } from './messages.js';
import { type Included, type Sender, addressOf, follow } from './submit.js';

export interface Delivery extends Omit<Included, 'events'> {
  msgId: Hex;
  rawResponse(): Promise<UserMessage>;
}

interface DeliveryOptions {
  programId: Hex;
  /** How long to wait for the reply, from the transaction's block or from its retraction. */
  timeout: number;
  needsFinality: boolean;
}

/** The wait for one reply. It ends with the reply, an error, the connection or the time. */
class Wait {
  readonly reply: Promise<UserMessage>;
  isOver = false;
  resolve!: (reply: UserMessage) => void;
  reject!: (error: ProgramError) => void;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(api: GearApi) {
    this.reply = new Promise((resolve, reject) => {
      const end = (): void => {
        this.isOver = true;
        clearTimeout(this.timer);
        stopWatching();
      };
      this.resolve = (reply) => (end(), resolve(reply));
      this.reject = (error) => (end(), reject(error));
      const stopWatching = onDisconnect(api, this.reject);
    });
    // A caller who never asks for the reply must not get an unhandled rejection.
    this.reply.catch(() => undefined);
  }

  limit(timeout: number, reason: string, what: string): void {
    clearTimeout(this.timer);
    const message = `${what} in ${timeout / 1000} s; it may still take effect`;
    if (!this.isOver) this.timer = setTimeout(() => this.reject(new ProgramError('unknown', reason, message)), timeout);
  }
}

/** Sends the extrinsic of one message, and resolves once a block holds it. */
export async function deliver(
  api: GearApi,
  extrinsic: Extrinsic,
  sender: Sender,
  { programId, timeout, needsFinality }: DeliveryOptions,
): Promise<Delivery> {
  const recipient = addressOf(sender);
  const heard = new Map<Hex, UserMessage>();
  const delivery = { rawResponse: () => wait.reply } as Delivery;
  let awaited: Hex | undefined;

  function hear(messages: UserMessage[]): void {
    for (const message of messages)
      if (message.replyTo && message.destination === recipient) heard.set(message.replyTo, message);
    if (awaited && heard.has(awaited)) wait.resolve(heard.get(awaited)!);
  }

  // The reply can come in the same block, before the message's id is known.
  let stopListening = needsFinality
    ? undefined
    : await watchMessages(api, programId, hear).catch(({ reason, message }: ProgramError) => {
        throw new ProgramError('extrinsic', reason, message);
      });
  function stop(): void {
    stopListening?.();
    stopListening = undefined;
  }
  function newWait(): Wait {
    const next = new Wait(api);
    const onOver = (): unknown => wait === next && stop();
    next.reply.then(onOver, onOver);
    return next;
  }
  let wait = newWait();

  return new Promise((resolve, reject) => {
    function onFailed(error: ProgramError): void {
      wait.reject(error);
      reject(error);
    }

    function onIncluded({ events, ...included }: Included): void {
      const queued = events.find(({ section, method }) => section === 'gear' && method === 'MessageQueued');
      // Vara passes a message for an address with no program straight to that account.
      if (!queued) return onFailed(new ProgramError('extrinsic', 'ProgramNotFound', NOT_QUEUED));
      if (wait.isOver) wait = newWait();
      awaited = queued.data[0]!.toHex();
      wait.limit(timeout, 'NoReply', `No reply to ${awaited} came`);
      resolve(Object.assign(delivery, included, { msgId: awaited }));
      stopListening ??= readBlocks(api, included.blockHash, needsFinality, wait.reject, (records) =>
        hear(messagesIn(records, programId)),
      );
      hear([]);
    }

    // The message may have the same id in its next block, and another reply.
    function onRetracted(): void {
      stop();
      heard.clear();
      awaited = undefined;
      if (wait.isOver) wait = newWait();
      wait.limit(timeout, 'Retracted', "The transaction's block was retracted, and no other took it");
    }

    follow(api, extrinsic, sender, { needsFinality, onIncluded, onRetracted, onFailed });
  });
}

const NOT_QUEUED = 'The transaction is in a block, but there is no program at its address';

/** Calls back with the events of a block and of each that follows it, on the best chain or on the final one. */
function readBlocks(
  api: GearApi,
  first: Hex,
  isFinalOnly: boolean,
  onError: (error: ProgramError) => void,
  onBlock: (records: Iterable<{ event: unknown }>) => void,
): Unsubscribe {
  const { chain } = api.rpc;
  let isStopped = false;
  let next: number;

  async function read(blockHash: Hex): Promise<void> {
    const records = await (await api.at(blockHash)).query.system.events();
    if (!isStopped) onBlock(records);
  }
  let line: Promise<unknown> = Promise.resolve();
  const fail = ({ reason, message }: ProgramError): void => {
    if (!isStopped) onError(new ProgramError('unknown', reason, `The reply cannot be looked for: ${message}`));
  };
  function inLine(task: () => Promise<unknown>): void {
    line = line.then(() => ask(api, task)).catch(fail);
  }

  inLine(async () => {
    await read(first);
    next = (await chain.getHeader(first)).number.toNumber() + 1;
  });
  const subscribe = isFinalOnly ? chain.subscribeFinalizedHeads : chain.subscribeNewHeads;
  const subscription = ask(api, () =>
    subscribe(({ number }) =>
      inLine(async () => {
        for (; !isStopped && next <= number.toNumber(); next++) await read((await chain.getBlockHash(next)).toHex());
      }),
    ),
  ).catch(fail);
  return () => {
    isStopped = true;
    void subscription.then((unsubscribe) => unsubscribe?.());
  };
}
