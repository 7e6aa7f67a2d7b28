use super::*;

#[test]
fn four_different_players_are_seated_and_the_admin_runs_the_game() {
    let world = World::default();
    let (table, [heir, stranger, first]) = (Table::empty(&world), world.users());
    let (master, admin) = (&table.master, table.admin);
    for action in [
        Action::Play,
        Action::StartRegistration,
        Action::SetSeed(None),
        Action::ChangeAdmin(stranger),
    ] {
        assert_refused(master, stranger, &action, Error::NotAdmin);
    }
    for player in [ActorId::zero(), master.id] {
        assert_refused(master, stranger, &Action::Register { player }, Error::InvalidPlayer);
    }
    assert_eq!(master.send(stranger, &Action::Register { player: first }), Ok(Event::Registered));
    assert_refused(master, stranger, &Action::Register { player: first }, Error::AlreadyRegistered);
    assert_refused(master, admin, &Action::Play, Error::NotEnoughPlayers);
    let buy = Action::BuyCell { properties_for_sale: None };
    assert_refused(master, stranger, &buy, Error::NotAPlayer);
    assert_refused(master, first, &buy, Error::NotPlaying);
    assert_refused(master, admin, &Action::Continue, Error::NotTheMaster);

    assert_eq!(table.send(&Action::StartRegistration), Ok(Event::StartRegistration));
    table.seat(world.users(), None);
    assert_refused(
        master,
        stranger,
        &Action::Register { player: first },
        Error::RegistrationClosed,
    );
    assert_refused(master, admin, &Action::ChangeAdmin(ActorId::zero()), Error::ZeroAddress);
    table.start(1);
    assert_eq!(table.send(&Action::StartRegistration), Err(Error::AlreadyPlaying));
    assert_eq!(table.send(&Action::ChangeAdmin(heir)), Ok(Event::AdminChanged));
    assert_eq!(table.send(&Action::Play), Err(Error::NotAdmin));
    assert_eq!(
        table.send(&Action::Query(StateQuery::All)),
        Ok(Event::Answer(StateReply::All(table.state())))
    );
}

#[test]
fn a_reservation_needs_its_gas_is_one_of_200_and_expires() {
    let world = World::default();
    let table = Table::seated(&world, world.users(), None);
    let reserve =
        |gas| table.master.call(table.admin, &Action::ReserveGas).gas(gas).run().reply.unwrap();
    let Err(Error::NotEnoughGas { required }) = reserve(RESERVATION_GAS) else { panic!() };
    (0..200).for_each(|_| assert_eq!(reserve(required), Ok(Event::GasReserved)));
    assert_eq!(reserve(required), Err(Error::TooManyReservations { max: 200 }));
    world.advance(RESERVATION_BLOCKS);
    assert_eq!(
        (table.state().reservations, table.send(&Action::Play)),
        (0, Err(Error::NoReservations))
    );
    table.start(1);
}
