use crate::settlement::assert_refused;
use dns_io::*;
use gearkit_testing::{Program, World};

pub type Dns<'w> = Program<'w, DnsMetadata>;

pub fn deploy(world: &World) -> Dns<'_> {
    world.deploy("dns", world.user(), &())
}

pub fn add(name: &str, program_id: ActorId) -> Action {
    Action::AddNewProgram { name: name.into(), program_id }
}

pub fn resolve(dns: &Dns, name: &str) -> Option<ActorId> {
    dns.view("resolve", name)
}

#[test]
fn a_name_is_taken_once_and_only_its_admins_change_it() {
    let world = World::default();
    let (dns, [alice, bob, old, new], name) = (deploy(&world), world.users(), || "game".to_owned());
    for bad in ["", "Game", "gаme", "a b", &"a".repeat(129)] {
        assert_refused(&dns, alice, &add(bad, old), Error::InvalidName { max: 128 });
    }
    assert_refused(&dns, alice, &add("game", ActorId::zero()), Error::ZeroAddress);
    assert_refused(&dns, alice, &Action::DeleteProgram { name: name() }, Error::NoSuchName);
    for _ in 0..2 {
        assert_eq!(
            dns.send(alice, &add("game", old)),
            Ok(Event::NewProgramAdded { name: name(), program_id: old })
        );
    }
    assert_refused(&dns, alice, &add("game", new), Error::NameTaken);
    assert_refused(&dns, bob, &add("game", old), Error::NameTaken);

    let change = |program_id| Action::ChangeProgramId { name: name(), program_id };
    let (grant, revoke) = (
        |admin| Action::AddAdmin { name: name(), admin },
        |admin| Action::RemoveAdmin { name: name(), admin },
    );
    for action in [change(new), grant(bob), revoke(alice), Action::DeleteProgram { name: name() }] {
        assert_refused(&dns, bob, &action, Error::NotAdmin);
    }
    for action in [change(ActorId::zero()), grant(ActorId::zero())] {
        assert_refused(&dns, alice, &action, Error::ZeroAddress);
    }
    assert_refused(&dns, alice, &revoke(alice), Error::LastAdmin);
    assert_eq!(dns.send(alice, &grant(bob)), Ok(Event::AdminAdded { name: name(), admin: bob }));
    assert_eq!(
        dns.send(bob, &revoke(alice)),
        Ok(Event::AdminRemoved { name: name(), admin: alice })
    );
    assert_eq!(
        dns.send(bob, &change(new)),
        Ok(Event::ProgramIdChanged { name: name(), program_id: new })
    );
    assert_eq!(
        (resolve(&dns, "game"), dns.view("names_managed_by", bob)),
        (Some(new), vec![name()])
    );
    assert_refused(&dns, old, &Action::DeleteMe, Error::NoSuchName);

    (1..32).for_each(|number| drop(dns.send(bob, &grant(ActorId::from(number))).unwrap()));
    assert_refused(&dns, bob, &grant(alice), Error::TooManyAdmins { max: 32 });
    assert_eq!(
        dns.send(bob, &Action::DeleteProgram { name: name() }),
        Ok(Event::ProgramsDeleted { names: vec![name()] })
    );
    assert_eq!(
        dns.send(bob, &Action::Query(StateQuery::Record(name()))),
        Ok(Event::Answer(StateReply::Record(None)))
    );
}

#[test]
fn a_program_frees_the_names_that_point_at_it_a_hundred_at_a_time() {
    let world = World::default();
    let (dns, [squatter, program, other]) = (deploy(&world), world.users());
    (0..101)
        .for_each(|number| drop(dns.send(squatter, &add(&format!("n{number}"), program)).unwrap()));
    dns.send(squatter, &add("other", other)).unwrap();

    let all = dns.state::<State>().records;
    let page = dns.query(&StateQuery::Records { after: Some(all[49].name.clone()), limit: 10 });
    assert_eq!((all.len(), page), (102, StateReply::Records(all[50..60].into())));
    let names = dns.query(&StateQuery::NamesOf { program_id: other, after: None, limit: 10 });
    assert_eq!(names, StateReply::NamesOf(vec!["other".into()]));
    for count in [100, 1] {
        assert!(
            matches!(dns.send(program, &Action::DeleteMe), Ok(Event::ProgramsDeleted { names }) if names.len() == count)
        );
    }
    assert_eq!(dns.state::<State>().records.len(), 1);
}

fn step(step: Handover) -> Action {
    Action::NameHandover { name: "game".into(), step }
}

fn admins(dns: &Dns) -> Vec<ActorId> {
    dns.state::<State>().records.remove(0).admins
}

const NO_OFFER: Error = Error::Handover(HandoverError::NoOffer);

#[test]
fn a_name_changes_hands_only_when_its_successor_accepts() {
    let world = World::default();
    let (dns, [from, to, partner, program]) = (deploy(&world), world.users());
    let grant = |admin| Action::AddAdmin { name: "game".into(), admin };
    let handed = |step| Ok(Event::NameHandover { name: "game".into(), step });
    dns.send(from, &add("game", program)).unwrap();
    dns.send(from, &grant(partner)).unwrap();
    assert_refused(&dns, from, &grant(dns.id), Error::InvalidRecipient);
    for (by, successor, error) in [
        (to, to, HandoverError::NotHolder),
        (from, from, HandoverError::InvalidSuccessor),
        (from, ActorId::zero(), HandoverError::InvalidSuccessor),
    ] {
        assert_refused(&dns, by, &step(Handover::Offer(successor)), Error::Handover(error));
    }
    assert_eq!(dns.send(from, &step(Handover::Offer(to))), handed(Handed::Offered { from, to }));
    assert_eq!(dns.send(from, &step(Handover::Retract)), handed(Handed::Retracted { from }));
    assert_refused(&dns, to, &step(Handover::Accept), NO_OFFER);

    dns.send(from, &step(Handover::Offer(to))).unwrap();
    let offers = || dns.query(&StateQuery::NameOffers("game".into()));
    assert_eq!(
        (offers(), admins(&dns)),
        (StateReply::NameOffers(vec![(from, to)]), vec![from, partner])
    );
    assert_refused(&dns, program, &step(Handover::Accept), NO_OFFER);
    assert_eq!(dns.send(to, &step(Handover::Accept)), handed(Handed::Accepted { from, to }));
    assert_eq!((offers(), admins(&dns)), (StateReply::NameOffers(vec![]), vec![partner, to]));

    // One who is an admin already is not listed twice.
    dns.send(to, &step(Handover::Offer(partner))).unwrap();
    dns.send(partner, &step(Handover::Accept)).unwrap();
    assert_eq!(admins(&dns), [partner]);
}

#[test]
fn an_offer_ends_with_its_admin_and_with_its_name() {
    let world = World::default();
    let (dns, [from, to, partner, program]) = (deploy(&world), world.users());
    let name = || "game".to_owned();
    for (by, ending) in [
        (from, Action::DeleteProgram { name: name() }),
        (program, Action::DeleteMe),
        (partner, Action::RemoveAdmin { name: name(), admin: from }),
        (from, step(Handover::GiveUp)),
    ] {
        dns.send(from, &add("game", program)).unwrap();
        dns.send(from, &Action::AddAdmin { name: name(), admin: partner }).unwrap();
        dns.send(from, &step(Handover::Offer(to))).unwrap();
        dns.send(by, &ending).unwrap();
        if resolve(&dns, "game").is_none() {
            dns.send(partner, &add("game", program)).unwrap();
        }
        assert_refused(&dns, to, &step(Handover::Accept), NO_OFFER);
        dns.send(partner, &Action::DeleteProgram { name: name() }).unwrap();
    }
}

#[test]
fn a_name_whose_last_admin_gives_up_points_at_its_program_for_good() {
    let world = World::default();
    let (dns, [alice, program]) = (deploy(&world), world.users());
    dns.send(alice, &add("game", program)).unwrap();
    dns.send(alice, &step(Handover::GiveUp)).unwrap();
    let change = Action::ChangeProgramId { name: "game".into(), program_id: alice };
    assert_refused(&dns, alice, &change, Error::NotAdmin);
    assert_refused(&dns, alice, &add("game", alice), Error::NameTaken);
    assert_eq!((resolve(&dns, "game"), admins(&dns)), (Some(program), vec![]));
}

#[tokio::test]
async fn a_name_is_taken_once_through_gclient() {
    let (node, alice, bob) = crate::client::AnyNode::start().await;
    let dns = alice.deploy::<DnsMetadata>("dns", ()).await;
    let (name, program_id) = ("gold", alice.deploy_token().await.id);
    let add = Action::AddNewProgram { name: name.into(), program_id };
    dns.send(&alice, &add).await.unwrap();
    assert_eq!(dns.send(&bob, &add).await, Err(Error::NameTaken));
    assert_eq!(node.view::<Option<ActorId>>(&dns, "resolve", name).await, Some(program_id));
}
