//! The `Vmt` service, over the same ledger. `multi_token.idl` describes it.

use crate::token::MultiToken;
use gearkit_routes::Route;
use gstd::Vec;
use multi_token_io::{ActorId, Error, Role, TokenId, TokenMetadata, U256};

pub fn serve(token: &mut MultiToken, route: &Route) -> Result<(), Error> {
    let caller = route.call.caller;
    match route.method() {
        "TransferFrom" => {
            let (from, to, id, amount) = route.arguments();
            route.emit("Transfer", &token.transfer_one(caller, from, to, id, amount)?);
            route.reply(&());
        }
        "BatchTransferFrom" => {
            let (from, to, ids, amounts): (_, _, Vec<_>, Vec<_>) = route.arguments();
            token.move_tokens(caller, from, to, &ids, &amounts)?;
            route.emit("Transfer", &(from, to, ids, amounts));
            route.reply(&());
        }
        "Mint" => {
            let (to, id, amount, metadata) = route.arguments();
            mint(token, route, to, &[id], &[amount], &[metadata])?;
        }
        "MintBatch" => {
            let (to, ids, amounts, metadata): (_, Vec<_>, Vec<_>, Vec<_>) = route.arguments();
            mint(token, route, to, &ids, &amounts, &metadata)?;
        }
        "Burn" => {
            let (from, id, amount) = route.arguments();
            burn(token, route, from, &[id], &[amount])?;
        }
        "BurnBatch" => {
            let (from, ids, amounts): (_, Vec<_>, Vec<_>) = route.arguments();
            burn(token, route, from, &ids, &amounts)?;
        }
        "Approve" => {
            let to = route.arguments();
            let changed = !token.ledger.is_approved(caller, to);
            if changed {
                token.approve(caller, to)?;
                route.emit("Approval", &(caller, to));
            }
            route.reply(&changed);
        }
        "BalanceOf" => {
            let (account, id) = route.arguments();
            route.reply(&token.ledger.balance_of(account, id));
        }
        "BalanceOfBatch" => {
            let (accounts, ids): (Vec<_>, Vec<_>) = route.arguments();
            route.reply(&token.balance_of_batch(&accounts, &ids)?);
        }
        "IsApproved" => {
            let (account, operator) = route.arguments();
            route.reply(&token.ledger.is_approved(account, operator));
        }
        "TotalSupply" => route.answer(&token.total_supply()),
        "Name" => route.answer(&token.name),
        "Symbol" => route.answer(&token.symbol),
        "Decimals" => route.answer(&token.decimals),
        _ => route.serve_roles(&mut token.roles)?,
    }
    Ok(())
}

fn mint(
    token: &mut MultiToken,
    route: &Route,
    to: ActorId,
    ids: &[TokenId],
    amounts: &[U256],
    metadata: &[Option<TokenMetadata>],
) -> Result<(), Error> {
    token.issue(route.call.caller, to, ids, amounts, metadata)?;
    route.emit("Minted", &(to, ids, amounts));
    route.reply(&());
    Ok(())
}

fn burn(
    token: &mut MultiToken,
    route: &Route,
    from: ActorId,
    ids: &[TokenId],
    amounts: &[U256],
) -> Result<(), Error> {
    token.roles.require(Role::Burner, route.call.caller)?;
    token.ledger.burn(from, ids, amounts)?;
    route.emit("Burned", &(from, ids, amounts));
    route.reply(&());
    Ok(())
}
