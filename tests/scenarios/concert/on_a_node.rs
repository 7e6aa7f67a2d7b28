//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn tickets_become_nfts() {
    use multi_token_io::{Action, Init, MultiTokenMetadata};
    let (node, alice, bob) = AnyNode::start().await;
    let init = Init { name: "Tickets".into(), symbol: "TIX".into(), decimals: 0 };
    let token: Deployed<MultiTokenMetadata> = alice.deploy("multi_token", init).await;
    let init = InitConcert { owner_id: alice.id, mtk_contract: token.id };
    let venue: Deployed<ConcertMetadata> = alice.deploy("concert", init).await;
    token.send(&alice, &Action::GrantMinterRole { to: venue.id }).await.unwrap();
    token.send(&alice, &Action::GrantBurnerRole { to: venue.id }).await.unwrap();
    let create = ConcertAction::Create {
        creator: alice.id,
        name: "Quartet".into(),
        description: String::new(),
        number_of_tickets: 10,
        date: 0,
        token_id: 1,
    };
    venue.send(&alice, &create).await.unwrap();

    let buy = ConcertAction::BuyTickets { amount: 2, metadata: vec![None, None] };
    venue.send(&bob, &buy).await.unwrap();
    let held = async || node.view::<Vec<(U256, U256)>>(&token, "tokens_for_owner", bob.id).await;
    assert_eq!(held().await, [(1.into(), 2.into())]);
    assert!(matches!(
        venue.send(&alice, &ConcertAction::Hold).await,
        Ok(ConcertEvent::Hold { .. })
    ));
    let amounts: Vec<_> = held().await.into_iter().map(|(_, amount)| amount).collect();
    assert_eq!(amounts, [1.into(), 1.into()]);
}
