//! The contracts through gclient. With `GEAR_NODE_URL` these run on that node, as Alice and Bob.

use super::*;
use crate::{fungible_token as ft, nft};
use gsdk::ext::sp_core::{Bytes, blake2_256};
use tokio::sync::{Mutex, MutexGuard};

/// Tests that share a node share its accounts' nonces.
static SHARED_NODE: Mutex<()> = Mutex::const_new(());

struct AnyNode {
    url: String,
    _own: Option<Node>,
    _turn: Option<MutexGuard<'static, ()>>,
}

impl AnyNode {
    async fn start() -> (Self, GearApi, GearApi) {
        let node = if let Ok(url) = std::env::var("GEAR_NODE_URL") {
            Self { url, _own: None, _turn: Some(SHARED_NODE.lock().await) }
        } else {
            let own = Node::start(&[]);
            Self { url: own.url.clone(), _own: Some(own), _turn: None }
        };
        let alice = connect(&node.url).await;
        (node, alice.clone(), alice.with("//Bob").unwrap())
    }

    /// gclient has dropped its helper for this.
    async fn metawasm<R: DecodeAll>(
        &self,
        program: ProgramId,
        name: &str,
        function: &str,
        argument: impl Encode,
    ) -> R {
        let (wasm, function) =
            (Bytes(artifact(format!("{name}.meta.wasm"))), Bytes(function.into()));
        let params =
            rpc_params![H256(program.into()), "0x", function, wasm, Bytes(argument.encode())];
        let reply: Bytes =
            rpc(&self.url).await.request("gear_readStateUsingWasm", params).await.unwrap();
        R::decode_all(&mut &reply[..]).unwrap()
    }
}

#[tokio::test]
async fn the_token_pays_once_for_one_id() {
    use fungible_token_io::{Action, Error, Event};
    let (node, alice, bob) = AnyNode::start().await;
    let (token, from, to) = (upload_token(&alice).await, address(&alice), address(&bob));
    let meta = hex::decode(artifact("fungible_token.meta.txt")).unwrap();
    assert_eq!(alice.read_metahash(token).await.unwrap().0, blake2_256(&meta));

    send::<Result<Event, Error>>(&alice, token, ft::mint(from, 100), 0).await.0.unwrap();
    let transfer = Action::Transfer { tx_id: Some(1), from, to, amount: 30 };
    let paid = Ok::<_, Error>(Event::Transferred { from, to, amount: 30 });
    let trial =
        alice.calculate_reply_for_handle(None, token, transfer.encode(), GAS, 0).await.unwrap();
    assert_eq!((trial.payload, token_balance(&bob, token, to).await), (paid.encode(), 0));

    assert_eq!(send(&alice, token, &transfer, 0).await, (paid, 0));
    assert_eq!(
        send(&alice, token, &transfer, VARA).await,
        (Err::<Event, _>(Error::TxAlreadyExists), VARA)
    );
    assert_eq!(token_balance(&bob, token, to).await, 30);
    assert_eq!(node.metawasm::<u128>(token, "fungible_token", "balance_of", from).await, 70);
}

#[tokio::test]
async fn the_nft_is_minted_and_moved_and_a_refusal_is_reported() {
    use nft_io::{Event, StateQuery, StateReply};
    let (node, alice, bob) = AnyNode::start().await;
    let (collection, from, to) =
        (upload(&alice, "nft", nft::init(None)).await, address(&alice), address(&bob));
    send::<Event>(&alice, collection, nft::mint(from), 0).await;

    let theft = nft::transfer(to, 0);
    assert_fails(
        bob.calculate_handle_gas(None, collection, theft.encode(), 0, true).await,
        "NotAllowedToTransfer",
    );
    let mut listener = bob.subscribe().await.unwrap();
    let (message, _) = bob.send_message(collection, &theft, GAS, 0).await.unwrap();
    assert!(
        listener
            .reply_bytes_on(message)
            .await
            .unwrap()
            .1
            .unwrap_err()
            .contains("NotAllowedToTransfer")
    );

    assert_eq!(
        send(&alice, collection, theft, 0).await,
        (Event::Transferred { from, to, token_id: 0 }, 0)
    );
    let owner: StateReply =
        bob.read_state(collection, StateQuery::OwnerById { token_id: 0 }.encode()).await.unwrap();
    assert_eq!(owner, StateReply::OwnerById(Some(to)));
    assert_eq!(
        node.metawasm::<Option<ActorId>>(collection, "nft", "owner_of", 0_u128).await,
        Some(to)
    );
}

#[tokio::test]
async fn the_auction_sells_with_the_gas_estimated_for_a_call_that_awaits() {
    use dutch_auction_io::{Action, CreateConfig, Duration, Error, Event};
    let (node, alice, bob) = AnyNode::start().await;
    let collection = upload(&alice, "nft", nft::init(None)).await;
    let auction = upload(&alice, "dutch_auction", ()).await;
    send::<nft_io::Event>(&alice, collection, nft::mint(address(&alice)), 0).await;
    send::<nft_io::Event>(&alice, collection, nft::approve(actor(auction), 0), 0).await;
    let config = CreateConfig {
        nft_contract_actor_id: actor(collection),
        token_id: 0.into(),
        starting_price: 10 * VARA,
        discount_rate: 0,
        duration: Duration { hours: 1, minutes: 0, seconds: 0 },
    };
    send::<Result<Event, Error>>(&alice, auction, Action::Create(config), 0).await.0.unwrap();

    let gas = bob
        .calculate_handle_gas(None, auction, Action::Buy.encode(), 12 * VARA, true)
        .await
        .unwrap();
    assert!(gas.waited && gas.min_limit >= gas.burned, "{gas:?}");
    let owner =
        async || node.metawasm::<Option<ActorId>>(collection, "nft", "owner_of", 0_u128).await;
    assert_eq!(owner().await, Some(actor(auction)));

    let (reply, change) = send::<Result<Event, Error>>(&bob, auction, Action::Buy, 12 * VARA).await;
    assert!(matches!(reply, Ok(Event::Bought { .. })), "{reply:?}");
    assert_eq!((owner().await, change), (Some(address(&bob)), 2 * VARA));
}
