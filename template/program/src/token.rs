//! The rules. Check first and change afterwards, because returning `Err` rolls nothing back.

use alloc::string::String;
use gearkit_program::{
    Call,
    query::{Budget, collect, page},
};
use gearkit_storage::PagedMap;
use gearkit_terms::check_recipient;
use my_token_io::*;

pub struct Token {
    name: String,
    supply: u128,
    balances: PagedMap<ActorId, u128>,
}

impl Token {
    pub fn new(deployer: ActorId, Init { name, supply }: Init) -> Result<Self, Error> {
        if name.len() > MAX_NAME as usize {
            return Err(Error::NameTooLong { max: MAX_NAME });
        }
        let mut balances = PagedMap::new();
        balances.set(deployer, supply);
        Ok(Self { name, supply, balances })
    }

    pub fn run(&mut self, call: &Call, action: Action) -> Result<Event, Error> {
        match action {
            Action::Transfer { to, amount } => self.transfer(call.caller, to, amount),
            Action::Query(query) => Ok(Event::Answer(self.answer(query))),
        }
    }

    fn balance_of(&self, account: ActorId) -> u128 {
        self.balances.get(&account).unwrap_or(0)
    }

    fn transfer(&mut self, from: ActorId, to: ActorId, amount: u128) -> Result<Event, Error> {
        check_recipient(to, &[])?;
        let balance = self.balance_of(from);
        let rest = balance.checked_sub(amount).ok_or(Error::NotEnoughBalance { balance })?;
        self.balances.set(from, rest);
        self.balances.set(to, self.balance_of(to) + amount);
        Ok(Event::Transferred { from, to, amount })
    }

    pub fn state(&self) -> State {
        let holders = Budget::new("the Balances query").entries(&self.balances, 32 + 16);
        State {
            name: self.name.clone(),
            supply: self.supply,
            balances: collect(self.balances.iter(), holders),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::BalanceOf(account) => StateReply::BalanceOf(self.balance_of(account)),
            StateQuery::Balances { after, limit } => {
                StateReply::Balances(collect(self.balances.iter_after(after.as_ref()), page(limit)))
            }
        }
    }
}
