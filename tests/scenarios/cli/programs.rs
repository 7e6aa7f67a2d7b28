//! Small programs that do one unusual thing each.

use crate::engine::{call, handler, program};
use gearkit_chain::VARA;

/// Where the programs keep a word of state, and where calls put their errors.
const FLAG: u64 = 600;
const ERRORS: u64 = 700;

fn data(at: u64, bytes: &[u8]) -> String {
    let escaped: String = bytes.iter().map(|byte| format!("\\{byte:02x}")).collect();
    format!(r#"(data (i32.const {at}) "{escaped}")"#)
}

/// Puts `sure?` in the sender's mailbox, with the value that is at address 32.
fn ask() -> String {
    call("source", &[0]) + &call("send_wgas", &[0, 64, 5, 1_000_000, 0, ERRORS])
}

/// Runs `first` unless the flag is set.
fn unless_flagged(first: &str) -> String {
    format!("(if (i32.eqz (i32.load (i32.const {FLAG}))) (then {first}))")
}

fn flag() -> String {
    format!("(i32.store (i32.const {FLAG}) (i32.const 1))")
}

/// Asks each sender, with 2 VARA. It emits an answer's three bytes, or panics if the first is `!`.
pub fn asker() -> Vec<u8> {
    program(&format!(
        r#"{} {} (func (export "handle") {})
           (func (export "handle_reply") {}
             (if (i32.eq (i32.load8_u (i32.const 200)) (i32.const 33)) (then {})) {})"#,
        data(32, &(2 * VARA).to_le_bytes()),
        data(64, b"sure?"),
        ask(),
        call("read", &[0, 3, 200, ERRORS]),
        call("panic", &[200, 3]),
        call("send_wgas", &[400, 200, 3, 0, 0, ERRORS]),
    ))
}

/// Asks its first sender, and replies `done` only once that is answered.
pub fn patient() -> Vec<u8> {
    let first = [call("message_id", &[100]), ask(), call("wait_up_to", &[20])].concat();
    program(&format!(
        r#"{} (func (export "handle") {} {}) (func (export "handle_reply") {} {})"#,
        data(64, b"sure?done"),
        unless_flagged(&first),
        call("reply", &[69, 4, 400, ERRORS]),
        flag(),
        call("wake", &[100, 0, ERRORS]),
    ))
}

/// Waits, and then burns far more than it had until then.
pub fn sleeper() -> Vec<u8> {
    let work = "(loop (i32.store (i32.const 0) (i32.add (i32.load (i32.const 0)) (i32.const 1)))
        (br_if 0 (i32.lt_u (i32.load (i32.const 0)) (i32.const 100000))))";
    let reset = format!(
        "(i32.store (i32.const {FLAG}) (i32.const 0)) (i32.store (i32.const 0) (i32.const 0))"
    );
    handler(&[unless_flagged(&(flag() + &call("wait_for", &[2]))), work.into(), reset])
}

/// Replies with the gas that it has left.
pub fn gas_gauge() -> Vec<u8> {
    handler(&[call("gas_available", &[0]), call("reply", &[0, 8, 400, ERRORS])])
}

/// Its `handle` and its `state` panic with these bytes.
pub fn panics_with(payload: &str) -> Vec<u8> {
    let panic = call("panic", &[0, payload.len() as u64]);
    let exports = format!(r#"(func (export "handle") {panic}) (func (export "state") {panic})"#);
    program(&(data(0, payload.as_bytes()) + &exports))
}
