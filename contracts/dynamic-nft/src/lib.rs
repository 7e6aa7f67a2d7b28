//! An NFT whose data and media change over time.

#![no_std]

mod collection;
mod cycle;
mod schedule;

use collection::Dynamic;
use dynamic_nft_io::{Action, DynamicAction, DynamicEvent, Error, Event};
use gearkit_io::Extended::{Base, Own};
use gearkit_nft::Nft;
use gearkit_program::{Call, StateCell, decode, or_refuse, query, reply_event};
use gstd::String;

static DYNAMIC: StateCell<Dynamic> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    DYNAMIC.start(|call| {
        let nft = or_refuse(Nft::new(call.caller, decode(call.payload), String::new()));
        Dynamic::new(nft)
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| DYNAMIC.with(|dynamic| reply_event(run(dynamic, call), call)));
}

fn run(dynamic: &mut Dynamic, call: &mut Call) -> Result<Event, Error> {
    let action = match decode::<Action>(call.payload) {
        Base(action) => return dynamic.run_nft(call, action).map(Base).map_err(Base),
        Own(action) => action,
    };
    match action {
        DynamicAction::UpdateDynamicData { transaction_id, data } => {
            dynamic.update_data(call, transaction_id, data)
        }
        DynamicAction::MintDynamic { tx_id, to, token_metadata } => {
            dynamic.mint(call, tx_id, to, token_metadata)
        }
        DynamicAction::StartMetadataUpdate { updates_count, update_period_in_blocks, token_id } => {
            dynamic.start(call.caller, token_id, updates_count, update_period_in_blocks).map(Own)
        }
        DynamicAction::UpdateMetadata { token_id, owner, update_period, updates_count } => {
            dynamic.on_timer(call.caller, token_id, owner, updates_count, update_period).map(Own)
        }
        DynamicAction::StopMetadataUpdate { token_id } => {
            dynamic.stop(call.caller, token_id).map(Own)
        }
        DynamicAction::Query(query) => {
            Ok(Own(DynamicEvent::Answer(dynamic.answer(query, call.now))))
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    DYNAMIC
        .with(|dynamic| query::serve(|| dynamic.state(), |query, now| dynamic.answer(query, now)));
}
