//! A collection's rules: the ledger, guarded by the roles and the transaction log.

use crate::{Ledger, royalties::Royalties};
use alloc::string::String;
use gearkit_io::{
    MAX_NAME, MAX_SYMBOL,
    transactions::{MAX_TX_PAYMENT, TxError},
};
use gearkit_program::Call;
use gearkit_roles::Roles;
use gearkit_terms::{check_recipient, send_back};
use gearkit_transactions::TxLog;
use nft_io::*;

/// Everything that the `nft` program stores.
pub struct Nft {
    /// The collection's name and description.
    pub collection: Collection,
    /// What wallets show beside the name.
    pub symbol: String,
    /// Who may administer, mint and burn.
    pub roles: Roles,
    /// The tokens.
    pub ledger: Ledger,
    /// The callers' transaction ids.
    pub transactions: TxLog,
    pub(crate) deployer: ActorId,
    pub(crate) config: Config,
    pub(crate) royalties: Royalties,
}

/// The token that `event` took from its owner, by a transfer to another or a burn.
pub fn released(event: &Event) -> Option<TokenId> {
    match *event {
        Event::Transferred { from, to, token_id } if from != to => Some(token_id),
        Event::Burnt { token_id } => Some(token_id),
        _ => None,
    }
}

/// The token that `event` created, as the transaction log stores it. Ids come from a 64-bit counter.
pub fn minted(event: &Event) -> Option<u64> {
    match *event {
        Event::TokenMinted { token_id, .. } => Some(token_id as u64),
        _ => None,
    }
}

impl Nft {
    /// An empty collection, in which `deployer` holds every role.
    pub fn new(deployer: ActorId, init: InitNft, symbol: String) -> Result<Self, Error> {
        for (text, max, error) in [
            (&init.collection.name, MAX_NAME, Error::NameTooLong { max: MAX_NAME }),
            (
                &init.collection.description,
                MAX_METADATA,
                Error::MetadataTooLong { max: MAX_METADATA },
            ),
            (&symbol, MAX_SYMBOL, Error::SymbolTooLong { max: MAX_SYMBOL }),
        ] {
            if text.len() > max as usize {
                return Err(error);
            }
        }
        Ok(Self {
            collection: init.collection,
            symbol,
            roles: Roles::new(deployer).with_open_minting(),
            ledger: Ledger::default(),
            transactions: TxLog::default(),
            deployer,
            config: init.config,
            royalties: Royalties::default(),
        })
    }

    /// Answers an `nft` action. With a transaction id, it also sends the event to the zero address.
    pub fn run(&mut self, call: &mut Call, action: Action) -> Result<Event, Error> {
        let Some(tx_id) = action.tx_id() else {
            return self.apply(call, action);
        };
        let ticket = match self.transactions.begin(call, tx_id) {
            Ok(ticket) => ticket,
            Err(error) => return Self::repeated(error),
        };
        let event = self.apply(call, action)?;
        self.transactions.commit(call, ticket, minted(&event));
        gearkit_program::emit(&event);
        Ok(event)
    }

    /// The reply to a call that the transaction log stopped. That an id has succeeded before is
    /// told in an event, because a calling program cannot tell one panic from another.
    pub fn repeated(error: TxError) -> Result<Event, Error> {
        match error {
            TxError::AlreadyExists { result } => {
                Ok(Event::TxAlreadyExists { minted: result.map(TokenId::from) })
            }
            TxError::Expired => Ok(Event::Failed(Error::TxExpired)),
            error => Err(error.into()),
        }
    }

    /// A minter creates the next token.
    pub fn mint(
        &mut self,
        caller: ActorId,
        to: ActorId,
        metadata: &TokenMetadata,
    ) -> Result<TokenId, Error> {
        self.roles.require(Role::Minter, caller)?;
        check_recipient(to, &[])?;
        match self.config.max_mint_count {
            Some(max) if self.ledger.next_id() >= max => Err(Error::MintLimitReached { max }),
            _ => self.ledger.mint(to, metadata),
        }
    }

    /// Destroys a token of `from`, with its royalty. The caller checks who may.
    pub fn burn(&mut self, from: ActorId, token_id: TokenId) -> Result<Event, Error> {
        self.ledger.burn(from, token_id)?;
        self.royalties.set(Some(token_id), None)?;
        Ok(Event::Burnt { token_id })
    }

    fn apply(&mut self, call: &mut Call, action: Action) -> Result<Event, Error> {
        let caller = call.caller;
        Ok(match action {
            Action::Mint { to, token_metadata } => {
                self.mint(caller, to, &token_metadata)?;
                Event::Minted { to, token_metadata }
            }
            Action::MintTx { to, token_metadata, .. } => {
                Event::TokenMinted { to, token_id: self.mint(caller, to, &token_metadata)? }
            }
            Action::Burn { token_id } => {
                self.ledger.require_owner(caller, token_id)?;
                self.burn(caller, token_id)?
            }
            Action::BurnTx { from, token_id, .. } => {
                if caller != from {
                    self.roles.require(Role::Burner, caller)?;
                }
                self.burn(from, token_id)?
            }
            Action::Transfer { to, token_id } => self.transfer(caller, None, to, token_id)?,
            Action::TransferTx { from, to, token_id, .. } => {
                self.transfer(caller, Some(from), to, token_id)?
            }
            Action::Approve { to, token_id } => {
                let owner = self.ledger.approve(caller, to, token_id)?;
                Event::Approved { owner, approved_account: to, token_id }
            }
            Action::GetOwner { token_id } => {
                Event::Owner { owner: self.ledger.holding(token_id)?.owner, token_id }
            }
            Action::CheckIfApproved { to, token_id } => {
                let approved = self.ledger.is_approved(self.ledger.holding(token_id)?, to);
                Event::CheckIfApproved { to, token_id, approved }
            }
            Action::GrantAdminRole { to } => self.grant(caller, Role::Admin, to)?,
            Action::GrantMinterRole { to } => self.grant(caller, Role::Minter, to)?,
            Action::GrantBurnerRole { to } => self.grant(caller, Role::Burner, to)?,
            Action::RevokeAdminRole { from } => self.revoke(caller, Role::Admin, from)?,
            Action::RevokeMinterRole { from } => self.revoke(caller, Role::Minter, from)?,
            Action::RevokeBurnerRole { from } => self.revoke(caller, Role::Burner, from)?,
            Action::SetOperator { operator, approved } => {
                self.ledger.set_operator(caller, operator, approved)?;
                Event::OperatorSet { owner: caller, operator, approved }
            }
            Action::SetRoyalty { token_id, royalty } => {
                self.roles.require(Role::Admin, caller)?;
                token_id.map(|token_id| self.ledger.holding(token_id)).transpose()?;
                self.royalties.set(token_id, royalty)?;
                Event::RoyaltySet { token_id, royalty }
            }
            Action::GetRoyalty { token_id, price } => {
                self.ledger.holding(token_id)?;
                let (recipient, amount) = self.royalties.due(token_id, price);
                Event::RoyaltyDue { recipient, amount }
            }
            Action::ClearTransactions { after } => {
                Event::TransactionsCleared(self.transactions.clear(call, after))
            }
            Action::SetTxConfig(config) => {
                self.roles.require(Role::Admin, caller)?;
                if config.tx_payment > MAX_TX_PAYMENT {
                    return Err(Error::TxPaymentTooHigh { max: MAX_TX_PAYMENT });
                }
                self.transactions.set_config(config)?;
                Event::TxConfigSet(config)
            }
            Action::Query(query) => Event::Answer(self.answer(query, call.now)),
            Action::Handover(step) => Event::Handover(self.roles.hand_over(caller, step)?),
            Action::Return { asset, to } => {
                self.roles.require(Role::Admin, caller)?;
                send_back(asset, to, self.transactions.payments_held())?;
                Event::Returned { asset, to }
            }
        })
    }

    /// Gives a token to `to`, unless that is this program. `from`, if given, must be the owner.
    pub fn transfer(
        &mut self,
        caller: ActorId,
        from: Option<ActorId>,
        to: ActorId,
        token_id: TokenId,
    ) -> Result<Event, Error> {
        check_recipient(to, &[])?;
        let from = self.ledger.transfer(caller, from, to, token_id)?;
        Ok(Event::Transferred { from, to, token_id })
    }

    fn grant(&mut self, caller: ActorId, role: Role, account: ActorId) -> Result<Event, Error> {
        self.roles.require(Role::Admin, caller)?;
        // The zero address opens minting to all.
        if !account.is_zero() {
            check_recipient(account, &[])?;
        }
        self.roles.grant(caller, role, account)?;
        Ok(Event::RoleGranted { role, account })
    }

    fn revoke(&mut self, caller: ActorId, role: Role, account: ActorId) -> Result<Event, Error> {
        self.roles.revoke(caller, role, account)?;
        Ok(Event::RoleRevoked { role, account })
    }
}
