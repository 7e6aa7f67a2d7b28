//! Who has what. A cell's owner is written in one place, and the views are made from that.

use gstd::{Vec, collections::BTreeSet};
use parity_scale_codec::{Decode, Encode};
use syndote_io::*;

#[derive(Clone, Default, Encode, Decode)]
pub struct Seat {
    pub account: ActorId,
    pub position: u8,
    pub balance: u32,
    pub debt: u32,
    /// While it is in jail, the turns that it has spent there.
    pub jail: Option<u8>,
    pub round: u32,
    pub penalty: u8,
    pub lost: bool,
}

#[derive(Clone, Encode, Decode)]
pub struct Cell {
    pub owner: Option<u8>,
    pub gears: Gears,
    pub price: Price,
    pub rent: Rent,
}

impl Cell {
    fn unowned(cell: usize) -> Self {
        Self { owner: None, gears: Vec::new(), price: PRICES[cell], rent: PRICES[cell] / 10 }
    }

    /// What the bank pays for it.
    pub fn proceeds(&self) -> u32 {
        self.price / 2
    }
}

#[derive(Clone, Encode, Decode)]
pub struct Board {
    pub seats: Vec<Seat>,
    pub cells: Vec<Cell>,
}

impl Default for Board {
    fn default() -> Self {
        Self { seats: Vec::new(), cells: (0..CELLS.into()).map(Cell::unowned).collect() }
    }
}

impl Board {
    pub fn seat_of(&self, account: ActorId) -> Option<u8> {
        self.seats.iter().position(|seat| seat.account == account).map(|seat| seat as u8)
    }

    pub fn cells_of(&self, seat: u8) -> impl Iterator<Item = u8> {
        (0..).zip(&self.cells).filter(move |(_, cell)| cell.owner == Some(seat)).map(|(at, _)| at)
    }

    /// Gives a cell back to the bank, bare and at its first price.
    pub fn release(&mut self, cell: u8) {
        self.cells[usize::from(cell)] = Cell::unowned(cell.into());
    }

    pub fn players(&self) -> Vec<(ActorId, PlayerInfo)> {
        let view = |(number, seat): (u8, &Seat)| {
            // Collecting would link in a sort.
            let mut cells = BTreeSet::new();
            cells.extend(self.cells_of(number));
            let Seat { account, position, balance, debt, jail, round, penalty, lost } = *seat;
            let (in_jail, round) = (jail.is_some(), round.into());
            (account, PlayerInfo { position, balance, debt, in_jail, round, cells, penalty, lost })
        };
        (0..).zip(&self.seats).map(view).collect()
    }

    pub fn properties(&self) -> Vec<Option<Property>> {
        let view = |cell: &Cell| {
            (cell.price > 0).then(|| (self.owner(cell), cell.gears.clone(), cell.price, cell.rent))
        };
        self.cells.iter().map(view).collect()
    }

    pub fn ownership(&self) -> Vec<ActorId> {
        self.cells.iter().map(|cell| self.owner(cell)).collect()
    }

    /// Of the players who are left. The earlier seat wins a tie.
    pub fn richest(&self) -> Option<ActorId> {
        let properties = self.properties();
        let standing = self.players().into_iter().rev().filter(|(_, player)| !player.lost);
        standing.max_by_key(|(_, player)| wealth(player, &properties)).map(|(account, _)| account)
    }

    fn owner(&self, cell: &Cell) -> ActorId {
        cell.owner.map_or(ActorId::zero(), |seat| self.seats[usize::from(seat)].account)
    }
}
