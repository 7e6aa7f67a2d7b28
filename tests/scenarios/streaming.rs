use gearkit_testing::{Program, VARA, World};
use streaming_io::*;

type Studio<'w> = Program<'w, StreamingMetadata>;

fn named(name: &str) -> Action {
    Action::EditProfile { name: Some(name.into()), surname: None, img_link: None }
}

fn new_stream(title: &str, start_time: u64, end_time: u64) -> Action {
    Action::NewStream {
        title: title.into(),
        description: Some("About".into()),
        start_time,
        end_time,
        img_link: "a.png".into(),
    }
}

fn edit(stream_id: &str, title: Option<&str>, end_time: Option<u64>) -> Action {
    let (stream_id, title) = (stream_id.into(), title.map(Into::into));
    Action::EditStream {
        stream_id,
        start_time: None,
        end_time,
        title,
        img_link: None,
        description: None,
    }
}

/// Two accounts with profiles, and one without.
fn studio(world: &World) -> (Studio<'_>, [ActorId; 3]) {
    let (studio, users): (Studio, _) =
        (world.deploy("streaming", world.user(), &()), world.users());
    users[..2]
        .iter()
        .for_each(|user| assert_eq!(studio.send(*user, &named("Ann")), Event::ProfileEdited));
    (studio, users)
}

#[track_caller]
fn assert_refused(studio: &Studio, from: ActorId, action: &Action, error: Error) {
    let sent = studio.call(from, action).value(2 * VARA).run();
    assert_eq!((sent.panic(), sent.paid), (&*format!("{error:?}"), 0));
}

fn profile(studio: &Studio, account: ActorId) -> Profile {
    let profile: Option<Profile> = studio.view("profile", account);
    assert_eq!(studio.query(&StateQuery::Profile(account)), StateReply::Profile(profile.clone()));
    profile.unwrap()
}

#[test]
fn one_title_twice_in_a_block_makes_two_streams() {
    let world = World::default();
    let (studio, [alice, bob, _]) = studio(&world);
    let replies = world.together(
        &[(alice, 2), (bob, u64::MAX)]
            .map(|(user, end)| studio.call(user, &new_stream("News", 1, end))),
    );
    assert_eq!(replies, ["1", "2"].map(|id| Ok(Event::StreamIsScheduled { id: id.into() })));
    let streams = studio.state::<State>().streams;
    assert_eq!((streams[0].1.broadcaster, streams[1].1.broadcaster), (alice, bob));
    assert_eq!(studio.view::<Vec<(String, Stream)>>("upcoming", ()), streams[1..]);
    assert_eq!(studio.view::<Vec<(String, Stream)>>("streams_of", alice), streams[..1]);
    assert_eq!(
        studio.query(&StateQuery::Streams { after: Some("1".into()), limit: 9 }),
        StateReply::Streams(streams[1..].into())
    );
}

#[test]
fn only_its_broadcaster_changes_a_stream_and_it_never_ends_before_it_starts() {
    let world = World::default();
    let (studio, [alice, bob, stranger]) = studio(&world);
    assert_refused(&studio, stranger, &new_stream("News", 10, 20), Error::NotRegistered);
    assert_refused(&studio, alice, &new_stream("News", 10, 10), Error::EndsBeforeStart);
    assert_refused(&studio, alice, &new_stream("", 10, 20), Error::EmptyTitle);
    assert_refused(
        &studio,
        alice,
        &new_stream(&"x".repeat(513), 10, 20),
        Error::TooLong { field: "title", max: 512 },
    );
    assert_refused(
        &studio,
        alice,
        &named(&"x".repeat(513)),
        Error::TooLong { field: "name", max: 512 },
    );
    studio.send(alice, &new_stream("News", 10, 20));
    let (old, delete) = (
        studio.state::<State>().streams.remove(0).1,
        Action::DeleteStream { stream_id: "1".into() },
    );

    assert_refused(&studio, alice, &edit("1", None, Some(9)), Error::EndsBeforeStart);
    ["2", "01", "+1"]
        .iter()
        .for_each(|id| assert_refused(&studio, alice, &edit(id, None, None), Error::NoSuchStream));
    [&edit("1", None, None), &delete]
        .iter()
        .for_each(|action| assert_refused(&studio, bob, action, Error::NotBroadcaster));
    assert_eq!(studio.send(alice, &edit("1", Some("Late news"), None)), Event::StreamEdited);
    let edited = StateReply::Stream(Some(Stream { title: "Late news".into(), ..old }));
    assert_eq!(
        studio.send(bob, &Action::Query(StateQuery::Stream("1".into()))),
        Event::Answer(edited)
    );

    assert_eq!(profile(&studio, alice).stream_ids, ["1"]);
    assert_eq!(studio.send(alice, &delete), Event::StreamDeleted { id: "1".into() });
    studio.send(
        alice,
        &Action::EditProfile { name: None, surname: Some("Lee".into()), img_link: None },
    );
    assert_eq!(
        profile(&studio, alice),
        Profile { name: Some("Ann".into()), surname: Some("Lee".into()), ..Default::default() }
    );
}

#[test]
fn an_account_subscribes_to_another_once_and_can_undo_it() {
    let world = World::default();
    let (studio, [alice, bob, stranger]) = studio(&world);
    let subscribe = |account_id| Action::Subscribe { account_id };
    assert_refused(&studio, stranger, &subscribe(alice), Error::NotRegistered);
    assert_refused(&studio, bob, &subscribe(stranger), Error::NoSuchUser);
    assert_refused(&studio, bob, &subscribe(bob), Error::SelfSubscription);
    let sub_date = world.next_time();
    assert_eq!(studio.send(bob, &subscribe(alice)), Event::Subscribed);
    assert_refused(&studio, bob, &subscribe(alice), Error::AlreadySubscribed);
    assert_eq!(profile(&studio, bob).subscriptions, [Subscription { account_id: alice, sub_date }]);
    let subscribers =
        studio.query(&StateQuery::Subscribers { account_id: alice, after: None, limit: 9 });
    assert_eq!(
        (subscribers, profile(&studio, alice).subscribers),
        (StateReply::Subscribers(vec![bob]), vec![bob])
    );

    assert_eq!(studio.send(bob, &Action::Unsubscribe { account_id: alice }), Event::Unsubscribed);
    assert_refused(&studio, bob, &Action::Unsubscribe { account_id: alice }, Error::NotSubscribed);
    assert_eq!(
        (profile(&studio, alice).subscribers, profile(&studio, bob).subscriptions),
        (vec![], vec![])
    );
}

#[test]
fn an_account_has_a_thousand_streams_and_a_thousand_subscriptions() {
    let world = World::default();
    let (studio, [alice, bob, _]) = studio(&world);
    for _ in 0..1_000 {
        let account_id = world.user();
        for (from, action) in [
            (account_id, named("")),
            (alice, Action::Subscribe { account_id }),
            (alice, new_stream("News", 1, 2)),
        ] {
            studio.call(from, &action).gas(10_000_000_000).queue();
        }
        world.advance(1);
    }
    assert_refused(
        &studio,
        alice,
        &Action::Subscribe { account_id: bob },
        Error::TooManySubscriptions { max: 1_000 },
    );
    assert_refused(&studio, alice, &new_stream("News", 1, 2), Error::TooManyStreams { max: 1_000 });
    let StateReply::Users(users) = studio.query(&StateQuery::Users { after: None, limit: 1_000 })
    else {
        panic!()
    };
    let rest =
        studio.query(&StateQuery::Users { after: Some(users[999].account_id), limit: 1_000 });
    assert!(matches!(rest, StateReply::Users(rest) if rest.len() == 2));
}

#[tokio::test]
async fn a_stream_is_scheduled_through_gclient() {
    let (node, alice, _) = crate::client::AnyNode::start().await;
    let program = alice.deploy::<StreamingMetadata>("streaming", ()).await;
    let profile = Action::EditProfile { name: Some("Alice".into()), surname: None, img_link: None };
    assert_eq!(program.send(&alice, &profile).await, Event::ProfileEdited);
    let stream = Action::NewStream {
        title: "Writing a contract".into(),
        description: None,
        start_time: 4_102_444_800_000,
        end_time: 4_102_448_400_000,
        img_link: String::new(),
    };
    assert_eq!(program.send(&alice, &stream).await, Event::StreamIsScheduled { id: "1".into() });
    let streams: Vec<(String, Stream)> = node.view(&program, "streams_of", alice.id).await;
    assert_eq!((streams.len(), &streams[0].1.title[..]), (1, "Writing a contract"));
}
