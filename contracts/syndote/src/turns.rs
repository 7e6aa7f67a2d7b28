//! Playing turns, as the loop's message.

use crate::{driver::Driver, game::Phase, master::Master};
use gearkit_program::{Outcome, emit};
use gstd::{MessageId, exec, msg};
use syndote_io::*;

/// A question to a player, and after its answer enough to end the turn and hand over.
const TURN_GAS: u64 = PLAYER_GAS + 15_000_000_000;
/// Keeps a note in the admin's mailbox for three days.
const NOTE_GAS: u64 = 100 * RESERVATION_BLOCKS as u64;

impl Master {
    pub fn hear(&mut self, question: MessageId, is_success: bool) {
        let Driver { message: Some(waiting), question: Some((asked, answer)), .. } =
            &mut self.driver
        else {
            return;
        };
        if *asked == question {
            *answer = Some(is_success);
            // If this fails, the wait still times out.
            let _ = exec::wake(*waiting);
        }
    }

    /// Plays until it has to wait for a player.
    pub fn play_on(&mut self) -> Result<Outcome<GameEvent>, Error> {
        if self.driver.message != Some(msg::id()) {
            return Err(Error::NotTheMaster);
        }
        // The runtime still wakes a message when an earlier wait, which a reply ended, would have.
        let waited = exec::block_height() - self.driver.last_ran;
        if self.driver.is_asking() && waited < REPLY_BLOCKS {
            return Ok(Outcome::Wait(REPLY_BLOCKS - waited));
        }
        self.driver.last_ran = exec::block_height();
        if let Some((_, answer)) = self.driver.question.take() {
            self.game.conclude(answer == Some(true));
        }
        loop {
            match self.game.phase {
                Phase::Over => {
                    self.record_turn();
                    if let Some(winner) = self.game.winner() {
                        self.winner = Some(winner);
                        return Ok(
                            self.halt(GameStatus::Finished, GameEvent::GameFinished { winner })
                        );
                    }
                }
                // The loop before this one died while it waited.
                Phase::Moved | Phase::MovedOn => self.game.conclude(true),
                _ if exec::gas_available() < TURN_GAS => return Ok(self.run_low()),
                Phase::BetweenTurns => self.game.start_turn(&mut || self.cup.throw()),
                Phase::Deciding => {
                    self.ask();
                    return Ok(Outcome::Wait(REPLY_BLOCKS));
                }
            }
        }
    }

    /// The player gets a fixed amount, so that whatever it does costs the master no more.
    fn ask(&mut self) {
        let board = &self.game.board;
        let turn = YourTurn { players: board.players(), properties: board.properties() };
        let Ok(question) = msg::send_with_gas(self.game.player().account, turn, PLAYER_GAS, 0)
        else {
            panic!("a player cannot be asked");
        };
        self.driver.question = Some((question, None));
    }

    fn record_turn(&mut self) {
        let deeds = self.game.end_turn();
        let (current_player, board) = (self.game.player().account, &self.game.board);
        self.steps += 1;
        self.history.insert(self.steps, &(self.game.seat, deeds, board.clone()));
        emit(&GameEvent::Step {
            players: board.players(),
            properties: board.properties(),
            current_player,
            ownership: board.ownership(),
            current_step: self.steps,
        });
    }

    fn run_low(&mut self) -> Outcome<GameEvent> {
        match self.driver.hand_over() {
            Ok(()) => Outcome::Reply(GameEvent::NextRoundFromReservation),
            Err(_) => {
                self.halt(GameStatus::OutOfGas, GameEvent::GasNeeded { current_step: self.steps })
            }
        }
    }

    fn halt(&mut self, status: GameStatus, event: GameEvent) -> Outcome<GameEvent> {
        self.set_status(status);
        self.driver.stop();
        emit(&event);
        if !self.admin.get().is_zero() {
            // The zero address has been told, whatever becomes of this.
            let _ = msg::send_with_gas(self.admin.get(), &event, NOTE_GAS, 0);
        }
        Outcome::Reply(event)
    }
}
