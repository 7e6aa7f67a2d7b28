//! The terms on which a delegate key acts for an account. `A` names what a contract lets it do.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;
use gearkit_io::ActorId;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The longest session, in milliseconds: 30 days.
pub const MAX_DURATION: u64 = 30 * 24 * 60 * 60 * 1_000;
/// The most entries in `allowed_actions`.
pub const MAX_ALLOWED_ACTIONS: u32 = 32;
/// Keeps a session's signature from meaning anything else.
const DOMAIN: &[u8; 15] = b"gearkit-session";

/// What an account grants.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct SessionTerms<A> {
    /// The delegate.
    pub key: ActorId,
    /// In milliseconds, from the block that creates the session.
    pub duration: u64,
    pub allowed_actions: Vec<A>,
}

/// Terms that their owner has signed, for the delegate to submit.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct SignedTerms<A> {
    pub owner: ActorId,
    /// The owner's current nonce, from the `Session` query.
    pub nonce: u64,
    /// The signature is void from this time on.
    pub deadline: u64,
    pub terms: SessionTerms<A>,
    /// The owner's 64-byte sr25519 signature of `<Bytes>`, the signed data and `</Bytes>`.
    pub signature: Vec<u8>,
}

impl<A: Encode> SignedTerms<A> {
    /// What the owner signs for `program`, as a wallet's `signRaw` wraps it.
    pub fn message(&self, program: ActorId) -> Vec<u8> {
        let data = (DOMAIN, program, self.owner, self.nonce, self.deadline, &self.terms);
        (b"<Bytes>", data, b"</Bytes>").encode()
    }
}

/// A delegate's rights.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Session<A> {
    pub key: ActorId,
    /// It is over from this time on.
    pub expires: u64,
    pub allowed_actions: Vec<A>,
}

/// What a program keeps about an account's sessions.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Delegation<A> {
    /// What the account's next signature must carry. Every change of session moves it on.
    pub nonce: u64,
    /// The latest session, unless it was deleted. It may have expired.
    pub session: Option<Session<A>>,
}

/// Why a session was not created, or does not cover a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum SessionError {
    /// The key is the zero address or the owner.
    InvalidKey,
    /// A session lasts from 1 to `max` milliseconds.
    InvalidDuration {
        max: u64,
    },
    /// A session allows from 1 to `max` actions.
    InvalidActions {
        max: u32,
    },
    /// The owner did not sign these terms for this program.
    BadSignature,
    /// The signature has been used or revoked. The owner's nonce is `expected`.
    WrongNonce {
        expected: u64,
    },
    /// The signature's deadline has passed.
    SignatureExpired,
    /// The account has no session.
    NoSession,
    /// The caller is not the session's key.
    NotTheKey,
    SessionExpired,
    /// The session does not allow this action.
    ActionNotAllowed,
}

/// Gives the enum of what a key can send a method `split`, which returns the permission that a
/// variant needs and the action that it stands for. All three enums name their variants alike, but
/// `Variant {…} as Permission` lets a variant go with another's permission.
#[macro_export]
macro_rules! delegate_actions {
    (@needs $permission:ident $variant:ident) => {
        $permission::$variant
    };
    (@needs $permission:ident $variant:ident $shared:ident) => {
        $permission::$shared
    };
    ($delegated:ident => $action:ident, $permission:ident:
        $($variant:ident { $($field:ident),* } $(as $shared:ident)?,)*) => {
        impl $delegated {
            /// The permission that this needs, and the action that it stands for.
            pub fn split(self) -> ($permission, $action) {
                match self {
                    $(Self::$variant { $($field),* } => (
                        $crate::delegate_actions!(@needs $permission $variant $($shared)?),
                        $action::$variant { $($field),* },
                    ),)*
                }
            }
        }
    };
}
