//! Deposits that cannot be minted, and their way back to Ethereum.

use super::*;
use fungible_token_io::Action as TokenAction;
use gearkit_testing::BLOCK_MS;

const UNKNOWN: H160 = H160([0xe3; 20]);
const DELAY_BLOCKS: u32 = (REFUND_DELAY / BLOCK_MS) as u32;

#[track_caller]
fn listed(reply: Result<Event, Error>) -> Vec<Unminted> {
    let Ok(Event::Refundable { deposits, left: 0, .. }) = reply else { panic!("{reply:?}") };
    deposits
}

fn particulars(deposits: &[Unminted]) -> Vec<(u32, H160, H160, u64)> {
    deposits.iter().map(|one| (one.position, one.from, one.erc20, one.amount.as_u64())).collect()
}

#[track_caller]
fn refunded(site: &Site, proof: &Proof, position: u32) -> Unminted {
    let reply = site.bridge.send(site.bridge.world.user(), &refund(proof, position));
    let Ok(Event::Refunded { deposit, .. }) = reply else { panic!("{reply:?}") };
    assert_refused(&site.bridge, site.admin, &refund(proof, position), Error::NothingToRefund);
    deposit
}

#[test]
fn a_deposit_for_an_address_that_would_lose_it_is_not_minted_and_goes_back_once() {
    let world = World::default();
    let (site, user) = (Site::standard(&world), world.user());
    for to in [site.bridge.id, site.token.id, BUILTIN, ActorId::zero()] {
        let error = if to.is_zero() { Error::ZeroAddress } else { Error::InvalidRecipient };
        let proof = site.mine(&[deposit(ERC20, user, 1), deposit(ERC20, to, 9)], 0);
        assert_refused(&site.bridge, user, &refund(&proof, 1), Error::NothingToRefund);
        let deposits = listed(site.submit_for_refund(&proof));
        assert_eq!(particulars(&deposits), [(1, HOLDER, ERC20, 9)]);
        let query = StateQuery::Refundable { slot: proof.block.slot, transaction_index: 0 };
        assert_eq!(site.bridge.query(&query), StateReply::Refundable(deposits.clone()));

        site.relay(&proof).unwrap();
        assert_eq!(site.relay(&proof), Err(error));
        assert_refused(&site.bridge, user, &refund(&proof, 0), Error::NothingToRefund);
        assert_eq!(refunded(&site, &proof, 1), deposits[0]);
        assert_eq!(site.submit_for_refund(&proof), Err(Error::NothingToRefund));
        assert_eq!(site.bridge.query(&query), StateReply::Refundable(vec![]));
    }
    assert_eq!((site.supply(), operations(&site.bridge)), (4, vec![]));
}

#[test]
fn a_deposit_of_an_unknown_token_waits_a_day_and_is_minted_or_refunded_but_never_both() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let proof = site.mine(&[deposit(UNKNOWN, to, 7), deposit(UNKNOWN, to, 8)], 0);
    let until = world.next_time() + REFUND_DELAY;
    assert_eq!(listed(site.submit_for_refund(&proof)).len(), 2);
    assert_refused(&site.bridge, to, &refund(&proof, 0), Error::TooEarly { until });
    // Listing it again does not put the day off.
    assert_eq!(site.submit_for_refund(&proof), Err(Error::NothingToRefund));
    world.advance(DELAY_BLOCKS);
    assert_eq!(refunded(&site, &proof, 0).erc20, UNKNOWN);

    let token = ft::deploy(&world, site.admin);
    token.send(site.admin, &TokenAction::GrantMinterRole { to: site.bridge.id }).unwrap();
    site.bridge.send(site.admin, &Action::AddToken { erc20: UNKNOWN, token: token.id }).unwrap();
    site.relay(&proof).unwrap();
    assert_eq!((ft::balance(&token, to), site.relay(&proof)), (8, Err(Error::AlreadyProcessed)));
    assert_refused(&site.bridge, to, &refund(&proof, 1), Error::NothingToRefund);
}

#[test]
fn a_refund_that_the_builtin_refuses_stays_listed_and_names_the_depositor_and_the_whole_amount() {
    let world = World::default();
    let builtin = Unruly::new(&world, Standard::Fungible);
    let site = Site::new(&world, builtin.0.id, None);
    let mut huge = deposit(ERC20, ActorId::zero(), 0);
    huge["data"] = hex([1; 32]).into();
    let proof = site.mine(&[huge], 0);
    site.submit_for_refund(&proof).unwrap();
    builtin.behave(Behaviour::Panics);
    assert_refused(&site.bridge, site.admin, &refund(&proof, 0), Error::BuiltinRefused);

    builtin.behave(Behaviour::Garbage);
    let unknown = Err(Error::Unfinished { operation: 1, cause: Cause::BadReply });
    assert_eq!(site.bridge.send(site.admin, &refund(&proof, 0)), unknown);
    let payload = [site.bridge.id.as_ref(), &HOLDER.0, &ERC20.0, &[1; 32]].concat();
    assert_eq!(builtin.0.state::<Vec<Vec<u8>>>(), [(0_u8, LOCKER, payload).encode()]);
    assert_refused(&site.bridge, world.user(), &refund(&proof, 0), Error::NothingToRefund);
}

#[test]
fn only_the_proxy_lists_deposits_and_fifty_at_a_time() {
    let world = World::default();
    let site = Site::standard(&world);
    let proof = site.mine(&vec![deposit(ERC20, site.token.id, 1); 52], 0);
    let (slot, receipt_rlp) = (proof.block.slot, proof.receipt_rlp.clone());
    let forged = Action::SubmitForRefund { slot, transaction_index: 0, receipt_rlp };
    assert_refused(&site.bridge, site.admin, &forged, Error::NotProxy);
    let first = site.submit_for_refund(&proof);
    assert!(matches!(first, Ok(Event::Refundable { left: 2, .. })), "{first:?}");
    assert_eq!(listed(site.submit_for_refund(&proof)).len(), 2);
}

#[test]
fn a_mint_that_its_token_has_refused_for_a_day_is_recalled_and_refunded() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    // The bridge was never made its minter.
    let token = ft::deploy(&world, site.admin);
    site.bridge.send(site.admin, &Action::AddToken { erc20: UNKNOWN, token: token.id }).unwrap();
    let [good, bad] = [ERC20, UNKNOWN].map(|erc20| deposit(erc20, to, 5));
    let proof = site.mine(&[good.clone(), bad.clone(), good], 0);
    let until = world.next_time() + REFUND_DELAY;
    site.relay(&proof).unwrap_err();
    site.relay(&site.mine(&[bad.clone(), bad], 0)).unwrap_err();
    assert_refused(&site.bridge, to, &Action::Recall(0), Error::TooEarly { until });
    assert_refused(&site.bridge, to, &Action::Recall(2), Error::NoSuchOperation);
    assert_eq!(site.submit_for_refund(&proof), Err(Error::NothingToRefund));

    world.advance(DELAY_BLOCKS);
    let recalled = listed(site.bridge.send(to, &Action::Recall(0)));
    assert_eq!(particulars(&recalled), [(1, HOLDER, UNKNOWN, 5)]);
    token.send(site.admin, &TokenAction::GrantMinterRole { to: site.bridge.id }).unwrap();
    assert_eq!(site.relay(&proof), Err(Error::AlreadyProcessed));
    assert_eq!(refunded(&site, &proof, 1).amount, 5.into());
    site.bridge.send(to, &Action::Resume(1)).unwrap();
    let locked = site.bridge.view::<u128>("locked", token.id);
    assert_eq!((site.supply(), ft::balance(&token, to), locked), (10, 10, 10));
}

#[test]
fn equal_mints_that_are_refused_together_are_recalled_one_by_one() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    site.token.send(site.admin, &TokenAction::RevokeMinterRole { from: site.bridge.id }).unwrap();
    let proof = site.mine(&[deposit(ERC20, to, 5), deposit(ERC20, to, 5)], 0);
    site.relay(&proof).unwrap_err();
    world.advance(DELAY_BLOCKS);
    let first = site.bridge.call(to, &Action::Recall(0)).run();
    assert_eq!(particulars(&listed(Ok(first.announced().remove(0)))), [(1, HOLDER, ERC20, 5)]);
    let cause = settlement_io::Cause::NotAllowed;
    assert_eq!(first.reply, Ok(Err(Error::Unfinished { operation: 0, cause })));
    let second = listed(site.bridge.send(to, &Action::Recall(0)));
    assert_eq!(particulars(&second), [(0, HOLDER, ERC20, 5)]);
    for position in 0..2 {
        assert_eq!(refunded(&site, &proof, position).amount, 5.into());
    }
    assert_eq!((site.supply(), site.bridge.view::<u128>("locked", site.token.id)), (0, 0));
}

#[test]
fn a_recall_mints_what_the_token_accepts_after_all() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let role = |action| site.token.send(site.admin, &action).unwrap();
    role(TokenAction::RevokeMinterRole { from: site.bridge.id });
    let proof = site.mine(&[deposit(ERC20, to, 5)], 0);
    site.relay(&proof).unwrap_err();
    world.advance(DELAY_BLOCKS);
    role(TokenAction::GrantMinterRole { to: site.bridge.id });
    assert!(matches!(site.bridge.send(to, &Action::Recall(0)), Ok(Event::Minted { .. })));
    assert_refused(&site.bridge, to, &refund(&proof, 0), Error::NothingToRefund);
    assert_eq!((site.balance(to), site.supply()), (5, 5));
}
