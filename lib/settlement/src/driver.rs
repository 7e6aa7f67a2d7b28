//! The life of one operation. Each method runs within one execution, so it happens whole or not
//! at all.

use crate::{
    Order, Plan, Settlement, Settles, Step, Then,
    contract::Driver,
    ethereum,
    notes::{Attempt, Purpose, Waiter},
    record::{Halt, Open, Origin, Record},
    sending::Fuel,
    wire::{Exchange, Verdict, only_reads},
};
use gearkit_io::{ActorId, U256};
use gearkit_program::{Raw, emit, encode};
use gstd::{Vec, errors::ReplyCode};
use settlement_io::{Cause, PATIENCE, SettlementError, Stage, TokenCall, WRITE_OFF, WayOutError};

/// `result` as the contract replies it.
pub fn encode_reply<C: Settles>(result: Result<C::Event, C::Error>) -> Vec<u8> {
    match C::FAILED {
        Some(failed) => encode(&result.unwrap_or_else(failed)),
        None => encode(&result),
    }
}

/// `error` in the contract's words, or the nearest that it has.
pub fn way_out_error<C: Settles>(error: WayOutError) -> C::Error {
    match C::WAYS_OUT {
        Some(ways) => (ways.error)(error),
        None => SettlementError::TokenRefused(Cause::NoAnswer).into(),
    }
}

impl<C: Settles> Driver<'_, C> {
    pub fn book(&mut self) -> &mut Settlement {
        self.contract.settlement()
    }

    pub fn waiter(&mut self) -> &mut Waiter {
        self.waiter.as_mut().expect("the entry points give one")
    }

    pub fn save(&mut self, record: &Record) {
        self.book().records.insert(record.id, record);
    }

    /// Makes the plan an operation and sends its first calls. `value` is what it was sent with.
    pub fn begin(&mut self, plan: Plan<C>, action: Option<(u128, u64)>, value: u128) -> Record {
        let origin = action.map(|(action, epoch)| Origin {
            action,
            epoch: Some(epoch),
            paid: plan.stake > 0,
        });
        let mut record = self.new_record(plan.owner, origin, value - plan.stake);
        record.lasting |= plan.lasting;
        (record.weight, record.stake) = (plan.weight, plan.stake);
        record.deal = encode(&plan.deal);
        if let Some(lock) = plan.lock {
            self.take_lock(&mut record, lock);
        }
        self.go_on(&mut record, plan.first);
        record
    }

    pub fn new_record(&mut self, owner: ActorId, origin: Option<Origin>, change: u128) -> Record {
        let (now, book) = (self.now, self.book());
        let id = book.next_id;
        book.next_id += 1;
        if let Some(origin) = origin {
            book.repeats.opened(origin, id);
        }
        Record {
            id,
            owner,
            started_at: now,
            attempted_at: now,
            wanted_at: now,
            origin,
            lasting: origin.is_none(),
            halt: None,
            refused_since: None,
            purse: None,
            is_return: false,
            lock: None,
            weight: 1,
            stake: 0,
            change,
            repeated: 0,
            deal: Vec::new(),
            stage: Stage::Collecting,
            steps: Vec::new(),
            undo: Vec::new(),
            open: Vec::new(),
            next_serial: 0,
            reply: Vec::new(),
            cause: Cause::NoAnswer,
        }
    }

    /// Applies a token's reply to `attempt`.
    pub fn hear(&mut self, record: &mut Record, attempt: Attempt, code: ReplyCode, reply: &[u8]) {
        let Some(index) = record.open.iter().position(|open| open.serial == attempt.serial) else {
            // Another message got further, but its gas may run out, so this one follows it.
            return self.resend(record, attempt.serial);
        };
        if attempt.purpose == Purpose::Probe {
            return self.hear_probe(record, index, attempt, code, reply);
        }
        let verdict = Self::verdict(record, index, code, reply);
        let open = &record.open[index];
        let is_payout = record.stage != Stage::Collecting && open.step.undo.is_none();
        let is_latest = attempt.number == open.attempts;
        let is_certain = open.attempts == 1 || only_reads(&open.step.order.call);
        let (cause, never_ran) = match verdict {
            Verdict::Done(result) => return self.succeeded(record, index, result),
            Verdict::Unpaid(amount)
                if is_latest && self.pay_for(record, index, attempt, amount) =>
            {
                return;
            }
            Verdict::Unpaid(Some(_)) if attempt.purpose == Purpose::AfterPayment => {
                (record.cause, true)
            }
            Verdict::Unpaid(Some(_)) => (Cause::PaymentRequired, true),
            Verdict::Unpaid(None) => (Cause::Panicked, true),
            Verdict::Refused(cause) => (cause, true),
            Verdict::NotRun(cause) => (cause, is_certain),
            Verdict::Unknown(cause) => (cause, false),
        };
        record.cause = cause;
        if is_payout && (index > 0 || !record.may_drop_call()) {
            record.refused_since.get_or_insert(self.now);
            if cause != Cause::NoAnswer {
                // It has answered, so any silence starts anew.
                record.open[index].overdue_since = None;
            }
        } else if is_latest && never_ran {
            self.refused(record, index, cause);
        } else if is_latest || matches!(verdict, Verdict::Unknown(_)) {
            // An earlier attempt's refusal is not the last word: an approval may follow it.
            self.in_doubt(record, cause, attempt.had_own_gas && cause != Cause::NoAnswer);
        }
    }

    fn verdict(record: &mut Record, index: usize, code: ReplyCode, reply: &[u8]) -> Verdict {
        let open = &record.open[index];
        match (&open.step.order.call, C::READ_ANSWER) {
            (TokenCall::CreateProgram { .. }, _) => {
                Exchange::verdict_on_creation(code, open.step.order.token)
            }
            (TokenCall::SendEthMessage { .. }, _) if C::SENDS_TO_ETHEREUM => {
                ethereum::verdict(code, reply)
            }
            (TokenCall::Ask { .. }, Some(read)) if code.is_success() => {
                let mut deal = record.deal();
                read(&mut deal, reply).map_or(Verdict::Unknown(Cause::BadReply), |()| {
                    record.deal = encode(&deal);
                    Verdict::Done(U256::zero())
                })
            }
            (call, _) => Exchange::of(call, open.tx_id).verdict(code, reply),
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
        } else if !record.may_drop_call() {
            record.refused_since.get_or_insert(self.now);
        } else if age >= WRITE_OFF {
            // A short silence proves nothing, because anyone can pay to keep the queue full.
            let long_silent =
                record.open[0].overdue_since.is_some_and(|since| self.now - since >= WRITE_OFF);
            if had_its_chance || long_silent {
                self.refused(record, 0, cause);
            }
        }
    }

    /// Removes a settled operation. Its change is still to be paid.
    pub fn close(&mut self, record: &mut Record) {
        self.empty_purse(&mut record.purse);
        let book = self.book();
        book.records.remove(record.id);
        if let Some(origin) = record.origin {
            book.repeats.closed(origin, record.id);
        }
        if !record.is_return {
            self.contract.closed(&record.deal());
        }
    }

    /// Tells the outside of a settled operation whose event goes in no reply to its owner.
    pub fn announce(&mut self, record: &Record) {
        if record.stage == Stage::Committed {
            // A `Result` has one byte before the event.
            emit(&Raw(&record.reply[usize::from(C::FAILED.is_none())..]));
        }
    }

    pub fn go_on(&mut self, record: &mut Record, then: Then<C::Event>) {
        let mut steps = match then {
            Then::Steps(steps) => steps,
            Then::Locked(lock, steps) => {
                self.take_lock(record, lock);
                steps
            }
            Then::Return(asset, to) if C::WAYS_OUT.is_some() => {
                self.contract.closed(&record.deal());
                (record.is_return, record.deal) = (true, encode(&(asset, to)));
                record.origin.iter_mut().for_each(|origin| origin.epoch = None);
                return match self.look_for(asset, to) {
                    Ok(then) => self.go_on(record, then),
                    Err(error) => self.undo(record, error),
                };
            }
            Then::Return(..) => panic!("NoWaysOut"),
            Then::Done(event, payouts) => {
                record.stage = Stage::Committed;
                (record.stake, record.wanted_at) = (0, self.now);
                record.steps.clear();
                record.undo.clear();
                return self.decide(record, Ok(event), payouts);
            }
        };
        steps.reverse();
        let first = steps.pop().expect("a plan has a step");
        (record.stage, record.steps) = (Stage::Collecting, steps);
        self.open(record, first);
    }

    fn succeeded(&mut self, record: &mut Record, index: usize, result: U256) {
        let Step { order, undo } = record.open.remove(index).step;
        if record.stage != Stage::Collecting {
            record.halt = record.halt.filter(|_| index > 0);
            // Only a step that was given up has an undo here, and it turns out to have run.
            return undo.into_iter().for_each(|undo| self.open(record, undo.into()));
        }
        if undo.is_none() && !only_reads(&order.call) {
            (record.lasting, record.halt) = (true, None);
        }
        record.undo.reserve_exact(undo.iter().len());
        record.undo.extend(undo);
        if record.is_abandoned(self.now) {
            return self.undo(record, way_out_error::<C>(WayOutError::OperationExpired));
        }
        if let Some(next) = record.steps.pop() {
            return self.open(record, next);
        }
        let then = if C::WAYS_OUT.is_some() && record.is_return {
            self.commit_return(record, result)
        } else {
            let mut deal = record.deal();
            let then = self.contract.commit(&mut deal, result, self.now);
            then.inspect(|_| record.deal = encode(&deal))
        };
        match then {
            Ok(then) => self.go_on(record, then),
            Err(error) => self.undo(record, error),
        }
    }

    /// The call has never run, and will not be sent again.
    pub fn refused(&mut self, record: &mut Record, index: usize, cause: Cause) {
        record.open.remove(index);
        record.cause = cause;
        if !record.may_drop_call() {
            return;
        }
        if record.is_return || matches!(record.halt, Some(Halt::Expired | Halt::Cancelled)) {
            return self.give_up(record);
        }
        let mut deal = record.deal();
        let other_way = if record.halt.take().is_some() {
            record.lasting = true;
            record.refused_since = record.refused_since.filter(|_| !record.open.is_empty());
            Some(self.contract.recalled(&mut deal))
        } else {
            self.contract.refused(&mut deal, cause)
        };
        match other_way {
            Some(then) => {
                record.deal = encode(&deal);
                self.go_on(record, then);
            }
            None => self.give_up(record),
        }
    }

    /// Undoes the operation, and keeps any current step open in case that has run.
    pub fn give_up(&mut self, record: &mut Record) {
        record.open.retain(|open| !only_reads(&open.step.order.call));
        let error = match record.halt {
            Some(Halt::Expired) => way_out_error::<C>(WayOutError::OperationExpired),
            Some(Halt::Cancelled) => way_out_error::<C>(WayOutError::OperationCancelled),
            _ => SettlementError::TokenRefused(record.cause).into(),
        };
        self.undo(record, error);
    }

    fn undo(&mut self, record: &mut Record, error: C::Error) {
        let reply = if record.is_return {
            Err(error)
        } else {
            let deal = record.deal();
            self.contract.release(&deal, &error);
            C::undone_reply(&deal, error)
        };
        record.stage = Stage::Undoing;
        record.change += core::mem::take(&mut record.stake);
        record.steps.clear();
        let refunds = core::mem::take(&mut record.undo);
        self.decide(record, reply, refunds);
    }

    fn decide(
        &mut self,
        record: &mut Record,
        result: Result<C::Event, C::Error>,
        payouts: Vec<Order>,
    ) {
        record.reply = encode_reply::<C>(result);
        self.drop_lock(record);
        payouts.into_iter().for_each(|payout| self.open(record, payout.into()));
    }

    fn take_lock(&mut self, record: &mut Record, lock: u128) {
        self.drop_lock(record);
        assert!(!self.book().is_locked(lock), "the contract took a lock that is held");
        self.book().locks.insert(lock, record.id);
        record.lock = Some(lock);
    }

    fn drop_lock(&mut self, record: &mut Record) {
        if let Some(lock) = record.lock.take() {
            self.book().locks.remove(&lock);
        }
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
            probing: false,
            step,
        });
        record.next_serial += 1;
        self.send(record, record.open.len() - 1, Fuel::Shared, Purpose::Call);
    }
}
