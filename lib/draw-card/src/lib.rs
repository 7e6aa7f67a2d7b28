//! The rules of draw-card, the sample table game. They are all that a game's author writes.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;
use core::cmp::Ordering;
use game_table_io::{BONUS, Choice, Config, DrawCard, Hand, Move, Refusal, SUITS, Seat, Stage};
use gearkit_table::{
    ActorId, Change, Effect, Event, GameHandler, IdleSeat, MAX_TIMEOUT, MIN_TIMEOUT, RandomId,
    RandomSpec,
};
use parity_scale_codec::Encode;

/// The state, which clients know from `game-table-io`, with its rules.
#[derive(Clone, Encode)]
pub struct Rules(pub DrawCard);

impl GameHandler for Rules {
    type Config = Config;
    type Move = Move;
    type Refusal = Refusal;

    fn init_state(config: Config) -> Result<Self, Refusal> {
        let Config { ante, ranks, rake, action_timeout } = config;
        let is_valid = ante > 0
            && (2..=13).contains(&ranks)
            && rake <= 1_000
            && (MIN_TIMEOUT..=MAX_TIMEOUT).contains(&action_timeout);
        let table =
            DrawCard { config, seats: Vec::new(), stage: Stage::Idle, hands: 0, last_hand: None };
        is_valid.then_some(Self(table)).ok_or(Refusal::InvalidConfig)
    }

    fn handle_event(&mut self, effect: &mut Effect, event: Event<Move>) -> Result<(), Refusal> {
        match (event, self.0.stage) {
            (Event::Join { .. }, _) if self.0.seats.len() == 2 => return Err(Refusal::SeatsTaken),
            (Event::Join { player, deposit }, _) => {
                self.require_ante(deposit)?;
                effect.accept_deposit();
                self.0.seats.push(Seat { player, balance: deposit, stake: 0, ready: false });
                self.invite(effect);
            }
            (Event::Deposit { player, amount }, Stage::Idle) => {
                effect.accept_deposit();
                let seat = self.seat(player);
                self.0.seats[seat].balance += amount;
            }
            (Event::Leave { player } | Event::ActionTimeout { player }, Stage::Idle) => {
                self.unseat(effect, player)
            }
            (Event::Custom { sender, action }, _) => {
                self.play(effect, self.seat(sender), action)?
            }
            (Event::Deposit { .. } | Event::Leave { .. }, _) => {
                return Err(Refusal::HandInProgress);
            }

            (Event::RandomnessReady { random_id }, _) => {
                (0..).zip(&self.0.seats).for_each(|(position, seat)| {
                    effect.assign(random_id, seat.player, &[position])
                });
            }
            (Event::SecretsReady { random_id }, _) if self.most_to_raise() == 0 => {
                self.show(effect, random_id, None)
            }
            (Event::SecretsReady { random_id }, _) => {
                self.give_turn(effect, random_id, (self.0.hands % 2) as u8, false)
            }
            (Event::ActionTimeout { .. }, Stage::Betting { deck, turn, .. }) => {
                effect.warn("A player took too long, and folds.");
                self.show(effect, deck, Some(turn));
            }
            (Event::Opened { random_id }, Stage::Showdown { folded }) => {
                self.judge(effect, random_id, folded)
            }
            (Event::Forfeit { player }, stage) => {
                effect.warn("A player cheated or kept a secret, and loses the pot and its seat.");
                let winner = 1 - self.seat(player);
                // The cards stay unknown, and a loser must not save the bonus by keeping them so.
                if stage == (Stage::Showdown { folded: None }) {
                    effect.award(self.0.seats[winner].player, BONUS);
                }
                self.settle(effect, Some(winner), None);
                self.unseat(effect, player);
            }
            _ => {}
        }
        Ok(())
    }

    fn balances(&self) -> Vec<(ActorId, u128)> {
        self.0.seats.iter().map(|seat| (seat.player, seat.balance + seat.stake)).collect()
    }

    fn idle_seat(&self) -> Option<IdleSeat> {
        let DrawCard { config, seats, stage, hands, .. } = &self.0;
        let is_held = seats.len() == 2 && *stage == Stage::Idle;
        let player = seats.iter().find(|seat| is_held && !seat.ready)?.player;
        Some(IdleSeat { player, games: *hands, timeout: config.action_timeout })
    }

    fn is_blind_to(&self, change: Change, player: ActorId, action: &Move) -> bool {
        match (change, action, self.0.stage) {
            // With something to match, the latest move was a raise.
            (Change::Move, Move::Call | Move::Raise(_), Stage::Betting { turn, .. }) => {
                self.0.seats[usize::from(turn)].player == player && self.to_call(turn.into()) > 0
            }
            (Change::BonusTaken(BONUS), Move::Ready, _) => true,
            _ => false,
        }
    }

    fn bonus_taken(&mut self, name: &str) {
        if name == BONUS {
            self.0.seats.iter_mut().for_each(|seat| seat.ready = false);
        }
    }

    fn waive_rake(&mut self) -> bool {
        self.0.config.rake = 0;
        true
    }
}

impl Rules {
    fn seat(&self, player: ActorId) -> usize {
        self.0
            .seats
            .iter()
            .position(|seat| seat.player == player)
            .expect("the table names seated players only")
    }

    fn require_ante(&self, balance: u128) -> Result<(), Refusal> {
        (balance >= self.0.config.ante).then_some(()).ok_or(Refusal::NotEnoughChips { balance })
    }

    fn unseat(&mut self, effect: &mut Effect, player: ActorId) {
        effect.withdraw(player, self.0.seats.remove(self.seat(player)).balance);
        effect.eject(player);
        effect.cancel_timeouts();
        // Being ready for one opponent is no promise to the next.
        self.0.seats.iter_mut().for_each(|seat| seat.ready = false);
    }

    /// The plain move that `action` stands for, if the terms that it names still hold.
    fn agreed(&self, effect: &Effect, seat: usize, action: Move) -> Result<Move, Refusal> {
        let other = self.0.seats.get(1 - seat);
        let (own_stake, other_stake) = (self.0.seats[seat].stake, other.map_or(0, |it| it.stake));
        let (holds, plain) = match action {
            Move::CallUpTo(most) => (other_stake.saturating_sub(own_stake) <= most, Move::Call),
            Move::Bet { hands, facing, choice } => {
                let plain = match choice {
                    Choice::Call => Move::Call,
                    Choice::Raise(amount) => Move::Raise(amount),
                    Choice::Fold => Move::Fold,
                };
                ((hands, facing) == (self.0.hands, other_stake), plain)
            }
            Move::ReadyFor { hands, opponent, bonus } => {
                let is_opponent = other.is_some_and(|other| other.player == opponent);
                (hands == self.0.hands && is_opponent && bonus <= effect.bonus(BONUS), Move::Ready)
            }
            plain => (true, plain),
        };
        holds.then_some(plain).ok_or(Refusal::TermsChanged)
    }

    fn play(&mut self, effect: &mut Effect, seat: usize, action: Move) -> Result<(), Refusal> {
        let action = self.agreed(effect, seat, action)?;
        let Seat { player, balance, ready, .. } = self.0.seats[seat];
        match (action, self.0.stage) {
            (Move::Ready, Stage::Idle) if ready => {}
            (Move::Ready, Stage::Idle) => {
                self.require_ante(balance)?;
                self.0.seats[seat].ready = true;
                self.invite(effect);
            }
            (Move::CashOut(amount), Stage::Idle) => {
                let rest = balance
                    .checked_sub(amount)
                    .filter(|rest| !ready || *rest >= self.0.config.ante);
                self.0.seats[seat].balance = rest.ok_or(Refusal::NotEnoughChips { balance })?;
                effect.withdraw(player, amount);
            }
            (Move::Ready | Move::CashOut(_), _) => return Err(Refusal::HandInProgress),
            (_, Stage::Betting { deck, turn, called }) if usize::from(turn) == seat => match action
            {
                Move::Fold => self.show(effect, deck, Some(turn)),
                Move::Raise(amount) => {
                    self.raise(seat, amount)?;
                    self.give_turn(effect, deck, 1 - turn, true);
                }
                _ => {
                    self.stake(seat, self.to_call(seat));
                    if called {
                        self.show(effect, deck, None)
                    } else {
                        self.give_turn(effect, deck, 1 - turn, true)
                    }
                }
            },
            _ => return Err(Refusal::NotYourTurn),
        }
        Ok(())
    }

    /// Deals if both are ready, and otherwise hurries the one who is not.
    fn invite(&mut self, effect: &mut Effect) {
        let Config { ante, ranks, action_timeout, .. } = self.0.config;
        match self.0.seats[..] {
            [Seat { ready: true, .. }, Seat { ready: true, .. }] => {
                (0..2).for_each(|seat| self.stake(seat, ante));
                effect.cancel_timeouts();
                effect.init_random_state(RandomSpec::ShuffledList { len: ranks * SUITS });
                self.0.stage = Stage::Dealing;
            }
            [Seat { ready: true, .. }, idle] | [idle, Seat { ready: true, .. }] => {
                effect.action_timeout(idle.player, action_timeout)
            }
            _ => {}
        }
    }

    fn stake(&mut self, seat: usize, amount: u128) {
        self.0.seats[seat].balance -= amount;
        self.0.seats[seat].stake += amount;
    }

    fn to_call(&self, seat: usize) -> u128 {
        self.0.seats[1 - seat].stake - self.0.seats[seat].stake
    }

    /// How far both could go above the higher stake. So a stake can always be matched.
    fn most_to_raise(&self) -> u128 {
        let seats = || self.0.seats.iter();
        seats().map(|seat| seat.balance + seat.stake).min().unwrap_or(0)
            - seats().map(|seat| seat.stake).max().unwrap_or(0)
    }

    fn raise(&mut self, seat: usize, amount: u128) -> Result<(), Refusal> {
        let (balance, to_call, most) =
            (self.0.seats[seat].balance, self.to_call(seat), self.most_to_raise());
        let min = self.0.config.ante.min(most);
        if most == 0 || amount < min {
            return Err(Refusal::RaiseTooSmall { min });
        }
        if amount > balance - to_call {
            return Err(Refusal::NotEnoughChips { balance });
        }
        self.stake(seat, to_call + amount.min(most));
        Ok(())
    }

    fn give_turn(&mut self, effect: &mut Effect, deck: RandomId, turn: u8, called: bool) {
        self.0.stage = Stage::Betting { deck, turn, called };
        effect.action_timeout(self.0.seats[usize::from(turn)].player, self.0.config.action_timeout);
    }

    fn show(&mut self, effect: &mut Effect, deck: RandomId, folded: Option<u8>) {
        self.0.stage = Stage::Showdown { folded };
        effect.cancel_timeouts();
        effect.open(deck);
    }

    fn judge(&mut self, effect: &mut Effect, deck: RandomId, folded: Option<u8>) {
        let cards =
            [0, 1].map(|position| effect.get_revealed(deck, position).expect("the deck is open"));
        let ranks = cards.map(|card| card / SUITS);
        let winner = match (folded, ranks[0].cmp(&ranks[1])) {
            (Some(loser), _) => Some(1 - usize::from(loser)),
            (None, Ordering::Greater) => Some(0),
            (None, Ordering::Less) => Some(1),
            (None, Ordering::Equal) => None,
        };
        if let Some(seat) =
            winner.filter(|seat| folded.is_none() && ranks[*seat] + 1 == self.0.config.ranks)
        {
            effect.award(self.0.seats[seat].player, BONUS);
        }
        effect.info(if winner.is_some() { "The hand is won." } else { "The hand is a tie." });
        self.settle(effect, winner, Some(cards));
    }

    /// Only stakes that were matched are the pot. The rest goes back unraked.
    fn settle(&mut self, effect: &mut Effect, winner: Option<usize>, cards: Option<[u16; 2]>) {
        let matched = self.0.seats[0].stake.min(self.0.seats[1].stake);
        for seat in &mut self.0.seats {
            *seat = Seat { balance: seat.balance + seat.stake, stake: 0, ready: false, ..*seat };
        }
        if let Some(winner) = winner {
            let rake = 2 * matched * u128::from(self.0.config.rake) / 10_000;
            self.0.seats[1 - winner].balance -= matched;
            self.0.seats[winner].balance += matched - rake;
            effect.transfer(rake);
        }
        let winner = winner.map(|seat| self.0.seats[seat].player);
        self.0.last_hand = Some(Hand { cards, winner, pot: 2 * matched });
        (self.0.stage, self.0.hands) = (Stage::Idle, self.0.hands + 1);
    }
}

#[cfg(test)]
mod tests;
