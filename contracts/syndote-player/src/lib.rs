//! A player of Syndote. To write your own, change `strategy.rs` and nothing else.

#![no_std]

mod strategy;

use gearkit_program::{Call, decode, reply};
use gstd::{exec, msg};
use syndote_io::YourTurn;

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    Call::with(|call| {
        call.deployer();
        reply(&(), call.value);
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        let turn: YourTurn = decode(call.payload);
        let seat = turn.players.iter().find(|(account, _)| *account == exec::program_id());
        let (_, me) = seat.expect("NotAPlayer: this program has no seat in that game");
        // The move is queued before the reply, which ends the turn.
        if let Some(choice) = strategy::choose(me, &turn) {
            assert!(msg::send(call.caller, choice, 0).is_ok(), "the move cannot be sent");
        }
        reply(&(), call.value);
    });
}
