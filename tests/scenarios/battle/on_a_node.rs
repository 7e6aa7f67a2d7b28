//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn a_warrior_wins_when_its_opponent_gives_up() {
    let (node, alice, bob) = AnyNode::start().await;
    let game: Deployed<BattleMetadata> = alice.deploy("battle", CONFIG).await;
    let warrior: Deployed<WarriorMetadata> = bob.deploy("warrior", looks()).await;
    let described = warrior.send(&alice, &WarriorAction::Describe).await;
    assert_eq!(described, WarriorInfo { owner: bob.id, appearance: looks() });

    game.pay(&alice, &entry(None, None, BRAWLER), 2 * VARA).await.0.unwrap();
    game.pay(&bob, &entry(Some(alice.id), Some(warrior.id), BRAWLER), 2 * VARA).await.0.unwrap();
    game.send(&alice, &Action::StartBattle).await.unwrap();
    game.send(&alice, &Action::ExitGame).await.unwrap();
    assert_eq!(node.view::<Vec<ActorId>>(&game, "winners", alice.id).await, [bob.id]);
}
