//! These run the built wasm, so run `gearkit build` first.

use gearkit_testing::{
    Program, VARA, World,
    sweep::{Case, Expect, sweep},
};
use my_token_io::*;

fn deploy(world: &World, owner: ActorId) -> Program<'_, MyTokenMetadata> {
    world.deploy("fixtures/my_token", owner, &Init { name: "Gold".into(), supply: 100 })
}

fn balances(token: &Program<MyTokenMetadata>, accounts: [ActorId; 3]) -> [u128; 3] {
    accounts.map(|account| token.view("balance_of", account))
}

#[test]
fn a_transfer_moves_tokens_and_a_refusal_returns_the_value() {
    let world = World::default();
    let accounts @ [alice, bob, _] = world.users();
    let token = deploy(&world, alice);
    let transfer = |to, amount| Action::Transfer { to, amount };

    assert_eq!(
        token.send(alice, &transfer(bob, 30)),
        Ok(Event::Transferred { from: alice, to: bob, amount: 30 })
    );
    assert_eq!(token.send(bob, &transfer(ActorId::zero(), 1)), Err(Error::ZeroAddress));
    assert_eq!(token.send(bob, &transfer(token.id, 1)), Err(Error::InvalidRecipient));
    let refused = token.call(bob, &transfer(alice, 31)).value(2 * VARA).run();
    assert_eq!(
        (refused.reply, refused.paid),
        (Ok(Err(Error::NotEnoughBalance { balance: 30 })), 0)
    );
    assert_eq!(balances(&token, accounts), [70, 30, 0]);
}

/// The fault sweep sends an action under every gas limit, alone and with a rival in its block.
#[test]
fn wherever_gas_runs_out_tokens_are_spent_once_or_not_at_all() {
    let world = World::default();
    // One execution. An action that calls a token through `gearkit-settlement` has four.
    sweep("Transfer", &world, Expect::Done, 1, || {
        let accounts @ [alice, bob, carol] = world.users();
        let token = deploy(&world, alice);
        let give_all = |to| token.call(alice, &Action::Transfer { to, amount: 100 }).untyped();
        Case {
            action: give_all(bob),
            rival: give_all(carol),
            // Such a contract lists its open operations here, each with a `Resume`.
            open: Box::new(|_| Vec::new()),
            check: Box::new(move |_| {
                let held = balances(&token, accounts);
                assert!([[100, 0, 0], [0, 100, 0], [0, 0, 100]].contains(&held));
                held[1] == 100
            }),
        }
    });
}
