export { GearApi, GearKeyring } from '@gear-js/api';
export type * from './client/contract.js';
export { type SessionGrant, requestVoucher, sessionMessage } from './client/delegation.js';
export { type FailureKind, ProgramError, type Success } from './client/errors.js';
export type { Extrinsic } from './client/gear.js';
export type { Unsubscribe, UserMessage } from './client/messages.js';
export { Program, type ProgramOptions } from './client/program.js';
export { type Included, type Sender, submit } from './client/submit.js';
export { type Amount, type SentTransaction, TransactionBuilder } from './client/transaction.js';
export { decode } from './codec/decode.js';
export { encode } from './codec/encode.js';
export { type Metadata, type StateModule, isIdl, readMetadata, readStateModule } from './codec/metadata.js';
export {
  type Field,
  type Hex,
  type Route,
  type Shape,
  type ShapeOf,
  type Variant,
  isNullable,
  typeName,
} from './codec/shape.js';
export { decodeText } from './codec/text.js';
export { type Bytes, CodecError, type Input, ZERO_ADDRESS, splitVariant, toAddress, toJson } from './codec/values.js';
export { sailsMetadata } from './sails/metadata.js';
