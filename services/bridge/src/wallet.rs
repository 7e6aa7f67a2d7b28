//! Signing and sending Ethereum transactions.

use crate::{
    Error, Ethereum, Progress,
    json::{self, field, number, wide},
    poll,
};
use alloy_primitives::{Address, B256, U256, keccak256};
use alloy_rlp::Encodable;
use anyhow::{Context, Result, anyhow};
use k256::ecdsa::SigningKey;
use serde_json::json;
use std::time::Duration;

/// The type of a transaction under EIP-1559.
const DYNAMIC_FEE: u8 = 2;
pub const MINED_WITHIN: Duration = Duration::from_secs(15 * 60);

/// A secp256k1 key. Neither it nor its errors ever show the secret.
pub struct Wallet(SigningKey);

fn envelope(fields: &[&dyn Encodable]) -> Vec<u8> {
    let mut bytes = vec![DYNAMIC_FEE];
    alloy_rlp::encode_list::<_, dyn Encodable>(fields, &mut bytes);
    bytes
}

impl Wallet {
    /// The key of 64 hex digits, with or without `0x`.
    pub fn from_secret(secret: &str) -> Result<Self> {
        let secret = secret.trim().parse::<B256>().ok();
        let key = secret.and_then(|secret| SigningKey::from_slice(secret.as_slice()).ok());
        key.map(Self).context("an Ethereum key must be 64 hex digits")
    }

    /// The account's address.
    pub fn address(&self) -> Address {
        Address::from_raw_public_key(
            &self.0.verifying_key().to_encoded_point(false).as_bytes()[1..],
        )
    }

    /// Calls a contract and waits until that is mined. A call that would revert is not sent.
    pub(crate) fn transact(
        &self,
        ethereum: &Ethereum,
        to: Address,
        data: &[u8],
        progress: Progress,
    ) -> Result<B256, Error> {
        let from = json::hex(self.address());
        let call = json!([{"from": from, "to": json::hex(to), "data": json::hex(data)}]);
        let gas = ethereum.ask("eth_estimateGas", call, number)?;
        let chain = ethereum.ask("eth_chainId", json!([]), number)?;
        let nonce = ethereum.ask("eth_getTransactionCount", json!([from, "pending"]), number)?;
        let tip = ethereum.ask("eth_maxPriorityFeePerGas", json!([]), wide)?;
        let base_fee = ethereum.ask("eth_getBlockByNumber", json!(["latest", false]), |block| {
            field(block, "baseFeePerGas", wide)
        })?;
        // Twice the base fee outlasts six full blocks. What is not needed is not charged.
        let max_fee = base_fee.saturating_add(base_fee).saturating_add(tip);
        let (gas, value, access_list) = (gas.saturating_add(gas / 4), 0_u8, Vec::<Address>::new());
        let fields: [&dyn Encodable; 9] =
            [&chain, &nonce, &tip, &max_fee, &gas, &to, &value, &data, &access_list];
        let signed = self.sign(&fields)?;
        let hash = keccak256(&signed);

        progress(&format!("Sending {hash}"));
        ethereum.ask("eth_sendRawTransaction", json!([json::hex(signed)]), |_| Ok(()))?;
        progress("Waiting for it to be mined");
        let receipt = poll(MINED_WITHIN, || ethereum.receipt(hash))?;
        let receipt = receipt.with_context(|| format!("{hash} was sent, and is not mined yet"))?;
        match field(&receipt, "status", number)? {
            1 => Ok(hash),
            _ => Err(Error::Reverted(format!("{hash} was mined, and reverted"))),
        }
    }

    fn sign(&self, fields: &[&dyn Encodable]) -> Result<Vec<u8>> {
        let digest = keccak256(envelope(fields));
        let signed = self.0.sign_prehash_recoverable(digest.as_slice());
        let (signature, recovery) = signed.map_err(|_| anyhow!("the key cannot sign"))?;
        let (r, s) = signature.split_bytes();
        let (is_odd, r, s) =
            (recovery.is_y_odd(), U256::from_be_slice(&r), U256::from_be_slice(&s));
        Ok(envelope(&[fields, &[&is_odd, &r, &s]].concat()))
    }
}
