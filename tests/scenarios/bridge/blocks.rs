//! Ethereum blocks to prove things in: made-up ones, and Holesky's. The benchmark includes this too.

use alloy_primitives::{U256, keccak256};
use eth_proxy_io::{Action, ActorId, Checkpoint};
use gearkit_bridge::{Receipts, prove, read_block, read_header};
use gearkit_ethereum::{
    Proof,
    beacon::{Block, Header},
};
use parity_scale_codec::Encode;
use serde_json::{Value as Json, json};
use std::{
    fs,
    path::{Path, PathBuf},
};
use token_bridge_io::{H160, RECEIPT_ROUTE};

pub const LOCKER: H160 = H160(*b"\0the locker contract");
pub const ERC20: H160 = H160([0xe2; 20]);
/// Who locks, and who gets what is sent back.
pub const HOLDER: H160 = H160([0x40; 20]);
/// The embedded chain's.
pub const BUILTIN: ActorId = ActorId::new(*b"modl/bia/eth-bridge/v-\x01\0/\0\0\0\0\0\0\0");

pub fn hex(bytes: impl AsRef<[u8]>) -> String {
    format!("0x{}", hex::encode(bytes))
}

/// The locker's log of a deposit.
pub fn deposit(erc20: H160, to: ActorId, amount: u128) -> Json {
    let word = |address: H160| hex([&[0; 12][..], &address.0].concat());
    let event = keccak256("BridgingRequested(address,bytes32,address,uint256)");
    json!({
        "address": hex(LOCKER),
        "topics": [hex(event), word(HOLDER), hex(to), word(erc20)],
        "data": hex(U256::from(amount).to_be_bytes::<32>()),
    })
}

/// A successful receipt, as a node gives it but for its place in the block.
pub fn receipt(logs: &[Json]) -> Json {
    json!({"type": "0x2", "status": "0x1", "logsBloom": hex([0; 256]), "logs": logs})
}

/// A block, and the headers from it to a checkpoint.
pub struct Segment {
    pub block: Block,
    pub receipts: Receipts,
    pub headers: Vec<Header>,
}

impl Segment {
    /// Blocks in odd slots are of Electra, and the others of Deneb.
    pub fn new(slot: u64, mut receipts: Vec<Json>, headers: u64) -> Self {
        for (index, receipt) in receipts.iter_mut().enumerate() {
            receipt["transactionIndex"] = index.into();
            receipt["transactionHash"] = hex(keccak256(index.to_be_bytes())).into();
            receipt["cumulativeGasUsed"] = (21_000 * (index + 1)).into();
        }
        let receipts = Receipts::read(&receipts.into()).unwrap();
        let mut block = Block { slot, ..Block::default() };
        block.body.execution_payload.receipts_root = receipts.root();
        block.body.execution_payload.block_number = slot / 2;
        block.body.execution_requests = (slot % 2 == 1).then(|| keccak256(slot.encode()).0);
        let mut last = block.header();
        let next = |_| {
            last = Header { slot: last.slot + 1, parent_root: last.root(), ..Header::default() };
            last
        };
        Self { headers: (0..headers).map(next).collect(), block, receipts }
    }

    /// Slot 2,498,456, if its files are beside the repository.
    pub fn holesky() -> Option<Self> {
        let load =
            |file: PathBuf| serde_json::from_slice::<Json>(&fs::read(file).unwrap()).unwrap();
        let [block, receipts, headers @ ..] = holesky_files()?.map(load);
        Some(Self {
            block: read_block(&block).unwrap(),
            receipts: Receipts::read(&receipts).unwrap(),
            headers: headers.iter().map(|header| read_header(header).unwrap()).collect(),
        })
    }

    pub fn proof(&self, index: usize) -> Proof {
        prove(self.block.clone(), &self.receipts, index, self.headers.clone()).unwrap()
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let last = self.headers.last().copied().unwrap_or_else(|| self.block.header());
        Checkpoint { slot: last.slot, root: last.root().into() }
    }
}

/// The block, its receipts, and the eight headers.
pub fn holesky_files() -> Option<[PathBuf; 10]> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/holesky");
    let name = |at| match at {
        0 => "holesky-block-2_498_456.json".into(),
        1 => "holesky-receipts-2_498_456.json".into(),
        _ => format!("holesky-header-2_498_{}.json", 455 + at),
    };
    folder.is_dir().then(|| std::array::from_fn(|at| folder.join(name(at))))
}

/// Sends the proof's receipt to a token-bridge.
pub fn redirect(proof: &Proof, client: ActorId) -> Action {
    let (slot, proofs) = (proof.block.slot, proof.encode());
    Action::Redirect { slot, proofs, client, client_route: RECEIPT_ROUTE.into() }
}
