// Finds a program's events in its replies and in its other messages.
import { decode } from '../codec/decode.js';
import type { Metadata } from '../codec/metadata.js';
import { variantAt } from '../codec/routes.js';
import { type Shape, type Variant, successOf, variantsOf } from '../codec/shape.js';
import { type Bytes, CodecError, ZERO_ADDRESS, splitVariant, toBytes, toJson } from '../codec/values.js';
import type { DecodedMessage } from './contract.js';
import type { UserMessage } from './messages.js';
import { explainFailure } from './replies.js';

/** The variants of the reply and of the event type, each name once. A Sails reply is no event. */
export function eventVariants({ reply, event, isSails }: Metadata): Variant[] {
  if (isSails) return variantsOf(event);
  const variants = [reply, event].flatMap((shape) => variantsOf(successOf(shape)));
  return [...new Map(variants.map((variant) => [variant.name, variant])).values()];
}

/** Each way in which the bytes can be read, the likeliest first. */
export function readings(
  { reply, event, isSails }: Metadata,
  bytes: Bytes,
  isReply?: boolean,
): Pick<DecodedMessage, 'decoded' | 'event'>[] {
  const shapes = isReply ? [reply] : isSails ? [event] : [event, reply, successOf(reply)];
  return shapes.flatMap((shape) => {
    try {
      const decoded = decode(shape, bytes);
      return [isSails && isReply ? { decoded } : { decoded, event: eventIn(shape, decoded) }];
    } catch (error) {
      if (error instanceof CodecError) return [];
      throw error;
    }
  });
}

function eventIn(shape: Shape, decoded: unknown): unknown {
  if (successOf(shape) === shape) return decoded;
  const [name, fields] = splitVariant(decoded)!;
  return name === 'Ok' ? fields : undefined;
}

export function decodeMessage(metadata: Metadata, message: UserMessage): DecodedMessage {
  const { payload, failure, replyTo } = message;
  if (!failure) return { ...message, ...readings(metadata, payload, replyTo !== undefined)[0], isRepeat: false };
  const { route } = variantAt(metadata.action, toBytes(payload)) ?? {};
  return { ...message, failure: explainFailure(route, failure, payload), isRepeat: false };
}

/** Decodes one block's messages, and marks each reply that repeats an announced event. */
export function decodeBlock(metadata: Metadata, messages: UserMessage[]): DecodedMessage[] {
  const decoded = messages.map((message) => decodeMessage(metadata, message));
  const reported = decoded.filter(({ event }) => event !== undefined);
  const announced = reported
    .filter(({ destination }) => destination === ZERO_ADDRESS)
    .map(({ event }) => toJson(event));
  for (const reply of reported.filter(({ replyTo }) => replyTo)) {
    const index = announced.indexOf(toJson(reply.event));
    if (index < 0) continue;
    announced.splice(index, 1);
    reply.isRepeat = true;
  }
  return decoded;
}
