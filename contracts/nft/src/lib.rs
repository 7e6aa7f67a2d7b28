//! A non-fungible token. Its rules are in `gearkit-nft`, which the extensions share.

#![no_std]

mod routes;

use gearkit_nft::Nft;
use gearkit_program::{Call, StateCell, decode, or_refuse, query, reply_event};
use gearkit_routes::Route;
use gstd::String;
use nft_io::{Collection, Config, InitNft};

static NFT: StateCell<Nft> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    Call::with(|call| {
        let mut symbol = String::new();
        let init = gearkit_routes::init(call, |(name, given)| {
            symbol = given;
            InitNft {
                collection: Collection { name, description: String::new() },
                config: Config::default(),
            }
        });
        NFT.init(or_refuse(Nft::new(call.caller, init, symbol)));
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        NFT.with(|nft| match Route::parse("Vnft", call) {
            Some(route) => or_refuse(routes::serve(nft, &route)),
            None => reply_event(nft.run(call, decode(call.payload)), call),
        });
    });
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    NFT.with(|nft| {
        query::serve(|| nft.state(&mut Nft::budget()), |query, now| nft.answer(query, now))
    });
}
