//! The two entry points, and the incoming messages that wait between them.
//!
//! The handler of a token's reply sends the next call itself. The incoming message is woken only
//! to reply, which saves an execution a step.

use crate::{
    Response, Settlement, Settles,
    contract::Driver,
    driver::{encode_reply, way_out_error},
    notes::{Attempt, MessageKey, Part, Purpose, Waiter, key},
    record::{Halt, Purse, Record},
};
use gearkit_io::ActorId;
use gearkit_program::{Call, Raw, StateCell, decode, refuse, reply};
use gearkit_transactions::short_hash;
use gstd::{exec, msg};
use settlement_io::{Cause, OperationId, SettlementError, Stage, TIMEOUT_BLOCKS, WayOutError};

/// No reply that the library expects is longer: it is a batch of 500 ids and amounts.
const MAX_REPLY: usize = 33 * 1024;

/// The body of a contract's `handle`.
pub fn handle<C: Settles>(cell: &StateCell<C>) {
    let waits = Call::with(|call| {
        cell.with(|contract| {
            let message = key(msg::id());
            let woken = contract.settlement().notes.waiters.get(&message);
            let mut driver = Driver::new(contract, call.now, woken.or(Some(Waiter::new(message))));
            match woken {
                Some(_) => driver.wake(call),
                None => match (driver.accept(call), C::FAILED) {
                    (Ok(()), _) => {}
                    (Err(error), Some(_)) => refuse(&error),
                    (Err(error), None) => answer::<C>(Err(error), msg::value()),
                },
            }
            driver.wait_if_needed()
        })
    });
    // Waiting ends the execution on the spot, so it comes after everything has been dropped.
    if waits {
        exec::wait_up_to(TIMEOUT_BLOCKS);
    }
}

/// The body of a contract's `handle_reply`.
pub fn handle_reply<C: Settles>(cell: &StateCell<C>) {
    let (Ok(sent), Ok(code)) = (msg::reply_to().map(key), msg::reply_code()) else { return };
    let payload =
        (msg::size() <= MAX_REPLY).then(msg::load_bytes).and_then(Result::ok).unwrap_or_default();
    cell.with(|contract| {
        let (book, value, now) = (contract.settlement(), msg::value(), exec::block_timestamp());
        let Some(attempt) = book.notes.attempts.get(&sent) else {
            return book.add_credit(msg::source(), value);
        };
        book.notes.attempts.remove(&sent);
        if attempt.purpose == Purpose::Payment {
            return book.take_back(attempt, value, code, &payload);
        }
        book.tidy(sent, attempt, now);
        let live =
            book.notes.waiters.get(&attempt.sponsor).filter(|waiter| waiter.round == attempt.round);
        // A reply after the timeout still carries the operation on, with nobody waiting.
        let absent = Waiter { round: attempt.round, in_flight: 1, ..Waiter::new(attempt.sponsor) };
        let mut record = book.records.get(attempt.operation);
        match &mut record {
            // What the builtin gives back of a fee is the operation's change.
            Some(record) if C::SENDS_TO_ETHEREUM => record.change += value,
            _ => book.add_credit(msg::source(), value),
        }
        let mut driver = Driver::new(contract, now, live.or(Some(absent)));
        driver.waiter().in_flight -= 1;

        if let Some(record) = &mut record {
            driver.hear(record, attempt, code, &payload);
            // Closing is left to a waiter that will reply, so that the change goes with its reply,
            // and stays owed if that runs out of gas.
            if live.is_some_and(|waiter| waiter.share.is_none()) {
                driver.save(record);
            } else {
                driver.put_away(record);
            }
        }
        drop(record);
        if live.is_some() {
            driver.serve_parties();
            let waiter = *driver.waiter();
            driver.book().notes.waiters.insert(waiter.message, waiter);
            if waiter.in_flight == 0 {
                assert!(
                    exec::wake(waiter.message.into_bytes().into()).is_ok(),
                    "NotEnoughGas: cannot wake"
                );
            }
        }
    });
}

fn answer<C: Settles>(result: Result<C::Event, C::Error>, value: u128) {
    reply(&Raw(&encode_reply::<C>(result)), value);
}

impl Settlement {
    /// Clears a little of what starved messages and absent owners have left. `message` carried
    /// `answered`.
    fn tidy(&mut self, message: MessageKey, answered: Attempt, now: u64) {
        self.repeats.prune(now);
        let Some((stale, attempt)) = self.notes.sweep(message, answered.block) else { return };
        // The token may be slow rather than the reply starved, so what could still count is kept.
        let counts = self.records.get(attempt.operation).is_some_and(|record| {
            record.open.iter().any(|open| {
                open.serial == attempt.serial
                    && (open.attempts == attempt.number || attempt.purpose == Purpose::Payment)
            })
        });
        if !counts {
            self.notes.attempts.remove(&stale);
        }
    }
}

impl<C: Settles> Driver<'_, C> {
    fn wait_if_needed(&mut self) -> bool {
        let waiter = *self.waiter();
        if waiter.in_flight > 0 {
            let block = exec::block_height();
            self.book().notes.waiters.insert(waiter.message, Waiter { block, ..waiter });
        }
        waiter.in_flight > 0
    }

    /// A message's first execution.
    fn accept(&mut self, call: &mut Call) -> Result<(), C::Error> {
        let action = decode(call.payload);
        let (caller, payload, epoch) = (call.caller, call.payload, self.contract.epoch(&action));
        let origin = || (short_hash(&[caller.as_ref(), payload].concat()), epoch);
        let (now, Settlement { repeats, records, .. }) = (self.now, self.book());
        let known = (!repeats.is_empty()).then(origin);
        let repeated = known.and_then(|known| repeats.find_open(known, now, |id| records.get(id)));
        let response = match repeated {
            Some(id) => Response::Resume(id),
            None => match known.and_then(|known| repeats.take_for(known, now)) {
                Some(outcome) => {
                    reply(&Raw(&outcome.reply), call.value);
                    return Ok(());
                }
                None => self.contract.run(call, action)?,
            },
        };
        self.waiter().part = match response {
            Response::Cancel(_) => Part::Canceller,
            Response::Resume(_) | Response::Recall(_) if repeated.is_none() => Part::Helper,
            _ => Part::Author,
        };
        let origin = || known.unwrap_or_else(origin);
        let mut record = match response {
            Response::Reply(event) => {
                answer::<C>(Ok(event), call.value);
                return Ok(());
            }
            Response::Batch(share) => {
                self.waiter().share = Some(share.into());
                self.purse = Some(Purse { payer: caller, value: call.value, for_batch: true });
                self.go_on_with_batch().into_iter().for_each(|result| answer::<C>(result, 0));
                return Ok(());
            }
            Response::Start(plan) => self.begin(plan, Some(origin()), call.value),
            Response::Return(asset, to) if C::WAYS_OUT.is_some() => {
                self.begin_return(call, origin().0, (asset, to))?
            }
            Response::Return(..) => panic!("NoWaysOut"),
            Response::Resume(id) | Response::Cancel(id) | Response::Recall(id) => {
                let recalls = matches!(response, Response::Recall(_));
                match self.book().records.get(id) {
                    Some(record) => self.resume(record, call, epoch, recalls)?,
                    None => return self.reply_for_finished(id, caller, call.value),
                }
            }
        };
        self.waiter().operation = record.id;
        self.reply_or_save(&mut record, call);
        Ok(())
    }

    fn resume(
        &mut self,
        mut record: Record,
        call: &Call,
        epoch: u64,
        recalls: bool,
    ) -> Result<Record, C::Error> {
        let (part, is_owner) = (self.waiter().part, call.caller == record.owner);
        // From another epoch, a repeat may be meant for something else, and so renews nothing.
        let repeats = record.origin.filter(|_| part == Part::Author);
        if part == Part::Canceller {
            self.cancel(&mut record, call.caller)?;
        } else if repeats.map_or(is_owner, |origin| origin.is_of(epoch)) {
            record.wanted_at = self.now;
        } else {
            self.expire_if_abandoned(&mut record);
        }
        if recalls && record.stage == Stage::Committed && !record.open.is_empty() {
            record.halt = Some(Halt::Recalled);
        }
        // After a wait, running out of gas would keep the value, so it is booked now.
        let is_price = repeats.is_some_and(|origin| origin.paid);
        if is_owner && is_price {
            record.repeated += call.value;
        } else if is_owner {
            record.change += call.value;
        } else if is_price {
            self.book().pay(call.caller, call.value);
        } else {
            let purse = Purse { payer: call.caller, value: call.value, for_batch: false };
            self.fill_purse(&mut record, Some(purse));
        }
        self.retry(&mut record);
        Ok(record)
    }

    /// Gives the owner, once, the reply of an operation that someone else has finished.
    fn reply_for_finished(
        &mut self,
        id: OperationId,
        caller: ActorId,
        value: u128,
    ) -> Result<(), C::Error> {
        let (part, repeats) = (self.waiter().part, &mut self.book().repeats);
        let outcome =
            repeats.outcome(id).filter(|outcome| outcome.owner == caller || part == Part::Author);
        let outcome = outcome.ok_or(SettlementError::NoSuchOperation)?;
        if part == Part::Canceller && outcome.committed {
            return Err(way_out_error::<C>(WayOutError::TooLateToCancel));
        }
        repeats.forget(&outcome);
        reply(&Raw(&outcome.reply), value);
        Ok(())
    }

    /// A later execution: the replies are in, or the wait has timed out.
    fn wake(&mut self, call: &Call) {
        let waiter = self.waiter();
        let Waiter { message, operation, share, in_flight, .. } = *waiter;
        (waiter.round, waiter.in_flight) = (waiter.round + 1, 0);
        self.book().notes.waiters.remove(&message);

        let mut record = self.book().records.get(operation);
        if let Some(record) = &mut record
            && in_flight > 0
        {
            self.in_doubt(record, Cause::NoAnswer, false);
        }
        let result = match (&mut record, share) {
            (Some(record), None) => return self.reply_or_save(record, call),
            (None, None) => self.reply_for_finished(operation, call.caller, 0).err().map(Err),
            (record, Some(_)) => {
                record.iter_mut().for_each(|record| self.put_away(record));
                self.go_on_with_batch()
            }
        };
        result.into_iter().for_each(|result| answer::<C>(result, 0));
    }

    /// Replies for one operation, unless calls for it have just been sent.
    fn reply_or_save(&mut self, record: &mut Record, call: &Call) {
        let Waiter { in_flight: 0, part, .. } = *self.waiter() else { return self.save(record) };
        let is_owner = call.caller == record.owner;
        let value = if is_owner { record.take_change() } else { 0 };
        if record.stage != Stage::Collecting {
            self.book().pay(record.owner, record.take_change());
        }
        if !record.is_settled() {
            self.empty_purse(&mut record.purse);
            self.save(record);
            let error = SettlementError::Unfinished { operation: record.id, cause: record.cause };
            return answer::<C>(Err(error.into()), value);
        }
        self.close(record);
        if !is_owner || part == Part::Canceller {
            self.announce(record);
        }
        if !is_owner && part == Part::Helper {
            let now = self.now;
            self.book().repeats.remember(record, now);
        }
        match C::WAYS_OUT.filter(|_| part == Part::Canceller) {
            Some(_) if record.stage == Stage::Committed => {
                answer::<C>(Err(way_out_error::<C>(WayOutError::TooLateToCancel)), value)
            }
            Some(ways) => answer::<C>(Ok((ways.cancelled)(record.id)), value),
            None => reply(&Raw(&record.reply), value),
        }
    }
}
