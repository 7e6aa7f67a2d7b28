mod guards;
mod ledger;
mod on_a_node;
mod properties;
mod settings;

use gearkit_testing::{Program, VARA, World};
use multi_token_io::*;

pub type Multi<'w> = Program<'w, MultiTokenMetadata>;

const ZERO: ActorId = ActorId::zero();

pub fn deploy(world: &World, admin: ActorId) -> Multi<'_> {
    world.deploy(
        "multi_token",
        admin,
        &Init { name: "Items".into(), symbol: "ITM".into(), decimals: 0 },
    )
}

/// Alice is the admin. Bob holds 100 of id 1, and the NFT 2.
fn stocked(world: &World) -> (Multi<'_>, [ActorId; 3]) {
    let users @ [alice, bob, _] = world.users();
    let token = deploy(world, alice);
    token.send(alice, &mint(bob, &[(1, 100, None), (2, 1, sword())])).unwrap();
    (token, users)
}

fn sword() -> Option<TokenMetadata> {
    Some(TokenMetadata { title: Some("Sword".into()), ..Default::default() })
}

fn lists(items: &[(u64, u64)]) -> (Vec<TokenId>, Vec<U256>) {
    items.iter().map(|(id, amount)| (U256::from(*id), U256::from(*amount))).unzip()
}

fn mint(to: ActorId, items: &[(u64, u64, Option<TokenMetadata>)]) -> Action {
    let (ids, amounts) = lists(&items.iter().map(|item| (item.0, item.1)).collect::<Vec<_>>());
    Action::MintBatch {
        to,
        ids,
        amounts,
        token_metadata: items.iter().map(|item| item.2.clone()).collect(),
    }
}

pub fn transfer(from: ActorId, to: ActorId, items: &[(u64, u64)]) -> Action {
    let (ids, amounts) = lists(items);
    Action::BatchTransferFrom { from, to, ids, amounts }
}

fn burn(from: ActorId, items: &[(u64, u64)]) -> Action {
    let (ids, amounts) = lists(items);
    Action::BurnBatch { from, ids, amounts }
}

pub fn balance(token: &Multi, account: ActorId, id: impl Into<U256>) -> u64 {
    match token.query(&StateQuery::BalanceOf { account, id: id.into() }) {
        StateReply::BalanceOf(amount) => amount.as_u64(),
        other => panic!("{other:?}"),
    }
}

/// The call fails with `error`, changes nothing, announces nothing and returns its value.
#[track_caller]
fn assert_refused(token: &Multi, from: ActorId, action: &Action, error: Error) {
    let before: State = token.state();
    let sent = token.call(from, action).value(2 * VARA).run();
    assert_eq!((sent.reply, sent.paid, sent.events), (Ok(Err(error)), 0, vec![]));
    assert_eq!(token.state::<State>(), before);
}
