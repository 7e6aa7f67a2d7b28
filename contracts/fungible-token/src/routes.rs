//! The `Vft` service, over the same ledger. `fungible_token.idl` describes it.

use crate::token::Token;
use fungible_token_io::{ActorId, Error, UNLIMITED};
use gearkit_io::U256;
use gearkit_program::limbs;
use gearkit_routes::Route;

pub fn serve(token: &mut Token, route: &Route) -> Result<(), Error> {
    let caller = route.call.caller;
    match route.method() {
        "Transfer" => {
            let (to, value) = route.arguments();
            route.reply(&transfer(token, route, caller, to, value)?);
        }
        "TransferFrom" => {
            let (from, to, value) = route.arguments();
            route.reply(&transfer(token, route, from, to, value)?);
        }
        "Approve" => {
            let (spender, value): (_, U256) = route.arguments();
            let amount = value.try_into().unwrap_or(UNLIMITED);
            let changed = token.ledger.allowance(caller, spender) != amount;
            token.approve(caller, spender, amount)?;
            if changed {
                route.emit("Approval", &(caller, spender, limbs(wide_allowance(amount))));
            }
            route.reply(&changed);
        }
        method @ ("Mint" | "Burn") => {
            let (account, value): (_, U256) = route.arguments();
            let event = if method == "Mint" {
                token.mint(caller, account, value.try_into().or(Err(Error::SupplyOverflow))?)?;
                "Minted"
            } else {
                token.burn(caller, account, value.try_into().or(Err(Error::NotEnoughBalance))?)?;
                "Burned"
            };
            if !value.is_zero() {
                route.emit(event, &(account, limbs(value)));
            }
            route.reply(&!value.is_zero());
        }
        "Allowance" => {
            let (owner, spender) = route.arguments();
            route.reply(&wide_allowance(token.ledger.allowance(owner, spender)));
        }
        "BalanceOf" => route.reply(&U256::from(token.ledger.balance_of(route.arguments()))),
        "TotalSupply" => route.answer(&U256::from(token.ledger.total_supply())),
        "Name" => route.answer(&token.name),
        "Symbol" => route.answer(&token.symbol),
        "Decimals" => route.answer(&token.decimals),
        _ => route.serve_roles(&mut token.roles)?,
    }
    Ok(())
}

/// Tells whether anything moved.
fn transfer(
    token: &mut Token,
    route: &Route,
    from: ActorId,
    to: ActorId,
    value: U256,
) -> Result<bool, Error> {
    if from == to || value.is_zero() {
        return Ok(false);
    }
    token.transfer(
        route.call.caller,
        from,
        to,
        value.try_into().or(Err(Error::NotEnoughBalance))?,
    )?;
    route.emit("Transfer", &(from, to, limbs(value)));
    Ok(true)
}

/// Each wire calls its own largest number unlimited.
fn wide_allowance(amount: u128) -> U256 {
    if amount == UNLIMITED { U256::MAX } else { amount.into() }
}
