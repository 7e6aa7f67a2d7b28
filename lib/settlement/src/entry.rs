//! The two entry points, and the incoming messages that wait between them.
//!
//! The handler of a token's reply sends the next call itself. The incoming message is woken only
//! to reply, which saves an execution a step.

use crate::{
    Response, Settles,
    driver::{Driver, encode_reply},
    record::{MessageKey, Record, Waiter},
};
use gearkit_program::{Call, Raw, StateCell, decode, refuse, reply};
use gearkit_transactions::short_hash;
use gstd::{MessageId, exec, msg};
use parity_scale_codec::Encode;
use settlement_io::{Cause, OperationId, SettlementError, Stage, TIMEOUT_BLOCKS};

/// What a message must bring to repeat a call that was sent in this very block. Only the latest
/// attempt's refusal counts, so one that starved on purpose could hold an operation up.
const GAS_TO_OVERTAKE: u64 = 50_000_000_000;
/// No reply that the library expects is longer: it is a batch of 500 ids and amounts.
const MAX_REPLY: usize = 33 * 1024;

fn key(id: MessageId) -> MessageKey {
    id.into_bytes().into()
}

/// The body of a contract's `handle`.
pub fn handle<C: Settles>(cell: &StateCell<C>) {
    let waits = Call::with(|call| {
        cell.with(|contract| {
            let message = key(msg::id());
            let woken = contract.settlement().waiters.get(&message);
            let fresh = Waiter { message, round: 0, in_flight: 0, operation: 0, share: None };
            let mut driver = Driver::new(contract, call.now, woken.or(Some(fresh)));
            match woken {
                Some(_) => driver.wake(call),
                None => driver.accept(call),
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
    let (Ok(sent), Ok(code)) = (msg::reply_to(), msg::reply_code()) else { return };
    let payload =
        (msg::size() <= MAX_REPLY).then(msg::load_bytes).and_then(Result::ok).unwrap_or_default();
    cell.with(|contract| {
        let book = contract.settlement();
        // What the builtin gives back of a fee is the operation's change.
        let is_change = C::SENDS_TO_ETHEREUM && book.attempts.get(&key(sent)).is_some();
        if !is_change {
            book.add_credit(msg::source(), msg::value());
        }
        let Some(attempt) = book.attempts.get(&key(sent)) else { return };
        book.attempts.remove(&key(sent));
        let live =
            book.waiters.get(&attempt.sponsor).filter(|waiter| waiter.round == attempt.round);
        // A reply after the timeout still carries the operation on, with nobody waiting.
        let absent = Waiter {
            message: attempt.sponsor,
            round: attempt.round,
            in_flight: 1,
            operation: 0,
            share: None,
        };
        let mut driver = Driver::new(contract, exec::block_timestamp(), live.or(Some(absent)));
        driver.waiter().in_flight -= 1;

        if let Some(mut record) = driver.book().records.get(attempt.operation) {
            if is_change {
                record.change += msg::value();
            }
            driver.hear(&mut record, attempt, code, &payload);
            // Closing is left to a waiter that will reply, so that the change goes with its reply,
            // and stays owed if that runs out of gas.
            if live.is_some_and(|waiter| waiter.share.is_none()) {
                driver.save(&record);
            } else {
                driver.put_away(&record);
            }
        }
        if live.is_some() {
            driver.serve_parties();
            let waiter = *driver.waiter();
            driver.book().waiters.insert(waiter.message, waiter);
            if waiter.in_flight == 0 {
                assert!(
                    exec::wake(waiter.message.into_bytes().into()).is_ok(),
                    "NotEnoughGas: cannot wake"
                );
            }
        }
    });
}

impl<C: Settles> Driver<'_, C> {
    fn waiter(&mut self) -> &mut Waiter {
        self.waiter.as_mut().expect("the entry points give one")
    }

    fn wait_if_needed(&mut self) -> bool {
        let waiter = *self.waiter();
        if waiter.in_flight > 0 {
            self.book().waiters.insert(waiter.message, waiter);
        }
        waiter.in_flight > 0
    }

    /// A message's first execution.
    fn accept(&mut self, call: &mut Call) {
        let action = decode(call.payload);
        let (caller, payload, epoch) = (call.caller, call.payload, self.contract.epoch(&action));
        let hash = || short_hash(&(caller, epoch, Raw(payload)).encode());
        let (now, book) = (self.now, self.book());
        let any_open = book.records.key_after(None).is_some();
        let response = match any_open.then(|| book.interrupted(hash(), now)).flatten() {
            Some(id) => Ok(Response::Resume(id)),
            None => self.contract.run(call, action),
        };
        let outcome = response.and_then(|response| {
            let record = match response {
                Response::Reply(event) => {
                    reply(&Raw(&encode_reply::<C>(Ok(event))), call.value);
                    return Ok(());
                }
                Response::Batch(share) => {
                    self.waiter().share = Some(share.into());
                    self.book().pay(caller, call.value);
                    self.go_on_with_batch();
                    return Ok(());
                }
                Response::Start(plan) => self.begin(plan, Some(hash()), call.value),
                Response::Resume(id) => self.resume(id, call)?,
            };
            self.waiter().operation = record.id;
            self.reply_or_save(record, call);
            Ok(())
        });
        match (outcome, C::FAILED) {
            (Ok(()), _) => {}
            (Err(error), Some(_)) => refuse(&error),
            (Err(error), None) => reply(&Raw(&encode_reply::<C>(Err(error))), msg::value()),
        }
    }

    fn resume(&mut self, id: OperationId, call: &Call) -> Result<Record, SettlementError> {
        let mut record = self.book().records.get(id).ok_or(SettlementError::NoSuchOperation)?;
        // A node forbids `gas_available` while it estimates gas, but there this is a block's only message.
        if record.attempted_at == self.now && exec::gas_available() < GAS_TO_OVERTAKE {
            return Err(SettlementError::Busy { operation: id });
        }
        // After a wait, running out of gas would keep the value, so it is booked or returned now.
        if call.caller == record.owner {
            record.change += call.value;
        } else {
            self.book().pay(call.caller, call.value);
        }
        self.retry(&mut record);
        Ok(record)
    }

    /// A later execution: the replies are in, or the wait has timed out.
    fn wake(&mut self, call: &Call) {
        let waiter = self.waiter();
        let Waiter { message, operation, share, in_flight, .. } = *waiter;
        (waiter.round, waiter.in_flight) = (waiter.round + 1, 0);
        self.book().waiters.remove(&message);

        let mut record = self.book().records.get(operation);
        if let Some(record) = &mut record
            && in_flight > 0
        {
            self.in_doubt(record, Cause::NoAnswer, false);
        }
        match (record, share) {
            (Some(record), None) => self.reply_or_save(record, call),
            (None, None) => self.fail(SettlementError::NoSuchOperation, 0),
            (record, Some(_)) => {
                record.iter().for_each(|record| self.put_away(record));
                self.go_on_with_batch();
            }
        }
    }

    /// Replies for one operation, unless calls for it have just been sent.
    fn reply_or_save(&mut self, mut record: Record, call: &Call) {
        if self.waiter().in_flight > 0 {
            return self.save(&record);
        }
        let is_owner = call.caller == record.owner;
        let value = if is_owner { core::mem::take(&mut record.change) } else { 0 };
        if record.is_settled() {
            self.close(&record);
            if !is_owner {
                self.announce(&record);
            }
            return reply(&Raw(&record.reply), value);
        }
        if record.stage != Stage::Collecting {
            self.book().pay(record.owner, core::mem::take(&mut record.change));
        }
        self.save(&record);
        self.fail(SettlementError::Unfinished { operation: record.id, cause: record.cause }, value);
    }

    fn fail(&self, error: SettlementError, value: u128) {
        reply(&Raw(&encode_reply::<C>(Err(error.into()))), value);
    }

    /// Stores an operation that no message will reply for, or finishes it if it is settled.
    fn put_away(&mut self, record: &Record) {
        if record.is_settled() {
            self.close(record);
            self.announce(record);
        } else {
            self.save(record);
        }
    }

    /// For a batch that waits for nothing, starts on its next party. One at a time, so that any
    /// amount of gas gets something done and running out of it stops a single operation.
    fn serve_parties(&mut self) {
        while let Waiter { share: Some(share @ 1..), in_flight: 0, .. } = *self.waiter() {
            let Some(record) = self.next_record() else { break };
            self.waiter().share = Some(share.saturating_sub(record.weight.into()));
            self.waiter().operation = record.id;
            self.put_away(&record);
        }
    }

    /// A new party's operation, or else an open one's, with its calls sent.
    fn next_record(&mut self) -> Option<Record> {
        if let Some(plan) = self.contract.next_party() {
            return Some(self.begin(plan, None, 0));
        }
        let book = self.book();
        let mut record = book.records.get(book.records.key_after(book.retried_to)?)?;
        book.retried_to = Some(record.id);
        // One that was tried in this block has just failed, or is another message's work.
        if record.attempted_at < self.now {
            self.resend(&mut record, 0);
        }
        Some(record)
    }

    fn go_on_with_batch(&mut self) {
        self.serve_parties();
        let Waiter { in_flight: 0, share, .. } = *self.waiter() else { return };
        let mut complete = false;
        if share != Some(0) {
            let book = self.book();
            book.retried_to = None;
            if let Some(stuck) = book.records.key_after(None).and_then(|id| book.records.get(id)) {
                return self.fail(
                    SettlementError::Unfinished { operation: stuck.id, cause: stuck.cause },
                    0,
                );
            }
            complete = true;
        }
        reply(&Raw(&encode_reply::<C>(self.contract.batch_reply(complete))), 0);
    }
}
