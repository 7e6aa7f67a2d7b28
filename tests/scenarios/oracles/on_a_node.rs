//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn a_waiting_message_has_the_gas_to_wake_and_the_plain_oracle_asks_for_the_value() {
    let (_node, alice, bob) = AnyNode::start().await;
    let source: Deployed<RandomnessOracleMetadata> =
        alice.deploy("randomness_oracle", InitConfig { manager: alice.id }).await;
    let wait = Action::WaitForRound { round: 1, blocks: 50 };
    let waiting = source.post(&bob, &wait, source.gas(&bob, &wait, 0).await, 0).await;
    let Ok(Event::NewRandomValue { value, .. }) = source.send(&alice, &made_up(1)).await else {
        panic!("the round was not stored")
    };
    let random_value = value.randomness;
    assert_eq!(waiting.reply().await.0, Ok(Event::RandomValue { round: 1, random_value }));

    let init = oracle_io::InitConfig { owner: alice.id, manager: source.id };
    let oracle: Deployed<oracle_io::OracleMetadata> = alice.deploy("oracle", init).await;
    let reply = oracle.send(&bob, &oracle_io::Action::RequestValueFrom(source.id)).await;
    assert_eq!(reply, Ok(oracle_io::Event::NewValue { value: random_value.0 }));
}
