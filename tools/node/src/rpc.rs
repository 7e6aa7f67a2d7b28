//! The JSON-RPC methods, by namespace.

mod author;
mod bridge;
mod chain;
mod context;
mod dev;
mod gear;
mod messages;
mod pacing;
mod params;
mod payment;
mod runtime;
mod state;
mod system;

use crate::handle::Handle;
use anyhow::Result;
use context::{Module, Node};
use serde_json::json;

pub fn methods(handle: Handle) -> Result<Module> {
    let mut module = Module::new(Node::new(handle));
    for register in [
        author::register,
        bridge::register,
        chain::register,
        dev::register,
        gear::register,
        messages::register,
        payment::register,
        runtime::register,
        state::register,
        system::register,
    ] {
        register(&mut module)?;
    }
    let mut names: Vec<_> = module.method_names().chain(["rpc_methods"]).collect();
    names.sort_unstable();
    module.register_method("rpc_methods", move |_, _, _| json!({"methods": names}))?;
    Ok(module)
}
