use crate::{Call, reply_result};
use gstd::exec;
use parity_scale_codec::Encode;

/// What comes of one execution of a message that may wait.
pub enum Outcome<Event> {
    /// It is done.
    Reply(Event),
    /// It runs again from the start when it is woken, or after this many blocks.
    Wait(u32),
}

/// The body of a `handle` whose messages may wait, and whose replies are a `Result`.
pub fn answer_or_wait<Event: Encode, Error: Encode>(
    run: impl FnOnce(&mut Call) -> Result<Outcome<Event>, Error>,
) {
    let wait = Call::with(|call| {
        let result = match run(call) {
            Ok(Outcome::Wait(blocks)) => return Some(blocks),
            Ok(Outcome::Reply(event)) => Ok(event),
            Err(error) => Err(error),
        };
        reply_result(result, call);
        None
    });
    // Waiting ends the execution on the spot, so it comes after everything has been dropped.
    if let Some(blocks) = wait {
        exec::wait_up_to(blocks);
    }
}
