//! The engine, through a game whose moves are effects.

use super::*;
use parity_scale_codec::{Decode, Encode};
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Decode)]
enum Order {
    Make(RandomSpec),
    Assign(ActorId, Vec<u16>),
    Reveal(Vec<u16>),
    Open,
    Ask(ActorId),
    Release(DecisionId),
    Wait(u64),
    Withdraw(u128),
    Eject(ActorId),
}

#[derive(Clone, Default, Encode)]
struct Puppet {
    random: RandomId,
    chips: Vec<(ActorId, u128)>,
    /// What was revealed, by position, when it last heard of secrets.
    items: Vec<Option<u16>>,
    #[codec(skip)]
    heard: Vec<Event<Order>>,
    answers: Vec<String>,
}

impl GameHandler for Puppet {
    type Config = ();
    type Move = Order;
    type Refusal = ();

    fn init_state((): ()) -> Result<Self, ()> {
        Ok(Self::default())
    }

    fn handle_event(&mut self, effect: &mut Effect, event: Event<Order>) -> Result<(), ()> {
        self.heard.push(event.clone());
        match event {
            Event::Join { player, deposit } => {
                effect.accept_deposit();
                self.chips.push((player, deposit));
            }
            Event::Custom { sender, action } => match action {
                Order::Make(spec) => self.random = effect.init_random_state(spec),
                Order::Assign(player, positions) => effect.assign(self.random, player, &positions),
                Order::Reveal(positions) => effect.reveal(self.random, &positions),
                Order::Open => effect.open(self.random),
                Order::Ask(player) => _ = effect.ask(player),
                Order::Release(id) => effect.release(id),
                Order::Wait(time) => effect.wait_timeout(time),
                Order::Withdraw(amount) => effect.withdraw(sender, amount),
                Order::Eject(player) => effect.eject(player),
            },
            Event::SecretsReady { random_id } | Event::Opened { random_id } => {
                self.items =
                    (0..256).map(|position| effect.get_revealed(random_id, position)).collect();
            }
            Event::Released { decision_id } => {
                self.answers.extend(effect.get_answer(decision_id).map(Into::into))
            }
            _ => {}
        }
        Ok(())
    }

    fn balances(&self) -> Vec<(ActorId, u128)> {
        self.chips.clone()
    }
}

const DECK: RandomSpec = RandomSpec::ShuffledList { len: 6 };

fn three_players() -> (TestTable<Puppet>, [ActorId; 3]) {
    let mut table = TestTable::new(()).unwrap();
    let players = [(); 3].map(|()| table.join(100).unwrap());
    (table, players)
}

fn last_event(table: &TestTable<Puppet>) -> Event<Order> {
    table.game().heard.last().unwrap().clone()
}

#[test]
fn what_players_see_during_a_game_is_what_the_opened_list_holds() {
    let (mut table, [ann, bob, _]) = three_players();
    for order in [Order::Make(DECK), Order::Assign(bob, vec![0, 3]), Order::Reveal(vec![1])] {
        table.play(ann, order).unwrap();
    }
    let seen = [table.peek(bob, 0, 0), table.game().items[1], table.peek(bob, 0, 3)];
    assert_eq!((table.game().items.iter().flatten().count(), table.peek(ann, 0, 0)), (1, None));
    table.play(ann, Order::Open).unwrap();
    let items = &table.game().items;
    assert_eq!(
        (seen, items.iter().flatten().copied().collect::<BTreeSet<_>>()),
        ([items[0], items[1], items[3]], (0..6).collect())
    );
    assert_eq!(
        (last_event(&table), table.state.table.randoms.len()),
        (Event::Opened { random_id: 0 }, 0)
    );
}

#[test]
fn whichever_step_is_false_its_author_forfeits() {
    for (false_step, other_point) in (0..8).flat_map(|step| [(step, [0xff; 32]), (step, [0; 32])]) {
        let (mut table, [ann, bob, _]) = three_players();
        let (mut count, mut cheater) = (0, None);
        for order in
            [Order::Make(DECK), Order::Assign(bob, vec![0]), Order::Reveal(vec![1]), Order::Open]
        {
            // The random may be gone by now.
            let _ = table.send(ann, 0, Input::Play(order));
            while let Some((sender, mut step)) = table.next_step() {
                match (&mut step, count == false_step) {
                    (
                        SecretStep::Shuffle { deck: points, .. }
                        | SecretStep::Unmask { points, .. },
                        true,
                    ) => *points.last_mut().unwrap() = other_point,
                    (SecretStep::Name { items, .. }, true) => {
                        items[0] =
                            items[0].filter(|_| other_point == [0; 32]).map(|item| (item + 1) % 6)
                    }
                    _ => {}
                }
                (cheater, count) = (cheater.or((count == false_step).then_some(sender)), count + 1);
                table.send(sender, 0, Input::Secret(step)).unwrap();
            }
        }
        assert_eq!(
            last_event(&table),
            Event::Forfeit { player: cheater.unwrap() },
            "step {false_step}"
        );
    }
}

#[test]
fn a_lottery_follows_its_weights() {
    let (mut table, [ann, ..]) = three_players();
    table
        .play(ann, Order::Make(RandomSpec::Lottery { weights: vec![1, 0, 3], draws: 255 }))
        .unwrap();
    assert_eq!(table.play(ann, Order::Assign(ann, vec![0])), Err(TableError::Bug(Bug::BadSecret)));
    table.play(ann, Order::Open).unwrap();
    let counts = [Some(0), Some(1), Some(2), None]
        .map(|option| table.game().items.iter().filter(|item| **item == option).count());
    assert!(matches!(counts, [43..85, 0, _, 1]), "{counts:?}");
}

#[test]
fn an_answer_is_hidden_until_it_is_released_and_cannot_change() {
    let (mut table, [ann, bob, _]) = three_players();
    [ann, bob].into_iter().for_each(|player| table.play(ann, Order::Ask(player)).unwrap());
    assert_eq!(table.play(ann, Order::Release(0)), Err(TableError::Bug(Bug::BadSecret)));
    assert_eq!(table.answer(bob, 0, "rock"), Err(TableError::NotDue));
    table.answer(ann, 0, "paper").unwrap();
    assert!(!table.state.table.encode().windows(5).any(|bytes| bytes == b"paper"));

    table.send(ann, 0, Input::Play(Order::Release(0))).unwrap();
    let Some((_, SecretStep::Release { salt, .. })) = table.next_step() else { panic!() };
    let mut release = |answer: String| {
        table.send(ann, 0, Input::Secret(SecretStep::Release { decision_id: 0, answer, salt }))
    };
    assert_eq!(
        [release("rock".into()), release("x".repeat(257))],
        [Err(TableError::WrongOpening), Err(TableError::TooLong { max: 256 })]
    );
    table.handle_until_no_events().unwrap();
    assert_eq!(table.game().answers, ["paper"]);

    table.play(ann, Order::Wait(SECRET_TIMEOUT + 1)).unwrap();
    table.advance(SECRET_TIMEOUT + 1).unwrap();
    assert!(table.game().heard.ends_with(&[Event::Forfeit { player: bob }, Event::WaitingTimeout]));
}

#[test]
fn a_game_that_misuses_an_effect_is_refused_and_changes_nothing() {
    let (mut table, [ann, ..]) = three_players();
    let before = table.state.encode();
    for (order, bug) in [
        (Order::Withdraw(1), Bug::Unbalanced { balances: 300, held: 299 }),
        (Order::Withdraw(301), Bug::Unbalanced { balances: 301, held: 300 }),
        (Order::Eject(ann), Bug::BadPlayer),
        (Order::Ask(ActorId::zero()), Bug::BadPlayer),
        (Order::Open, Bug::BadSecret),
        (Order::Wait(0), Bug::OverLimit),
        (Order::Make(RandomSpec::ShuffledList { len: 257 }), Bug::OverLimit),
        (Order::Make(RandomSpec::Lottery { weights: vec![0], draws: 1 }), Bug::OverLimit),
    ] {
        assert_eq!(
            (table.play(ann, order), table.state.encode()),
            (Err(TableError::Bug(bug)), before.clone())
        );
    }
    // A deposit that the game does not accept goes back.
    table.send(ann, 50, Input::Deposit).unwrap();
    assert_eq!(table.gain(ann), -100);
    (3..16).for_each(|_| _ = table.join(0).unwrap());
    assert_eq!(table.join(0), Err(TableError::TableFull { max: 16 }));
}

#[test]
fn calling_an_item_garbled_does_not_turn_the_games_next_effect_into_a_bug() {
    let (mut table, [ann, ..]) = three_players();
    table.play(ann, Order::Make(DECK)).unwrap();
    table.send(ann, 0, Input::Play(Order::Reveal(vec![0]))).unwrap();
    let liar = loop {
        let (sender, step) = table.next_step().unwrap();
        if let SecretStep::Name { random_id, .. } = step {
            let garbled = SecretStep::Name { random_id, items: vec![None] };
            table.send(sender, 0, Input::Secret(garbled)).unwrap();
            break sender;
        }
        table.send(sender, 0, Input::Secret(step)).unwrap();
    };
    table.play(ann, Order::Open).unwrap();
    assert_eq!(last_event(&table), Event::Forfeit { player: liar });
}
