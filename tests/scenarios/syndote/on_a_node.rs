//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn four_players_play_on_reserved_gas() {
    let (_node, alice, bob) = AnyNode::start().await;
    let master: Deployed<SyndoteMetadata> = alice.deploy("syndote", ()).await;
    master.send(&alice, &GameAction::StartRegistration).await.unwrap();
    let mut players = Vec::new();
    for _ in 0..4 {
        let player = alice.deploy::<()>("syndote_player", ()).await.id;
        assert_eq!(
            master.send(&alice, &GameAction::Register { player }).await,
            Ok(GameEvent::Registered)
        );
        players.push(player);
    }
    for action in [
        GameAction::SetSeed(Some(0)),
        GameAction::ReserveGas,
        GameAction::ReserveGas,
        GameAction::ReserveGas,
        GameAction::Play,
    ] {
        master.send(&alice, &action).await.unwrap();
    }
    // Each transfer makes a block.
    for _ in 0..10 {
        alice.api.transfer_keep_alive(bob.id.into_bytes().into(), 1).await.unwrap();
    }
    let state: State = master.state(&alice).await;
    assert_eq!(state.game_status, GameStatus::Finished);
    assert!(state.winner.is_some_and(|winner| players.contains(&winner)), "{state:?}");
}
