//! A fungible token with roles and idempotent calls.

#![no_std]

mod queries;
mod routes;
mod token;

use fungible_token_io::{Action, Error, Event, Init, Role};
use gearkit_program::{Call, StateCell, decode, emit, or_refuse, query, reply_result};
use gearkit_routes::Route;
use gearkit_transactions::Transactional;
use token::Token;

static TOKEN: StateCell<Token> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    Call::with(|call| {
        let construct = |(name, symbol, decimals)| Init { name, symbol, decimals };
        let init = gearkit_routes::init(call, construct);
        TOKEN.init(or_refuse(Token::new(call.caller, init)));
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        TOKEN.with(|token| {
            if let Some(route) = Route::parse("Vft", call) {
                return or_refuse(routes::serve(token, &route));
            }
            let action: Action = decode(call.payload);
            let announced = action.tx_id().is_some();
            let result = run(token, call, action);
            if announced && let Ok(event) = &result {
                emit(event);
            }
            reply_result(result, call);
        });
    });
}

fn run(token: &mut Token, call: &mut Call, action: Action) -> Result<Event, Error> {
    let caller = call.caller;
    token.once(call, action.tx_id(), |token, call| match action {
        Action::Transfer { from, to, amount, .. } => token.transfer(caller, from, to, amount),
        Action::Approve { to, amount, .. } => token.approve(caller, to, amount),
        Action::Mint { to, amount, .. } => token.mint(caller, to, amount),
        Action::Burn { from, amount, .. } => token.burn(caller, from, amount),
        Action::GrantAdminRole { to } => token.grant(caller, Role::Admin, to),
        Action::GrantMinterRole { to } => token.grant(caller, Role::Minter, to),
        Action::GrantBurnerRole { to } => token.grant(caller, Role::Burner, to),
        Action::RevokeAdminRole { from } => token.revoke(caller, Role::Admin, from),
        Action::RevokeMinterRole { from } => token.revoke(caller, Role::Minter, from),
        Action::RevokeBurnerRole { from } => token.revoke(caller, Role::Burner, from),
        Action::BalanceOf(account) => Ok(token.balance(account)),
        Action::MintBatch { recipients, .. } => token.mint_batch(caller, recipients),
        Action::TransferBatch { from, recipients, .. } => {
            token.transfer_batch(caller, from, recipients)
        }
        Action::ClearTransactions { after } => Ok(token.clear_transactions(call, after)),
        Action::SetConfig(config) => token.set_config(caller, config),
        Action::Query(query) => Ok(Event::Answer(token.answer(query, call.now))),
        Action::Handover(step) => token.hand_over(caller, step),
        Action::Return { asset, to } => token.send_back(caller, asset, to),
        Action::ReplaceAllowance { to, current, amount, .. } => {
            token.replace_allowance(caller, to, current, amount)
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    TOKEN.with(|token| query::serve(|| token.state(), |query, now| token.answer(query, now)));
}
