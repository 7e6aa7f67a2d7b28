//! Balances and supplies of many fungible and non-fungible ids.
//!
//! The ledger knows nothing of roles or transaction ids. A method that fails has changed nothing.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

use alloc::vec::Vec;
use gearkit_storage::{BlobMap, Fixed, PagedMap};
use multi_token_io::{ActorId, Error, MAX_BATCH, MAX_METADATA, TokenId, TokenMetadata, U256};

/// What is known of an id. It is kept when the supply is gone, so an id never changes its kind.
#[derive(Clone, Copy)]
pub struct Issue {
    /// How much of it exists.
    pub supply: U256,
    /// Whether it was minted with metadata.
    pub is_nft: bool,
}

impl Fixed for Issue {
    const WORDS: usize = 5;

    fn store(&self, words: &mut [u64]) {
        (self.supply, u64::from(self.is_nft)).store(words);
    }

    fn load(words: &[u64]) -> Self {
        let (supply, is_nft) = <(U256, u64)>::load(words);
        Self { supply, is_nft: is_nft != 0 }
    }
}

/// What each account holds of each id. Empty balances take no space.
pub type Balances = PagedMap<(ActorId, TokenId), U256, 832>;
/// Every id that was ever minted.
pub type Issues = PagedMap<TokenId, Issue, 48>;
/// Each account and an operator of its.
pub type Operators = PagedMap<(ActorId, ActorId), (), 48>;

/// A ledger whose balances always add up to each id's supply.
#[derive(Default)]
pub struct Ledger {
    balances: Balances,
    issues: Issues,
    operators: Operators,
    metadata: BlobMap<TokenId, TokenMetadata>,
}

impl Ledger {
    /// What `account` holds of `id`.
    pub fn balance_of(&self, account: ActorId, id: TokenId) -> U256 {
        self.balances.get(&(account, id)).unwrap_or_default()
    }

    /// Whether `operator` may transfer the tokens of `account`.
    pub fn is_approved(&self, account: ActorId, operator: ActorId) -> bool {
        self.operators.get(&(account, operator)).is_some()
    }

    /// Every balance.
    pub fn balances(&self) -> &Balances {
        &self.balances
    }

    /// Every id.
    pub fn issues(&self) -> &Issues {
        &self.issues
    }

    /// Every approval.
    pub fn operators(&self) -> &Operators {
        &self.operators
    }

    /// The metadata of every NFT that exists.
    pub fn metadata(&self) -> &BlobMap<TokenId, TokenMetadata> {
        &self.metadata
    }

    /// Lets `operator` transfer the tokens of `account`, or stops it.
    pub fn set_approval(
        &mut self,
        account: ActorId,
        operator: ActorId,
        approved: bool,
    ) -> Result<(), Error> {
        let key = (account, nonzero(operator)?);
        if approved {
            self.operators.insert(key, ());
        } else {
            self.operators.remove(&key);
        }
        Ok(())
    }

    /// `from` or its operator moves tokens.
    pub fn transfer(
        &mut self,
        caller: ActorId,
        from: ActorId,
        to: ActorId,
        ids: &[TokenId],
        amounts: &[U256],
    ) -> Result<(), Error> {
        check_batch(ids.len(), amounts.len())?;
        nonzero(from).and(nonzero(to))?;
        if caller != from && !self.is_approved(from, caller) {
            return Err(Error::NotAllowedToTransfer);
        }
        self.debit(from, ids, amounts)?;
        self.credit(to, ids, amounts);
        Ok(())
    }

    /// Creates tokens. An id that comes with metadata is an NFT.
    pub fn mint(
        &mut self,
        to: ActorId,
        ids: &[TokenId],
        amounts: &[U256],
        metadata: &[Option<TokenMetadata>],
    ) -> Result<(), Error> {
        check_batch(ids.len(), amounts.len()).and(check_batch(ids.len(), metadata.len()))?;
        nonzero(to)?;
        // Each id is stored as it is checked, so that a repeat of it in the batch sees it.
        let mut replaced = Vec::with_capacity(ids.len());
        for ((id, amount), metadata) in ids.iter().zip(amounts).zip(metadata) {
            let before = self.issues.get(id);
            match issued(before, *amount, metadata.as_ref()) {
                Ok(after) => self.store_issue(*id, after),
                Err(error) => {
                    replaced
                        .into_iter()
                        .rev()
                        .for_each(|(id, before)| self.store_issue(id, before));
                    return Err(error);
                }
            }
            replaced.push((*id, before));
        }
        for (id, metadata) in ids.iter().zip(metadata) {
            metadata.iter().for_each(|metadata| self.metadata.insert(*id, metadata));
        }
        self.credit(to, ids, amounts);
        Ok(())
    }

    /// Destroys tokens of `from`.
    pub fn burn(&mut self, from: ActorId, ids: &[TokenId], amounts: &[U256]) -> Result<(), Error> {
        check_batch(ids.len(), amounts.len())?;
        self.debit(nonzero(from)?, ids, amounts)?;
        for (id, amount) in ids.iter().zip(amounts).filter(|(_, amount)| !amount.is_zero()) {
            let issue = self.issues.get(id).expect("what was held was issued");
            self.issues.insert(*id, Issue { supply: issue.supply - amount, ..issue });
            if issue.is_nft {
                self.metadata.remove(*id);
            }
        }
        Ok(())
    }

    /// Takes one amount after another, so a repeated id cannot spend the same tokens twice, and
    /// puts them back if one is not there.
    fn debit(&mut self, from: ActorId, ids: &[TokenId], amounts: &[U256]) -> Result<(), Error> {
        for (taken, (id, amount)) in ids.iter().zip(amounts).enumerate() {
            if self.balances.update((from, *id), |held| held.checked_sub(*amount)).is_none() {
                self.credit(from, &ids[..taken], amounts);
                return Err(Error::NotEnoughBalance);
            }
        }
        Ok(())
    }

    /// The supply bounds each sum.
    fn credit(&mut self, to: ActorId, ids: &[TokenId], amounts: &[U256]) {
        for (id, amount) in ids.iter().zip(amounts) {
            self.balances.update((to, *id), |held| Some(held + amount));
        }
    }

    fn store_issue(&mut self, id: TokenId, issue: Option<Issue>) {
        if let Some(issue) = issue {
            self.issues.insert(id, issue);
        } else {
            self.issues.remove(&id);
        }
    }
}

/// What an id becomes by a mint. Minting none of a new id leaves it free.
fn issued(
    before: Option<Issue>,
    amount: U256,
    metadata: Option<&TokenMetadata>,
) -> Result<Option<Issue>, Error> {
    match (before, metadata) {
        (Some(Issue { is_nft: true, .. }), _) => Err(Error::NftAlreadyMinted),
        (Some(_), Some(_)) => Err(Error::IdIsFungible),
        (None, Some(_)) if amount != U256::one() => Err(Error::NftAmountNotOne),
        (None, Some(metadata)) if metadata.text_len() > MAX_METADATA as usize => {
            Err(Error::MetadataTooLong { max: MAX_METADATA })
        }
        (None, _) => {
            Ok((!amount.is_zero()).then_some(Issue { supply: amount, is_nft: metadata.is_some() }))
        }
        (Some(issue), None) => {
            let supply = issue.supply.checked_add(amount).ok_or(Error::SupplyOverflow)?;
            Ok(Some(Issue { supply, ..issue }))
        }
    }
}

/// Checks the lengths of two of a batch's lists.
pub fn check_batch(ids: usize, others: usize) -> Result<(), Error> {
    match ids {
        _ if ids != others => Err(Error::LengthMismatch),
        0 => Err(Error::EmptyBatch),
        _ if ids > MAX_BATCH as usize => Err(Error::BatchTooLarge { max: MAX_BATCH }),
        _ => Ok(()),
    }
}

fn nonzero(account: ActorId) -> Result<ActorId, Error> {
    if account.is_zero() {
        return Err(Error::ZeroAddress);
    }
    Ok(account)
}
