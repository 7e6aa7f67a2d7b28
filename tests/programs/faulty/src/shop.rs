//! Sells two tickets for native value.

use crate::{
    cell::{has, program},
    io::{Error, Fault, Reply},
};
use gstd::msg;

const PRICE: u128 = 10_000_000_000_000;

pub fn buy() -> Reply {
    if has(Fault::CountsRefusals) {
        program().state.visits += 1;
    }
    if program().state.takings == 2 * PRICE {
        return Err(Error::SoldOut);
    }
    if msg::value() != PRICE {
        return Err(Error::WrongPrice);
    }
    program().state.takings += PRICE;
    Ok(())
}
