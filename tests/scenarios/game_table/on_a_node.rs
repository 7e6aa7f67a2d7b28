//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn the_second_to_be_ready_deals_with_gas_chosen_before_the_first() {
    let (_node, alice, bob) = AnyNode::start().await;
    let config = Config { ante: VARA, ranks: 13, rake: 100, action_timeout: 600_000 };
    let init = TableInit { secret_timeout: 600_000, config };
    let table: Deployed<GameTableMetadata> = alice.deploy("game_table", init).await;
    for player in [&alice, &bob] {
        table.pay(player, &Action::Join, 10 * VARA).await.0.unwrap();
    }
    let ready = Action::Play(Move::Ready);
    let gas = table.gas(&bob, &ready, 0).await;
    table.send(&alice, &ready).await.unwrap();
    table.post(&bob, &ready, gas, 0).await.reply().await.0.unwrap();
    assert_eq!(table.state::<State>(&bob).await.game.stage, Stage::Dealing);
}
