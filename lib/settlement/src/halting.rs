//! Calling an operation off: it expires, its owner cancels it, or a rival needs its lock.
//!
//! Its current step may have run unheard. Sending that again would make it run, so the token is
//! asked whether the step's id is used. Only then is the step sent again, for its result.

use crate::{
    Settles,
    contract::Driver,
    driver::way_out_error,
    notes::{Attempt, Purpose},
    record::{Halt, Record},
    sending::Fuel,
    wire::{Exchange, Verdict, is_sent_once},
};
use gearkit_io::ActorId;
use gstd::errors::ReplyCode;
use settlement_io::{Cause, PATIENCE, SettlementError, Stage, WayOutError};

impl<C: Settles> Driver<'_, C> {
    pub fn expire_if_abandoned(&mut self, record: &mut Record) {
        if record.is_abandoned(self.now) && can_halt(record) {
            self.halt(record, Some(Halt::Expired));
        }
    }

    pub fn cancel(&mut self, record: &mut Record, caller: ActorId) -> Result<(), C::Error> {
        if caller != record.owner {
            return Err(way_out_error::<C>(WayOutError::NotYourOperation));
        }
        if record.stage != Stage::Undoing {
            if record.lasting || !can_halt(record) {
                return Err(way_out_error::<C>(WayOutError::TooLateToCancel));
            }
            self.halt(record, Some(Halt::Cancelled));
        }
        Ok(())
    }

    pub fn free_lock(&mut self, lock: u128) -> Result<(), C::Error> {
        let Some(operation) = self.book().locks.get(&lock) else { return Ok(()) };
        let mut holder = self.book().records.get(operation).expect("a lock has its operation");
        let age = self.now - holder.started_at;
        let holds_it_for_free = age > 0 && holder.undo.is_empty() && holder.stake == 0;
        if !holder.can_give_up() || !(holds_it_for_free || age >= PATIENCE) {
            return Err(SettlementError::Busy { operation }.into());
        }
        self.halt(&mut holder, None);
        self.save(&holder);
        Ok(())
    }

    /// Sends nothing: whoever halts an operation then sends all its open calls, or none.
    fn halt(&mut self, record: &mut Record, halt: Option<Halt>) {
        // A token that could not answer the question is not asked it again.
        if record.halt.is_some() {
            return;
        }
        record.halt = halt;
        record.open[0].probing = true;
        if record.can_give_up() {
            let waiter = self.waiter.take();
            self.give_up(record);
            self.waiter = waiter;
        }
    }

    pub fn hear_probe(
        &mut self,
        record: &mut Record,
        index: usize,
        attempt: Attempt,
        code: ReplyCode,
        reply: &[u8],
    ) {
        let open = &mut record.open[index];
        // Only the reply is read here, and it does not name the caller.
        let probe = Exchange::of(&open.step.order.call, 0).into_probe(ActorId::zero(), 0);
        let cause = match probe.verdict(code, reply) {
            Verdict::Done(used) if !used.is_zero() => None,
            Verdict::Done(_) | Verdict::Refused(_) => {
                if attempt.number == open.attempts {
                    self.refused(record, index, record.cause);
                }
                return;
            }
            Verdict::Unknown(Cause::NoAnswer) => {
                return self.in_doubt(record, Cause::NoAnswer, false);
            }
            Verdict::Unknown(cause) => Some(cause),
            Verdict::NotRun(_) | Verdict::Unpaid(_) => Some(Cause::Panicked),
        };
        open.probing = false;
        match cause {
            // The token cannot say, and the step cannot be undone. The next attempt must decide it.
            Some(cause) if record.stage == Stage::Collecting => record.cause = cause,
            _ => self.send(record, index, Fuel::Shared, Purpose::Call),
        }
    }
}

fn can_halt(record: &Record) -> bool {
    record.stage == Stage::Collecting && !is_sent_once(&record.open[0].step.order.call)
}
