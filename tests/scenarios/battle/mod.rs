mod chance;
mod clock;
mod faults;
mod fights;
mod lobby;
mod on_a_node;
mod powers;
mod properties;
mod secrets;
mod terms;

use crate::settlement::*;
use battle_io::*;
use gearkit_testing::{Program, Request, VARA, World};

settling!(BattleMetadata, Action, battle_io);

const BID: u128 = 1_000 * VARA;
const MOVE_BLOCKS: u32 = 10;

const CONFIG: Config = Config {
    health: 100,
    max_participants: 10,
    attack_range: (10, 20),
    defence_range: (0, 10),
    dodge_range: (0, 10),
    available_points: 20,
    time_for_move_in_blocks: MOVE_BLOCKS,
    block_duration_ms: 3_000,
    gas_for_create_warrior: 0,
    gas_to_cancel_the_battle: 3_000_000_000,
    time_to_cancel_the_battle: 500,
    reservation_amount: 200_000_000_000,
    reservation_time: 5_000,
};

/// Attack, defence and dodge. Two of these knock each other out in the same round.
const BRAWLER: [u16; 3] = [20, 10, 0];

/// Lets a test choose any attack and defence, with nothing left to chance.
const fn no_dodging(attack: u16, defence: u16) -> Config {
    Config { dodge_range: (0, 0), available_points: attack - 10 + defence, ..CONFIG }
}

fn looks() -> Appearance {
    Appearance {
        head_index: 1,
        hat_index: 2,
        body_index: 3,
        accessory_index: 4,
        body_color: "#008000".into(),
        back_color: "#0000FF".into(),
    }
}

/// Creates a battle if there is no `game_id`, and brings an appearance if there is no warrior.
fn entry(
    game_id: Option<ActorId>,
    warrior_id: Option<ActorId>,
    [attack, defence, dodge]: [u16; 3],
) -> Action {
    let (user_name, appearance) = ("Ann".into(), warrior_id.is_none().then(looks));
    match game_id {
        None => Action::CreateNewBattle {
            battle_name: "Cup".into(),
            user_name,
            warrior_id,
            appearance,
            attack,
            defence,
            dodge,
        },
        Some(game_id) => {
            Action::Register { game_id, warrior_id, appearance, user_name, attack, defence, dodge }
        }
    }
}

/// Joins `battle` as it has been read.
fn on_terms(battle: &Battle, warrior_id: Option<ActorId>, stats: [u16; 3]) -> Action {
    let (&Battle { admin: game_id, time_creation, hidden_moves, .. }, [attack, defence, dodge]) =
        (battle, stats);
    let (user_name, appearance) = ("Bob".into(), warrior_id.is_none().then(looks));
    Action::RegisterOnTerms {
        game_id,
        warrior_id,
        appearance,
        user_name,
        attack,
        defence,
        dodge,
        time_creation,
        hidden_moves,
    }
}

fn warrior(world: &World, owner: ActorId) -> ActorId {
    world.deploy::<WarriorMetadata>("warrior", owner, &looks()).id
}

struct Arena<'w> {
    game: Program<'w, BattleMetadata>,
    admin: ActorId,
}

impl<'w> Arena<'w> {
    fn new(world: &'w World, config: Config) -> Self {
        let admin = world.user();
        Self { game: world.deploy("battle", admin, &config), admin }
    }

    fn bid(&self, from: ActorId, action: &Action) -> Request<'w, Result<Event, Error>> {
        self.game.call(from, action).value(BID)
    }

    #[track_caller]
    fn join(&self, player: ActorId, game_id: ActorId, stats: [u16; 3]) {
        self.bid(player, &entry((player != game_id).then_some(game_id), None, stats))
            .run()
            .reply
            .unwrap()
            .unwrap();
    }

    /// A battle that the first of `players` has created.
    #[track_caller]
    fn gather(&self, players: &[ActorId], stats: [u16; 3]) {
        players.iter().for_each(|player| self.join(*player, players[0], stats));
    }

    #[track_caller]
    fn start(&self, game_id: ActorId) {
        assert_eq!(self.game.send(game_id, &Action::StartBattle), Ok(Event::BattleStarted));
    }

    fn find(&self, game_id: ActorId) -> Option<Battle> {
        match self.game.query(&StateQuery::GetBattle { game_id }) {
            StateReply::GetBattle(state) => state.map(|state| state.battle),
            other => panic!("{other:?}"),
        }
    }

    fn battle(&self, game_id: ActorId) -> Battle {
        self.find(game_id).expect("a battle")
    }

    /// Lets blocks pass until the battle is over, and gives what was announced.
    #[track_caller]
    fn idle(&self, game_id: ActorId) -> Vec<Event> {
        let mut events = Vec::new();
        for _ in 0..100 {
            events.extend(announced(&self.game.world.advance(5 * MOVE_BLOCKS).events));
            if self.battle(game_id).state != Stage::Started {
                return events;
            }
        }
        panic!("it does not end after {} rounds: {:?}", events.len(), self.battle(game_id).config);
    }

    /// In the order in which they joined.
    fn health(&self, game_id: ActorId) -> Vec<u16> {
        let players = self.battle(game_id).participants;
        players.iter().map(|player| player.player_settings.health).collect()
    }

    fn held(&self) -> u128 {
        self.game.world.balance(self.game.id) - VARA
    }
}
