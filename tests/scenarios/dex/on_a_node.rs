//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};
use gearkit_chain::code_id;

#[tokio::test]
async fn a_factorys_pair_takes_liquidity_and_swaps_at_its_quote() {
    use dex_factory_io::{FactoryAction, FactoryEvent, FactoryMetadata, InitFactory};
    use dex_pair_io::{Action, Error, PairMetadata, SwapKind};
    let (node, alice, bob) = AnyNode::start().await;
    let tokens = [alice.deploy_token().await, alice.deploy_token().await];
    // A shared node may have the code already.
    let code = artifact("dex_pair.opt.wasm");
    let (pair_code_hash, _) = (code_id(&code).into_bytes(), alice.api.upload_code(&code).await);
    let init = InitFactory { fee_to_setter: alice.id, pair_code_hash };
    let factory: Deployed<FactoryMetadata> = alice.deploy("dex_factory", init).await;
    let create = FactoryAction::CreatePair(tokens[0].id, tokens[1].id);
    let (FactoryEvent::PairCreated { pair_address, .. }, _) =
        factory.pay(&alice, &create, VARA).await
    else {
        panic!("no pair was made")
    };
    let pair = Deployed::<PairMetadata>::at("dex_pair", pair_address);
    for token in &tokens {
        token.send(&alice, &ft::mint(alice.id, 2_000_000)).await.unwrap();
        token.send(&alice, &ft::approve(pair.id, 2_000_000)).await.unwrap();
    }
    let deposit = Action::AddLiquidity {
        amount_a_desired: 1_000_000,
        amount_b_desired: 1_000_000,
        amount_a_min: 0,
        amount_b_min: 0,
        to: alice.id,
        deadline: u64::MAX,
    };
    pair.send(&alice, &deposit).await.unwrap();

    let (swap_kind, amount_in, to) = (SwapKind::AForB, 1_000_u128, bob.id);
    let quote: Result<u128, Error> = node.view(&pair, "amount_out", (swap_kind, amount_in)).await;
    assert_eq!(quote, Ok(996));
    let swap = Action::SwapExactTokensForTokens {
        swap_kind,
        amount_in,
        amount_out_min: 996,
        to,
        deadline: u64::MAX,
    };
    pair.send(&alice, &swap).await.unwrap();
    let (_, token_b): (ActorId, ActorId) = node.view(&pair, "tokens", ()).await;
    let bought = tokens.iter().find(|token| token.id == token_b).unwrap();
    assert_eq!(node.view::<u128>(bought, "balance_of", bob.id).await, 996);
}
