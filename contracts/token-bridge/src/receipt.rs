//! Finding the locker's deposits in a receipt.

use gearkit_ethereum::{Hash, Log, Receipt};
use gstd::Vec;
use token_bridge_io::{ActorId, Error, H160, U256};

/// A transaction's slot and index.
pub type ReceiptKey = (u64, u64);

/// The Keccak-256 of `BridgingRequested(address,bytes32,address,uint256)`.
const BRIDGING_REQUESTED: Hash =
    *b"\xf8\x0d\xe5\x7f\xd7\x62\x6b\xaa\xff\x7d\x86\x74\x94\x86\x67\x03\
    \x68\x65\x69\x82\x2c\x23\x26\xae\x60\xb2\x51\x5e\xde\x95\x3c\x3a";

/// A `BridgingRequested` log.
pub struct Request {
    /// Among all the receipt's logs.
    pub position: u64,
    pub from: H160,
    pub to: ActorId,
    pub erc20: H160,
    pub amount: U256,
}

/// The deposits with `locker`, if the transaction succeeded.
pub fn requests(receipt_rlp: &[u8], locker: H160) -> Result<Vec<Request>, Error> {
    let receipt = Receipt::decode(receipt_rlp).ok_or(Error::MalformedReceipt)?;
    if !receipt.succeeded {
        return Err(Error::FailedEthTransaction);
    }
    let logs = (0..).zip(receipt.logs().ok_or(Error::MalformedReceipt)?);
    Ok(logs.filter_map(|(position, log)| request(position, &log, locker)).collect())
}

fn request(position: u64, log: &Log, locker: H160) -> Option<Request> {
    let [BRIDGING_REQUESTED, from, to, erc20] = log.topics[..] else { return None };
    let amount: Hash = log.data.try_into().ok()?;
    (log.address == locker.0).then(|| Request {
        position,
        from: address(&from),
        to: ActorId::new(to),
        erc20: address(&erc20),
        amount: U256::from_big_endian(&amount),
    })
}

fn address(word: &Hash) -> H160 {
    H160::from_slice(&word[12..])
}
