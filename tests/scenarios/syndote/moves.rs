//! Single moves. The players are users, who get their turns in the mailbox.

use super::{audit::Audit, *};

struct Parlour<'w> {
    table: Table<'w>,
    seats: [ActorId; 4],
}

fn sales(cells: &[u8]) -> Option<Vec<u8>> {
    Some(cells.into())
}

impl<'w> Parlour<'w> {
    fn open(world: &'w World, seed: u64) -> Self {
        let seats = world.users();
        let table = Table::seated(world, seats, Some(seed));
        table.start(3);
        world.advance(1);
        Self { table, seats }
    }

    fn question(&self) -> gtest::Log {
        gtest::Log::builder().source(self.table.master.id)
    }

    /// Who has been asked, and how it stands.
    fn asked(&self) -> (ActorId, PlayerInfo, Option<Property>) {
        self.try_asked().expect("a question")
    }

    fn try_asked(&self) -> Option<(ActorId, PlayerInfo, Option<Property>)> {
        let State { players, properties, .. } = self.table.state();
        let chain = self.table.master.world.chain();
        let mut players = players.into_iter();
        let (account, me) = players
            .find(|player| chain.system().get_mailbox(player.0).contains(&self.question()))?;
        let cell = properties[usize::from(me.position)].clone();
        Some((account, me, cell))
    }

    fn end_turn(&self) {
        let (world, (account, ..)) = (self.table.master.world, self.asked());
        world.chain().system().get_mailbox(account).reply_bytes(self.question(), [], 0).unwrap();
        world.advance(1);
    }

    /// Buys what is free and pays what is due, until the one who is asked is `wanted`.
    fn play_until(
        &self,
        wanted: impl Fn(&PlayerInfo, &Option<Property>) -> bool,
    ) -> (ActorId, PlayerInfo) {
        loop {
            let (account, me, cell) = self.asked();
            if wanted(&me, &cell) {
                return (account, me);
            }
            if me.debt > 0 {
                self.right(account, &Action::PayRent { properties_for_sale: None });
            } else if cell.is_some_and(|cell| cell.0.is_zero() && cell.2 + 1_500 < me.balance) {
                self.right(account, &Action::BuyCell { properties_for_sale: None });
            }
            self.end_turn();
        }
    }

    #[track_caller]
    fn right(&self, account: ActorId, action: &Action) {
        assert_eq!(self.table.master.send(account, action), Ok(Event::StrategicSuccess));
    }

    /// The move costs a point, and changes nothing else.
    #[track_caller]
    fn wrong(&self, account: ActorId, action: &Action) {
        let mut expected = self.table.state();
        expected.players.iter_mut().find(|player| player.0 == account).unwrap().1.penalty += 1;
        assert_eq!(self.table.master.send(account, action), Ok(Event::StrategicError));
        assert_eq!(self.table.state(), expected);
    }

    /// Lets the others time out, audits the game, and gives its mistakes.
    fn mistakes(self) -> Vec<Mistake> {
        while self.table.state().game_status == GameStatus::Playing {
            self.table.master.world.advance(5);
        }
        let turns = self.table.turns();
        Audit::game(self.seats, &turns, self.table.state().winner);
        let deeds = turns.into_iter().flat_map(|turn| turn.deeds);
        deeds
            .filter_map(|deed| {
                if let Deed::Penalised { mistake, .. } = deed { Some(mistake) } else { None }
            })
            .collect()
    }
}

fn is_free(cell: &Option<Property>) -> bool {
    cell.as_ref().is_some_and(|cell| cell.0.is_zero())
}

#[test]
fn a_cell_is_sold_once_by_its_owner_and_can_be_bought_again() {
    let world = World::default();
    let parlour = Parlour::open(&world, 3);
    let (seller, me) = parlour.play_until(|me, cell| !me.cells.is_empty() && is_free(cell));
    let sold = *me.cells.first().unwrap();
    parlour.wrong(seller, &Action::BuyCell { properties_for_sale: sales(&[sold, sold]) });
    parlour.wrong(seller, &Action::BuyCell { properties_for_sale: sales(&[sold, 200]) });
    parlour.right(seller, &Action::BuyCell { properties_for_sale: sales(&[sold]) });
    parlour.end_turn();

    let (buyer, _) = parlour.play_until(|me, _| me.position == sold);
    parlour.right(buyer, &Action::BuyCell { properties_for_sale: None });
    parlour.wrong(buyer, &Action::AddGear { properties_for_sale: None });
    assert_eq!(
        parlour.mistakes(),
        [Mistake::InvalidSale, Mistake::InvalidSale, Mistake::AlreadyMoved]
    );
}

#[test]
fn rent_reaches_the_owner_and_nobody_moves_out_of_turn() {
    let world = World::default();
    let parlour = Parlour::open(&world, 3);
    let (tenant, me) = parlour.play_until(|me, _| me.debt > 0);
    let owner = parlour.asked().2.unwrap().0;
    let cash = |account| {
        parlour.table.master.view::<Option<PlayerInfo>>("player", account).unwrap().balance
    };
    let before = cash(owner);
    parlour.wrong(owner, &Action::AddGear { properties_for_sale: None });
    parlour.wrong(tenant, &Action::BuyCell { properties_for_sale: None });
    parlour.right(tenant, &Action::PayRent { properties_for_sale: None });
    assert_eq!((cash(owner), cash(tenant)), (before + me.debt, me.balance - me.debt));
    assert_eq!(parlour.mistakes(), [Mistake::NotYourTurn, Mistake::WrongMove]);
}

#[test]
fn building_needs_a_gear_and_buying_needs_the_money() {
    let world = World::default();
    let parlour = Parlour::open(&world, 3);
    let (owner, me) = parlour.play_until(|me, _| me.cells.contains(&me.position));
    parlour.wrong(owner, &Action::Upgrade { properties_for_sale: None });
    parlour.wrong(owner, &Action::AddGear { properties_for_sale: sales(&[me.position]) });
    parlour.right(owner, &Action::AddGear { properties_for_sale: None });
    parlour.end_turn();
    let (poor, _) =
        parlour.play_until(|me, cell| is_free(cell) && cell.as_ref().unwrap().2 > me.balance);
    parlour.wrong(poor, &Action::BuyCell { properties_for_sale: None });
    assert_eq!(
        parlour.mistakes(),
        [Mistake::NothingToUpgrade, Mistake::InvalidSale, Mistake::NotEnoughMoney]
    );
}

#[test]
fn a_fine_or_a_double_ends_a_stay_in_jail() {
    let world = World::default();
    let parlour = Parlour::open(&world, 3);
    let (prisoner, me) = parlour.play_until(|me, _| me.in_jail);
    let reply = parlour
        .table
        .master
        .send(prisoner, &Action::ThrowRoll { pay_fine: true, properties_for_sale: None });
    let Ok(Event::Jail { in_jail: false, position }) = reply else { panic!("{reply:?}") };
    assert_eq!(parlour.asked().1.balance, me.balance - if position == 10 { 1_000 } else { 0 });
    assert_eq!(parlour.mistakes(), []);
}

#[test]
fn a_cell_takes_three_gears() {
    let world = World::default();
    // With these dice a player comes back to one of its cells four times.
    let parlour = Parlour::open(&world, 12);
    let add_gear = Action::AddGear { properties_for_sale: None };
    loop {
        assert_eq!(parlour.table.state().game_status, GameStatus::Playing);
        let Some((account, me, cell)) = parlour.try_asked() else {
            world.advance(1);
            continue;
        };
        let (is_own, can_afford) =
            (me.cells.contains(&me.position), |cell: &Property| cell.2 + 3_000 < me.balance);
        if me.debt > 0 {
            parlour.right(account, &Action::PayRent { properties_for_sale: None });
        } else if me.cells.len() < 7 && is_free(&cell) && cell.as_ref().is_some_and(can_afford) {
            parlour.right(account, &Action::BuyCell { properties_for_sale: None });
        } else if is_own && cell.is_some_and(|cell| cell.1.len() == 3) {
            break parlour.wrong(account, &add_gear);
        } else if is_own && me.balance > 1_500 {
            parlour.right(account, &add_gear);
        }
        parlour.end_turn();
    }
    assert_eq!(parlour.mistakes(), [Mistake::TooManyGears]);
}
