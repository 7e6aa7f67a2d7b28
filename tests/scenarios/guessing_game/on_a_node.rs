//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};
use randomness_oracle_io as randomness;

#[tokio::test]
async fn the_right_guess_wins_the_prize() {
    let (node, alice, bob) = AnyNode::start().await;
    let (beacons, collection) = (TestChain::FUTURE, alice.deploy_nft().await);
    let oracle: Deployed<randomness::RandomnessOracleMetadata> =
        alice.deploy("randomness_oracle", randomness::InitConfig { manager: alice.id }).await;
    oracle.send(&alice, &randomness::Action::SetDrandChain(beacons.info())).await.unwrap();
    let game: Deployed<GuessingGameMetadata> =
        alice.deploy("guessing_game", Init { oracle: oracle.id, nft: collection.id }).await;
    collection.send(&alice, &nft_io::Action::GrantMinterRole { to: game.id }).await;

    game.send(&alice, &start()).await.unwrap();
    let number = draw(&beacons.sign(1), game.id, 1);
    game.send(&bob, &Action::GuessIn { game: 1, number }).await.unwrap();
    game.send(&alice, &Action::CloseGuessing).await.unwrap();
    oracle.send(&alice, &oracles::submit(1, beacons.sign(1))).await.unwrap();
    game.send(&alice, &Action::EndGame).await.unwrap();
    assert_eq!(node.view::<Option<ActorId>>(&collection, "owner_of", 0_u128).await, Some(bob.id));
}
