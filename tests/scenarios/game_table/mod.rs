mod cheating;
mod clock;
mod hands;
mod on_a_node;
mod owner;
mod seats;
mod terms;

use crate::settlement::*;
use game_table_io::*;
use gearkit_table::Client;
use gearkit_testing::{BLOCK_MS, Program, Request, VARA, World};

/// It dwarfs the gas of a test.
const CHIP: u128 = 100 * VARA;
const GENESIS: [u8; 32] = [1; 32];
const TIMEOUT_BLOCKS: u32 = 30;
const TIMEOUT: u64 = TIMEOUT_BLOCKS as u64 * BLOCK_MS;
const CONFIG: Config = Config { ante: CHIP, ranks: 13, rake: 0, action_timeout: TIMEOUT };

struct Parlour<'w> {
    table: Program<'w, GameTableMetadata>,
    owner: ActorId,
    players: [ActorId; 2],
    clients: [Client; 2],
}

impl<'w> Parlour<'w> {
    /// Two seated players, with these many chips.
    fn new(world: &'w World, config: Config, chips: [u128; 2], secret: u8) -> Self {
        let (owner, players) = (world.user(), world.users());
        let init = TableInit { secret_timeout: config.action_timeout, config };
        let table: Program<GameTableMetadata> = world.deploy("game_table", owner, &init);
        for (player, chips) in players.into_iter().zip(chips) {
            table.call(player, &Action::Join).value(chips * CHIP).run().reply.unwrap().unwrap();
        }
        let clients = [0, 1]
            .map(|seat| Client::new(players[seat], GENESIS, table.id, [secret + seat as u8; 32]));
        Self { table, owner, players, clients }
    }

    fn state(&self) -> State {
        self.table.state()
    }

    fn view(&self, seat: usize) -> View {
        View::of(&self.state(), self.players[seat]).unwrap()
    }

    /// Sends what must succeed, and checks that the program holds just what it owes.
    #[track_caller]
    fn send(&self, seat: usize, action: Action) {
        self.table.send(self.players[seat], &action).unwrap();
        let (State { table, .. }, StateReply::Balances(balances)) =
            (self.state(), self.table.query(&StateQuery::Balances))
        else {
            panic!()
        };
        let owed = balances
            .iter()
            .map(|entry| entry.1)
            .chain(table.bonuses.iter().map(|bonus| bonus.1))
            .sum::<u128>()
            + table.rake;
        assert_eq!(self.table.world.balance(self.table.id), owed + VARA);
    }

    fn next_step(&self) -> Option<(usize, SecretStep)> {
        let table = self.state().table;
        (0..2).find_map(|seat| Some((seat, self.clients[seat].next_step(&table)?)))
    }

    /// Sends the clients' steps, up to the first for which `stop` holds, and gives that one.
    fn steps_until(&self, stop: impl Fn(usize, &SecretStep) -> bool) -> Option<SecretStep> {
        while let Some((seat, step)) = self.next_step() {
            if stop(seat, &step) {
                return Some(step);
            }
            self.send(seat, Action::Secret(step));
        }
        None
    }

    fn ready(&self) {
        (0..2).for_each(|seat| self.send(seat, Action::Play(Move::Ready)));
    }

    /// Deals, and gives each player's card as it sees it.
    fn deal(&self) -> [u16; 2] {
        self.ready();
        self.steps_until(|_, step| matches!(step, SecretStep::Open { .. }));
        let table = self.state().table;
        [0, 1]
            .map(|seat| self.clients[seat].peek(&table, table.randoms[0].id, seat as u16).unwrap())
    }

    /// Makes these moves from the first seat on, and opens the deck.
    fn bet(&self, moves: &[Move]) {
        moves
            .iter()
            .zip([0, 1].into_iter().cycle())
            .for_each(|(choice, seat)| self.send(seat, Action::Play(*choice)));
        self.steps_until(|_, _| false);
    }

    /// Everyone leaves. Gives what the players have gained, in chips.
    fn close(&self) -> [i128; 2] {
        let seated = self.state().table.players;
        (0..2)
            .filter(|seat| seated.contains(&self.players[*seat]))
            .for_each(|seat| self.send(seat, Action::Leave));
        gains(self.table.world, self.players, CHIP)
    }
}

/// What the first seat gains, and the second loses, if both have this much at stake.
fn result(cards: [u16; 2], stake: i128) -> [i128; 2] {
    let first = (cards[0] / 4).cmp(&(cards[1] / 4)) as i128 * stake;
    [first, -first]
}
