import type { Deed, Defeat, Mistake } from 'gearkit-client/contracts/syndote';
import { seatName } from './seats.js';

const MISTAKES: Record<Mistake, string> = {
  NotYourTurn: 'moving out of turn',
  AlreadyMoved: 'moving twice',
  WrongMove: 'a move that this cell does not allow',
  InvalidSale: 'a sale that is not allowed',
  NotEnoughMoney: 'a move that it cannot afford',
  TooManyGears: 'a fourth gear',
  NothingToUpgrade: 'upgrading nothing',
  RentUnpaid: 'not paying its rent',
};

const DEFEATS: Record<Defeat, string> = {
  Bankrupt: 'it is bankrupt',
  Penalties: 'it has five penalties',
  NoReply: 'it did not reply',
};
const PLAIN = { Lapped: 'Passed the start', Jailed: 'Went to jail', Freed: 'Left jail', PaidFine: 'Paid the fine' };

export const money = (amount: number): string => amount.toLocaleString('en');

export function narrate(deed: Deed): string {
  if (typeof deed === 'string') return PLAIN[deed];
  if ('Rolled' in deed) return `Rolled ${deed.Rolled[0]} and ${deed.Rolled[1]}`;
  if ('Bought' in deed) return `Bought cell ${deed.Bought.cell} for ${money(deed.Bought.price)}`;
  if ('Sold' in deed) return `Sold cell ${deed.Sold.cell} for ${money(deed.Sold.proceeds)}`;
  if ('AddedGear' in deed) return `Added a gear to cell ${deed.AddedGear.cell}`;
  if ('Upgraded' in deed) return `Upgraded a gear on cell ${deed.Upgraded.cell}`;
  if ('PaidRent' in deed) return `Paid ${seatName(deed.PaidRent.seat)} ${money(deed.PaidRent.amount)} in rent`;
  if ('Penalised' in deed)
    return `${seatName(deed.Penalised.seat)} got a penalty for ${MISTAKES[deed.Penalised.mistake]}`;
  return `${seatName(deed.Lost.seat)} is out: ${DEFEATS[deed.Lost.defeat]}`;
}
