//! Runs a table game natively, on the engine that its program uses, with clients that do the
//! cryptography. Every run is the same.

#![warn(missing_docs)]

use gearkit_table::*;
use std::collections::BTreeMap;

/// How many milliseconds a test's players have for a step of a secret.
pub const SECRET_TIMEOUT: u64 = 60_000;

type Checked<T, G> = Result<T, TableError<<G as GameHandler>::Refusal>>;

/// A table, its clients, and their money.
pub struct TestTable<G> {
    /// What the program would store.
    pub state: TableState<G>,
    /// The time, in milliseconds. It starts at 0.
    pub now: u64,
    /// Everything that the game has logged.
    pub logs: Vec<(LogLevel, String)>,
    /// Remove one to have its player go silent.
    pub clients: BTreeMap<ActorId, Client>,
    gains: BTreeMap<ActorId, i128>,
    seating: Seating,
}

impl<G: GameHandler> TestTable<G> {
    /// A table with nobody at it.
    pub fn new(config: G::Config) -> Checked<Self, G> {
        let state = create(ActorId::zero(), TableInit { secret_timeout: SECRET_TIMEOUT, config })?;
        Ok(Self {
            state,
            now: 0,
            logs: Vec::new(),
            clients: BTreeMap::new(),
            gains: BTreeMap::new(),
            seating: Seating::default(),
        })
    }

    /// A new account with a client. It has not joined.
    pub fn client(&mut self) -> ActorId {
        let account = ActorId::from(self.gains.len() as u64 + 1);
        self.clients
            .insert(account, Client::new(account, [0; 32], ActorId::zero(), account.into()));
        self.gains.insert(account, 0);
        account
    }

    /// A new account that has joined with this deposit.
    pub fn join(&mut self, deposit: u128) -> Checked<ActorId, G> {
        let player = self.client();
        self.send(player, deposit, Input::Join).map(|_| player)
    }

    /// The game's state.
    pub fn game(&self) -> &G {
        &self.state.game
    }

    /// What an account has been paid, less what it has deposited.
    pub fn gain(&self, account: ActorId) -> i128 {
        self.gains[&account]
    }

    /// Sends one input with `value` attached.
    pub fn send(
        &mut self,
        sender: ActorId,
        value: u128,
        input: Input<G::Move>,
    ) -> Checked<Report, G> {
        let Outcome { report, change } =
            self.seating.apply(&mut self.state, sender, value, self.now, input)?;
        self.gains.entry(sender).and_modify(|gain| *gain -= (value - change) as i128);
        report
            .payouts
            .iter()
            .for_each(|(player, value)| *self.gains.entry(*player).or_default() += *value as i128);
        self.logs.extend(report.logs.clone());
        Ok(report)
    }

    /// Makes one of the game's moves, and then lets the clients do what is due.
    pub fn play(&mut self, sender: ActorId, action: G::Move) -> Checked<(), G> {
        self.send(sender, 0, Input::Play(action))?;
        self.handle_until_no_events()
    }

    /// Has a player's client commit to an answer, and then lets the clients do what is due.
    pub fn answer(
        &mut self,
        player: ActorId,
        decision: DecisionId,
        answer: &str,
    ) -> Checked<(), G> {
        let step = self
            .clients
            .get_mut(&player)
            .expect("the player has a client")
            .answer(decision, answer);
        self.send(player, 0, Input::Secret(step))?;
        self.handle_until_no_events()
    }

    /// The next step that a client would send, for a test to send or to tamper with.
    pub fn next_step(&self) -> Option<(ActorId, SecretStep)> {
        self.clients
            .values()
            .find_map(|client| Some((client.account, client.next_step(&self.state.table)?)))
    }

    /// Sends the clients' steps until the game waits for a player or for time.
    pub fn handle_until_no_events(&mut self) -> Checked<(), G> {
        while let Some((sender, step)) = self.next_step() {
            self.send(sender, 0, Input::Secret(step))?;
        }
        Ok(())
    }

    /// Lets time pass, acting on each deadline. The clients do nothing meanwhile.
    pub fn advance(&mut self, milliseconds: u64) -> Checked<(), G> {
        let end = self.now + milliseconds;
        while let Some(deadline) =
            next_deadline(&self.state.table).filter(|deadline| *deadline <= end)
        {
            self.now = deadline.max(self.now);
            self.send(ActorId::zero(), 0, Input::Expire(self.now))?;
        }
        self.now = end;
        Ok(())
    }

    /// The item that `player` sees at a position that is assigned to it.
    pub fn peek(&self, player: ActorId, random: RandomId, position: u16) -> Option<u16> {
        self.clients[&player].peek(&self.state.table, random, position)
    }
}

#[cfg(test)]
mod tests;
