use super::*;
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::collections::{BTreeMap, BTreeSet};

/// What the players should have, in half bids, from their own replies and the announcements alone.
#[derive(Default)]
struct Model {
    /// Everyone whose bid is in each unfinished battle.
    pots: BTreeMap<ActorId, BTreeSet<ActorId>>,
    started: BTreeSet<ActorId>,
    /// The battle that each player joined last.
    homes: BTreeMap<ActorId, ActorId>,
    gains: BTreeMap<ActorId, i128>,
    finished: usize,
}

impl Model {
    fn pay(&mut self, player: ActorId, halves: i128) {
        *self.gains.entry(player).or_default() += halves;
    }

    fn leave(&mut self, player: ActorId) {
        let home = self.homes[&player];
        if !self.started.contains(&home)
            && self.pots.get_mut(&home).is_some_and(|pot| pot.remove(&player))
        {
            self.pay(player, 2);
        }
    }

    fn reply(&mut self, from: ActorId, event: Event) {
        match event {
            Event::NewBattleCreated { battle_id: id, .. }
            | Event::PlayerRegistered { admin_id: id, .. } => {
                self.pots.entry(id).or_default().insert(from);
                self.homes.insert(from, id);
                self.pay(from, -2);
            }
            Event::RegisterCanceled { player_id } => self.leave(player_id),
            Event::GameLeft => self.leave(from),
            Event::BattleStarted => drop(self.started.insert(from)),
            _ => {}
        }
    }

    fn hear(&mut self, events: &[gearkit_chain::Event]) {
        let mut winners = BTreeMap::<_, Vec<_>>::new();
        for event in announced(events) {
            match event {
                Event::BattleCanceled { game_id } => self
                    .pots
                    .remove(&game_id)
                    .unwrap()
                    .into_iter()
                    .for_each(|player| self.pay(player, 2)),
                Event::BattleFinished { winner } => {
                    winners.entry(self.homes[&winner]).or_default().push(winner)
                }
                _ => {}
            }
        }
        for (id, winners) in winners {
            assert!(self.started.remove(&id));
            let pot = self.pots.remove(&id).unwrap();
            winners
                .iter()
                .for_each(|winner| self.pay(*winner, (2 * pot.len() / winners.len()) as i128));
            self.finished += 1;
        }
    }
}

#[test]
fn after_random_play_every_battle_ends_by_itself_and_every_bid_is_with_a_player() {
    for seed in 0..4 {
        let (world, mut rng, mut model) =
            (World::default(), StdRng::seed_from_u64(seed), Model::default());
        let config =
            Config { health: 30, time_to_cancel_the_battle: 100, max_participants: 5, ..CONFIG };
        let (arena, players) = (Arena::new(&world, config), world.users::<7>());
        for _ in 0..500 {
            let [from, other] = [(); 2].map(|()| *players.choose(&mut rng).unwrap());
            let stats = *[BRAWLER, [10, 10, 10], [17, 6, 7]].choose(&mut rng).unwrap();
            let choice = *[Move::Attack, Move::Reflect, Move::Ultimate].choose(&mut rng).unwrap();
            let action = match rng.gen_range(0..40) {
                0..2 => entry(None, None, stats),
                2..16 => entry(Some(other), None, stats),
                16..20 => Action::StartBattle,
                20..25 => Action::MakeMove { warrior_move: choice },
                25..27 => {
                    Action::CommitMove { commitment: commitment(from, Move::Reflect, [1; 32]) }
                }
                27..29 => Action::RevealMove { warrior_move: Move::Reflect, salt: [1; 32] },
                29 => Action::SetHiddenMoves { hidden: true },
                30 => Action::StartNextFight,
                31 => Action::CancelRegister,
                32 => Action::DeletePlayer { player_id: other },
                33 => Action::CancelTournament,
                34 => Action::ExitGame,
                35 => Action::Tick { game_id: other },
                36 => Action::AutomaticMove { player_id: other, number_of_victories: 0, round: 1 },
                _ => {
                    model.hear(&world.advance(rng.gen_range(1..3 * MOVE_BLOCKS)).events);
                    continue;
                }
            };
            let sent = arena.bid(from, &action).run();
            model.hear(&sent.events);
            sent.reply.unwrap().into_iter().for_each(|event| model.reply(from, event));
            assert_eq!(
                arena.held(),
                BID * model.pots.values().map(BTreeSet::len).sum::<usize>() as u128,
                "seed {seed}"
            );
        }
        model.hear(&world.advance(2_000).events);
        assert_eq!((arena.held(), model.pots.len()), (0, 0), "seed {seed}");
        assert_eq!(
            gains(&world, players, BID / 2),
            players.map(|player| model.gains[&player]),
            "seed {seed}"
        );
        assert!(model.finished >= 3, "seed {seed} finished {}", model.finished);
    }
}
