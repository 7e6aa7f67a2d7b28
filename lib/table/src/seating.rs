//! Frees the seat of a player who does not play, once someone else wants it.

use crate::{
    GameHandler, IdleSeat,
    engine::{Input, Outcome, apply},
};
use alloc::vec::Vec;
use table_io::*;

/// How long a full table has gone without a game. It needs no timer, so players who are in nobody's
/// way can pause for as long as they like.
#[derive(Default)]
pub struct Seating {
    /// Who sat there when it was last full, so that getting up and sitting down again gains no time.
    players: Vec<ActorId>,
    games: u64,
    idle_since: u64,
    /// Since when nobody has been in the way. After a whole timeout of that, the count starts anew.
    free_since: Option<u64>,
}

impl Seating {
    /// [`apply`], in which a `Join` may first have an idle player leave. Both happen, or neither.
    pub fn apply<G: GameHandler>(
        &mut self,
        state: &mut TableState<G>,
        sender: ActorId,
        value: u128,
        now: u64,
        input: Input<G::Move>,
    ) -> Result<Outcome, TableError<G::Refusal>> {
        let is_newcomer = matches!(input, Input::Join) && !state.table.players.contains(&sender);
        let overdue = |idle: &IdleSeat| now >= self.idle_since.saturating_add(idle.timeout);
        let outcome = match state.game.idle_seat().filter(|idle| is_newcomer && overdue(idle)) {
            Some(IdleSeat { player, .. }) => {
                let mut next = state.clone();
                let mut report = apply(&mut next, player, 0, now, Input::Leave)?.report;
                let joined = apply(&mut next, sender, value, now, input)?;
                report.logs.extend(joined.report.logs);
                report.payouts.extend(joined.report.payouts);
                *state = next;
                Outcome { report, change: joined.change }
            }
            None => apply(state, sender, value, now, input)?,
        };
        if let Some(IdleSeat { games, timeout, .. }) = state.game.idle_seat() {
            let players = &state.table.players;
            let are_the_same = players.len() == self.players.len()
                && players.iter().all(|player| self.players.contains(player));
            let was_free = self.free_since.take().is_some_and(|since| now - since >= timeout);
            if !are_the_same || games != self.games || was_free {
                *self = Self { players: players.clone(), games, idle_since: now, free_since: None };
            }
        } else {
            self.free_since.get_or_insert(now);
        }
        Ok(outcome)
    }
}
