//! Who owns which token, and who may move it.

use gearkit_storage::{BlobMap, Fixed, PagedMap};
use nft_io::{ActorId, Error, MAX_METADATA, TokenId, TokenMetadata};

/// A token's owner and its approved account.
#[derive(Clone, Copy)]
pub struct Holding {
    /// Never zero.
    pub owner: ActorId,
    /// Zero for nobody.
    pub approved: ActorId,
}

impl Fixed for Holding {
    const WORDS: usize = 8;

    fn store(&self, words: &mut [u64]) {
        (self.owner, self.approved).store(words);
    }

    fn load(words: &[u64]) -> Self {
        let (owner, approved) = Fixed::load(words);
        Self { owner, approved }
    }
}

/// A ledger whose tokens and owners' lists always agree. It knows nothing of roles or transaction
/// ids, and a method that fails has changed nothing.
#[derive(Default)]
pub struct Ledger {
    minted: u64,
    pub(crate) tokens: PagedMap<TokenId, Holding, 224>,
    /// One entry a token and no count an owner, so a transfer writes three pages for any owner.
    pub(crate) by_owner: PagedMap<(ActorId, TokenId), (), 384>,
    pub(crate) operators: PagedMap<(ActorId, ActorId), (), 48>,
    pub(crate) metadata: BlobMap<TokenId, TokenMetadata>,
}

impl Ledger {
    /// The id of the next token, which is also how many were ever minted.
    pub fn next_id(&self) -> TokenId {
        self.minted.into()
    }

    /// Fails with `TokenNotFound`.
    pub fn holding(&self, token_id: TokenId) -> Result<Holding, Error> {
        self.tokens.get(&token_id).ok_or(Error::TokenNotFound)
    }

    /// A token's metadata, if it exists.
    pub fn metadata(&self, token_id: TokenId) -> Option<TokenMetadata> {
        self.metadata.get(token_id)
    }

    /// How many tokens `owner` has. It reads a page for every few hundred of them.
    pub fn balance_of(&self, owner: ActorId) -> usize {
        self.by_owner.count((owner, 0)..=(owner, TokenId::MAX))
    }

    /// The tokens of `owner` with ids above `after`, in order.
    pub fn tokens_of(
        &self,
        owner: ActorId,
        after: Option<TokenId>,
    ) -> impl Iterator<Item = TokenId> {
        self.by_owner.iter_under(owner, after).map(|(token_id, ())| token_id)
    }

    /// Whether `operator` may act for `owner`.
    pub fn is_operator(&self, owner: ActorId, operator: ActorId) -> bool {
        self.operators.get(&(owner, operator)).is_some()
    }

    /// Whether `account` is the token's approved account or its owner's operator.
    pub fn is_approved(&self, holding: Holding, account: ActorId) -> bool {
        !account.is_zero()
            && (holding.approved == account || self.is_operator(holding.owner, account))
    }

    /// The token's holding, if `caller` is its owner or [approved](Self::is_approved).
    pub fn controlled_by(&self, caller: ActorId, token_id: TokenId) -> Result<Holding, Error> {
        let holding = self.holding(token_id)?;
        if holding.owner != caller && !self.is_approved(holding, caller) {
            return Err(Error::NotAllowedToTransfer);
        }
        Ok(holding)
    }

    /// Fails with `NotOwner` unless `caller` owns the token.
    pub fn require_owner(&self, caller: ActorId, token_id: TokenId) -> Result<(), Error> {
        if self.holding(token_id)?.owner != caller {
            return Err(Error::NotOwner);
        }
        Ok(())
    }

    /// Creates the next token.
    pub fn mint(&mut self, to: ActorId, metadata: &TokenMetadata) -> Result<TokenId, Error> {
        if metadata.text_len() > MAX_METADATA as usize {
            return Err(Error::MetadataTooLong { max: MAX_METADATA });
        }
        let token_id = self.next_id();
        self.update(None, Some(nonzero(to)?), token_id);
        self.metadata.insert(token_id, metadata);
        self.minted += 1;
        Ok(token_id)
    }

    /// Gives a token to `to`, and returns who had it. `from`, if given, must be the owner.
    pub fn transfer(
        &mut self,
        caller: ActorId,
        from: Option<ActorId>,
        to: ActorId,
        token_id: TokenId,
    ) -> Result<ActorId, Error> {
        let owner = self.controlled_by(caller, token_id)?.owner;
        if from.is_some_and(|from| from != owner) {
            return Err(Error::WrongOwner);
        }
        self.update(Some(owner), Some(nonzero(to)?), token_id);
        Ok(owner)
    }

    /// Destroys a token of `from`.
    pub fn burn(&mut self, from: ActorId, token_id: TokenId) -> Result<(), Error> {
        if self.holding(token_id)?.owner != from {
            return Err(Error::WrongOwner);
        }
        self.update(Some(from), None, token_id);
        self.metadata.remove(token_id);
        Ok(())
    }

    /// The owner or its operator replaces the approved account. Returns the owner.
    pub fn approve(
        &mut self,
        caller: ActorId,
        approved: ActorId,
        token_id: TokenId,
    ) -> Result<ActorId, Error> {
        let owner = self.holding(token_id)?.owner;
        if caller != owner && !self.is_operator(owner, caller) {
            return Err(Error::NotOwner);
        }
        self.tokens.insert(token_id, Holding { owner, approved });
        Ok(owner)
    }

    /// Lets `operator` act for `owner`, or stops it.
    pub fn set_operator(
        &mut self,
        owner: ActorId,
        operator: ActorId,
        approved: bool,
    ) -> Result<(), Error> {
        let key = (owner, nonzero(operator)?);
        if approved {
            self.operators.insert(key, ());
        } else {
            self.operators.remove(&key);
        }
        Ok(())
    }

    /// The one place where a token changes hands. It always ends the approval.
    fn update(&mut self, from: Option<ActorId>, to: Option<ActorId>, token_id: TokenId) {
        // Removing first is what keeps a token that its owner sends to itself.
        if let Some(from) = from {
            self.by_owner.remove(&(from, token_id));
        }
        if let Some(owner) = to {
            self.by_owner.insert((owner, token_id), ());
            self.tokens.insert(token_id, Holding { owner, approved: ActorId::zero() });
        } else {
            self.tokens.remove(&token_id);
        }
    }
}

fn nonzero(account: ActorId) -> Result<ActorId, Error> {
    if account.is_zero() {
        return Err(Error::ZeroAddress);
    }
    Ok(account)
}
