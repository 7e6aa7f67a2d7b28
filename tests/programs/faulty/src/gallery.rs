//! Sells one painting for tokens.

use crate::{
    cell::{caller, has, program},
    io::{Error, Fault, Reply},
    token,
};

const PRICE: u128 = 100;

pub async fn buy() -> Reply {
    let buyer = caller();
    if program().state.takings > 0 {
        return Err(Error::SoldOut);
    }
    if !has(Fault::SellsTwice) && *program().painting_held_for.get_or_insert(buyer) != buyer {
        return Err(Error::Locked);
    }
    let tx_id = u64::from_le_bytes(*buyer.into_bytes().first_chunk().expect("32 bytes"));
    let paid = token::transfer(Some(tx_id), buyer, token::own_address(), PRICE).await;
    match paid {
        Ok(()) => program().state.takings = PRICE,
        Err(Error::TokenRefused) => program().painting_held_for = None,
        // The buyer may have paid, and learns that by trying again.
        Err(_) => {}
    }
    paid
}
