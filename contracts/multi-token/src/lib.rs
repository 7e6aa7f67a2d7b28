//! Many fungible and non-fungible tokens in one program.

#![no_std]

mod queries;
mod routes;
mod token;

use gearkit_program::{Call, StateCell, decode, emit, or_refuse, query, reply_result};
use gearkit_routes::Route;
use gearkit_transactions::Transactional;
use gstd::vec;
use multi_token_io::{Action, Error, Event, Init, Role, StateQuery};
use token::{MultiToken, SingleEvent};

static TOKEN: StateCell<MultiToken> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    Call::with(|call| {
        let init =
            gearkit_routes::init(call, |(name, symbol, decimals)| Init { name, symbol, decimals });
        TOKEN.init(or_refuse(MultiToken::new(call.caller, init)));
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        TOKEN.with(|token| {
            if let Some(route) = Route::parse("Vmt", call) {
                return or_refuse(routes::serve(token, &route));
            }
            let action: Action = decode(call.payload);
            if let Action::TransferFrom { from, to, id, amount } = action {
                let moved = token.transfer_one(call.caller, from, to, id, amount);
                return reply_result(moved.map(SingleEvent::Transfer), call);
            }
            let announced = action.tx_id().is_some();
            let result = run(token, call, action);
            if announced && let Ok(event) = &result {
                emit(event);
            }
            reply_result(result, call);
        });
    });
}

fn run(token: &mut MultiToken, call: &mut Call, action: Action) -> Result<Event, Error> {
    let (caller, now) = (call.caller, call.now);
    token.once(call, action.tx_id(), |token, call| match action {
        Action::TransferFrom { .. } => unreachable!("`handle` answers it without the heap"),
        Action::BatchTransferFrom { from, to, ids, amounts }
        | Action::TransferTx { from, to, ids, amounts, .. } => {
            token.transfer(caller, from, to, ids, amounts)
        }
        Action::Mint { to, id, amount, token_metadata } => {
            token.mint(caller, to, vec![id], vec![amount], &[token_metadata])
        }
        Action::MintBatch { to, ids, amounts, token_metadata }
        | Action::MintTx { to, ids, amounts, token_metadata, .. } => {
            token.mint(caller, to, ids, amounts, &token_metadata)
        }
        Action::Burn { from, id, amount } => token.burn(caller, from, vec![id], vec![amount]),
        Action::BurnBatch { from, ids, amounts } | Action::BurnTx { from, ids, amounts, .. } => {
            token.burn(caller, from, ids, amounts)
        }
        Action::Approve { to } => token.approve(caller, to),
        Action::RevokeApproval { to } => token.revoke_approval(caller, to),
        Action::BalanceOf { account, id } => token.ask(StateQuery::BalanceOf { account, id }, now),
        Action::BalanceOfBatch { accounts, ids } => {
            token.ask(StateQuery::BalanceOfBatch { accounts, ids }, now)
        }
        Action::IsApproved { account, operator } => {
            token.ask(StateQuery::IsApproved { account, operator }, now)
        }
        Action::Query(query) => token.ask(query, now),
        Action::ClearTransactions { after } => {
            Ok(Event::TransactionsCleared(token.transactions.clear(call, after)))
        }
        Action::SetConfig(config) => token.set_config(caller, config),
        Action::GrantAdminRole { to } => token.grant(caller, Role::Admin, to),
        Action::GrantMinterRole { to } => token.grant(caller, Role::Minter, to),
        Action::GrantBurnerRole { to } => token.grant(caller, Role::Burner, to),
        Action::RevokeAdminRole { from } => token.revoke(caller, Role::Admin, from),
        Action::RevokeMinterRole { from } => token.revoke(caller, Role::Minter, from),
        Action::RevokeBurnerRole { from } => token.revoke(caller, Role::Burner, from),
        Action::Handover(step) => token.hand_over(caller, step),
        Action::Return { asset, to } => token.send_back(caller, asset, to),
    })
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    TOKEN.with(|token| {
        query::serve(|| token.state(), |query, now| or_refuse(token.answer(query, now)))
    });
}
