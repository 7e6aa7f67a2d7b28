//! The multi-token's rules: the ledger, guarded by the roles and the transaction log.

use gearkit_io::{MAX_NAME, MAX_SYMBOL, transactions::MAX_TX_PAYMENT};
use gearkit_multi::Ledger;
use gearkit_program::limbs;
use gearkit_roles::Roles;
use gearkit_terms::{check_recipient, send_back};
use gearkit_transactions::{Transactional, TxLog};
use gstd::{Encode, String, Vec, codec::Compact};
use multi_token_io::*;

pub struct MultiToken {
    pub name: String,
    pub symbol: String,
    pub decimals: u8,
    pub roles: Roles,
    pub ledger: Ledger,
    pub transactions: TxLog,
}

impl Transactional for MultiToken {
    fn log(&mut self) -> &mut TxLog {
        &mut self.transactions
    }
}

/// The fields of a `Transfer` event of one id. Building the event's own lists would write the
/// heap's pages, and make the commonest call a third dearer.
pub type SingleTransfer = (ActorId, ActorId, ListOfOne, ListOfOne);
/// A length of 1, then the item.
type ListOfOne = (Compact<u32>, [u64; 4]);

/// Encodes as [`Event`] does.
#[derive(Encode)]
#[codec(crate = gstd::codec)]
pub enum SingleEvent {
    #[codec(index = 3)]
    Transfer(SingleTransfer),
}

impl MultiToken {
    pub fn new(deployer: ActorId, init: Init) -> Result<Self, Error> {
        if init.name.len() > MAX_NAME as usize {
            return Err(Error::NameTooLong { max: MAX_NAME });
        }
        if init.symbol.len() > MAX_SYMBOL as usize {
            return Err(Error::SymbolTooLong { max: MAX_SYMBOL });
        }
        let Init { name, symbol, decimals } = init;
        Ok(Self {
            name,
            symbol,
            decimals,
            roles: Roles::new(deployer),
            ledger: Ledger::default(),
            transactions: TxLog::default(),
        })
    }

    /// Every transfer of either wire.
    pub fn move_tokens(
        &mut self,
        caller: ActorId,
        from: ActorId,
        to: ActorId,
        ids: &[TokenId],
        amounts: &[U256],
    ) -> Result<(), Error> {
        check_recipient(to, &[])?;
        self.ledger.transfer(caller, from, to, ids, amounts)
    }

    /// Every mint of either wire.
    pub fn issue(
        &mut self,
        caller: ActorId,
        to: ActorId,
        ids: &[TokenId],
        amounts: &[U256],
        metadata: &[Option<TokenMetadata>],
    ) -> Result<(), Error> {
        self.roles.require(Role::Minter, caller)?;
        check_recipient(to, &[])?;
        self.ledger.mint(to, ids, amounts, metadata)
    }

    pub fn transfer_one(
        &mut self,
        caller: ActorId,
        from: ActorId,
        to: ActorId,
        id: TokenId,
        amount: U256,
    ) -> Result<SingleTransfer, Error> {
        self.move_tokens(caller, from, to, &[id], &[amount])?;
        Ok((from, to, (Compact(1), limbs(id)), (Compact(1), limbs(amount))))
    }

    pub fn transfer(
        &mut self,
        caller: ActorId,
        from: ActorId,
        to: ActorId,
        ids: Vec<TokenId>,
        amounts: Vec<U256>,
    ) -> Result<Event, Error> {
        self.move_tokens(caller, from, to, &ids, &amounts)?;
        Ok(Event::Transfer { from, to, ids, amounts })
    }

    pub fn mint(
        &mut self,
        caller: ActorId,
        to: ActorId,
        ids: Vec<TokenId>,
        amounts: Vec<U256>,
        metadata: &[Option<TokenMetadata>],
    ) -> Result<Event, Error> {
        self.issue(caller, to, &ids, &amounts, metadata)?;
        Ok(Event::Minted { to, ids, amounts })
    }

    pub fn burn(
        &mut self,
        caller: ActorId,
        from: ActorId,
        ids: Vec<TokenId>,
        amounts: Vec<U256>,
    ) -> Result<Event, Error> {
        self.roles.require(Role::Burner, caller)?;
        self.ledger.burn(from, &ids, &amounts)?;
        Ok(Event::Burned { from, ids, amounts })
    }

    pub fn approve(&mut self, from: ActorId, to: ActorId) -> Result<Event, Error> {
        self.ledger.set_approval(from, to, true)?;
        Ok(Event::Approval { from, to })
    }

    pub fn revoke_approval(&mut self, from: ActorId, to: ActorId) -> Result<Event, Error> {
        self.ledger.set_approval(from, to, false)?;
        Ok(Event::ApprovalRevoked { from, to })
    }

    pub fn grant(&mut self, caller: ActorId, role: Role, account: ActorId) -> Result<Event, Error> {
        self.roles.require(Role::Admin, caller)?;
        check_recipient(account, &[])?;
        self.roles.grant(caller, role, account)?;
        Ok(Event::RoleGranted { role, account })
    }

    pub fn revoke(
        &mut self,
        caller: ActorId,
        role: Role,
        account: ActorId,
    ) -> Result<Event, Error> {
        self.roles.revoke(caller, role, account)?;
        Ok(Event::RoleRevoked { role, account })
    }

    pub fn set_config(&mut self, caller: ActorId, config: Config) -> Result<Event, Error> {
        self.roles.require(Role::Admin, caller)?;
        if config.tx_payment > MAX_TX_PAYMENT {
            return Err(Error::TxPaymentTooHigh { max: MAX_TX_PAYMENT });
        }
        self.transactions.set_config(config)?;
        Ok(Event::ConfigSet(config))
    }

    pub fn hand_over(&mut self, caller: ActorId, step: Handover) -> Result<Event, Error> {
        Ok(Event::Handover(self.roles.hand_over(caller, step)?))
    }

    pub fn send_back(&self, caller: ActorId, asset: Asset, to: ActorId) -> Result<Event, Error> {
        self.roles.require(Role::Admin, caller)?;
        send_back(asset, to, self.transactions.payments_held())?;
        Ok(Event::Returned { asset, to })
    }

    pub fn ask(&self, query: StateQuery, now: u64) -> Result<Event, Error> {
        self.answer(query, now).map(Event::Answer)
    }
}
