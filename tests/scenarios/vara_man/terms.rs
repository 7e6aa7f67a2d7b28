//! A bid is bound only to a tournament that its player saw, and can play.

use super::*;
use gearkit_io::terms::{NOTICE, SEEN_AFTER};

const SEEN_BLOCKS: u32 = (SEEN_AFTER / BLOCK_MS) as u32;
const NOTICE_BLOCKS: u32 = (NOTICE / BLOCK_MS) as u32;
const MINUTE: u32 = MIN_DURATION_WITH_BID_MS;

impl Arcade<'_> {
    /// In one block the creator replaces its tournament with `other`, and `player` sends `action`.
    fn replace_under(
        &self,
        creator: ActorId,
        other: &Action,
        player: ActorId,
        action: &Action,
    ) -> Result<Event, Error> {
        let replies = self.game.world.together(&[
            self.game.call(creator, &Action::CancelTournament),
            self.with_value(creator, other, BID),
            self.with_value(player, action, BID),
        ]);
        assert!(matches!(replies[..2], [Ok(Ok(_)), Ok(Ok(_))]), "{replies:?}");
        replies[2].clone().unwrap()
    }
}

/// With a tournament that has been open for long enough to be seen.
fn seen(world: &World) -> (Arcade<'_>, [ActorId; 2]) {
    let (arcade, [ann, bob]) = (Arcade::new(world, Status::StartedUnrewarded), world.users());
    arcade.gather(&[ann]);
    world.advance(SEEN_BLOCKS);
    (arcade, [ann, bob])
}

#[test]
fn an_entry_that_names_its_terms_joins_no_other_tournament_and_needs_no_wait() {
    for (level, duration_ms) in [(Level::Hard, DURATION), (Level::Easy, MINUTE)] {
        let world = World::default();
        let (arcade, [ann, bob]) = seen(&world);
        let (other, stale) =
            (create_with(level, duration_ms), on_terms(ann, Level::Easy, DURATION));
        assert_eq!(arcade.replace_under(ann, &other, bob, &stale), Err(Error::TermsChanged));
        assert_eq!((gains(&world, [bob], BID), arcade.held()), ([0], BID));

        let fresh = on_terms(ann, level, duration_ms);
        let joined = Event::PlayerRegistered { admin_id: ann, name: "Bob".into(), bid: BID };
        assert_eq!(arcade.with_value(bob, &fresh, BID).run().reply, Ok(Ok(joined)));
        assert_refused(&arcade.game, bob, &fresh, Error::SeveralRegistrations);
    }
}

#[test]
fn what_an_entry_leaves_unnamed_binds_it_only_a_minute_after_a_change() {
    let same_settings = Action::ChangeConfig(CONFIG);
    let one_round = Action::ChangeConfig(Config { time_for_single_round: DURATION, ..CONFIG });
    let no_silver = Action::ChangeConfig(Config { points_per_silver_coin_easy: 0, ..CONFIG });
    let few_coins =
        Action::ChangeLimits(Limits { max_number_silver_coins: 1, ..Default::default() });
    for (settings, other, names_terms) in [
        (&same_settings, create_with(Level::Hard, DURATION), false),
        (&same_settings, create_with(Level::Easy, MINUTE), false),
        (&one_round, create(), false),
        (&one_round, create(), true),
        (&no_silver, create(), true),
        (&few_coins, create(), true),
    ] {
        let world = World::default();
        let (arcade, [ann, bob]) = seen(&world);
        let action = if names_terms { on_terms(ann, Level::Easy, DURATION) } else { register(ann) };
        arcade.game.send(arcade.admin, settings).unwrap();
        let refusal = Err(Error::UnderNotice { until: world.next_time() + NOTICE });
        assert_eq!(arcade.replace_under(ann, &other, bob, &action), refusal, "{settings:?}");
        world.advance(NOTICE_BLOCKS - 2);
        let join = || arcade.with_value(bob, &action, BID).run().reply.unwrap();
        assert_eq!((join(), gains(&world, [bob], BID)), (refusal, [0]));
        assert!(matches!(join(), Ok(Event::PlayerRegistered { .. })));
    }
}

#[test]
fn the_same_tournament_again_needs_no_notice() {
    let world = World::default();
    let (arcade, [ann, bob]) = seen(&world);
    let reply = arcade.replace_under(ann, &create(), bob, &register(ann));
    assert!(matches!(reply, Ok(Event::PlayerRegistered { .. })), "{reply:?}");
}

#[test]
fn a_tournament_with_a_bid_lasts_at_least_a_minute() {
    let world = World::default();
    let (arcade, [ann, bob]) = (Arcade::new(&world, Status::StartedUnrewarded), world.users());
    let too_short = Error::InvalidDuration { max: MAX_DURATION_MS };
    for duration_ms in [1, MINUTE - 1] {
        assert_refused(&arcade.game, ann, &create_with(Level::Easy, duration_ms), too_short);
    }
    arcade.with_value(ann, &create_with(Level::Easy, MINUTE), BID).run().reply.unwrap().unwrap();
    arcade.game.send(bob, &create_with(Level::Easy, 1)).unwrap();
}

#[test]
fn bids_and_saved_prizes_come_out_of_a_game_that_is_paused_for_good() {
    let world = World::default();
    let (arcade, players @ [ann, bob, cy, di]) =
        (Arcade::new(&world, Status::StartedWithNativeToken), world.users());
    let (game, admin) = (&arcade.game, arcade.admin);
    arcade.fund(VARA / 2);
    game.send(ann, &single(5)).unwrap();
    arcade.gather(&[ann, bob]);
    arcade.gather(&[cy, di]);
    let finish = arcade.start(cy);
    arcade.set(Status::Paused);
    game.send(admin, &Action::Handover(Handover::GiveUp)).unwrap();

    let sent = game.call(ann, &Action::WithdrawSaved).run();
    assert_eq!(
        (sent.reply, sent.paid),
        (Ok(Ok(Event::Withdrawn { amount: VARA / 2 })), -(VARA as i128) / 2)
    );
    assert_refused(game, ann, &Action::WithdrawSaved, Error::NothingToWithdraw);
    game.send(bob, &Action::CancelRegister).unwrap();
    game.send(ann, &Action::LeaveGame).unwrap();
    world.advance(BLOCKS + (PAUSE_GRACE / BLOCK_MS) as u32);
    assert_eq!(game.send(di, &finish), Ok(Event::TournamentCanceled { admin_id: cy }));
    assert_eq!((gains(&world, players, BID), arcade.held()), ([0; 4], 0));
}
