use super::*;
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::collections::BTreeMap;

/// Divides by any number of winners, and dwarfs the gas of a whole run.
const UNIT: u128 = 100 * VARA;
const STAKE: u128 = 60 * UNIT;

/// What the players should have, from their own replies and the announcements alone.
#[derive(Default)]
struct Model {
    /// Each unfinished tournament's players, with their points.
    rosters: BTreeMap<ActorId, BTreeMap<ActorId, u128>>,
    gains: BTreeMap<ActorId, i128>,
    finished: usize,
}

impl Model {
    fn pay(&mut self, player: ActorId, value: i128) {
        *self.gains.entry(player).or_default() += value / UNIT as i128;
    }

    fn leave(&mut self, player: ActorId) {
        if self.rosters.values_mut().any(|roster| roster.remove(&player).is_some()) {
            self.pay(player, STAKE as i128);
        }
    }

    fn reply(&mut self, from: ActorId, event: Event) {
        match event {
            Event::NewTournamentCreated { .. } | Event::PlayerRegistered { .. } => {
                let admin = if let Event::PlayerRegistered { admin_id, .. } = event {
                    admin_id
                } else {
                    from
                };
                self.rosters.entry(admin).or_default().insert(from, 0);
                self.pay(from, -(STAKE as i128));
            }
            Event::RegisterCanceled | Event::LeftGame => self.leave(from),
            Event::PlayerDeleted { player_id } => self.leave(player_id),
            Event::ResultTournamentRecorded { points, .. } => {
                *self.rosters.values_mut().find_map(|roster| roster.get_mut(&from)).unwrap() =
                    points;
            }
            _ => {}
        }
    }

    fn announcement(&mut self, event: Event) {
        match event {
            Event::TournamentCanceled { admin_id } => {
                self.rosters
                    .remove(&admin_id)
                    .unwrap()
                    .into_keys()
                    .for_each(|player| self.pay(player, STAKE as i128));
            }
            Event::GameFinished { participants, .. } => {
                let roster = self.rosters.remove(&participants[0]).unwrap();
                let winners: Vec<_> = roster
                    .iter()
                    .filter(|(_, points)| Some(*points) == roster.values().max())
                    .collect();
                winners.iter().for_each(|(winner, _)| {
                    self.pay(
                        **winner,
                        (STAKE * roster.len() as u128 / winners.len() as u128) as i128,
                    )
                });
                self.finished += 1;
            }
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn after_random_play_every_tournament_can_end_and_every_bid_is_with_a_player() {
    for seed in 0..4 {
        let (world, mut rng, mut model) =
            (World::default(), StdRng::seed_from_u64(seed), Model::default());
        let (arcade, players) =
            (Arcade::new(&world, Status::StartedWithNativeToken), world.users::<6>());
        let send = |model: &mut Model, from, action: &Action, value| {
            let sent = arcade.with_value(from, action, value).run();
            announced(&sent.events).into_iter().for_each(|event| model.announcement(event));
            sent.reply.unwrap().into_iter().for_each(|event| model.reply(from, event));
            assert_eq!(
                arcade.held(),
                STAKE * model.rosters.values().map(BTreeMap::len).sum::<usize>() as u128,
                "seed {seed}"
            );
        };
        let overdue = |admin_id| match arcade
            .game
            .view::<Option<Tournament>>("tournament_of", admin_id)
            .map(|own| own.stage)
        {
            Some(Stage::Started(time_start)) => Action::FinishTournament { admin_id, time_start },
            _ => Action::CancelTournament,
        };
        for _ in 0..400 {
            let [from, other] = [(); 2].map(|()| *players.choose(&mut rng).unwrap());
            let (from, action) = match rng.gen_range(0..24) {
                0..2 => (from, create()),
                2..11 => (from, register(other)),
                11..13 => (from, Action::StartTournament),
                13..17 => (from, record(0, rng.gen_range(0..3))),
                17 => (from, Action::CancelRegister),
                18 => (from, Action::LeaveGame),
                19 => (from, Action::DeletePlayer { player_id: other }),
                20 => (from, overdue(other)),
                21 => (
                    arcade.admin,
                    Action::ChangeStatus(if rng.gen_bool(0.2) {
                        Status::Paused
                    } else {
                        Status::StartedUnrewarded
                    }),
                ),
                _ => {
                    announced(&world.advance(rng.gen_range(1..BLOCKS)).events)
                        .into_iter()
                        .for_each(|event| model.announcement(event));
                    continue;
                }
            };
            send(&mut model, from, &action, STAKE);
        }

        // The players need no help from the admin, even if the game is left paused.
        let wait = world.advance(BLOCKS + 1 + (PAUSE_GRACE / BLOCK_MS) as u32);
        announced(&wait.events).into_iter().for_each(|event| model.announcement(event));
        for admin in model.rosters.keys().copied().collect::<Vec<_>>() {
            send(&mut model, admin, &overdue(admin), 0);
        }
        assert_eq!((arcade.held(), model.gains.values().sum()), (0, 0), "seed {seed}");
        assert_eq!(
            gains(&world, players, UNIT),
            players.map(|player| model.gains[&player]),
            "seed {seed}"
        );
        assert!(model.finished >= 3, "seed {seed} finished {}", model.finished);
    }
}
