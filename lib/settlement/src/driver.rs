//! The life of one operation. Each method runs within one execution, so it happens whole or not
//! at all.

use crate::{
    Order, Plan, Settlement, Settles, Step, Then, ethereum,
    record::{Attempt, Open, Record, Waiter},
    wire::{Exchange, Verdict, only_reads},
};
use gearkit_io::U256;
use gearkit_program::{Raw, emit};
use gstd::{Vec, errors::ReplyCode, exec, msg, prog};
use parity_scale_codec::{Decode, Encode};
use settlement_io::{Cause, PATIENCE, SettlementError, Stage, TokenCall, WRITE_OFF};

/// A call normally shares its sender's gas, so a token can burn or lock it all and leave nothing
/// for giving up. An overdue call gets this much instead, which no honest token needs.
const OVERDUE_GAS: u64 = 200_000_000_000;

/// A second creation would make a second program, so it cannot be retried. Its init and its reply
/// each get gas of their own instead, and cannot be starved.
const INIT_GAS: u64 = 10_000_000_000;
const INIT_REPLY_GAS: u64 = 5_000_000_000;

pub struct Driver<'a, C> {
    pub contract: &'a mut C,
    pub now: u64,
    /// The message that will hear of the replies. Without one, calls are opened and not sent.
    pub waiter: Option<Waiter>,
}

/// `result` as the contract replies it.
pub fn encode_reply<C: Settles>(result: Result<C::Event, C::Error>) -> Vec<u8> {
    match C::FAILED {
        Some(failed) => result.unwrap_or_else(failed).encode(),
        None => result.encode(),
    }
}

impl<'a, C: Settles> Driver<'a, C> {
    pub fn new(contract: &'a mut C, now: u64, waiter: Option<Waiter>) -> Self {
        Self { contract, now, waiter }
    }

    pub fn book(&mut self) -> &mut Settlement {
        self.contract.settlement()
    }

    pub fn save(&mut self, record: &Record) {
        self.book().records.insert(record.id, record);
    }

    /// Makes the plan an operation and sends its first calls. `value` is what it was sent with.
    pub fn begin(&mut self, plan: Plan<C>, action: Option<u128>, value: u128) -> Record {
        let mut record = Record {
            id: self.book().next_id,
            owner: plan.owner,
            started_at: self.now,
            attempted_at: self.now,
            action,
            lock: plan.lock,
            weight: plan.weight,
            stake: plan.stake,
            change: value - plan.stake,
            deal: plan.deal.encode(),
            stage: Stage::Collecting,
            steps: Vec::new(),
            undo: Vec::new(),
            open: Vec::new(),
            next_serial: 0,
            reply: Vec::new(),
            cause: Cause::NoAnswer,
        };
        let book = self.book();
        book.next_id += 1;
        if let Some(action) = action {
            book.by_action.insert((action, record.id), ());
        }
        if let Some(lock) = plan.lock {
            assert!(book.locks.get(&lock).is_none(), "the contract took a lock that is held");
            book.locks.insert(lock, record.id);
        }
        self.go_on(&mut record, plan.first);
        record
    }

    /// Sends the open calls from `serial` on, again.
    pub fn resend(&mut self, record: &mut Record, serial: u64) {
        for index in 0..record.open.len() {
            if record.open[index].serial >= serial {
                self.send(record, index, None);
            }
        }
    }

    /// Sends every open call again, for a `Resume`.
    pub fn retry(&mut self, record: &mut Record) {
        let age = self.now - record.started_at;
        // More than three whole shares would not fit in a message.
        let share = 3 * OVERDUE_GAS / record.open.len().max(3) as u64;
        for index in 0..record.open.len() {
            let overdue = age >= WRITE_OFF || (age >= PATIENCE && record.open[index].attempts > 1);
            self.send(record, index, overdue.then_some(share));
        }
    }

    /// Applies a token's reply to `attempt`.
    pub fn hear(&mut self, record: &mut Record, attempt: Attempt, code: ReplyCode, reply: &[u8]) {
        let Some(index) = record.open.iter().position(|open| open.serial == attempt.serial) else {
            // Another message got further, but its gas may run out, so this one follows it.
            return self.resend(record, attempt.serial);
        };
        let open = &record.open[index];
        let is_payout = record.stage != Stage::Collecting && open.step.undo.is_none();
        let verdict = match (&open.step.order.call, C::READ_ANSWER) {
            (TokenCall::CreateProgram { .. }, _) => {
                Exchange::verdict_on_creation(code, open.step.order.token)
            }
            (TokenCall::SendEthMessage { .. }, _) if C::SENDS_TO_ETHEREUM => {
                ethereum::verdict(code, reply)
            }
            (TokenCall::Ask { .. }, Some(read)) if code.is_success() => {
                let mut deal = deal::<C>(record);
                read(&mut deal, reply).map_or(Verdict::Unknown(Cause::BadReply), |()| {
                    record.deal = deal.encode();
                    Verdict::Done(U256::zero())
                })
            }
            (call, _) => Exchange::of(call, open.tx_id).verdict(code, reply),
        };
        match verdict {
            Verdict::Done(result) => self.succeeded(record, index, result),
            // A payout is never given up. And while a later attempt is on its way, this refusal is
            // not the last word: an approval may come between the two.
            Verdict::Refused(cause) | Verdict::NotRun(cause)
                if is_payout || attempt.number < open.attempts =>
            {
                record.cause = cause
            }
            Verdict::Refused(cause) => self.refused(record, index, cause),
            Verdict::NotRun(cause) if open.attempts == 1 => self.refused(record, index, cause),
            Verdict::NotRun(cause) | Verdict::Unknown(cause) => {
                self.in_doubt(record, cause, attempt.had_own_gas && cause != Cause::NoAnswer)
            }
        }
    }

    /// The token was asked, and whether the call ran is still not known. `had_its_chance` is set if
    /// the token itself has just failed a call that had gas of its own.
    pub fn in_doubt(&mut self, record: &mut Record, cause: Cause, had_its_chance: bool) {
        record.cause = cause;
        let age = self.now - record.started_at;
        if record.can_give_up() {
            // Silence may yet end. Nonsense will not.
            if cause != Cause::NoAnswer || age >= PATIENCE {
                self.give_up(record);
            }
        } else if record.stage == Stage::Collecting && age >= WRITE_OFF {
            // A short silence proves nothing, because anyone can pay to keep the queue full.
            let long_silent =
                record.open[0].overdue_since.is_some_and(|since| self.now - since >= WRITE_OFF);
            if had_its_chance || long_silent {
                self.refused(record, 0, cause);
            }
        }
    }

    pub fn free_lock(&mut self, lock: u128) -> Result<(), C::Error> {
        let Some(operation) = self.book().locks.get(&lock) else { return Ok(()) };
        let mut holder = self.book().records.get(operation).expect("a lock has its operation");
        if !holder.can_give_up() || self.now - holder.started_at < PATIENCE {
            return Err(SettlementError::Busy { operation }.into());
        }
        self.give_up(&mut holder);
        self.save(&holder);
        Ok(())
    }

    /// Removes a settled operation. Its change is still to be paid.
    pub fn close(&mut self, record: &Record) {
        let book = self.book();
        book.records.remove(record.id);
        if let Some(action) = record.action {
            book.by_action.remove(&(action, record.id));
        }
        self.contract.closed(&deal::<C>(record));
    }

    /// Tells the outside of a settled operation whose owner gets no reply, and pays the change.
    pub fn announce(&mut self, record: &Record) {
        if record.stage == Stage::Committed {
            // A `Result` has one byte before the event.
            emit(&Raw(&record.reply[usize::from(C::FAILED.is_none())..]));
        }
        self.book().pay(record.owner, record.change);
    }

    fn go_on(&mut self, record: &mut Record, then: Then<C::Event>) {
        match then {
            Then::Steps(mut steps) => {
                steps.reverse();
                let first = steps.pop().expect("a plan has a step");
                record.steps = steps;
                self.open(record, first);
            }
            Then::Done(event, payouts) => {
                record.stage = Stage::Committed;
                record.stake = 0;
                record.undo.clear();
                self.decide(record, Ok(event), payouts);
            }
        }
    }

    fn succeeded(&mut self, record: &mut Record, index: usize, result: U256) {
        let undo = record.open.remove(index).step.undo;
        if record.stage != Stage::Collecting {
            // Only a step that was given up has an undo here, and it turns out to have run.
            return undo.into_iter().for_each(|undo| self.open(record, undo.into()));
        }
        record.undo.reserve_exact(undo.iter().len());
        record.undo.extend(undo);
        if let Some(next) = record.steps.pop() {
            return self.open(record, next);
        }
        let mut deal = deal::<C>(record);
        match self.contract.commit(&mut deal, result, self.now) {
            Ok(then) => {
                record.deal = deal.encode();
                self.go_on(record, then);
            }
            Err(error) => self.undo(record, error),
        }
    }

    fn refused(&mut self, record: &mut Record, index: usize, cause: Cause) {
        record.open.remove(index);
        if record.stage == Stage::Collecting {
            self.undo(record, SettlementError::TokenRefused(cause).into());
        }
    }

    /// Undoes the operation, and keeps its current step open in case that has run.
    fn give_up(&mut self, record: &mut Record) {
        record.open.retain(|open| !only_reads(&open.step.order.call));
        self.undo(record, SettlementError::TokenRefused(record.cause).into());
    }

    fn undo(&mut self, record: &mut Record, error: C::Error) {
        let deal = deal::<C>(record);
        self.contract.release(&deal, &error);
        record.stage = Stage::Undoing;
        record.change += core::mem::take(&mut record.stake);
        record.steps.clear();
        let refunds = core::mem::take(&mut record.undo);
        self.decide(record, C::undone_reply(&deal, error), refunds);
    }

    fn decide(
        &mut self,
        record: &mut Record,
        result: Result<C::Event, C::Error>,
        payouts: Vec<Order>,
    ) {
        record.reply = encode_reply::<C>(result);
        if let Some(lock) = record.lock.take() {
            self.book().locks.remove(&lock);
        }
        payouts.into_iter().for_each(|payout| self.open(record, payout.into()));
    }

    /// Gives a call its transaction id, which it keeps for every attempt.
    fn open(&mut self, record: &mut Record, step: Step) {
        let tx_id =
            if only_reads(&step.order.call) { 0 } else { self.book().take_tx_id(step.order.token) };
        // Growing by fours would push the heap off the page of statics, at 151M gas an execution.
        record.open.reserve_exact(1);
        record.open.push(Open {
            serial: record.next_serial,
            tx_id,
            attempts: 0,
            overdue_since: None,
            step,
        });
        record.next_serial += 1;
        self.send(record, record.open.len() - 1, None);
    }

    fn send(&mut self, record: &mut Record, index: usize, gas: Option<u64>) {
        let Some(waiter) = &mut self.waiter else { return };
        let open = &mut record.open[index];
        let request = Exchange::of(&open.step.order.call, open.tx_id).request;
        let sent = match (&open.step.order.call, gas) {
            (TokenCall::CreateProgram { .. }, _) if open.attempts > 0 => return,
            (TokenCall::CreateProgram { code_id, .. }, _) => {
                let salt = record.id.to_le_bytes();
                let created = prog::create_program_bytes_with_gas(
                    (*code_id).into(),
                    salt,
                    request,
                    INIT_GAS,
                    0,
                );
                created.and_then(|(message, address)| {
                    open.step.order.token = address;
                    exec::reply_deposit(message, INIT_REPLY_GAS).map(|()| message)
                })
            }
            (TokenCall::SendEthMessage { .. }, _) if C::SENDS_TO_ETHEREUM => {
                if open.attempts > 0 {
                    return;
                }
                ethereum::send(open.step.order.token, request, core::mem::take(&mut record.stake))
            }
            (_, Some(gas)) => msg::send_bytes_with_gas(open.step.order.token, request, gas, 0),
            (_, None) => msg::send_bytes(open.step.order.token, request, 0),
        };
        let Ok(message) = sent else {
            panic!("NotEnoughGas: a token call cannot be sent");
        };
        open.attempts += 1;
        open.overdue_since = open.overdue_since.or(gas.map(|_| self.now));
        waiter.in_flight += 1;
        record.attempted_at = self.now;
        let attempt = Attempt {
            operation: record.id,
            serial: open.serial,
            number: open.attempts,
            sponsor: waiter.message,
            round: waiter.round,
            had_own_gas: gas.is_some(),
        };
        self.book().attempts.insert(message.into_bytes().into(), attempt);
    }
}

fn deal<C: Settles>(record: &Record) -> C::Deal {
    match Decode::decode(&mut &record.deal[..]) {
        Ok(deal) => deal,
        Err(_) => panic!("a stored deal does not decode"),
    }
}
