use super::*;
use Handover::*;

fn accounts() -> [ActorId; 3] {
    [1, 2, 3].map(ActorId::from)
}

#[test]
fn an_owner_keeps_the_power_until_its_latest_successor_accepts() {
    let [first, typo, next] = accounts();
    let mut owner = Owner::new(first);
    assert_eq!(owner.hand_over(next, Offer(next)), Err(HandoverError::NotHolder));
    for nobody in [first, ActorId::zero()] {
        assert_eq!(owner.hand_over(first, Offer(nobody)), Err(HandoverError::InvalidSuccessor));
    }
    owner.hand_over(first, Offer(typo)).unwrap();
    owner.hand_over(first, Offer(next)).unwrap();
    assert_eq!((owner.get(), owner.offers()), (first, vec![(first, next)]));
    assert_eq!(owner.hand_over(typo, Accept), Err(HandoverError::NoOffer));
    assert_eq!(owner.hand_over(next, Accept), Ok(Handed::Accepted { from: first, to: next }));
    assert_eq!((owner.get(), owner.offers()), (next, vec![]));
}

#[test]
fn an_offer_ends_with_a_retraction_or_with_the_power() {
    let [first, next, other] = accounts();
    let endings: [&dyn Fn(&mut Owner); 3] = [
        &|owner| assert!(owner.hand_over(first, Retract).is_ok()),
        &|owner| assert!(owner.hand_over(first, GiveUp).is_ok()),
        &|owner| owner.set(other),
    ];
    for end in endings {
        let mut owner = Owner::new(first);
        assert_eq!(owner.hand_over(first, Retract), Err(HandoverError::NoOffer));
        owner.hand_over(first, Offer(next)).unwrap();
        end(&mut owner);
        assert_eq!(owner.hand_over(next, Accept), Err(HandoverError::NoOffer));
        assert!(!owner.is(ActorId::zero()));
    }
}

#[test]
fn a_removed_admin_cannot_come_back_through_its_offer() {
    let [first, second, friend] = accounts();
    let mut admins = Admins::new(first);
    assert_eq!(admins.remove(first, first), Err(RoleError::LastAdmin));
    admins.add(first, second).unwrap();
    admins.hand_over(second, Offer(friend)).unwrap();
    admins.remove(first, second).unwrap();
    assert_eq!(admins.hand_over(friend, Accept), Err(HandoverError::NoOffer));

    admins.hand_over(first, Offer(second)).unwrap();
    admins.hand_over(second, Accept).unwrap();
    assert_eq!(admins.list(), [second]);
    admins.hand_over(second, GiveUp).unwrap();
    assert_eq!(admins.list(), []);
}

#[test]
fn a_successor_gets_just_the_roles_that_were_held() {
    let [admin, minter, next] = accounts();
    let mut roles = Roles::new(admin);
    roles.grant(admin, Role::Minter, minter).unwrap();
    roles.hand_over(minter, Offer(next)).unwrap();
    roles.hand_over(next, Accept).unwrap();
    let expected =
        Members { admins: vec![admin], minters: vec![admin, next], burners: vec![admin] };
    assert_eq!(roles.members(), expected);

    roles.hand_over(admin, Offer(next)).unwrap();
    roles.hand_over(next, Accept).unwrap();
    assert_eq!(roles.members(), Roles::new(next).members());
    roles.hand_over(next, GiveUp).unwrap();
    assert_eq!(roles.members(), Members::default());
}
