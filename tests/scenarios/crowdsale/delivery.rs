//! The owner is paid for what has arrived, and a buyer gets its tokens or its money.

use super::*;
use fungible_token_io::{Action as TokenAction, Config};

const REFUND_BLOCKS: u32 = (REFUND_AFTER / BLOCK_MS) as u32;

/// A sale that is over, in which the first of two buyers bought 100 and the second 200.
fn finished<'w>(token: &(Token<'w>, ActorId)) -> (Ico<'w>, [ActorId; 2]) {
    let mut buyers = token.0.world.users();
    buyers.sort();
    let ico = Ico::ready(token).started(3);
    ico.sell(&[(buyers[0], 100), (buyers[1], 200)]);
    (ico, buyers)
}

fn burn((token, admin): &(Token, ActorId), ico: &Ico, amount: u128) {
    token.send(*admin, &TokenAction::Burn { tx_id: None, from: ico.sale.id, amount }).unwrap();
}

fn charge((token, admin): &(Token, ActorId), tx_payment: u128) {
    let config = Config { tx_storage_period: REFUND_AFTER, tx_payment };
    token.send(*admin, &TokenAction::SetConfig(config)).unwrap();
}

fn stuck(operation: OperationId, cause: Cause) -> Event {
    Event::Failed(Error::Unfinished { operation, cause })
}

#[test]
fn the_price_of_burnt_tokens_goes_back_to_their_buyer_after_a_day() {
    let world = World::default();
    let token = token(&world);
    let (ico, [served, left_out]) = finished(&token);
    burn(&token, &ico, GOAL - 150);

    let from = world.next_time() + REFUND_AFTER;
    let ended = ico.sale.call(ico.owner, &Action::EndSale).run();
    assert_eq!(
        (ended.reply, ended.paid, ico.held()),
        (Ok(stuck(2, Cause::NotEnoughBalance)), -100 * VARA as i128, 200 * VARA)
    );
    assert_eq!(
        ico.sale.query(&StateQuery::RefundFrom(left_out)),
        StateReply::RefundFrom(Some(from))
    );
    ico.assert_refused(left_out, &Action::Refund, Error::TooEarly { from });
    ico.assert_refused(left_out, &Action::Cancel(2), Error::TooLateToCancel);
    let grab = Action::Return { asset: Asset::Native { amount: VARA }, to: ico.owner };
    ico.assert_refused(ico.owner, &grab, Error::NotSurplus);

    world.advance(REFUND_BLOCKS);
    let refund = ico.sale.call(left_out, &Action::Refund).run();
    let refunded = Event::Refunded { buyer: left_out, amount: 200, value: 200 * VARA };
    assert_eq!((refund.reply, refund.paid, ico.held()), (Ok(refunded), -200 * VARA as i128, 0));
    for buyer in [served, left_out] {
        ico.assert_refused(buyer, &Action::Refund, Error::NothingToClaim);
    }
    let state: State = ico.sale.state();
    assert_eq!((state.sale.raised, state.token_holders), (100 * VARA, vec![(served, 100)]));

    // Whatever comes into the escrow afterwards is the owner's, and none of it the refunded buyer's.
    token.0.send(token.1, &ft::mint(ico.sale.id, GOAL - 150)).unwrap();
    assert_eq!(ico.sale.send(ico.owner, &Action::EndSale), Event::SaleEnded(5));
    assert_eq!(
        [served, left_out, ico.owner].map(|account| ft::balance(&token.0, account)),
        [100, 0, 2 * GOAL - 100]
    );
}

#[test]
fn a_refund_needs_no_message_from_the_owner() {
    let world = World::default();
    let token = token(&world);
    let (ico, [bob, _]) = finished(&token);
    burn(&token, &ico, GOAL);
    let from = world.next_time() + REFUND_AFTER;
    assert_eq!(ico.sale.send(bob, &Action::Refund), stuck(1, Cause::NotEnoughBalance));
    // Asking again meanwhile does not put it off.
    world.advance(REFUND_BLOCKS / 2);
    ico.assert_refused(bob, &Action::Refund, Error::TooEarly { from });
    assert_eq!(ico.sale.send(bob, &Action::Claim), stuck(1, Cause::NotEnoughBalance));
    world.advance(REFUND_BLOCKS / 2);
    let refunded = Event::Refunded { buyer: bob, amount: 100, value: 100 * VARA };
    assert_eq!((ico.sale.send(bob, &Action::Refund), ico.held()), (refunded, 200 * VARA));
}

#[test]
fn a_token_that_has_stopped_working_keeps_no_buyers_money() {
    for behaviour in [Behaviour::Exits, Behaviour::Panics, Behaviour::Silent] {
        let world = World::default();
        let (token, bob) = (Unruly::new(&world, Standard::Fungible), world.user());
        let ico = Ico::of(&world, token.0.id).started(BLOCKS);
        ico.sell(&[(bob, GOAL)]);
        token.behave(behaviour.clone());
        let refunded = (0..3).any(|_| {
            let reply = ico.sale.call(bob, &Action::Refund).run().reply;
            world.advance(REFUND_BLOCKS);
            reply == Ok(Event::Refunded { buyer: bob, amount: GOAL, value: GOAL * VARA })
        });
        // A token that exits leaves its own deposit to its last caller.
        let inherited = if behaviour == Behaviour::Exits { VARA } else { 0 };
        assert_eq!((refunded, ico.held()), (true, inherited), "{behaviour:?}");
    }
}

#[test]
fn a_payout_that_goes_through_after_all_is_not_refunded_and_pays_the_owner() {
    for action in [Action::Claim, Action::Refund] {
        let world = World::default();
        let token = token(&world);
        let (ico, [bob, _]) = finished(&token);
        burn(&token, &ico, GOAL);
        assert_eq!(ico.sale.send(ico.owner, &Action::EndSale), stuck(1, Cause::NotEnoughBalance));
        world.advance(REFUND_BLOCKS);
        token.0.send(token.1, &ft::mint(ico.sale.id, 100)).unwrap();

        let before = world.balance(ico.owner);
        assert_eq!(ico.sale.send(bob, &action), Event::Claimed { account: bob, amount: 100 });
        assert_eq!(
            (ft::balance(&token.0, bob), world.balance(ico.owner) - before, ico.held()),
            (100, 100 * VARA, 200 * VARA)
        );
    }
}

#[test]
fn a_buyer_whose_tokens_arrived_unheard_gets_no_refund() {
    let world = World::default();
    let token = token(&world);
    let (ico, [bob, _]) = finished(&token);
    interrupt(ico.sale.call(bob, &Action::Claim));
    burn(&token, &ico, GOAL - 100);
    world.advance(REFUND_BLOCKS);
    let refund = ico.sale.call(bob, &Action::Refund).run();
    assert_eq!((refund.reply, refund.paid), (Ok(Event::Claimed { account: bob, amount: 100 }), 0));
    assert_eq!((ft::balance(&token.0, bob), ico.held()), (100, 300 * VARA));
}

#[test]
fn a_claim_that_a_stranger_finished_is_answered_once() {
    let world = World::default();
    let token = token(&world);
    let (ico, [bob, stranger]) = finished(&token);
    interrupt(ico.sale.call(bob, &Action::Claim));
    let claimed = Event::Claimed { account: bob, amount: 100 };
    assert_eq!(ico.sale.send(stranger, &Action::Resume(1)), claimed);
    assert_eq!((ico.sale.send(bob, &Action::Claim), ft::balance(&token.0, bob)), (claimed, 100));
    ico.assert_refused(bob, &Action::Claim, Error::NothingToClaim);
}

#[test]
fn a_tokens_tx_payment_is_paid_from_the_value_of_a_claim() {
    let world = World::default();
    let token = token(&world);
    let (ico, [bob, _]) = finished(&token);
    charge(&token, VARA);
    assert_eq!(ico.sale.send(bob, &Action::Claim), stuck(1, Cause::PaymentRequired));
    let paid = ico.sale.call(bob, &Action::Claim).value(3 * VARA).run();
    assert_eq!(
        (paid.reply, paid.paid, ico.held()),
        (Ok(Event::Claimed { account: bob, amount: 100 }), VARA as i128, 300 * VARA)
    );
}

#[test]
fn the_owner_is_paid_for_each_batch_as_it_goes() {
    let world = World::default();
    let ico = Ico::ready(&token(&world)).started(BLOCKS);
    let buyers: Vec<_> = (0..250).map(|_| (world.user(), 4)).collect();
    ico.sell(&buyers);
    assert_eq!(ico.sale.send(ico.owner, &Action::EndSale), Event::PayoutsLeft);
    // The price has risen by a few smallest units.
    assert_eq!(ico.held() / VARA, 50 * 4);
    assert_eq!(
        (ico.sale.send(ico.owner, &Action::EndSale), ico.held()),
        (Event::SaleEnded(251), 0)
    );
}

#[test]
fn the_end_passes_over_buyers_who_have_claimed() {
    let world = World::default();
    let (token, mut buyers) = (token(&world), world.users::<5>());
    buyers.sort();
    let ico = Ico::ready(&token).started(BLOCKS);
    ico.sell(&buyers.map(|buyer| (buyer, GOAL / 5)));
    for early in [0, 2, 4] {
        ico.sale.send(buyers[early], &Action::Claim);
    }
    assert_eq!((ico.sale.send(ico.owner, &Action::EndSale), ico.held()), (Event::SaleEnded(6), 0));
    assert_eq!(buyers.map(|buyer| ft::balance(&token.0, buyer)), [GOAL / 5; 5]);
}
