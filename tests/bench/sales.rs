//! The auction, the crowdsale and the concert. Each figure sums every execution of a call, the
//! token's included.

use crate::{
    fungible::Bank,
    measure::{Row, Run, gas_of, gas_of_bare, new_world},
    nft::Gallery,
};
use gearkit_testing::{Program, VARA};

pub fn auction() -> Vec<Row> {
    use dutch_auction_io::*;
    let world = new_world();
    let (gallery, [seller, buyer]) = (Gallery::new(&world), world.users());
    let auction: Program<AuctionMetadata> = world.deploy("dutch_auction", seller, &());
    let (mut creates, mut buys) = (Run::default(), Run::default());
    for token_id in 0..100 {
        gallery.mint(seller);
        gallery.nft.send(seller, &nft_io::Action::Approve { to: auction.id, token_id });
        let duration = Duration { hours: 1, minutes: 0, seconds: 0 };
        let config = CreateConfig {
            nft_contract_actor_id: gallery.nft.id,
            token_id: token_id.into(),
            starting_price: VARA,
            discount_rate: 1,
            duration,
        };
        creates.push(gas_of(auction.call(seller, &Action::Create(config))));
        buys.push(gas_of(auction.call(buyer, &Action::Buy).value(VARA)));
        gas_of(auction.call(seller, &Action::Reward));
    }
    vec![
        Row::new("auction `Create`", 100, "auctions", &creates),
        Row::new("auction `Buy`", 100, "auctions", &buys),
    ]
}

/// The gas of each message of a batch, and of all of them for each party.
fn batch_rows(name: &str, parties: usize, unit: &str, messages: &[u64]) -> [Row; 2] {
    let (mut each, mut a_party) = (Run::default(), Run::default());
    messages.iter().for_each(|gas| each.push(*gas));
    a_party.push(messages.iter().sum::<u64>() / parties as u64);
    [
        Row::new(&format!("{name}, a buyer"), parties, unit, &a_party),
        Row::new(&format!("{name}, a message"), parties, unit, &each),
    ]
}

pub fn crowdsale() -> Vec<Row> {
    [500, 5_000].into_iter().flat_map(crowdsale_of).collect()
}

pub fn crowdsale_of(buyers: usize) -> Vec<Row> {
    use crowdsale_io::*;
    let world = new_world();
    let (Bank { token, admin: owner }, tokens_goal) = (Bank::new(&world), buyers as u128);
    let sale: Program<CrowdsaleMetadata> =
        world.deploy("crowdsale", owner, &IcoInit { token_address: token.id, owner });
    gas_of(token.call(
        owner,
        &fungible_token_io::Action::Approve { tx_id: None, to: sale.id, amount: tokens_goal },
    ));
    sale.send(
        owner,
        &IcoAction::StartSale {
            duration: u64::MAX,
            start_price: VARA,
            tokens_goal,
            price_increase_step: 1,
            time_increase_step: u128::MAX,
        },
    );
    let mut buys = Run::default();
    (0..buyers).for_each(|_| {
        buys.push(gas_of_bare(sale.call(world.user(), &IcoAction::Buy(1)).value(VARA)))
    });
    let mut messages = Vec::new();
    loop {
        let sent = sale.call(owner, &IcoAction::EndSale).run();
        messages.push(sent.gas);
        match sent.reply {
            Ok(IcoEvent::PayoutsLeft) => {}
            Ok(IcoEvent::SaleEnded(operations)) if operations == 1 + buyers as u64 => break,
            other => panic!("{other:?}"),
        }
    }
    [Row::new("crowdsale `Buy`", buyers, "buyers", &buys)]
        .into_iter()
        .chain(batch_rows("crowdsale `EndSale`", buyers, "buyers", &messages))
        .collect()
}

pub fn concert() -> Vec<Row> {
    [200, 2_000].into_iter().flat_map(concert_of).collect()
}

pub fn concert_of(buyers: usize) -> Vec<Row> {
    use concert_io::*;
    use multi_token_io::{Action, Init, MultiTokenMetadata, StateQuery, StateReply};
    let world = new_world();
    let owner = world.user();
    let token: Program<MultiTokenMetadata> = world.deploy(
        "multi_token",
        owner,
        &Init { name: "Tickets".into(), symbol: "TIX".into(), decimals: 0 },
    );
    let venue: Program<ConcertMetadata> =
        world.deploy("concert", owner, &InitConcert { owner_id: owner, mtk_contract: token.id });
    gas_of(token.call(owner, &Action::GrantMinterRole { to: venue.id }));
    gas_of(token.call(owner, &Action::GrantBurnerRole { to: venue.id }));
    let (name, description) = ("Quartet".into(), String::new());
    gas_of(venue.call(
        owner,
        &ConcertAction::Create {
            creator: owner,
            name,
            description,
            number_of_tickets: buyers as u128,
            date: 0,
            token_id: 1,
        },
    ));
    let mut buys = Run::default();
    for number in 0..buyers {
        let seat = TokenMetadata { title: Some(format!("Seat {number}")), ..Default::default() };
        buys.push(gas_of(venue.call(
            world.user(),
            &ConcertAction::BuyTickets { amount: 1, metadata: vec![Some(seat)] },
        )));
    }
    let mut messages = Vec::new();
    loop {
        let sent = venue.call(owner, &ConcertAction::Hold).run();
        messages.push(sent.gas);
        match sent.reply {
            Ok(Ok(ConcertEvent::TicketsLeft { .. })) => {}
            Ok(Ok(ConcertEvent::Hold { .. })) => break,
            other => panic!("{other:?}"),
        }
    }
    assert!(
        matches!(token.query(&StateQuery::TotalSupply), StateReply::TotalSupply(ids) if ids.len() == 1 + buyers)
    );
    [Row::new("concert `BuyTickets`", buyers, "buyers", &buys)]
        .into_iter()
        .chain(batch_rows("concert `Hold`", buyers, "buyers", &messages))
        .collect()
}
