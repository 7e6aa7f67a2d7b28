//! The exchange and the supply chain. Each figure sums every execution of a call, the tokens'
//! included.

use crate::{
    fungible::Bank,
    measure::{Row, Run, gas_of, new_world, random_addresses},
    nft::{Gallery, metadata},
};
use gearkit_testing::{ActorId, Program, VARA, artifact};

const FUNDS: u128 = 1_000_000_000_000_000_000;

fn fund(bank: &Bank, account: ActorId, spender: ActorId) {
    use fungible_token_io::Action;
    bank.gas(&Action::Mint { tx_id: None, to: account, amount: FUNDS });
    gas_of(bank.token.call(account, &Action::Approve { tx_id: None, to: spender, amount: FUNDS }));
}

/// A hundred new traders use a factory's pair, whose tokens have this many holders each.
pub fn exchange(holders: usize) -> Vec<Row> {
    use dex_factory_io::{FactoryAction, FactoryEvent, FactoryMetadata, InitFactory};
    use dex_pair_io::{Action, PairMetadata, SwapKind};
    let world = new_world();
    let banks = [(); 2].map(|()| Bank::new(&world));
    banks.iter().for_each(|bank| bank.fill(&mut random_addresses(), holders));

    let (fee_to_setter, code) = (world.user(), artifact("dex_pair.opt.wasm"));
    let pair_code_hash = world.upload_code(&code).into_bytes();
    let factory: Program<FactoryMetadata> =
        world.deploy("dex_factory", fee_to_setter, &InitFactory { fee_to_setter, pair_code_hash });
    let create = FactoryAction::CreatePair(banks[0].token.id, banks[1].token.id);
    let pair: Program<PairMetadata> =
        match factory.call(fee_to_setter, &create).value(VARA).run().reply {
            Ok(FactoryEvent::PairCreated { pair_address, .. }) => {
                Program::at(&world, "dex_pair", pair_address)
            }
            other => panic!("{other:?}"),
        };

    let [mut deposits, mut sales, mut purchases] = [(); 3].map(|()| Run::default());
    for _ in 0..100 {
        let (to, deadline, amount) = (world.user(), u64::MAX, FUNDS / 100);
        banks.iter().for_each(|bank| fund(bank, to, pair.id));
        let gas = |action| gas_of(pair.call(to, &action));
        deposits.push(gas(Action::AddLiquidity {
            amount_a_desired: FUNDS / 2,
            amount_b_desired: FUNDS / 2,
            amount_a_min: 0,
            amount_b_min: 0,
            to,
            deadline,
        }));
        sales.push(gas(Action::SwapExactTokensForTokens {
            swap_kind: SwapKind::AForB,
            amount_in: amount,
            amount_out_min: 0,
            to,
            deadline,
        }));
        purchases.push(gas(Action::SwapTokensForExactTokens {
            swap_kind: SwapKind::BForA,
            amount_out: amount,
            amount_in_max: FUNDS,
            to,
            deadline,
        }));
    }
    vec![
        Row::new("pair, swap of an exact input", holders, "holders", &sales).target(7_000, 7_000),
        Row::new("pair, swap for an exact output", holders, "holders", &purchases)
            .target(7_000, 7_000),
        Row::new("pair `AddLiquidity`", holders, "holders", &deposits),
    ]
}

/// Each item goes through all 15 states.
pub fn supply_chain(items: usize) -> Vec<Row> {
    use supply_chain_io::{InitSupplyChain, SupplyChainAction::*, SupplyChainMetadata};
    let world = new_world();
    let (bank, gallery) = (Bank::new(&world), Gallery::new(&world));
    let parties @ [producer, distributor, retailer, consumer] = world.users();
    let init = InitSupplyChain {
        producers: [producer].into(),
        distributors: [distributor].into(),
        retailers: [retailer].into(),
        ft_program: bank.token.id,
        nft_program: gallery.nft.id,
    };
    let chain: Program<SupplyChainMetadata> = world.deploy("supply_chain", producer, &init);
    gallery.nft.send(gallery.admin, &nft_io::Action::GrantMinterRole { to: chain.id });
    for party in parties {
        fund(&bank, party, chain.id);
        gallery
            .nft
            .send(party, &nft_io::Action::SetOperator { operator: chain.id, approved: true });
    }

    let mut journeys = Run::default();
    for item_id in (0..items).map(Into::into) {
        let (price, delivery_time, approve) = (100, 60_000, true);
        let journey = [
            (producer, Produce { token_metadata: metadata() }),
            (producer, PutUpForSaleByProducer { item_id, price }),
            (distributor, PurchaseByDistributor { item_id, delivery_time }),
            (producer, ApproveByProducer { item_id, approve }),
            (producer, ShipByProducer(item_id)),
            (distributor, ReceiveByDistributor(item_id)),
            (distributor, ProcessByDistributor(item_id)),
            (distributor, PackageByDistributor(item_id)),
            (distributor, PutUpForSaleByDistributor { item_id, price }),
            (retailer, PurchaseByRetailer { item_id, delivery_time }),
            (distributor, ApproveByDistributor { item_id, approve }),
            (distributor, ShipByDistributor(item_id)),
            (retailer, ReceiveByRetailer(item_id)),
            (retailer, PutUpForSaleByRetailer { item_id, price }),
            (consumer, PurchaseByConsumer(item_id)),
        ];
        journeys
            .push(journey.iter().map(|(party, action)| gas_of(chain.call(*party, action))).sum());
    }
    vec![Row::new("supply chain, an item's 15 actions", items, "items", &journeys)]
}
