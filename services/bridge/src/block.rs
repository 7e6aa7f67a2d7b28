//! Beacon blocks and headers from the beacon API's JSON. Types and limits are those of the
//! consensus specification's mainnet preset.

use crate::{
    json::{array, bytes, field, inside, number, wide},
    schema::Type::{self, *},
};
use anyhow::{Result, bail, ensure};
use gearkit_ethereum::beacon::{Block, Body, ExecutionPayload, Header, MAX_EXTRA_DATA};
use serde_json::Value as Json;

const ROOT: Type = Bytes(32);
const ADDRESS: Type = Bytes(20);
const KEY: Type = Bytes(48);
const SIGNATURE: Type = Bytes(96);

const ETH1_DATA: Type =
    Container(&[("deposit_root", ROOT), ("deposit_count", Number), ("block_hash", ROOT)]);
const HEADER: Type = Container(&[
    ("slot", Number),
    ("proposer_index", Number),
    ("parent_root", ROOT),
    ("state_root", ROOT),
    ("body_root", ROOT),
]);
const SIGNED_HEADER: Type = Container(&[("message", HEADER), ("signature", SIGNATURE)]);
const PROPOSER_SLASHING: Type =
    Container(&[("signed_header_1", SIGNED_HEADER), ("signed_header_2", SIGNED_HEADER)]);
const CHECKPOINT: Type = Container(&[("epoch", Number), ("root", ROOT)]);
const VOTE: Type = Container(&[
    ("slot", Number),
    ("index", Number),
    ("beacon_block_root", ROOT),
    ("source", CHECKPOINT),
    ("target", CHECKPOINT),
]);
const DEPOSIT_DATA: Type = Container(&[
    ("pubkey", KEY),
    ("withdrawal_credentials", ROOT),
    ("amount", Number),
    ("signature", SIGNATURE),
]);
const DEPOSIT: Type = Container(&[("proof", Vector(&ROOT, 33)), ("data", DEPOSIT_DATA)]);
const EXIT: Type = Container(&[
    ("message", Container(&[("epoch", Number), ("validator_index", Number)])),
    ("signature", SIGNATURE),
]);
const SYNC_AGGREGATE: Type =
    Container(&[("sync_committee_bits", Bytes(64)), ("sync_committee_signature", SIGNATURE)]);
const KEY_CHANGE: Type = Container(&[
    ("validator_index", Number),
    ("from_bls_pubkey", KEY),
    ("to_execution_address", ADDRESS),
]);
const SIGNED_KEY_CHANGE: Type = Container(&[("message", KEY_CHANGE), ("signature", SIGNATURE)]);
const WITHDRAWAL: Type = Container(&[
    ("index", Number),
    ("validator_index", Number),
    ("address", ADDRESS),
    ("amount", Number),
]);
const DEPOSIT_REQUEST: Type = Container(&[
    ("pubkey", KEY),
    ("withdrawal_credentials", ROOT),
    ("amount", Number),
    ("signature", SIGNATURE),
    ("index", Number),
]);
const WITHDRAWAL_REQUEST: Type =
    Container(&[("source_address", ADDRESS), ("validator_pubkey", KEY), ("amount", Number)]);
const CONSOLIDATION_REQUEST: Type =
    Container(&[("source_address", ADDRESS), ("source_pubkey", KEY), ("target_pubkey", KEY)]);
const EXECUTION_REQUESTS: Type = Container(&[
    ("deposits", List(&DEPOSIT_REQUEST, 8_192)),
    ("withdrawals", List(&WITHDRAWAL_REQUEST, 16)),
    ("consolidations", List(&CONSOLIDATION_REQUEST, 2)),
]);

/// Reads an answer of `/eth/v1/beacon/headers/ID`, or the header in it.
pub fn read_header(json: &Json) -> Result<Header> {
    let json = inside(json, &["data", "header", "message"]);
    Ok(Header {
        slot: field(json, "slot", number)?,
        proposer_index: field(json, "proposer_index", number)?,
        parent_root: field(json, "parent_root", array)?,
        state_root: field(json, "state_root", array)?,
        body_root: field(json, "body_root", array)?,
    })
}

/// Reads an answer of `/eth/v2/beacon/blocks/ID`, or the block in it.
pub fn read_block(answer: &Json) -> Result<Block> {
    let json = inside(answer, &["data", "message"]);
    let is_electra = match answer["version"].as_str().map(str::to_lowercase).as_deref() {
        Some("deneb") => false,
        // Fulu leaves the block as it was.
        Some("electra" | "fulu") => true,
        Some(fork) => bail!("it is a {fork:.20} block, and only Deneb, Electra and Fulu are known"),
        None => json["body"].get("execution_requests").is_some(),
    };
    Ok(Block {
        slot: field(json, "slot", number)?,
        proposer_index: field(json, "proposer_index", number)?,
        parent_root: field(json, "parent_root", array)?,
        state_root: field(json, "state_root", array)?,
        body: field(json, "body", |body| read_body(body, is_electra))?,
    })
}

fn read_body(json: &Json, is_electra: bool) -> Result<Body> {
    // An Electra attestation spans all 64 committees, so a block needs fewer.
    let (voters, slashings, attestations, fields) =
        if is_electra { (64 * 2_048, 1, 8, 4) } else { (2_048, 2, 128, 3) };
    let indexed =
        [("attesting_indices", Numbers(voters)), ("data", VOTE), ("signature", SIGNATURE)];
    let slashing = [("attestation_1", Container(&indexed)), ("attestation_2", Container(&indexed))];
    let attestation = [
        ("aggregation_bits", Bitlist(voters)),
        ("data", VOTE),
        ("signature", SIGNATURE),
        ("committee_bits", Bytes(8)),
    ];
    let list = |name, item: Type, limit| List(&item, limit).root_of(json, name);
    Ok(Body {
        randao_reveal: SIGNATURE.root_of(json, "randao_reveal")?,
        eth1_data: ETH1_DATA.root_of(json, "eth1_data")?,
        graffiti: field(json, "graffiti", array)?,
        proposer_slashings: list("proposer_slashings", PROPOSER_SLASHING, 16)?,
        attester_slashings: list("attester_slashings", Container(&slashing), slashings)?,
        attestations: list("attestations", Container(&attestation[..fields]), attestations)?,
        deposits: list("deposits", DEPOSIT, 16)?,
        voluntary_exits: list("voluntary_exits", EXIT, 16)?,
        sync_aggregate: SYNC_AGGREGATE.root_of(json, "sync_aggregate")?,
        execution_payload: field(json, "execution_payload", read_payload)?,
        bls_to_execution_changes: list("bls_to_execution_changes", SIGNED_KEY_CHANGE, 16)?,
        blob_kzg_commitments: list("blob_kzg_commitments", KEY, 4_096)?,
        execution_requests: is_electra
            .then(|| EXECUTION_REQUESTS.root_of(json, "execution_requests"))
            .transpose()?,
    })
}

fn read_payload(json: &Json) -> Result<ExecutionPayload> {
    let extra_data = field(json, "extra_data", bytes)?;
    ensure!(extra_data.len() <= MAX_EXTRA_DATA, "extra_data: the limit is {MAX_EXTRA_DATA} bytes");
    Ok(ExecutionPayload {
        parent_hash: field(json, "parent_hash", array)?,
        fee_recipient: field(json, "fee_recipient", array)?,
        state_root: field(json, "state_root", array)?,
        receipts_root: field(json, "receipts_root", array)?,
        logs_bloom: Bytes(256).root_of(json, "logs_bloom")?,
        prev_randao: field(json, "prev_randao", array)?,
        block_number: field(json, "block_number", number)?,
        gas_limit: field(json, "gas_limit", number)?,
        gas_used: field(json, "gas_used", number)?,
        timestamp: field(json, "timestamp", number)?,
        extra_data,
        base_fee_per_gas: field(json, "base_fee_per_gas", wide)?.to_le_bytes(),
        block_hash: field(json, "block_hash", array)?,
        transactions: List(&ByteList(1 << 30), 1 << 20).root_of(json, "transactions")?,
        withdrawals: List(&WITHDRAWAL, 16).root_of(json, "withdrawals")?,
        blob_gas_used: field(json, "blob_gas_used", number)?,
        excess_blob_gas: field(json, "excess_blob_gas", number)?,
    })
}
