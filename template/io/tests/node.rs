//! The built wasm through gclient, on a `gearkit node` of its own.

use gclient::{EventProcessor, GearApi};
use gearkit_testing::{Node, artifact};
use my_token_io::*;
use parity_scale_codec::Encode;

#[tokio::test]
async fn a_transfer_succeeds_with_the_gas_that_the_node_estimates() -> gclient::Result<()> {
    let node = Node::start(&[]);
    let api = GearApi::builder().uri(&node.url).build().await?;
    let mut listener = api.subscribe().await?;

    let (code, init) =
        (artifact("fixtures/my_token.opt.wasm"), Init { name: "Gold".into(), supply: 100 });
    let gas = api.calculate_upload_gas(None, code.clone(), init.encode(), 0, true).await?;
    let (message, token, _) = api.upload_program(code, b"salt", init, gas.min_limit, 0).await?;
    assert!(listener.message_processed(message).await?.succeed());

    let (from, to) = (<[u8; 32]>::from(api.account_id().clone()).into(), ActorId::from([7; 32]));
    let transfer = Action::Transfer { to, amount: 30 };
    let gas = api.calculate_handle_gas(None, token, transfer.encode(), 0, true).await?;
    let (message, _) = api.send_message(token, transfer, gas.min_limit, 0).await?;
    let (_, reply, _) = listener.reply_bytes_on(message).await?;
    assert_eq!(reply, Ok(Ok::<_, Error>(Event::Transferred { from, to, amount: 30 }).encode()));

    let balance: StateReply = api.read_state(token, StateQuery::BalanceOf(to).encode()).await?;
    assert_eq!(balance, StateReply::BalanceOf(30));
    Ok(())
}
