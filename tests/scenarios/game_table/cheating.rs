use super::*;
use SecretStep::*;
use parity_scale_codec::Encode;

/// Both put 5 chips in, and nothing is opened yet.
fn to_the_showdown(parlour: &Parlour) -> [u16; 2] {
    let cards = parlour.deal();
    parlour.send(0, Action::Play(Move::Raise(4 * CHIP)));
    parlour.send(1, Action::Play(Move::Call));
    cards
}

#[test]
fn a_false_opening_or_a_step_in_anothers_name_is_refused() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    let (cards, [ann, bob]) = (to_the_showdown(&parlour), parlour.players);
    let refused =
        |from, step, error| assert_refused(&parlour.table, from, &Action::Secret(step), error);
    let Some((0, Open { random_id, seed })) = parlour.next_step() else { panic!() };
    refused(ann, Open { random_id, seed: [1; 32] }, Error::WrongOpening);
    refused(bob, Open { random_id, seed }, Error::NotDue);
    refused(world.user(), Open { random_id, seed }, Error::NotSeated);
    refused(ann, Audit { random_id, accusation: None }, Error::NotDue);
    parlour.send(0, Action::Secret(Open { random_id, seed }));
    refused(bob, Open { random_id, seed }, Error::WrongOpening);

    parlour.steps_until(|_, step| matches!(step, Audit { .. }));
    for accusation in [
        Accusation::Deck { player: 1, position: 0 },
        Accusation::Deal { player: 1, deal: 0 },
        Accusation::Deck { player: 9, position: 99 },
    ] {
        refused(ann, Audit { random_id, accusation: Some(accusation) }, Error::BaselessAccusation);
    }
    parlour.bet(&[]);
    assert_eq!(parlour.close(), result(cards, 5));
}

#[test]
fn whoever_withholds_any_step_loses_the_pot() {
    for withheld in 0..8 {
        let world = World::default();
        let parlour = Parlour::new(&world, Config { ranks: 2, ..CONFIG }, [20, 20], 0);
        parlour.ready();
        for count in 0..withheld {
            parlour
                .next_step()
                .into_iter()
                .for_each(|(seat, step)| parlour.send(seat, Action::Secret(step)));
            if count == 3 {
                parlour.send(0, Action::Play(Move::Raise(4 * CHIP)));
                parlour.send(1, Action::Play(Move::Call));
            }
        }
        let (silent, stake) = (parlour.next_step().unwrap().0, if withheld < 4 { 1 } else { 5 });
        world.advance(TIMEOUT_BLOCKS + 1);
        assert_eq!(parlour.state().table.players, [parlour.players[1 - silent]]);
        assert_eq!(parlour.close()[silent], -stake, "step {withheld}");
    }
}

#[test]
fn a_rigged_deck_loses_even_if_the_false_card_is_not_dealt_and_the_victim_folds() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    parlour.ready();
    let Some(Shuffle { random_id, commitment, mut deck }) =
        parlour.steps_until(|seat, _| seat == 1)
    else {
        panic!()
    };
    let short = Action::Secret(Shuffle { random_id, commitment, deck: deck[1..].into() });
    assert_refused(&parlour.table, parlour.players[1], &short, Error::WrongLength { expected: 52 });
    deck[51] = deck[0];
    parlour.send(1, Action::Secret(Shuffle { random_id, commitment, deck }));
    parlour.bet(&[]);
    parlour.bet(&[Move::Raise(2 * CHIP), Move::Raise(5 * CHIP), Move::Fold]);
    assert_eq!(parlour.close(), [3, -3]);
}

#[test]
fn a_player_who_has_the_others_card_unmasked_for_itself_loses() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    parlour.ready();
    let Some(Shuffle { random_id, commitment, mut deck }) =
        parlour.steps_until(|seat, _| seat == 1)
    else {
        panic!()
    };
    deck[1] = deck[0];
    parlour.send(1, Action::Secret(Shuffle { random_id, commitment, deck }));
    parlour.bet(&[]);
    let table = parlour.state().table;
    assert_eq!(
        parlour.clients[1].peek(&table, 0, 1).unwrap(),
        parlour.clients[0].peek(&table, 0, 0).unwrap()
    );
    parlour.bet(&[Move::Raise(4 * CHIP), Move::Call]);
    assert_eq!(parlour.close(), [5, -5]);
}

#[test]
fn the_state_before_the_showdown_gives_no_card_away() {
    let (mut first_cards, mut points) = (std::collections::BTreeSet::new(), Vec::new());
    // The second player does the very same each time, and knows its own secret.
    for secret in 1..=6 {
        let world = World::default();
        let mut parlour = Parlour::new(&world, CONFIG, [20, 20], 100);
        parlour.clients[0] =
            Client::new(parlour.players[0], GENESIS, parlour.table.id, [secret; 32]);
        first_cards.insert(to_the_showdown(&parlour)[0]);
        let (state, bytes) = (parlour.state(), parlour.table.read_raw(&[]).unwrap());
        assert_eq!(state.encode(), bytes);

        // No seed is there, and no card is named.
        let Some((0, Open { seed, .. })) = parlour.next_step() else { panic!() };
        assert!(!bytes.windows(32).any(|window| window == seed));
        let Random { decks, deals, seeds, .. } = &state.table.randoms[0];
        assert!(
            seeds.is_empty()
                && state.game.last_hand.is_none()
                && deals.iter().all(|deal| deal.naming == Naming::Pending)
        );

        // Put any point in a deal of its own: with its mask on or off, the second player reads nothing.
        let public: Vec<_> = [&decks[0][..4], &decks[1][..4], &deals[0].trail].concat();
        for point in &public {
            let mut forged = state.table.clone();
            forged.randoms[0].deals[1].trail = vec![*point];
            assert_eq!(parlour.clients[1].peek(&forged, 0, 1), None);
        }
        points.extend(decks.concat());
    }
    // No card looks the same twice, in one deck or across hands.
    assert!(first_cards.len() > 3);
    assert_eq!(points.iter().collect::<std::collections::BTreeSet<_>>().len(), 6 * 2 * 52);
}

#[test]
fn a_loser_cannot_keep_the_bonus_from_the_winner() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    let (table, owner) = (&parlour.table, parlour.owner);
    let bonus = Action::AddBonus { name: BONUS.into() };
    table.call(owner, &bonus).value(3 * CHIP).run().reply.unwrap().unwrap();
    to_the_showdown(&parlour);
    parlour.steps_until(|seat, _| seat == 1);
    assert_refused(table, owner, &Action::TakeBonus { name: BONUS.into() }, Error::RandomOpen);
    world.advance(TIMEOUT_BLOCKS + 1);
    assert_eq!(parlour.close(), [5 + 3, -5]);
}

#[test]
fn a_seed_that_was_opened_on_one_chain_is_of_no_use_on_another() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    parlour.ready();
    let shuffle = |genesis| {
        let client = Client::new(parlour.players[0], genesis, parlour.table.id, [0; 32]);
        client.next_step(&parlour.state().table).unwrap()
    };
    assert_eq!(Some((0, shuffle(GENESIS))), parlour.next_step());
    assert_ne!(shuffle(GENESIS), shuffle([2; 32]));
}
