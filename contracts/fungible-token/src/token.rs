//! The token's rules: the ledger, guarded by the roles and the transaction log.

use fungible_token_io::{ActorId, Asset, Config, Error, Event, Handover, Init, Role, TxId};
use gearkit_fungible::Ledger;
use gearkit_io::{MAX_NAME, MAX_SYMBOL, transactions::MAX_TX_PAYMENT};
use gearkit_program::Call;
use gearkit_roles::Roles;
use gearkit_terms::{check_recipient, same, send_back};
use gearkit_transactions::{Transactional, TxLog};
use gstd::{String, Vec};

pub struct Token {
    pub name: String,
    pub symbol: String,
    pub decimals: u8,
    pub roles: Roles,
    pub ledger: Ledger,
    pub transactions: TxLog,
}

impl Transactional for Token {
    fn log(&mut self) -> &mut TxLog {
        &mut self.transactions
    }
}

impl Token {
    pub fn new(deployer: ActorId, init: Init) -> Result<Self, Error> {
        if init.name.len() > MAX_NAME as usize {
            return Err(Error::NameTooLong { max: MAX_NAME });
        }
        if init.symbol.len() > MAX_SYMBOL as usize {
            return Err(Error::SymbolTooLong { max: MAX_SYMBOL });
        }
        Ok(Self {
            name: init.name,
            symbol: init.symbol,
            decimals: init.decimals,
            roles: Roles::new(deployer),
            ledger: Ledger::default(),
            transactions: TxLog::default(),
        })
    }

    pub fn transfer(
        &mut self,
        caller: ActorId,
        from: ActorId,
        to: ActorId,
        amount: u128,
    ) -> Result<Event, Error> {
        check_recipient(to, &[])?;
        self.ledger.transfer(caller, from, &[(to, amount)])?;
        Ok(Event::Transferred { from, to, amount })
    }

    pub fn transfer_batch(
        &mut self,
        caller: ActorId,
        from: ActorId,
        recipients: Vec<(ActorId, u128)>,
    ) -> Result<Event, Error> {
        check_recipients(&recipients)?;
        self.ledger.transfer(caller, from, &recipients)?;
        Ok(Event::BatchTransferred { from, recipients })
    }

    pub fn approve(&mut self, from: ActorId, to: ActorId, amount: u128) -> Result<Event, Error> {
        self.ledger.approve(from, to, amount)?;
        Ok(Event::Approved { from, to, amount })
    }

    pub fn replace_allowance(
        &mut self,
        from: ActorId,
        to: ActorId,
        current: u128,
        amount: u128,
    ) -> Result<Event, Error> {
        same(current, self.ledger.allowance(from, to))?;
        self.approve(from, to, amount)
    }

    pub fn mint(&mut self, caller: ActorId, to: ActorId, amount: u128) -> Result<Event, Error> {
        self.roles.require(Role::Minter, caller)?;
        check_recipient(to, &[])?;
        self.ledger.mint(&[(to, amount)])?;
        let from = ActorId::zero();
        Ok(Event::Transferred { from, to, amount })
    }

    pub fn mint_batch(
        &mut self,
        caller: ActorId,
        recipients: Vec<(ActorId, u128)>,
    ) -> Result<Event, Error> {
        self.roles.require(Role::Minter, caller)?;
        check_recipients(&recipients)?;
        self.ledger.mint(&recipients)?;
        let from = ActorId::zero();
        Ok(Event::BatchTransferred { from, recipients })
    }

    pub fn burn(&mut self, caller: ActorId, from: ActorId, amount: u128) -> Result<Event, Error> {
        self.roles.require(Role::Burner, caller)?;
        self.ledger.burn(from, amount)?;
        let to = ActorId::zero();
        Ok(Event::Transferred { from, to, amount })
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

    pub fn hand_over(&mut self, caller: ActorId, step: Handover) -> Result<Event, Error> {
        Ok(Event::Handover(self.roles.hand_over(caller, step)?))
    }

    pub fn send_back(&self, caller: ActorId, asset: Asset, to: ActorId) -> Result<Event, Error> {
        self.roles.require(Role::Admin, caller)?;
        send_back(asset, to, self.transactions.payments_held())?;
        Ok(Event::Returned { asset, to })
    }

    pub fn balance(&self, account: ActorId) -> Event {
        let amount = self.ledger.balance_of(account);
        Event::Balance { account, amount }
    }

    pub fn clear_transactions(&mut self, call: &mut Call, after: Option<TxId>) -> Event {
        Event::TransactionsCleared(self.transactions.clear(call, after))
    }

    pub fn set_config(&mut self, caller: ActorId, config: Config) -> Result<Event, Error> {
        self.roles.require(Role::Admin, caller)?;
        if config.tx_payment > MAX_TX_PAYMENT {
            return Err(Error::TxPaymentTooHigh { max: MAX_TX_PAYMENT });
        }
        self.transactions.set_config(config)?;
        Ok(Event::ConfigSet(config))
    }
}

fn check_recipients(recipients: &[(ActorId, u128)]) -> Result<(), Error> {
    recipients.iter().try_for_each(|(to, _)| Ok(check_recipient(*to, &[])?))
}
