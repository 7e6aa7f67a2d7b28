//! What the token is compared with, on the same executor and through the same optimiser.

use crate::{
    fungible::SIZES,
    measure::{Row, Run, gas_of, gas_of_bare, new_world, random_addresses},
};
use fungible_token_io::{Action, ActorId, FungibleTokenMetadata};
use gearkit_io::U256;
use parity_scale_codec::Encode;

pub const FLOOR: &str = "floor: write two pages and reply";
pub const HASHBROWN: &str = "plain hashbrown token";
pub const SAILS: &str = "awesome-sails, with its event";

fn grow(name: &'static str, mut pay: impl FnMut(ActorId) -> u64) -> Vec<Row> {
    let (mut run, mut rows) = (Run::default(), Vec::new());
    for (holders, to) in (1..=100_000).zip(random_addresses()) {
        run.push(pay(to));
        if SIZES.contains(&holders) {
            rows.push(Row::new(name, holders, "holders", &run));
        }
    }
    rows
}

/// It stores nothing, so a few calls stand for every size.
pub fn floor() -> Vec<Row> {
    let world = new_world();
    let (user, mut run) = (world.user(), Run::default());
    let program = world.try_deploy::<()>("fixtures/floor", user, vec![], 0).expect("it starts");
    (0..100).for_each(|_| run.push(gas_of_bare(program.raw::<()>(user, vec![0; 82]))));
    SIZES.map(|size| Row::new(FLOOR, size, "holders", &run)).into()
}

pub fn hashbrown() -> Vec<Row> {
    let world = new_world();
    let from = world.user();
    let token =
        world.try_deploy::<FungibleTokenMetadata>("fixtures/hashbrown_token", from, vec![], 0);
    let token = token.expect("it starts");
    grow(HASHBROWN, |to| {
        gas_of(token.call(from, &Action::Transfer { tx_id: None, from, to, amount: 1 }))
    })
}

/// Sails 1 begins each message with `GM`, its version, this header's length, and the route.
fn sails_header(interface: &[u8], method: u16, service: u8) -> Vec<u8> {
    [b"GM\x01\x10", interface, &method.to_le_bytes(), &[service, 0]].concat()
}

pub fn sails() -> Vec<Row> {
    // Methods are numbered in alphabetical order.
    const TRANSFER: u16 = 4;
    let world = new_world();
    let from = world.user();
    let token =
        world.try_deploy::<()>("fixtures/sails_token", from, sails_header(&[0; 8], 0, 0), 0);
    let token = token.expect("it starts");
    let header = sails_header(&token.read_raw(&[]).expect("its interface id"), TRANSFER, 1);
    grow(SAILS, |to| {
        let sent =
            token.raw::<()>(from, [header.clone(), (to, U256::one()).encode()].concat()).run_raw();
        assert_eq!((sent.reply, sent.events.len()), (Ok([&header[..], &[1]].concat()), 1));
        sent.gas
    })
}
