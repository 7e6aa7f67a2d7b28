// What a player has committed to. Not opening it loses the fight, so it outlives the tab, and every
// format that a browser may hold keeps opening. `test/samples` has one of each.
import { u8aConcat } from '@polkadot/util';
import { blake2AsHex, randomAsHex } from '@polkadot/util-crypto';
import type { Hex } from 'gearkit-client';
import type { Move } from 'gearkit-client/contracts/battle';

/** In the order of their encoding. */
export const MOVES: Move[] = ['Attack', 'Reflect', 'Ultimate'];

/** Stored as it is, with no version. */
export interface HiddenMove {
  warrior_move: Move;
  salt: Hex;
}

interface BallotSecret {
  version: 1;
  secret: Hex;
}

const keyOf = (commitment: Hex): string => `battle/secret/${commitment}`;

function keep(commitment: Hex, opening: HiddenMove | BallotSecret): Hex {
  localStorage.setItem(keyOf(commitment), JSON.stringify(opening));
  return commitment;
}

function find(commitment: Hex): Partial<HiddenMove & BallotSecret> {
  try {
    return JSON.parse(localStorage.getItem(keyOf(commitment)) ?? 'null') ?? {};
  } catch {
    return {};
  }
}

/** Keeps a move under a new salt, and gives its commitment. */
export function hideMove(player: Hex, warrior_move: Move): Hex {
  const salt = randomAsHex(32);
  return keep(blake2AsHex(u8aConcat(player, [MOVES.indexOf(warrior_move)], salt)), { warrior_move, salt });
}

export function findMove(commitment: Hex): HiddenMove | undefined {
  const { warrior_move, salt } = find(commitment);
  return warrior_move && salt && { warrior_move, salt };
}

/** Keeps a new secret for the lots, and gives its commitment. */
export function newBallotSecret(player: Hex): Hex {
  const secret = randomAsHex(32);
  return keep(blake2AsHex(u8aConcat(player, secret)), { version: 1, secret });
}

export function findBallotSecret(commitment: Hex): Hex | undefined {
  const { version, secret } = find(commitment);
  return version === 1 ? secret : undefined;
}

export const forget = (commitment: Hex): void => localStorage.removeItem(keyOf(commitment));
