//! The rules of a turn. Nothing here sends a message.

use crate::board::{Board, Cell, Seat};
use gstd::Vec;
use syndote_io::*;

pub type Dice<'a> = &'a mut dyn FnMut() -> (u8, u8);

#[derive(Clone, Copy)]
pub enum Move {
    ThrowRoll { pay_fine: bool },
    AddGear,
    Upgrade,
    BuyCell,
    PayRent,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Phase {
    #[default]
    BetweenTurns,
    /// The player has something to decide.
    Deciding,
    Moved,
    /// A double has taken it from jail to a cell on which it decides again.
    MovedOn,
    /// There is nothing more to do in this turn.
    Over,
}

#[derive(Default)]
pub struct Game {
    pub board: Board,
    pub round: u32,
    /// Whose turn it is, or last was.
    pub seat: u8,
    pub phase: Phase,
    /// What has happened since the last turn ended.
    deeds: Vec<Deed>,
}

impl Game {
    pub fn player(&mut self) -> &mut Seat {
        &mut self.board.seats[usize::from(self.seat)]
    }

    fn cell(&mut self) -> &mut Cell {
        let position = self.player().position;
        &mut self.board.cells[usize::from(position)]
    }

    fn next_turn(&self) -> Option<(u32, u8)> {
        let turns = (self.round.max(1)..=ROUNDS)
            .flat_map(|round| (0..PLAYERS as u8).map(move |seat| (round, seat)));
        let mut later = turns.filter(|turn| *turn > (self.round, self.seat));
        later.find(|(_, seat)| !self.board.seats[usize::from(*seat)].lost)
    }

    /// Between turns: the last player, or the richest after the last round.
    pub fn winner(&self) -> Option<ActorId> {
        let is_over = self.standing() == 1 || self.next_turn().is_none();
        is_over.then(|| self.board.richest()).flatten()
    }

    fn standing(&self) -> usize {
        self.board.seats.iter().filter(|seat| !seat.lost).count()
    }

    pub fn start_turn(&mut self, dice: Dice) {
        (self.round, self.seat) = self.next_turn().expect("the game has no winner yet");
        self.player().round = self.round;
        if let Some(served) = self.player().jail {
            if served < JAIL_TURNS {
                self.player().jail = Some(served + 1);
                self.phase = Phase::Deciding;
                return;
            }
            self.free();
        }
        let (first, second) = self.roll(dice);
        self.phase = if self.advance(first + second) { Phase::Deciding } else { Phase::Over };
    }

    fn roll(&mut self, dice: Dice) -> (u8, u8) {
        let (first, second) = dice();
        self.deeds.push(Deed::Rolled(first, second));
        (first, second)
    }

    fn free(&mut self) {
        self.player().jail = None;
        self.deeds.push(Deed::Freed);
    }

    /// Moves the player, and tells whether it has landed on a property.
    fn advance(&mut self, steps: u8) -> bool {
        let reach = self.player().position + steps;
        self.player().position = reach % CELLS;
        if reach >= CELLS {
            self.player().balance += LAP_BONUS;
            self.deeds.push(Deed::Lapped);
        }
        if self.player().position == JAIL {
            self.player().jail = Some(0);
            self.deeds.push(Deed::Jailed);
        }
        let Cell { owner, price, rent, .. } = *self.cell();
        if owner.is_some_and(|owner| owner != self.seat) {
            self.player().debt = rent;
        }
        price > 0
    }

    /// Makes the move of the player whose turn it is. A mistake changes nothing.
    pub fn make(&mut self, choice: Move, sales: &[u8], dice: Dice) -> Result<GameEvent, Mistake> {
        if self.phase != Phase::Deciding {
            return Err(Mistake::AlreadyMoved);
        }
        let cost = self.cost_of(choice)?;
        if self.player().balance + self.proceeds_of(sales)? < cost {
            return Err(Mistake::NotEnoughMoney);
        }
        sales.iter().for_each(|cell| self.sell(*cell));
        self.phase = Phase::Moved;
        let cell = self.player().position;
        let deed = match choice {
            Move::ThrowRoll { pay_fine } => return Ok(self.throw(pay_fine, dice)),
            Move::PayRent => {
                self.pay_rent(cost);
                return Ok(GameEvent::StrategicSuccess);
            }
            Move::BuyCell => {
                self.cell().owner = Some(self.seat);
                Deed::Bought { cell, price: cost }
            }
            Move::AddGear => {
                self.cell().gears.push(Gear::Bronze);
                Deed::AddedGear { cell }
            }
            Move::Upgrade => {
                let Cell { gears, price, rent, .. } = self.cell();
                if let Some(gear) = gears.iter_mut().find(|gear| **gear != Gear::Gold) {
                    *gear = if *gear == Gear::Bronze { Gear::Silver } else { Gear::Gold };
                }
                *price += *price / 10;
                *rent += *rent / 10;
                Deed::Upgraded { cell }
            }
        };
        self.player().balance -= cost;
        self.deeds.push(deed);
        Ok(GameEvent::StrategicSuccess)
    }

    fn cost_of(&mut self, choice: Move) -> Result<u32, Mistake> {
        let (seat, Seat { jail, debt, .. }) = (self.seat, self.player().clone());
        let cell = self.cell();
        let is_own = cell.owner == Some(seat);
        match choice {
            Move::ThrowRoll { pay_fine } if jail.is_some() => Ok(if pay_fine { FINE } else { 0 }),
            Move::PayRent if debt > 0 => Ok(debt),
            Move::BuyCell if cell.price > 0 && cell.owner.is_none() => Ok(cell.price),
            Move::AddGear if is_own => {
                (cell.gears.len() < MAX_GEARS).then_some(GEAR_PRICE).ok_or(Mistake::TooManyGears)
            }
            Move::Upgrade if is_own => {
                let improvable = cell.gears.iter().any(|gear| *gear != Gear::Gold);
                improvable.then_some(GEAR_PRICE).ok_or(Mistake::NothingToUpgrade)
            }
            _ => Err(Mistake::WrongMove),
        }
    }

    fn proceeds_of(&mut self, sales: &[u8]) -> Result<u32, Mistake> {
        let (mut taken, mut proceeds) = (1_u64 << self.player().position, 0);
        for at in sales {
            let own =
                self.board.cells.get(usize::from(*at)).filter(|cell| cell.owner == Some(self.seat));
            proceeds +=
                own.filter(|_| taken & (1 << at) == 0).ok_or(Mistake::InvalidSale)?.proceeds();
            taken |= 1 << at;
        }
        Ok(proceeds)
    }

    fn sell(&mut self, cell: u8) {
        let proceeds = self.board.cells[usize::from(cell)].proceeds();
        self.board.release(cell);
        self.player().balance += proceeds;
        self.deeds.push(Deed::Sold { cell, proceeds });
    }

    fn throw(&mut self, pay_fine: bool, dice: Dice) -> GameEvent {
        let (first, second) = self.roll(dice);
        if first == second {
            self.free();
            if self.advance(first + second) {
                self.phase = Phase::MovedOn;
            }
        } else if pay_fine {
            self.player().balance -= FINE;
            self.deeds.push(Deed::PaidFine);
            self.free();
        }
        let Seat { jail, position, .. } = *self.player();
        GameEvent::Jail { in_jail: jail.is_some(), position }
    }

    fn pay_rent(&mut self, amount: u32) {
        let seat = self.cell().owner.expect("a debt is owed to the cell's owner");
        self.player().balance -= amount;
        self.player().debt = 0;
        self.board.seats[usize::from(seat)].balance += amount;
        self.deeds.push(Deed::PaidRent { seat, amount });
    }

    /// Points past the limit are not written down, so a flood of wrong moves stores nothing.
    pub fn penalise(&mut self, seat: u8, mistake: Mistake) {
        let penalty = &mut self.board.seats[usize::from(seat)].penalty;
        if *penalty < MAX_PENALTY {
            *penalty += 1;
            self.deeds.push(Deed::Penalised { seat, mistake });
        }
    }

    /// The player has had its say, or has failed to reply.
    pub fn conclude(&mut self, replied: bool) {
        if replied && self.phase == Phase::MovedOn {
            self.phase = Phase::Deciding;
            return;
        }
        self.phase = Phase::Over;
        let owed = self.player().debt > 0;
        if owed && !self.collect_rent() {
            self.eliminate(self.seat, Defeat::Bankrupt);
        } else if !replied {
            self.eliminate(self.seat, Defeat::NoReply);
        } else if owed {
            self.penalise(self.seat, Mistake::RentUnpaid);
        }
    }

    /// Takes the rent, selling cells from the start of the board for it. Tells whether it got all.
    fn collect_rent(&mut self) -> bool {
        let debt = self.player().debt;
        while self.player().balance < debt {
            let Some(cell) = self.board.cells_of(self.seat).next() else { break };
            self.sell(cell);
        }
        let amount = debt.min(self.player().balance);
        self.pay_rent(amount);
        amount == debt
    }

    fn eliminate(&mut self, seat: u8, defeat: Defeat) {
        let cells: Vec<_> = self.board.cells_of(seat).collect();
        cells.into_iter().for_each(|cell| self.board.release(cell));
        let player = &mut self.board.seats[usize::from(seat)];
        (player.lost, player.balance, player.jail) = (true, 0, None);
        self.deeds.push(Deed::Lost { seat, defeat });
    }

    /// Penalties take effect only here, so that no owner vanishes while it is owed rent.
    pub fn end_turn(&mut self) -> Vec<Deed> {
        for seat in 0..PLAYERS as u8 {
            let Seat { penalty, lost, .. } = self.board.seats[usize::from(seat)];
            if penalty == MAX_PENALTY && !lost && self.standing() > 1 {
                self.eliminate(seat, Defeat::Penalties);
            }
        }
        self.phase = Phase::BetweenTurns;
        core::mem::take(&mut self.deeds)
    }
}
