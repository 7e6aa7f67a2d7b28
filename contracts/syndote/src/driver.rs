//! The loop that plays turns. It is one `Continue` message, which carries a reservation's gas,
//! waits for each player, and sends its successor from the next reservation when it runs low.
//!
//! All of the game is in the state, so a loop can stop anywhere and another can take it up.

use gstd::{MessageId, ReservationId, Vec, exec, msg};
use syndote_io::*;

/// More than `ReserveGas` burns, with the reservation's rent.
const RESERVING_GAS: u64 = 2_000_000_000;
/// A loop that has not run for this many blocks is taken for dead.
const STALL_BLOCKS: u32 = 100;

#[derive(Default)]
pub struct Driver {
    /// Oldest first, each with the block in which it expires.
    reservations: Vec<(ReservationId, u32)>,
    /// The one `Continue` that may play.
    pub message: Option<MessageId>,
    pub last_ran: u32,
    /// The latest `YourTurn`, and once it has a reply whether that was a success.
    pub question: Option<(MessageId, Option<bool>)>,
}

impl Driver {
    pub fn reservations(&self) -> u32 {
        let now = exec::block_height();
        self.reservations.iter().filter(|(_, expiry)| *expiry > now).count() as u32
    }

    pub fn reserve(&mut self) -> Result<GameEvent, Error> {
        let now = exec::block_height();
        self.reservations.retain(|(_, expiry)| *expiry > now);
        if self.reservations() >= MAX_RESERVATIONS {
            return Err(Error::TooManyReservations { max: MAX_RESERVATIONS });
        }
        let reserved = exec::reserve_gas(RESERVATION_GAS, RESERVATION_BLOCKS);
        let id =
            reserved.or(Err(Error::NotEnoughGas { required: RESERVATION_GAS + RESERVING_GAS }))?;
        self.reservations.push((id, now + RESERVATION_BLOCKS));
        Ok(GameEvent::GasReserved)
    }

    /// Starts a new loop in the next block. A node that estimates gas does not look that far, so the
    /// loop may ask how much it has left.
    pub fn hand_over(&mut self) -> Result<(), Error> {
        while !self.reservations.is_empty() {
            let (id, _) = self.reservations.remove(0);
            let sent = msg::send_delayed_from_reservation(
                id,
                exec::program_id(),
                GameAction::Continue,
                0,
                1,
            );
            if let Ok(message) = sent {
                (self.message, self.question, self.last_ran) =
                    (Some(message), None, exec::block_height());
                return Ok(());
            }
        }
        Err(Error::NoReservations)
    }

    pub fn stop(&mut self) {
        (self.message, self.question) = (None, None);
    }

    pub fn has_stalled(&self) -> bool {
        exec::block_height() - self.last_ran > STALL_BLOCKS
    }

    /// Whether a player has been asked, and has not replied.
    pub fn is_asking(&self) -> bool {
        matches!(self.question, Some((_, None)))
    }
}
