//! What a game can ask of its table.

use crate::random::Protocol;
use alloc::{string::String, vec::Vec};
use table_io::*;

/// A game's only way out of its own state. Misuse makes the table refuse the message with a [`Bug`].
pub struct Effect<'a> {
    pub(crate) table: &'a mut Table,
    pub(crate) report: &'a mut Report,
    pub(crate) now: u64,
    /// The value of this event's deposit, until it is accepted.
    pub(crate) deposit: u128,
    pub(crate) bug: Option<Bug>,
}

impl Effect<'_> {
    fn require(&mut self, holds: bool, bug: Bug) -> bool {
        self.bug = self.bug.or((!holds).then_some(bug));
        holds
    }

    fn require_seated(&mut self, player: ActorId) {
        self.require(self.table.players.contains(&player), Bug::BadPlayer);
    }

    fn new_id(&mut self, open: usize) -> u32 {
        self.require(open < MAX_OPEN as usize, Bug::OverLimit);
        self.table.next_id += 1;
        self.table.next_id - 1
    }

    fn deadline(&mut self, timeout: u64) -> u64 {
        self.require((1..=MAX_TIMEOUT).contains(&timeout), Bug::OverLimit);
        self.now.saturating_add(timeout)
    }

    /// The block's timestamp, in milliseconds.
    pub fn timestamp(&self) -> u64 {
        self.now
    }

    /// Has the seated players make a random. `RandomnessReady` follows.
    pub fn init_random_state(&mut self, spec: RandomSpec) -> RandomId {
        let fits = |count: usize| (1..=MAX_ITEMS as usize).contains(&count);
        let is_usable = match &spec {
            RandomSpec::ShuffledList { len } => fits((*len).into()),
            RandomSpec::Lottery { weights, draws } => {
                fits(weights.len())
                    && fits((*draws).into())
                    && weights.iter().any(|weight| *weight > 0)
            }
        };
        // Alone, a player would choose the outcome.
        self.require(is_usable && self.table.players.len() > 1, Bug::OverLimit);
        let id = self.new_id(self.table.randoms.len());
        self.table.randoms.push(Random {
            id,
            spec,
            players: self.table.players.clone(),
            commitments: Vec::new(),
            decks: Vec::new(),
            deals: Vec::new(),
            opening: false,
            seeds: Vec::new(),
            approvals: 0,
            deadline: self.now + self.table.secret_timeout,
        });
        id
    }

    /// Applies `change` to a random that is ready and not being opened, and starts its clock.
    fn change_random(&mut self, id: RandomId, change: impl FnOnce(&mut Random) -> bool) {
        // The game cannot know of that, so it is no misuse. A `Forfeit` is on its way.
        if self.table.randoms.iter().any(|random| random.id == id && random.is_garbled()) {
            return;
        }
        let deadline = self.now + self.table.secret_timeout;
        let mut ready =
            self.table.randoms.iter_mut().filter(|random| random.is_shuffled() && !random.opening);
        let changed = ready.find(|random| random.id == id).is_some_and(|random| {
            random.deadline = deadline;
            change(random)
        });
        self.require(changed, Bug::BadSecret);
    }

    fn deal(&mut self, id: RandomId, to: Option<ActorId>, positions: &[u16]) {
        self.change_random(id, |random| {
            let deal = |position: &u16| Deal {
                position: *position,
                to,
                trail: Vec::new(),
                naming: Naming::Pending,
            };
            random.deals.extend(positions.iter().map(deal));
            let exist = !positions.is_empty()
                && positions.iter().all(|position| *position < random.deck_len());
            exist
                && random.deals.len() <= 2 * MAX_ITEMS as usize
                && to.is_none_or(|to| random.players.contains(&to))
        });
    }

    /// Shows these positions of a list to one player. `SecretsReady` follows.
    pub fn assign(&mut self, id: RandomId, player: ActorId, positions: &[u16]) {
        self.deal(id, Some(player), positions);
    }

    /// Shows these positions of a list to all. `SecretsReady` follows.
    pub fn reveal(&mut self, id: RandomId, positions: &[u16]) {
        self.deal(id, None, positions);
    }

    /// Reveals all of a list or a lottery, and has the players audit each other. `Opened` or `Forfeit`
    /// follows. **Until then a list may be rigged**, so pay nothing out on it, not even after a fold.
    pub fn open(&mut self, id: RandomId) {
        self.change_random(id, |random| {
            random.opening = true;
            true
        });
    }

    /// The item at this position of a list, or the option of this draw, if it is revealed.
    pub fn get_revealed(&self, id: RandomId, position: u16) -> Option<u16> {
        self.table.randoms.iter().find(|random| random.id == id)?.item(position)
    }

    /// Asks a player for a hidden and binding answer. `Answered` follows.
    pub fn ask(&mut self, player: ActorId) -> DecisionId {
        self.require_seated(player);
        let (id, deadline) =
            (self.new_id(self.table.decisions.len()), self.now + self.table.secret_timeout);
        self.table.decisions.push(Decision {
            id,
            player,
            commitment: None,
            released: false,
            answer: None,
            deadline,
        });
        id
    }

    /// Has the player show its answer. `Released` follows.
    pub fn release(&mut self, id: DecisionId) {
        let deadline = self.now + self.table.secret_timeout;
        let mut answered = self
            .table
            .decisions
            .iter_mut()
            .filter(|decision| decision.commitment.is_some() && !decision.released);
        let released = answered
            .find(|decision| decision.id == id)
            .map(|decision| (decision.released, decision.deadline) = (true, deadline));
        self.require(released.is_some(), Bug::BadSecret);
    }

    /// The answer, while `Released` is handled. It is any text that the player chose.
    pub fn get_answer(&self, id: DecisionId) -> Option<&str> {
        self.table.decisions.iter().find(|decision| decision.id == id)?.answer.as_deref()
    }

    /// Sends `ActionTimeout` after this many milliseconds, in place of any earlier one.
    pub fn action_timeout(&mut self, player: ActorId, timeout: u64) {
        self.require_seated(player);
        self.table.action_timeout = Some((player, self.deadline(timeout)));
    }

    /// Sends `WaitingTimeout` after this many milliseconds, in place of any earlier one.
    pub fn wait_timeout(&mut self, timeout: u64) {
        self.table.wait_timeout = Some(self.deadline(timeout));
    }

    /// Stops both timeouts.
    pub fn cancel_timeouts(&mut self) {
        (self.table.action_timeout, self.table.wait_timeout) = (None, None);
    }

    /// Keeps the deposit of this `Join` or `Deposit`, which the game's balances must now include.
    pub fn accept_deposit(&mut self) {
        self.table.held += core::mem::take(&mut self.deposit);
    }

    fn take(&mut self, amount: u128) {
        let held = self.table.held;
        if self.require(amount <= held, Bug::Unbalanced { balances: amount, held }) {
            self.table.held -= amount;
        }
    }

    fn pay(&mut self, player: ActorId, amount: u128) {
        self.require_seated(player);
        self.report.payouts.extend((amount > 0).then_some((player, amount)));
    }

    /// Sends a player native value that the game has taken off its balances.
    pub fn withdraw(&mut self, player: ActorId, amount: u128) {
        self.take(amount);
        self.pay(player, amount);
    }

    /// Gives the owner a rake that the game has taken off its balances.
    pub fn transfer(&mut self, amount: u128) {
        self.take(amount);
        self.table.rake = self.table.rake.saturating_add(amount);
    }

    /// What the bonus of this name is worth.
    pub fn bonus(&self, name: &str) -> u128 {
        self.table.bonuses.iter().find(|bonus| bonus.0 == name).map_or(0, |bonus| bonus.1)
    }

    /// Sends a player all of the bonus of this name, if the owner has funded one.
    pub fn award(&mut self, player: ActorId, bonus: &str) {
        let value = self
            .table
            .bonuses
            .extract_if(.., |(name, _)| name == bonus)
            .map(|(_, value)| value)
            .sum();
        self.pay(player, value);
    }

    /// Frees a player's seat, after its balance is withdrawn. Its randoms and decisions are dropped.
    pub fn eject(&mut self, player: ActorId) {
        self.require_seated(player);
        self.table.players.retain(|seated| *seated != player);
        self.table.action_timeout.take_if(|(waited_for, _)| *waited_for == player);
        drop_secrets(self.table, player);
    }

    /// Adds a line to the reply.
    pub fn info(&mut self, line: impl Into<String>) {
        self.report.logs.push((LogLevel::Info, line.into()));
    }

    /// The same, as a warning.
    pub fn warn(&mut self, line: impl Into<String>) {
        self.report.logs.push((LogLevel::Warn, line.into()));
    }

    /// The same, as an error.
    pub fn error(&mut self, line: impl Into<String>) {
        self.report.logs.push((LogLevel::Error, line.into()));
    }
}

pub fn drop_secrets(table: &mut Table, player: ActorId) {
    table.randoms.retain(|random| !random.players.contains(&player));
    table.decisions.retain(|decision| decision.player != player);
}
