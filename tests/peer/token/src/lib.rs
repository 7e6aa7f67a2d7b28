//! The `Vft` service of awesome-sails with nothing around it, which is its cheapest form.

#![no_std]

use awesome_sails::{
    vft::Vft,
    vft_utils::{Allowances, Balance, Balances},
};
use core::cell::RefCell;
use sails_rs::prelude::*;

/// Room for 114,688 holders, which must be set aside in advance.
const SHARD: usize = 0b111 << 14;

pub struct Token {
    allowances: RefCell<Allowances>,
    balances: RefCell<Balances>,
}

#[sails_rs::program]
impl Token {
    /// Gives the deployer all the tokens.
    pub fn new() -> Self {
        let mut balances = Balances::try_new(vec![SHARD]).expect("a valid capacity");
        balances.allocate_next_shard();
        let deployer = Syscall::message_source().try_into().expect("a sender");
        let supply = Balance::try_from(U256::from(u64::MAX)).expect("a small supply");
        balances.mint(deployer, supply.try_into().expect("not zero")).expect("room for one");
        Self { allowances: RefCell::default(), balances: RefCell::new(balances) }
    }

    pub fn vft(&self) -> Vft<'_, &RefCell<Allowances>, &RefCell<Balances>> {
        Vft::new(&self.allowances, &self.balances)
    }
}

/// Tells the benchmark the id that a message to the `Vft` service must carry.
#[unsafe(no_mangle)]
extern "C" fn state() {
    let id = <Vft<'_, &RefCell<Allowances>, &RefCell<Balances>> as sails_rs::meta::Identifiable>::INTERFACE_ID;
    sails_rs::gstd::msg::reply_bytes(id.0, 0).expect("a reply");
}
