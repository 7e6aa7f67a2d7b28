//! `Return`, for assets that are not the pool's. A surplus of its own two tokens is for `Skim`.

use crate::{
    deal::{Order, Terms},
    pair::Pair,
};
use dex_factory_io::{FEE_TO_SETTER_QUERY, FEE_TO_SETTER_REPLY};
use dex_pair_io::{Asset, Error, Event, U256};
use gearkit_settlement::{Response, Then, address_in, ask_address};
use gstd::exec;

impl Pair {
    /// Whether the asset is kept by one of the two tokens, or is the pair's own locked shares.
    pub fn is_pooled(&self, asset: &Asset) -> bool {
        let [a, b] = self.tokens;
        asset.token().is_some_and(|token| [a.0, b.0, exec::program_id()].contains(&token))
    }

    /// The factory is asked each time, so that the right follows its handovers.
    pub fn send_back(&mut self, terms: Terms, asset: Asset) -> Result<Response<Self>, Error> {
        if self.is_pooled(&asset) {
            return Err(Error::NotSurplus);
        }
        match self.factory {
            Some(factory) => {
                let request = FEE_TO_SETTER_QUERY.into();
                let question = ask_address(factory, request, FEE_TO_SETTER_REPLY.into());
                Ok(self.plan(terms, Order::Return(asset), [0; 2], Some(question)).into())
            }
            None if self.owner.is(terms.sender) => Ok(Response::Return(asset, terms.to)),
            None => Err(Error::NotOwner),
        }
    }

    pub fn commit_return(terms: Terms, asset: Asset, setter: U256) -> Result<Then<Event>, Error> {
        let allowed = terms.sender == address_in(setter);
        allowed.then_some(Then::Return(asset, terms.to)).ok_or(Error::NotOwner)
    }
}
