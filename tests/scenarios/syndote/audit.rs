//! A second bookkeeper. It works each turn's board out from the one before, with its own prices.

use super::*;

const PRICE_LIST: &str = "1:1000 3:1050 5:1100 6:1500 8:1550 9:1700 11:2000 12:2050 13:2100 14:2200 \
    15:2300 17:2400 18:2450 19:2500 21:3000 23:3100 24:3150 25:3200 26:3250 27:3300 28:3350 29:3400 \
    31:4000 32:4050 34:4100 35:4150 37:4200 39:4500";

fn unowned(cell: u8) -> Option<Property> {
    let price: u32 = PRICE_LIST
        .split(' ')
        .find_map(|entry| entry.strip_prefix(&format!("{cell}:")))?
        .parse()
        .unwrap();
    Some((ActorId::zero(), vec![], price, price / 10))
}

pub struct Audit {
    players: Vec<(ActorId, PlayerInfo)>,
    properties: Vec<Option<Property>>,
}

impl Audit {
    /// Checks a whole game, and that its winner is the richest of those who are left.
    pub fn game(seats: [ActorId; 4], turns: &[Turn], winner: Option<ActorId>) {
        let players =
            seats.map(|seat| (seat, PlayerInfo { balance: 15_000, ..Default::default() }));
        let mut audit =
            Self { players: players.into(), properties: (0..40).map(unowned).collect() };
        turns.iter().for_each(|turn| audit.turn(turn));

        let worth = |player: &PlayerInfo| {
            let price = |cell: &u8| audit.properties[usize::from(*cell)].as_ref().unwrap().2;
            player.balance + player.cells.iter().map(price).sum::<u32>()
        };
        let left: Vec<_> = audit.players.iter().filter(|(_, player)| !player.lost).collect();
        let most = left.iter().map(|(_, player)| worth(player)).max().unwrap();
        assert_eq!(
            winner,
            left.iter().find(|(_, player)| worth(player) == most).map(|player| player.0)
        );
        assert!(left.len() == 1 || left.iter().all(|(_, player)| player.round == 50));
    }

    fn cell(&mut self, cell: u8) -> &mut Property {
        self.properties[usize::from(cell)].as_mut().unwrap()
    }

    fn turn(&mut self, turn: &Turn) {
        let seat = self.players.iter().position(|player| player.0 == turn.player).unwrap();
        assert!(!self.players[seat].1.lost);
        self.players[seat].1.round += 1;
        let mut laps = 0;
        for deed in &turn.deeds {
            let (account, mut me) = self.players[seat].clone();
            match *deed {
                Deed::Rolled(first, second) => {
                    assert!((1..=6).contains(&first) && (1..=6).contains(&second));
                    if !me.in_jail || first == second {
                        laps += (me.position + first + second) / 40;
                        me.position = (me.position + first + second) % 40;
                        let rented = self.properties[usize::from(me.position)].as_ref();
                        me.debt = rented
                            .filter(|cell| !cell.0.is_zero() && cell.0 != account)
                            .map_or(0, |cell| cell.3);
                    }
                }
                Deed::Lapped => (laps, me.balance) = (laps - 1, me.balance + 2_000),
                Deed::Jailed => me.in_jail = me.position == 10,
                Deed::Freed => me.in_jail = false,
                Deed::PaidFine => me.balance -= 1_000,
                Deed::Bought { cell, .. } => {
                    assert!(cell == me.position && self.cell(cell).0.is_zero());
                    self.cell(cell).0 = account;
                    me.balance -= self.cell(cell).2;
                    me.cells.insert(cell);
                }
                Deed::Sold { cell, .. } => {
                    assert!(me.cells.remove(&cell), "{turn:?}");
                    me.balance += self.cell(cell).2 / 2;
                    self.properties[usize::from(cell)] = unowned(cell);
                }
                Deed::AddedGear { cell } | Deed::Upgraded { cell } => {
                    assert!(cell == me.position && me.cells.contains(&cell));
                    me.balance -= 500;
                    self.build(cell, matches!(deed, Deed::Upgraded { .. }));
                }
                Deed::PaidRent { .. } => {
                    let (owner, rent) = (self.cell(me.position).0, me.debt.min(me.balance));
                    assert!(rent == me.debt || me.cells.is_empty());
                    self.players.iter_mut().find(|player| player.0 == owner).unwrap().1.balance +=
                        rent;
                    (me.balance, me.debt) = (me.balance - rent, 0);
                }
                Deed::Penalised { seat, .. } => {
                    self.players[usize::from(seat)].1.penalty += 1;
                    continue;
                }
                Deed::Lost { seat, .. } => {
                    let loser = &mut self.players[usize::from(seat)].1;
                    (loser.lost, loser.balance, loser.in_jail) = (true, 0, false);
                    for cell in std::mem::take(&mut loser.cells) {
                        self.properties[usize::from(cell)] = unowned(cell);
                    }
                    continue;
                }
            }
            self.players[seat].1 = me;
        }
        assert_eq!(
            (laps, self.players[seat].1.debt),
            (0, 0),
            "a bonus or a rent is missing: {turn:?}"
        );
        assert_eq!(
            (&self.players, &self.properties),
            (&turn.players, &turn.properties),
            "{:?}",
            turn.deeds
        );
    }

    fn build(&mut self, cell: u8, is_upgrade: bool) {
        let (_, gears, price, rent) = self.cell(cell);
        if is_upgrade {
            let gear = gears.iter_mut().find(|gear| **gear != Gear::Gold).unwrap();
            *gear = if *gear == Gear::Bronze { Gear::Silver } else { Gear::Gold };
            (*price, *rent) = (*price * 11 / 10, *rent * 11 / 10);
        } else {
            gears.push(Gear::Bronze);
            assert!(gears.len() <= 3);
        }
    }
}
