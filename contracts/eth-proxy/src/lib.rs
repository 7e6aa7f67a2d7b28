//! Verifies an Ethereum receipt against a checkpoint, and forwards it to a client program.

#![no_std]

mod forwarding;
mod proxy;

use eth_proxy_io::{Action, TIMEOUT_BLOCKS};
use gearkit_program::{Call, StateCell, decode, or_refuse, query, reply_result};
use gstd::exec;
use proxy::Proxy;

static PROXY: StateCell<Proxy> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    PROXY.start(|call| or_refuse(Proxy::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    if PROXY.with(|proxy| proxy.forwarding.reply_if_woken()) {
        return;
    }
    let waits = Call::with(|call| {
        PROXY.with(|proxy| {
            let result = match decode(call.payload) {
                Action::Redirect { slot, proofs, client, client_route } => {
                    match proxy.redirect(call, slot, &proofs, client, &client_route) {
                        Ok(()) => return true,
                        Err(error) => Err(error),
                    }
                }
                Action::AddCheckpoint(checkpoint) => proxy.add(call.caller, checkpoint),
                Action::RemoveCheckpoint { slot } => proxy.remove(call.caller, slot),
                Action::SetKeeper(keeper) => proxy.set_keeper(call.caller, keeper),
                Action::SetAdmin(admin) => proxy.set_admin(call.caller, admin),
                Action::Query(query) => Ok(eth_proxy_io::Event::Answer(proxy.answer(query))),
                Action::Handover(step) => proxy.hand_over_admin(call.caller, step),
                Action::KeeperHandover(step) => proxy.hand_over_keeper(call.caller, step),
                Action::Return { asset, to } => proxy.send_back(call.caller, asset, to),
            };
            reply_result(result, call);
            false
        })
    });
    // Waiting ends the execution on the spot, so it comes after everything has been dropped.
    if waits {
        exec::wait_up_to(TIMEOUT_BLOCKS);
    }
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    PROXY.with(|proxy| proxy.forwarding.hear());
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    PROXY.with(|proxy| query::serve(|| proxy.state(), |query, _| proxy.answer(query)));
}
