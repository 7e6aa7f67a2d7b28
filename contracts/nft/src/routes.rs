//! The `Vnft` service, over the same ledger. `nft.idl` describes it.

use gearkit_io::U256;
use gearkit_nft::Nft;
use gearkit_program::limbs;
use gearkit_routes::Route;
use gstd::Vec;
use nft_io::{ActorId, Error, Role, TokenId, TokenMetadata};

pub fn serve(nft: &mut Nft, route: &Route) -> Result<(), Error> {
    let caller = route.call.caller;
    match route.method() {
        "Transfer" => {
            let (to, id) = route.arguments();
            nft.ledger.require_owner(caller, narrow(id))?;
            transfer(nft, route, caller, to, id)?;
        }
        "TransferFrom" => {
            let (from, to, id) = route.arguments();
            transfer(nft, route, from, to, id)?;
        }
        "Approve" => {
            let (approved, id) = route.arguments();
            let owner = nft.ledger.approve(caller, approved, narrow(id))?;
            route.emit("Approval", &(owner, approved, limbs(id)));
            route.reply(&());
        }
        "Mint" => {
            let (to, metadata) = route.arguments();
            nft.mint(caller, to, &metadata)?;
            route.emit("Minted", &(to, metadata));
            route.reply(&());
        }
        "Burn" => {
            let (from, id) = route.arguments();
            nft.roles.require(Role::Burner, caller)?;
            nft.burn(from, narrow(id))?;
            route.emit("Burned", &(from, limbs(id)));
            route.reply(&());
        }
        method @ ("OwnerOf" | "GetApproved") => {
            let holding = nft.ledger.holding(narrow(route.arguments()));
            let account = holding
                .map(|holding| if method == "OwnerOf" { holding.owner } else { holding.approved });
            route.reply(&account.unwrap_or_default());
        }
        "BalanceOf" => route.reply(&U256::from(nft.ledger.balance_of(route.arguments()))),
        "TokenMetadataById" => route.reply(&nft.ledger.metadata(narrow(route.arguments()))),
        "TokensForOwner" => route.reply(&tokens_with_metadata(nft, route.arguments())),
        "TokenId" => route.answer(&U256::from(nft.ledger.next_id())),
        "Name" => route.answer(&nft.collection.name),
        "Symbol" => route.answer(&nft.symbol),
        _ => route.serve_roles(&mut nft.roles)?,
    }
    Ok(())
}

fn transfer(
    nft: &mut Nft,
    route: &Route,
    from: ActorId,
    to: ActorId,
    id: U256,
) -> Result<(), Error> {
    nft.transfer(route.call.caller, Some(from), to, narrow(id))?;
    route.emit("Transfer", &(from, to, limbs(id)));
    route.reply(&());
    Ok(())
}

/// An id too wide for the ledger becomes one that will never be minted.
fn narrow(id: U256) -> TokenId {
    id.try_into().unwrap_or(TokenId::MAX)
}

fn tokens_with_metadata(nft: &Nft, owner: ActorId) -> Vec<(U256, TokenMetadata)> {
    let (mut budget, mut tokens) = (Nft::budget(), Vec::new());
    for token_id in nft.ledger.tokens_of(owner, None) {
        let metadata = nft.ledger.metadata(token_id).unwrap_or_default();
        budget.spend(32);
        budget.blob(4 + metadata.text_len());

        tokens.push((token_id.into(), metadata));
    }
    tokens
}
