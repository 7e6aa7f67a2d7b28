use super::*;
use Move::*;

#[track_caller]
pub fn refused(parlour: &Parlour, seat: usize, action: Action, refusal: Refusal) {
    assert_refused(&parlour.table, parlour.players[seat], &action, Error::Game(refusal));
}

#[test]
fn a_hand_runs_from_deposit_to_withdrawal_with_a_rake_and_a_bonus() {
    let world = World::default();
    // With two ranks, whoever wins has the top one.
    let config = Config { ranks: 2, rake: 1_000, ..CONFIG };
    let mut tables = (0..)
        .map(|secret| Parlour::new(&world, config, [20, 30], 2 * secret))
        .map(|parlour| (parlour.deal(), parlour));
    let (cards, parlour) = tables.find(|(cards, _)| cards[0] / 4 > cards[1] / 4).unwrap();
    let (table, owner) = (&parlour.table, parlour.owner);
    let bonus =
        table.call(owner, &Action::AddBonus { name: BONUS.into() }).value(5 * CHIP).run().reply;
    assert_eq!(bonus, Ok(Ok(Event::BonusChanged { name: BONUS.into(), value: 5 * CHIP })));

    parlour.bet(&[Call, Raise(3 * CHIP), Raise(6 * CHIP)]);
    assert_eq!(table.view::<u128>("pot", ()), 14 * CHIP);
    parlour.send(1, Action::Play(Call));
    parlour.bet(&[]);
    assert_eq!(
        table.view::<Option<Hand>>("last_hand", ()),
        Some(Hand { cards: Some(cards), winner: Some(parlour.players[0]), pot: 20 * CHIP })
    );
    parlour.send(1, Action::Play(CashOut(5 * CHIP)));
    table.call(parlour.players[1], &Action::Deposit).value(CHIP).run().reply.unwrap().unwrap();
    assert_eq!(
        (table.view("balance_of", parlour.players[1]), table.view("stage", ())),
        (16 * CHIP, Stage::Idle)
    );

    assert_eq!(parlour.close(), [10 - 2 + 5, -10]);
    assert_eq!(table.send(owner, &Action::CollectRake), Ok(Event::Withdrawn { amount: 2 * CHIP }));
    assert_eq!(world.balance(table.id), VARA);
}

#[test]
fn a_fold_loses_only_what_was_matched() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    parlour.deal();
    parlour.bet(&[Raise(2 * CHIP), Raise(10 * CHIP), Fold]);
    assert_eq!(parlour.close(), [-3, 3]);
}

#[test]
fn an_all_in_is_cut_to_the_shorter_stack() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 7], 0);
    let cards = parlour.deal();
    refused(
        &parlour,
        0,
        Action::Play(Raise(20 * CHIP)),
        Refusal::NotEnoughChips { balance: 19 * CHIP },
    );
    parlour.bet(&[Raise(19 * CHIP)]);
    refused(&parlour, 1, Action::Play(Raise(CHIP)), Refusal::RaiseTooSmall { min: 0 });
    parlour.send(1, Action::Play(Call));
    parlour.bet(&[]);
    assert_eq!(parlour.close(), result(cards, 7));

    // The ante is all that one has, so there is nothing to bet on.
    let parlour = Parlour::new(&world, CONFIG, [5, 1], 2);
    let cards = parlour.deal();
    parlour.bet(&[]);
    assert_eq!(parlour.close(), result(cards, 1));
}

#[test]
fn a_program_that_plays_collects_its_payout_with_withdraw() {
    use parity_scale_codec::Encode;
    let world = World::default();
    let (owner, init) = (world.user(), TableInit { secret_timeout: TIMEOUT, config: CONFIG });
    let table: Program<GameTableMetadata> = world.deploy("game_table", owner, &init);
    let relay = world.try_deploy::<()>("fixtures/relay", owner, vec![], 0).unwrap();
    let through = |action: Action, value| {
        drop(relay.raw::<()>(owner, (table.id, action.encode()).encode()).value(value).run())
    };
    through(Action::Join, CHIP);
    table.call(owner, &Action::Join).value(CHIP).run().reply.unwrap().unwrap();
    table.send(owner, &Action::Play(Ready)).unwrap();
    // It is unseated for idling, and takes no message that it has not asked for.
    world.advance(TIMEOUT_BLOCKS + 1);
    assert_eq!(table.query(&StateQuery::Credit(relay.id)), StateReply::Credit(CHIP));
    through(Action::Withdraw, 0);
    assert_eq!([relay.id, table.id].map(|id| world.balance(id)), [CHIP + VARA; 2]);
}

#[test]
fn what_the_rules_or_the_table_refuse_changes_nothing() {
    let world = World::default();
    let (parlour, stranger) = (Parlour::new(&world, CONFIG, [20, 20], 0), world.user());
    let (table, owner) = (&parlour.table, parlour.owner);
    assert_refused(table, stranger, &Action::Join, Error::Game(Refusal::SeatsTaken));
    assert_refused(table, parlour.players[0], &Action::Join, Error::AlreadySeated);
    refused(
        &parlour,
        0,
        Action::Play(CashOut(21 * CHIP)),
        Refusal::NotEnoughChips { balance: 20 * CHIP },
    );
    parlour.deal();
    let before = parlour.state();
    for action in [Action::Deposit, Action::Leave, Action::Play(Ready), Action::Play(CashOut(1))] {
        assert_refused(table, stranger, &action, Error::NotSeated);
        refused(&parlour, 0, action, Refusal::HandInProgress);
    }
    refused(&parlour, 1, Action::Play(Call), Refusal::NotYourTurn);
    refused(&parlour, 0, Action::Play(Raise(1)), Refusal::RaiseTooSmall { min: CHIP });

    let (add, take) =
        (|name: String| Action::AddBonus { name }, Action::TakeBonus { name: "1".into() });
    [add("1".into()), take.clone(), Action::CollectRake]
        .iter()
        .for_each(|action| assert_refused(table, stranger, action, Error::NotOwner));
    [Action::CollectRake, Action::Withdraw]
        .iter()
        .for_each(|action| assert_refused(table, owner, action, Error::NothingToWithdraw));
    assert_refused(table, owner, &add("x".repeat(257)), Error::TooLong { max: 256 });
    assert_eq!(
        table.send(stranger, &Action::Query(StateQuery::Due)),
        Ok(Event::Answer(StateReply::Due(vec![])))
    );
    assert_eq!(parlour.state(), before);

    parlour.bet(&[Fold]);
    assert_refused(table, owner, &take, Error::NothingToWithdraw);
    (0..32).for_each(|name| _ = table.call(owner, &add(name.to_string())).value(VARA).run());
    assert_refused(table, owner, &add("more".into()), Error::TooManyBonuses { max: 32 });
    assert_eq!(table.call(owner, &take).run().reply, Ok(Ok(Event::Withdrawn { amount: VARA })));

    let invalid = Error::Game(Refusal::InvalidConfig);
    for (secret_timeout, config, error) in [
        (29_999, CONFIG, Error::InvalidTimeout { min: 30_000, max: MAX_TIMEOUT }),
        (30_000, Config { ranks: 14, ..CONFIG }, invalid),
        (30_000, Config { action_timeout: 29_999, ..CONFIG }, invalid),
    ] {
        let init = parity_scale_codec::Encode::encode(&TableInit { secret_timeout, config });
        assert_eq!(
            world.try_deploy::<()>("game_table", owner, init, 0).err().unwrap().to_string(),
            format!("panic: {error:?}")
        );
    }
}
