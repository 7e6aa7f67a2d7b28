// Hears what a program sends to users.
import type { GearApi, UserMessageSent } from '@gear-js/api';
import type { Event } from '@polkadot/types/interfaces';
import { u8aToHex } from '@polkadot/util';
import type { Hex } from '../codec/shape.js';
import { ask } from './connection.js';
import type { ProgramError } from './errors.js';
import { replyFailure } from './failures.js';

export type Unsubscribe = () => void;

export interface UserMessage {
  id: Hex;
  source: Hex;
  destination: Hex;
  payload: Hex;
  value: bigint;
  /** The message that this one answers. */
  replyTo?: Hex;
  /** Set for an error reply, such as a panic's. */
  failure?: ProgramError;
}

export function readUserMessage({ data: { message } }: UserMessageSent): UserMessage {
  const details = message.details.isSome ? message.details.unwrap() : undefined;
  const payload = message.payload.toU8a(true);
  return {
    id: message.id.toHex(),
    source: message.source.toHex(),
    destination: message.destination.toHex(),
    payload: u8aToHex(payload),
    value: message.value.toBigInt(),
    replyTo: details?.to.toHex(),
    failure: details && replyFailure(details.code.toU8a(), payload),
  };
}

/** The program's messages among a block's events. */
export const messagesIn = (records: Iterable<{ event: unknown }>, programId: Hex): UserMessage[] =>
  Array.from(records, ({ event }) => event as Event)
    .filter(({ section, method }) => section === 'gear' && method === 'UserMessageSent')
    .map((event) => event as unknown as UserMessageSent)
    .filter(({ data }) => data.message.source.eq(programId))
    .map(readUserMessage);

/** Calls back with the program's messages of each block. It resolves once no later block can be missed. */
export function watchMessages(
  api: GearApi,
  programId: Hex,
  onBlock: (messages: UserMessage[]) => void,
): Promise<Unsubscribe> {
  return ask(api, async () => {
    let begin: (() => void) | undefined;
    const begun = new Promise<void>((resolve) => (begin = resolve));
    const unsubscribe = await api.query.system.events((records) => {
      // The first call gives the block that had already been made.
      if (begin) {
        begin();
        begin = undefined;
        return;
      }
      const messages = messagesIn(records, programId);
      if (messages.length > 0) onBlock(messages);
    });
    await begun;
    return unsubscribe;
  });
}
