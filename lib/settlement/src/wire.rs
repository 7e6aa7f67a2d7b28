//! What each token call is on the wire, and what its reply means.
//!
//! A reply is compared with the bytes that a success must have. Decoding it would trust more, and
//! would link in the decoders of every token's whole state.

use fungible_token_io as fungible;
use gearkit_io::{ActorId, U256, transactions::TxId};
use gearkit_program::encode;
use gstd::{
    Vec,
    errors::{ErrorReplyReason, ReplyCode, SimpleExecutionError},
};
use multi_token_io as multi;
use parity_scale_codec::{Compact, CompactLen, DecodeAll};
use settlement_io::{Cause, TokenCall};

#[derive(Clone, Copy)]
#[cfg_attr(test, derive(Debug, PartialEq))]
pub enum Verdict {
    /// It has run, now or before, with this result.
    Done(U256),
    /// It has never run.
    Refused(Cause),
    /// It has never run, and may if it comes with the token's `tx_payment`: this amount, or an
    /// unknown one for an NFT, which refuses everything in the same way.
    Unpaid(Option<u128>),
    /// This attempt did not run, which says nothing of earlier ones.
    NotRun(Cause),
    /// It may have run.
    Unknown(Cause),
}

enum Standard {
    Fungible,
    NonFungible,
    Multi,
    Other,
}

/// The two sides of one call.
pub struct Exchange {
    pub request: Vec<u8>,
    /// The reply of a success, up to its result.
    success: Vec<u8>,
    result_bytes: usize,
    standard: Standard,
}

pub fn only_reads(call: &TokenCall) -> bool {
    matches!(
        call,
        TokenCall::BalanceOf { .. }
            | TokenCall::MultiBalanceOf { .. }
            | TokenCall::AskAddress { .. }
            | TokenCall::Ask { .. }
            | TokenCall::NftOwner { .. }
    )
}

/// Whether it has no transaction id, so that it is never sent again and nobody can be asked about it.
pub fn is_sent_once(call: &TokenCall) -> bool {
    matches!(call, TokenCall::CreateProgram { .. } | TokenCall::SendEthMessage { .. })
}

// The indices of the tokens' variants, which are frozen. Encoding their own enums would add 20 KB
// of code, which every execution pays for.
const OK: u8 = 0;
const ERR: u8 = 1;
const NFT_ALREADY_DONE: u8 = 7;
const NFT_FAILED: u8 = 8;
const NFT_TX_EXPIRED: u8 = 17;

impl Exchange {
    pub fn of(call: &TokenCall, tx_id: TxId) -> Self {
        use Standard::{Fungible, Multi, NonFungible, Other};
        // A call has the fields of the token's action, in their order, and a reply repeats some.
        let encoded = encode(call);
        let (fields, none, zero) = (&encoded[1..], &[][..], [0; 32]);
        let (standard, action, event, result_bytes): (_, _, [&[u8]; 4], _) = match call {
            TokenCall::Transfer { .. } => (Fungible, 0, [&[OK, 0], fields, none, none], 0),
            TokenCall::Mint { .. } => (Fungible, 2, [&[OK, 0], &zero, fields, none], 0),
            TokenCall::Burn { .. } => {
                (Fungible, 3, [&[OK, 0], &fields[..32], &zero, &fields[32..]], 0)
            }
            TokenCall::BalanceOf { .. } => (Fungible, 10, [&[OK, 4], fields, none, none], 16),
            TokenCall::NftTransfer { .. } => (NonFungible, 7, [&[2], fields, none, none], 0),
            TokenCall::NftMint { .. } => (NonFungible, 6, [&[6], &fields[..32], none, none], 16),
            TokenCall::NftBurn { .. } => (NonFungible, 8, [&[1], &fields[32..], none, none], 0),
            TokenCall::NftOwner { .. } => (Other, 4, [&[4], none, none, none], 48),
            TokenCall::MultiTransfer { .. } => (Multi, 20, [&[OK, 3], fields, none, none], 0),
            TokenCall::MultiMint { ids, amounts, .. } => {
                let minted = &fields[..32 + list_bytes(ids) + list_bytes(amounts)];
                (Multi, 21, [&[OK, 0], minted, none, none], 0)
            }
            TokenCall::MultiBurn { .. } => (Multi, 22, [&[OK, 1], fields, none, none], 0),
            TokenCall::MultiBalanceOf { .. } => (Multi, 3, [&[OK, 9, 1], none, none, none], 32),
            TokenCall::AskAddress { request, reply_prefix } => {
                return Self::other(request, reply_prefix, 32);
            }
            TokenCall::CreateProgram { init: request, .. }
            | TokenCall::Ask { request }
            | TokenCall::SendEthMessage { request } => return Self::other(request, none, 0),
        };
        let tx_id = tx_id.to_le_bytes();
        // A fungible token's id is an `Option`.
        let (some, id) = match standard {
            _ if only_reads(call) => (none, none),
            Fungible => (&[1][..], &tx_id[..]),
            _ => (none, &tx_id[..]),
        };
        Self {
            request: join([&[action], some, id, fields]),
            success: join(event),
            result_bytes,
            standard,
        }
    }

    fn other(request: &[u8], success: &[u8], result_bytes: usize) -> Self {
        let (request, success) = (request.into(), success.into());
        Self { request, success, result_bytes, standard: Standard::Other }
    }

    /// Asks the same token whether `caller` has used `tx_id`. The result is 1 if it has.
    pub fn into_probe(self, caller: ActorId, tx_id: TxId) -> Self {
        let (query, success): ([u8; 2], &[u8]) = match self.standard {
            Standard::Fungible => ([15, 13], &[OK, 8, 13]),
            Standard::NonFungible => ([20, 19], &[16, 19]),
            // Only a call with an id is probed.
            Standard::Multi | Standard::Other => ([11, 17], &[OK, 9, 17]),
        };
        Self::other(&join([&query, caller.as_ref(), &tx_id.to_le_bytes(), &[]]), success, 1)
    }

    pub fn verdict(&self, code: ReplyCode, reply: &[u8]) -> Verdict {
        match code {
            ReplyCode::Success(_) => self.read(reply).unwrap_or(Verdict::Unknown(Cause::BadReply)),
            ReplyCode::Error(ErrorReplyReason::UnavailableActor(_)) => {
                Verdict::Refused(Cause::Unavailable)
            }
            ReplyCode::Error(ErrorReplyReason::Execution(trap)) => match (trap, &self.standard) {
                (SimpleExecutionError::RanOutOfGas, _) => Verdict::Unknown(Cause::NoAnswer),
                // An NFT looks at the id before anything that can make it panic.
                (SimpleExecutionError::UserspacePanic, Standard::NonFungible) => {
                    Verdict::Unpaid(None)
                }
                _ => Verdict::NotRun(Cause::Panicked),
            },
            _ => Verdict::Unknown(Cause::NoAnswer),
        }
    }

    /// A creation is sent once, so its one reply is final: the program at `address` lives or not.
    pub fn verdict_on_creation(code: ReplyCode, address: ActorId) -> Verdict {
        match code {
            ReplyCode::Success(_) => Verdict::Done(U256::from_little_endian(address.as_ref())),
            _ => Verdict::Refused(Cause::Unavailable),
        }
    }

    fn read(&self, reply: &[u8]) -> Option<Verdict> {
        let done = |result: &[u8]| {
            (result.len() == self.result_bytes)
                .then(|| Verdict::Done(U256::from_little_endian(&result[..result.len().min(32)])))
        };
        // An id is never given to two calls, so an expired one was used by this very call.
        match (&self.standard, reply) {
            _ if reply.starts_with(&self.success) => done(&reply[self.success.len()..]),
            (Standard::NonFungible, [NFT_ALREADY_DONE, 0]) => done(&[]),
            (Standard::NonFungible, [NFT_ALREADY_DONE, 1, minted @ ..]) => done(minted),
            (Standard::NonFungible, [NFT_FAILED, NFT_TX_EXPIRED]) => done(&[]),
            (Standard::Fungible, [ERR, error @ ..]) => {
                use fungible::Error::*;
                match DecodeAll::decode_all(&mut &*error).ok()? {
                    TxAlreadyExists | TxExpired => done(&[]),
                    NotAllowedToTransfer | NotMinter | NotBurner => {
                        Some(Verdict::Refused(Cause::NotAllowed))
                    }
                    NotEnoughBalance => Some(Verdict::Refused(Cause::NotEnoughBalance)),
                    TxPaymentRequired { amount } => Some(Verdict::Unpaid(Some(amount))),
                    _ => Some(Verdict::Refused(Cause::Rejected)),
                }
            }
            (Standard::Multi, [ERR, error @ ..]) => {
                use multi::Error::*;
                match DecodeAll::decode_all(&mut &*error).ok()? {
                    TxAlreadyExists | TxExpired => done(&[]),
                    NotAllowedToTransfer | NotMinter | NotBurner => {
                        Some(Verdict::Refused(Cause::NotAllowed))
                    }
                    NotEnoughBalance => Some(Verdict::Refused(Cause::NotEnoughBalance)),
                    TxPaymentRequired { amount } => Some(Verdict::Unpaid(Some(amount))),
                    _ => Some(Verdict::Refused(Cause::Rejected)),
                }
            }
            _ => None,
        }
    }
}

#[inline(never)]
fn join(parts: [&[u8]; 4]) -> Vec<u8> {
    parts.concat()
}

/// The length of a list's encoding.
fn list_bytes(list: &[U256]) -> usize {
    Compact::<u32>::compact_len(&(list.len() as u32)) + 32 * list.len()
}

#[cfg(test)]
mod tests;
