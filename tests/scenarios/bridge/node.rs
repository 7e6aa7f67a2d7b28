//! The node's queue, through gclient and plain RPC.

use super::{devnet::NODE_BUILTIN, *};
use alloy_primitives::keccak256;
use gclient::{Event, GearApi};
use gearkit_testing::Node;
use gsdk::gear::{runtime_types::pallet_gear_eth_bridge::pallet::Event as BridgeEvent, storage};
use jsonrpsee::{core::client::ClientT, rpc_params, ws_client::WsClientBuilder};
use serde_json::{Value as Json, json};

#[tokio::test]
async fn the_builtin_queues_announces_and_proves_messages() {
    let node = Node::start(&[]);
    let api = GearApi::builder().uri(&node.url).build().await.unwrap();
    let rpc = WsClientBuilder::new().build(&node.url).await.unwrap();
    let builtin = NODE_BUILTIN.parse::<ActorId>().unwrap().into_bytes();
    let source = <[u8; 32]>::from(api.account_id().clone());
    rpc.request::<u32, _>("dev_skipBlocks", rpc_params![1]).await.unwrap();
    let send = async |request: Vec<u8>| {
        let (_, block) =
            api.send_message_bytes(builtin.into(), request, 5_000_000_000, 0).await.unwrap();
        let events = api.events_at(block).await.unwrap().into_iter();
        let own = events.filter_map(|event| {
            if let Event::GearEthBridge(event) = event { Some(event) } else { None }
        });
        (block, own.collect::<Vec<_>>())
    };

    assert!(send(vec![9]).await.1.is_empty());
    assert!(send((0_u8, LOCKER, vec![0_u8; 16 * 1024 + 1]).encode()).await.1.is_empty());
    let (mut leaves, mut roots, mut blocks) = (vec![], vec![], vec![]);
    for nonce in 0..3_u8 {
        let payload = vec![nonce; 40];
        let (block, events) = send((0_u8, LOCKER, &payload).encode()).await;
        let [
            BridgeEvent::MessageQueued { message, hash },
            BridgeEvent::QueueMerkleRootChanged { root, .. },
        ] = &events[..]
        else {
            panic!("{events:?}")
        };
        assert_eq!(message.encode(), (U256::from(nonce), source, LOCKER, &payload).encode());
        assert_eq!(
            hash.0,
            keccak256([&[0; 31][..], &[nonce], &source, &LOCKER.0, &payload].concat()).0
        );
        leaves.push(hash.0);
        roots.push(root.0);
        blocks.push(block);
    }
    let of_two = keccak256([leaves[0], leaves[1]].concat()).0;
    assert_eq!(roots, [leaves[0], of_two, keccak256([of_two, leaves[2]].concat()).0]);

    let prove = async |leaf: usize, at| {
        rpc.request::<Json, _>("gearEthBridge_merkleProof", rpc_params![hex(leaves[leaf]), at])
            .await
    };
    let proof = |count: usize, path: &[[u8; 32]]| {
        let path: Vec<_> = path.iter().map(hex).collect();
        json!({"root": hex(roots[count - 1]), "proof": path, "number_of_leaves": count, "leaf_index": 1, "leaf": hex(leaves[1])})
    };
    assert_eq!(prove(1, None).await.unwrap(), proof(3, &[leaves[0], leaves[2]]));
    assert_eq!(prove(1, Some(blocks[1])).await.unwrap(), proof(2, &[leaves[0]]));
    let too_early = format!("{:?}", prove(1, Some(blocks[0])).await.unwrap_err());
    assert!(too_early.contains("has no message with this hash"), "{too_early}");

    let keys = storage().gear_eth_bridge();
    for (key, value) in [
        (keys.queue_merkle_root().to_root_bytes(), roots[2].encode()),
        (keys.message_nonce().to_root_bytes(), U256::from(3).encode()),
        (keys.queue().to_root_bytes(), leaves.encode()),
    ] {
        assert_eq!(
            rpc.request::<String, _>("state_getStorage", rpc_params![hex(key)]).await.unwrap(),
            hex(value)
        );
    }
}
