//! What the node says about itself, and an account's next nonce.

use super::context::{Module, method, runtime_error};
use crate::runtime::constant;
use anyhow::Result;
use serde_json::json;

pub fn register(module: &mut Module) -> Result<()> {
    let ss58_format: u16 = constant("System", "SS58Prefix");
    for (name, answer) in [
        ("system_name", json!("Gearkit Node")),
        ("system_version", json!(env!("CARGO_PKG_VERSION"))),
        ("system_chain", json!("Development")),
        ("system_chainType", json!("Development")),
        (
            "system_properties",
            json!({"ss58Format": ss58_format, "tokenDecimals": 12, "tokenSymbol": "VARA"}),
        ),
        ("system_health", json!({"peers": 0, "isSyncing": false, "shouldHavePeers": false})),
    ] {
        module.register_method(name, move |_, _, _| answer.clone())?;
    }
    method(
        module,
        &["system_accountNextIndex", "account_nextIndex"],
        |node, mut arguments| async move {
            let account = arguments.address("account")?;
            let nonce = node.run(move |producer| producer.next_nonce(account)).await;
            nonce.map_err(runtime_error)?.map_err(runtime_error)
        },
    )
}
