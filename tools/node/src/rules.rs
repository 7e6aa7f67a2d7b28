use std::path::PathBuf;

/// The accounts that start with 1,000,000 VARA each.
pub const ACCOUNTS: [&str; 6] = ["//Alice", "//Bob", "//Charlie", "//Dave", "//Eve", "//Ferdie"];

/// The rules of a node's chain, and where it comes from. The default is a new one in memory.
#[derive(Clone, Default)]
pub struct Rules {
    /// What `exec::random` follows from, if not the saved chain's number or a new one.
    pub seed: Option<u64>,
    /// Whether extrinsics pay Vara's fees.
    pub fees: bool,
    /// The folder that keeps the chain.
    pub state: Option<PathBuf>,
    /// The URL of the node whose state it starts from.
    pub fork: Option<String>,
    /// That node's block, if not its last final one.
    pub fork_block: Option<u32>,
}
