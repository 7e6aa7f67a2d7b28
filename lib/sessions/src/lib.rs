//! Lets a delegate key act for an account, so that a player signs once and not for every move.
//!
//! A key acts only when it names the account. So nobody gains by naming a stranger as their key.

#![no_std]
#![warn(missing_docs)]

use gearkit_io::ActorId;
use gearkit_storage::BlobMap;
use parity_scale_codec::{Decode, Encode};
use schnorrkel::{PublicKey, Signature};
use sessions_io::{
    Delegation, MAX_ALLOWED_ACTIONS, MAX_DURATION, Session, SessionError, SessionTerms, SignedTerms,
};

/// The context under which Substrate's wallets sign.
const CONTEXT: &[u8] = b"substrate";

/// Each account's session. `A` names the actions that one can allow.
pub struct Sessions<A>(BlobMap<ActorId, Delegation<A>, 80>);

impl<A> Default for Sessions<A> {
    fn default() -> Self {
        Self(BlobMap::default())
    }
}

impl<A: Encode + Decode + PartialEq> Sessions<A> {
    /// The account's nonce and latest session.
    pub fn get(&self, owner: ActorId) -> Delegation<A> {
        self.0.get(owner).unwrap_or(Delegation { nonce: 0, session: None })
    }

    /// Starts a session that `owner` has asked for itself, and returns when it expires.
    pub fn create(
        &mut self,
        owner: ActorId,
        terms: SessionTerms<A>,
        now: u64,
    ) -> Result<u64, SessionError> {
        let SessionTerms { key, duration, allowed_actions } = terms;
        if key.is_zero() || key == owner {
            return Err(SessionError::InvalidKey);
        }
        if !(1..=MAX_DURATION).contains(&duration) {
            return Err(SessionError::InvalidDuration { max: MAX_DURATION });
        }
        if !(1..=MAX_ALLOWED_ACTIONS as usize).contains(&allowed_actions.len()) {
            return Err(SessionError::InvalidActions { max: MAX_ALLOWED_ACTIONS });
        }
        let expires = now + duration;
        self.replace(owner, Some(Session { key, expires, allowed_actions }));
        Ok(expires)
    }

    /// Starts a session whose terms the owner has signed for `program`. `caller` must be its key.
    pub fn create_signed(
        &mut self,
        program: ActorId,
        caller: ActorId,
        signed: SignedTerms<A>,
        now: u64,
    ) -> Result<u64, SessionError> {
        if caller != signed.terms.key {
            return Err(SessionError::NotTheKey);
        }
        if now >= signed.deadline {
            return Err(SessionError::SignatureExpired);
        }
        let expected = self.get(signed.owner).nonce;
        if signed.nonce != expected {
            return Err(SessionError::WrongNonce { expected });
        }
        let verify = || {
            let signature = Signature::from_bytes(&signed.signature)?;
            PublicKey::from_bytes(signed.owner.as_ref())?.verify_simple(
                CONTEXT,
                &signed.message(program),
                &signature,
            )
        };
        // The zero address is the identity point, for which anyone can sign.
        if signed.owner.is_zero() || verify().is_err() {
            return Err(SessionError::BadSignature);
        }
        self.create(signed.owner, signed.terms, now)
    }

    /// Ends the owner's session, if it has one, and voids what it has signed.
    pub fn delete(&mut self, owner: ActorId) {
        self.replace(owner, None);
    }

    /// Checks that `caller` may now do `action` for `owner`.
    pub fn authorise(
        &self,
        owner: ActorId,
        caller: ActorId,
        action: A,
        now: u64,
    ) -> Result<(), SessionError> {
        let session = self.get(owner).session.ok_or(SessionError::NoSession)?;
        if caller != session.key {
            return Err(SessionError::NotTheKey);
        }
        if now >= session.expires {
            return Err(SessionError::SessionExpired);
        }
        session
            .allowed_actions
            .contains(&action)
            .then_some(())
            .ok_or(SessionError::ActionNotAllowed)
    }

    /// The nonce is kept for good, or an old signature would become valid again.
    fn replace(&mut self, owner: ActorId, session: Option<Session<A>>) {
        let nonce = self.get(owner).nonce + 1;
        self.0.insert(owner, &Delegation { nonce, session });
    }
}
