//! Long metadata cannot crowd the state out of a read.

use super::*;

fn take(hall: &Hall, buyer: ActorId, count: usize, bytes: u32) -> Result<Event, Error> {
    let text = "x".repeat(bytes as usize);
    // An overdue call has this much gas for itself and its reply.
    hall.venue.call(buyer, &buy(&vec![&*text; count])).gas(200_000_000_000).run().reply.unwrap()
}

#[test]
fn a_concert_whose_budget_is_spent_can_be_read_and_still_sells_short_tickets() {
    let world = World::default();
    let (hall, floods, bob) = (Hall::new(&world), world.users::<4>(), world.user());
    hall.announce(2_000);
    for flood in floods {
        take(&hall, flood, 100, MAX_TICKET_METADATA).unwrap();
        let refused = take(&hall, flood, 29, MAX_TICKET_METADATA);
        assert_eq!(refused, Err(Error::TextTooLong { max: 28 * MAX_TICKET_METADATA }));
        take(&hall, flood, 28, MAX_TICKET_METADATA).unwrap();
    }
    assert_eq!(take(&hall, bob, 1, SHORT_METADATA + 1), Err(Error::TextTooLong { max: 0 }));
    (0..14).for_each(|_| _ = take(&hall, bob, 100, SHORT_METADATA).unwrap());
    assert_eq!(hall.venue.state::<State>().tickets.len(), 1_912);
    assert_eq!(hall.venue.view::<Vec<Ticket>>("user_tickets", bob).len(), 1_400);
}

#[test]
fn a_failed_purchase_and_a_past_concert_use_none_of_it() {
    use multi_token_io::Action::{GrantMinterRole, RevokeMinterRole};
    let world = World::default();
    let (hall, bob) = (Hall::new(&world), world.user());
    hall.announce(1_000);
    hall.token.send(hall.owner, &RevokeMinterRole { from: hall.venue.id }).unwrap();
    for _ in 0..6 {
        assert_eq!(
            take(&hall, bob, 100, MAX_TICKET_METADATA),
            Err(Error::TokenRefused(Cause::NotAllowed))
        );
    }
    hall.token.send(hall.owner, &GrantMinterRole { to: hall.venue.id }).unwrap();
    for concert_id in 0..6 {
        let bought = take(&hall, bob, 100, MAX_TICKET_METADATA);
        assert_eq!(bought, Ok(Event::Purchase { concert_id, amount: 100 }));
        hall.hold();
        hall.announce(1_000);
    }
}
