mod guards;
mod ledger;
mod on_a_node;
mod properties;
mod reads;
mod roles;
mod scale;
mod transactions;

use fungible_token_io::*;
use gearkit_testing::{Program, VARA, World};
use parity_scale_codec::Encode;

pub type Token<'w> = Program<'w, FungibleTokenMetadata>;

const ZERO: ActorId = ActorId::zero();

pub fn deploy(world: &World, admin: ActorId) -> Token<'_> {
    world.deploy(
        "fungible_token",
        admin,
        &Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 12 },
    )
}

/// A token whose admin holds 1,000, and two accounts that hold nothing.
fn funded(world: &World) -> (Token<'_>, [ActorId; 3]) {
    let users = world.users();
    let token = deploy(world, users[0]);
    token.send(users[0], &mint(users[0], 1_000)).unwrap();
    (token, users)
}

pub fn mint(to: ActorId, amount: u128) -> Action {
    Action::Mint { tx_id: None, to, amount }
}

fn burn(from: ActorId, amount: u128) -> Action {
    Action::Burn { tx_id: None, from, amount }
}

pub fn transfer(from: ActorId, to: ActorId, amount: u128) -> Action {
    Action::Transfer { tx_id: None, from, to, amount }
}

pub fn approve(to: ActorId, amount: u128) -> Action {
    Action::Approve { tx_id: None, to, amount }
}

pub fn balance(token: &Token, account: ActorId) -> u128 {
    match token.query(&StateQuery::BalanceOf(account)) {
        StateReply::BalanceOf(amount) => amount,
        other => panic!("{other:?}"),
    }
}

fn allowance(token: &Token, account: ActorId, spender: ActorId) -> u128 {
    match token.query(&StateQuery::Allowance { spender, account }) {
        StateReply::Allowance(amount) => amount,
        other => panic!("{other:?}"),
    }
}

/// The call fails with `error`, changes nothing, announces nothing and returns its value.
#[track_caller]
fn assert_refused(token: &Token, from: ActorId, action: &Action, error: Error) {
    let before: State = token.state();
    let sent = token.call(from, action).value(2 * VARA).run();
    assert_eq!(sent.reply, Ok(Err(error)));
    assert_eq!((sent.paid, sent.events.len()), (0, 0));
    assert_eq!(token.state::<State>(), before);
}
