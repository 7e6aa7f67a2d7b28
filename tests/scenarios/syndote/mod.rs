mod admin;
mod audit;
mod games;
mod moves;
mod on_a_node;
mod setup;
#[path = "../../programs/unruly-player/src/style.rs"]
mod style;

use crate::settlement::assert_refused;
use gearkit_testing::{Program, World};
use parity_scale_codec::{DecodeAll, Encode};
use style::Style;
use syndote_io::{GameAction as Action, GameEvent as Event, *};

struct Table<'w> {
    master: Program<'w, SyndoteMetadata>,
    admin: ActorId,
}

/// A player's program: the sample, or an unruly one.
fn player(world: &World, style: Option<Style>) -> ActorId {
    let (name, init) = style
        .map_or(("syndote_player", vec![]), |style| ("fixtures/unruly_player", style.encode()));
    world.try_deploy::<()>(name, world.user(), init, 0).unwrap().id
}

impl<'w> Table<'w> {
    fn empty(world: &'w World) -> Self {
        let admin = world.user();
        Self { master: world.deploy("syndote", admin, &()), admin }
    }

    fn seated(world: &'w World, players: [ActorId; 4], seed: Option<u64>) -> Self {
        let table = Self::empty(world);
        table.seat(players, seed);
        table
    }

    fn seat(&self, players: [ActorId; 4], seed: Option<u64>) {
        for player in players {
            assert_eq!(self.send(&Action::Register { player }), Ok(Event::Registered));
        }
        assert_eq!(self.send(&Action::SetSeed(seed)), Ok(Event::SeedSet));
    }

    fn send(&self, action: &Action) -> Result<Event, Error> {
        self.master.send(self.admin, action)
    }

    fn state(&self) -> State {
        self.master.state()
    }

    fn turns(&self) -> Vec<Turn> {
        match self.master.query(&StateQuery::Turns { after: None, limit: 1_000 }) {
            StateReply::Turns(turns) => turns,
            other => panic!("{other:?}"),
        }
    }

    /// Tops the reservations up to `count`, and sends `Play`.
    fn start(&self, count: u32) {
        for _ in self.state().reservations..count {
            assert_eq!(self.send(&Action::ReserveGas), Ok(Event::GasReserved));
        }
        assert_eq!(self.send(&Action::Play), Ok(Event::NextRoundFromReservation));
    }

    /// Runs blocks until the game stops. Gives the gas, and the master's events with their recipients.
    fn run(&self) -> (u64, Vec<(ActorId, Event)>) {
        let (mut gas, mut events) = (0, Vec::new());
        for _ in 0..200 {
            let activity = self.master.world.advance(1);
            gas += activity.gas;
            let own = activity.events.iter().filter(|event| event.program == self.master.id);
            events.extend(
                own.map(|event| (event.to, Event::decode_all(&mut &event.payload[..]).unwrap())),
            );
            if self.state().game_status != GameStatus::Playing {
                return (gas, events);
            }
        }
        panic!("the game does not stop");
    }

    fn play(&self) -> Vec<Turn> {
        self.start(4);
        self.run();
        assert_eq!(self.state().game_status, GameStatus::Finished);
        self.turns()
    }
}
