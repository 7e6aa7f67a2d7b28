//! Small contracts in the usual async gstd style. The init picks one fault, or none.

#![no_std]

extern crate alloc;

mod cell;
mod coins;
mod gallery;
mod io;
mod items;
mod pause;
mod shop;
mod token;
mod vault;

use cell::program;
use gstd::msg;
use io::{Action, Fault, Init};

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    let Init { fault, token } = msg::load().expect("an init");
    (program().fault, program().token) = (fault, token.unwrap_or_default());
}

#[gstd::async_main]
async fn main() {
    let action = msg::load().expect("an action");
    let is_paid = matches!(action, Action::BuyTicket);
    let reply = match action {
        Action::BuyTicket => shop::buy(),
        Action::BuyPainting => gallery::buy().await,
        Action::Vault(movement) => vault::handle(movement).await,
        Action::Mint { to, amount } => coins::mint(to, amount),
        Action::Transfer { to, amount } => coins::transfer(to, amount),
        Action::MintItems { id, amount } => items::mint(id, amount),
        Action::TransferItems { to, ids, amounts } => items::transfer(to, &ids, &amounts),
        Action::Pause { blocks } => pause::pause(blocks).await,
    };
    let keeps_value = is_paid && (reply.is_ok() || program().fault == Fault::KeepsRefusedValue);
    msg::reply(reply, if keeps_value { 0 } else { msg::value() }).expect("a reply");
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    msg::reply(&program().state, 0).expect("a reply");
}
