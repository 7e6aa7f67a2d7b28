//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn a_game_is_rewarded_and_a_bid_comes_back() {
    let (_node, alice, bob) = AnyNode::start().await;
    let game: Deployed<VaraManMetadata> =
        alice.deploy("vara_man", VaraManInit { config: CONFIG }).await;
    game.send(&alice, &Action::ChangeStatus(Status::StartedWithNativeToken)).await.unwrap();
    game.pay(&alice, &Action::FundPool, 10 * VARA).await.0.unwrap();
    let (reply, value) = game.pay(&bob, &single(20), 0).await;
    assert!(matches!(reply, Ok(Event::SingleGameFinished { points: 20, .. })), "{reply:?}");
    assert_eq!(value, 2 * VARA);

    game.pay(&alice, &create(), 5 * VARA).await.0.unwrap();
    let (joined, change) =
        game.pay(&bob, &on_terms(alice.id, Level::Easy, DURATION), 5 * VARA).await;
    assert_eq!((joined.is_ok(), change), (true, 0));
    assert_eq!(
        game.pay(&bob, &Action::CancelRegister, 0).await,
        (Ok(Event::RegisterCanceled), 5 * VARA)
    );
}
