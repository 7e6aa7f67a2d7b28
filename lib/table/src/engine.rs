//! Turns what players send into a game's events, and holds the game to its balances.

use crate::{
    Effect, Event, GameHandler,
    effect::drop_secrets,
    masks::answer_commitment,
    random::{Progress, Protocol},
};
use alloc::vec::Vec;
use table_io::*;

type Refused<G> = TableError<<G as GameHandler>::Refusal>;

/// The actions that concern the game.
#[allow(missing_docs)]
pub enum Input<Move> {
    Join,
    Deposit,
    Leave,
    Play(Move),
    Secret(SecretStep),
    /// Acts on the deadlines up to this time.
    Expire(u64),
}

/// What a host must do after an input.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// Its payouts are to be sent.
    pub report: Report,
    /// What is left of the attached value, for the sender.
    pub change: u128,
}

/// A table with nobody at it.
pub fn create<G: GameHandler>(
    owner: ActorId,
    init: TableInit<G::Config>,
) -> Result<TableState<G>, Refused<G>> {
    if !(MIN_TIMEOUT..=MAX_TIMEOUT).contains(&init.secret_timeout) {
        return Err(TableError::InvalidTimeout { min: MIN_TIMEOUT, max: MAX_TIMEOUT });
    }
    let table = Table { owner, secret_timeout: init.secret_timeout, ..Table::default() };
    Ok(TableState { table, game: G::init_state(init.config).map_err(TableError::Game)? })
}

/// The steps that are owed.
pub fn dues(table: &Table) -> Vec<Due> {
    let of_random = |random: &Random| {
        random.duty().map(|(player, duty)| Due {
            player: random.players[player],
            duty,
            deadline: random.deadline,
        })
    };
    let of_decision = |decision: &Decision| {
        let Decision { id, player, commitment, released, deadline, .. } = *decision;
        let duty = if commitment.is_none() {
            Some(Duty::Answer(id))
        } else {
            released.then_some(Duty::Release(id))
        };
        duty.map(|duty| Due { player, duty, deadline })
    };
    table
        .randoms
        .iter()
        .filter_map(of_random)
        .chain(table.decisions.iter().filter_map(of_decision))
        .collect()
}

/// When a `Tick` next has something to do.
pub fn next_deadline(table: &Table) -> Option<u64> {
    let timeouts = [table.action_timeout.map(|(_, deadline)| deadline), table.wait_timeout];
    dues(table).iter().map(|due| due.deadline).chain(timeouts.into_iter().flatten()).min()
}

/// Applies one input, whole or not at all.
pub fn apply<G: GameHandler>(
    state: &mut TableState<G>,
    sender: ActorId,
    value: u128,
    now: u64,
    input: Input<G::Move>,
) -> Result<Outcome, Refused<G>> {
    let mut run = Run {
        state: state.clone(),
        now,
        outcome: Outcome { report: Report::default(), change: value },
    };
    let players = &mut run.state.table.players;
    match input {
        Input::Expire(as_of) => run.expire(as_of.min(now))?,
        Input::Join if players.contains(&sender) => return Err(TableError::AlreadySeated),
        Input::Join if players.len() >= MAX_PLAYERS as usize => {
            return Err(TableError::TableFull { max: MAX_PLAYERS });
        }
        Input::Join => {
            players.push(sender);
            run.tell(Event::Join { player: sender, deposit: value })?;
        }
        _ if !players.contains(&sender) => return Err(TableError::NotSeated),
        Input::Deposit => run.tell(Event::Deposit { player: sender, amount: value })?,
        Input::Leave => run.tell(Event::Leave { player: sender })?,
        Input::Play(action) => run.tell(Event::Custom { sender, action })?,
        Input::Secret(step) => run.secret(sender, step)?,
    }
    *state = run.state;
    Ok(run.outcome)
}

struct Run<G> {
    state: TableState<G>,
    now: u64,
    outcome: Outcome,
}

impl<G: GameHandler> Run<G> {
    fn tell(&mut self, event: Event<G::Move>) -> Result<(), Refused<G>> {
        let (TableState { table, game }, Outcome { report, change }) =
            (&mut self.state, &mut self.outcome);
        let offered =
            if matches!(event, Event::Join { .. } | Event::Deposit { .. }) { *change } else { 0 };
        let mut effect = Effect { table, report, now: self.now, deposit: offered, bug: None };
        game.handle_event(&mut effect, event).map_err(TableError::Game)?;
        *change -= offered - effect.deposit;

        let (owned, held) = (game.balances(), effect.table.held);
        let balances = owned.iter().fold(0_u128, |sum, (_, balance)| sum.saturating_add(*balance));
        let is_stranded = owned
            .iter()
            .any(|(player, balance)| *balance > 0 && !effect.table.players.contains(player));
        let unbalanced = (balances != held).then_some(Bug::Unbalanced { balances, held });
        effect
            .bug
            .or(unbalanced)
            .or(is_stranded.then_some(Bug::BadPlayer))
            .map_or(Ok(()), |bug| Err(TableError::Bug(bug)))
    }

    fn forfeit(&mut self, player: ActorId) -> Result<(), Refused<G>> {
        drop_secrets(&mut self.state.table, player);
        self.tell(Event::Forfeit { player })
    }

    /// Earliest first. It ends, because an event can only set deadlines in the future.
    fn expire(&mut self, as_of: u64) -> Result<(), Refused<G>> {
        let overdue = |table: &Table| next_deadline(table).filter(|deadline| *deadline <= as_of);
        overdue(&self.state.table).ok_or(TableError::NothingOverdue)?;
        while let Some(deadline) = overdue(&self.state.table) {
            let table = &mut self.state.table;
            if let Some(due) = dues(table).into_iter().find(|due| due.deadline == deadline) {
                self.forfeit(due.player)?;
            } else if let Some((player, _)) =
                table.action_timeout.take_if(|timeout| timeout.1 == deadline)
            {
                self.tell(Event::ActionTimeout { player })?;
            } else {
                table.wait_timeout = None;
                self.tell(Event::WaitingTimeout)?;
            }
        }
        Ok(())
    }

    fn secret(&mut self, sender: ActorId, step: SecretStep) -> Result<(), Refused<G>> {
        use SecretStep::*;
        match step {
            Answer { decision_id, commitment } => {
                self.decision(sender, Duty::Answer(decision_id))?.commitment = Some(commitment);
                self.tell(Event::Answered { decision_id })
            }
            Release { decision_id, answer, salt } => {
                let decision = self.decision(sender, Duty::Release(decision_id))?;
                if answer.len() > MAX_TEXT as usize {
                    return Err(TableError::TooLong { max: MAX_TEXT });
                }
                if decision.commitment
                    != Some(answer_commitment(sender, decision_id, &answer, &salt))
                {
                    return Err(TableError::WrongOpening);
                }
                decision.answer = Some(answer);
                self.tell(Event::Released { decision_id })?;
                self.state.table.decisions.retain(|decision| decision.id != decision_id);
                Ok(())
            }
            Shuffle { random_id, .. }
            | Unmask { random_id, .. }
            | Name { random_id, .. }
            | Open { random_id, .. }
            | Audit { random_id, .. } => self.random_step(sender, random_id, step),
        }
    }

    fn decision(&mut self, sender: ActorId, duty: Duty) -> Result<&mut Decision, Refused<G>> {
        let table = &mut self.state.table;
        let is_due = dues(table).iter().any(|due| (due.player, due.duty) == (sender, duty));
        let is_meant = |decision: &&mut Decision| {
            [Duty::Answer(decision.id), Duty::Release(decision.id)].contains(&duty)
        };
        table.decisions.iter_mut().find(is_meant).filter(|_| is_due).ok_or(TableError::NotDue)
    }

    fn random_step(
        &mut self,
        sender: ActorId,
        random_id: RandomId,
        step: SecretStep,
    ) -> Result<(), Refused<G>> {
        let table = &mut self.state.table;
        let random = table
            .randoms
            .iter_mut()
            .find(|random| random.id == random_id)
            .ok_or(TableError::NotDue)?;
        random.deadline = self.now + table.secret_timeout;
        match random.take(sender, step)? {
            Progress::Continues => Ok(()),
            Progress::Shuffled => self.tell(Event::RandomnessReady { random_id }),
            Progress::Dealt => self.tell(Event::SecretsReady { random_id }),
            Progress::Caught(player) => self.forfeit(player),
            Progress::Opened => {
                self.tell(Event::Opened { random_id })?;
                self.state.table.randoms.retain(|random| random.id != random_id);
                Ok(())
            }
        }
    }
}
