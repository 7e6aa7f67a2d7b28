//! Sends an operation's open calls, with the gas that each attempt needs.

use crate::{
    Settles,
    contract::Driver,
    ethereum,
    notes::{Attempt, Purpose, key},
    record::Record,
    wire::Exchange,
};
use gstd::{exec, msg, prog};
use settlement_io::{PATIENCE, TokenCall, WRITE_OFF};

/// A call normally shares its sender's gas, so a token can burn or lock it all and leave nothing
/// for giving up. An overdue call gets this much instead, which no honest token needs.
const OVERDUE_GAS: u64 = 200_000_000_000;

/// A second creation would make a second program, so it cannot be retried. Its init and its reply
/// each get gas of their own instead, and cannot be starved.
const INIT_GAS: u64 = 10_000_000_000;
const INIT_REPLY_GAS: u64 = 5_000_000_000;

/// What the calls get between them when they repeat one that was sent in this very block. Only the
/// latest attempt's refusal counts, so one that starved on purpose could hold an operation up.
const OVERTAKING_GAS: u64 = 40_000_000_000;

/// Whose gas a call runs on. A node's estimate counts a limit of its own, and so asks for it.
#[derive(Clone, Copy)]
pub enum Fuel {
    Shared,
    Overtaking(u64),
    Overdue(u64),
}

impl<C: Settles> Driver<'_, C> {
    /// Sends the open calls from `serial` on, again.
    pub fn resend(&mut self, record: &mut Record, serial: u64) {
        for index in 0..record.open.len() {
            if record.open[index].serial >= serial {
                self.send(record, index, Fuel::Shared, Purpose::Call);
            }
        }
    }

    /// Sends every open call again, for a `Resume`.
    pub fn retry(&mut self, record: &mut Record) {
        let age = self.now - record.started_at;
        let (calls, overtakes) = (record.open.len(), record.attempted_at == self.now);
        for index in 0..calls {
            let fuel = if age >= WRITE_OFF || (age >= PATIENCE && record.open[index].attempts > 1) {
                // More than three whole shares would not fit in a message.
                Fuel::Overdue(3 * OVERDUE_GAS / calls.max(3) as u64)
            } else if overtakes {
                // What follows the call may need more than its share, so it also goes as usual.
                self.send(record, index, Fuel::Shared, Purpose::Call);
                Fuel::Overtaking(OVERTAKING_GAS / calls as u64)
            } else {
                Fuel::Shared
            };
            self.send(record, index, fuel, Purpose::Call);
        }
    }

    /// Sends one open call, or asks about it if it is no longer wanted.
    pub fn send(&mut self, record: &mut Record, index: usize, fuel: Fuel, purpose: Purpose) {
        let Some(waiter) = &mut self.waiter else { return };
        let open = &mut record.open[index];
        let mut exchange = Exchange::of(&open.step.order.call, open.tx_id);
        if open.probing {
            exchange = exchange.into_probe(exec::program_id(), open.tx_id);
        }
        let request = exchange.request;
        let sent = match (&open.step.order.call, fuel) {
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
            (_, Fuel::Overtaking(gas) | Fuel::Overdue(gas)) => {
                msg::send_bytes_with_gas(open.step.order.token, request, gas, 0)
            }
            (_, Fuel::Shared) => msg::send_bytes(open.step.order.token, request, 0),
        };
        let Ok(message) = sent else {
            panic!("NotEnoughGas: a token call cannot be sent");
        };
        open.attempts += 1;
        let is_overdue = matches!(fuel, Fuel::Overdue(_));
        open.overdue_since = open.overdue_since.or(is_overdue.then_some(self.now));
        waiter.in_flight += 1;
        record.attempted_at = self.now;
        let attempt = Attempt {
            operation: record.id,
            serial: open.serial,
            number: open.attempts,
            had_own_gas: is_overdue,
            purpose: if open.probing { Purpose::Probe } else { purpose },
            sponsor: waiter.message,
            round: waiter.round,
            block: exec::block_height(),
        };
        self.book().notes.attempts.insert(key(message), attempt);
    }
}
