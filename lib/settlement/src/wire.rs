//! What each token call is on the wire, and what its reply means.
//!
//! A reply is compared with the bytes that a success must have. Decoding it would trust more, and
//! would link in the decoders of every token's whole state.

use fungible_token_io as fungible;
use gearkit_io::{ActorId, U256, transactions::TxId};
use gstd::{
    Vec,
    errors::{ErrorReplyReason, ReplyCode, SimpleExecutionError},
};
use multi_token_io as multi;
use parity_scale_codec::{DecodeAll, Encode};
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

impl Exchange {
    pub fn of(call: &TokenCall, tx_id: TxId) -> Self {
        use Standard::{Fungible, Multi, NonFungible, Other};
        let (zero, id) = (&ActorId::zero(), Some(tx_id));
        let moved =
            |from: &ActorId, to: &ActorId, amount: &u128| (OK, 0_u8, from, to, amount).encode();
        let (standard, request, success, result_bytes) = match call {
            TokenCall::Transfer { from, to, amount } => {
                (Fungible, (0_u8, id, from, to, amount).encode(), moved(from, to, amount), 0)
            }
            TokenCall::Mint { to, amount } => {
                (Fungible, (2_u8, id, to, amount).encode(), moved(zero, to, amount), 0)
            }
            TokenCall::Burn { from, amount } => {
                (Fungible, (3_u8, id, from, amount).encode(), moved(from, zero, amount), 0)
            }
            TokenCall::BalanceOf { account } => {
                (Fungible, (10_u8, account).encode(), (OK, 4_u8, account).encode(), 16)
            }
            TokenCall::NftTransfer { from, to, token_id } => (
                NonFungible,
                (7_u8, tx_id, from, to, token_id).encode(),
                (2_u8, from, to, token_id).encode(),
                0,
            ),
            TokenCall::NftMint { to, metadata } => {
                (NonFungible, (6_u8, tx_id, to, metadata).encode(), (6_u8, to).encode(), 16)
            }
            TokenCall::NftBurn { from, token_id } => {
                (NonFungible, (8_u8, tx_id, from, token_id).encode(), (1_u8, token_id).encode(), 0)
            }
            TokenCall::NftOwner { token_id } => (Other, (4_u8, token_id).encode(), [4].into(), 48),
            TokenCall::MultiTransfer { from, to, ids, amounts } => (
                Multi,
                (20_u8, tx_id, from, to, ids, amounts).encode(),
                (OK, 3_u8, from, to, ids, amounts).encode(),
                0,
            ),
            TokenCall::MultiMint { to, ids, amounts, metadata } => (
                Multi,
                (21_u8, tx_id, to, ids, amounts, metadata).encode(),
                (OK, 0_u8, to, ids, amounts).encode(),
                0,
            ),
            TokenCall::MultiBurn { from, ids, amounts } => (
                Multi,
                (22_u8, tx_id, from, ids, amounts).encode(),
                (OK, 1_u8, from, ids, amounts).encode(),
                0,
            ),
            TokenCall::MultiBalanceOf { account, id } => {
                (Multi, (3_u8, account, id).encode(), [OK, 9, 1].into(), 32)
            }
            TokenCall::AskAddress { request, reply_prefix } => {
                (Other, request.clone(), reply_prefix.clone(), 32)
            }
            TokenCall::CreateProgram { init: request, .. }
            | TokenCall::Ask { request }
            | TokenCall::SendEthMessage { request } => (Other, request.clone(), Vec::new(), 0),
        };
        Self { request, success, result_bytes, standard }
    }

    /// Asks the same token whether `caller` has used `tx_id`. The result is 1 if it has.
    pub fn into_probe(self, caller: ActorId, tx_id: TxId) -> Self {
        let (query, success): ([u8; 2], &[u8]) = match self.standard {
            Standard::Fungible => ([15, 13], &[OK, 8, 13]),
            Standard::NonFungible => ([20, 19], &[16, 19]),
            Standard::Multi => ([11, 17], &[OK, 9, 17]),
            Standard::Other => unreachable!("only a call with an id is probed"),
        };
        let request = (query, caller, tx_id).encode();
        Self { request, success: success.into(), result_bytes: 1, standard: Standard::Other }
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
            (Standard::NonFungible, [NFT_FAILED, error])
                if [*error][..] == nft_io::Error::TxExpired.encode() =>
            {
                done(&[])
            }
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

#[cfg(test)]
mod tests;
