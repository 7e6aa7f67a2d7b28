//! The master's actions and queries.

use crate::{
    board::{Board, Seat},
    driver::Driver,
    game::{Game, Move},
};
use gearkit_program::{Outcome, query::page, random_seed};
use gearkit_random::Draws;
use gearkit_roles::Owner;
use gearkit_storage::BlobMap;
use gearkit_terms::{check_recipient, same, send_back};
use gstd::{Vec, exec};
use syndote_io::*;

pub struct Master {
    pub admin: Owner,
    pub status: GameStatus,
    /// When a seat was last taken, or the status set.
    changed_at: u64,
    /// How often the table has been cleared.
    number: u64,
    pub game: Game,
    pub winner: Option<ActorId>,
    pub steps: u64,
    /// Each step's seat, deeds and board. A new game writes over the last one's.
    pub history: BlobMap<u64, (u8, Vec<Deed>, Board)>,
    pub cup: Cup,
    pub driver: Driver,
}

/// Where the dice come from.
#[derive(Default)]
pub struct Cup {
    seeded: Option<(u64, Draws)>,
    throws: u64,
}

impl Cup {
    pub fn throw(&mut self) -> (u8, u8) {
        self.throws += 1;
        let both = match &mut self.seeded {
            Some((_, draws)) => draws.below(36),
            None => Draws::new(&random_seed(self.throws)).below(36),
        } as u8;
        (both / 6 + 1, both % 6 + 1)
    }
}

impl Master {
    pub fn new(admin: ActorId) -> Self {
        Self {
            admin: Owner::new(admin),
            status: GameStatus::Registration,
            changed_at: exec::block_timestamp(),
            number: 0,
            game: Game::default(),
            winner: None,
            steps: 0,
            history: BlobMap::default(),
            cup: Cup::default(),
            driver: Driver::default(),
        }
    }

    pub fn run(
        &mut self,
        caller: ActorId,
        action: GameAction,
    ) -> Result<Outcome<GameEvent>, Error> {
        use GameAction::*;
        if !self.admin.is(caller) && !self.is_for_anyone(&action) {
            return Err(Error::NotAdmin);
        }
        Ok(Outcome::Reply(match action {
            StartRegistration => self.start_registration()?,
            Register { player } => self.register(player)?,
            ReserveGas => self.driver.reserve()?,
            Play => self.play()?,
            ThrowRoll { pay_fine, properties_for_sale: sales } => {
                self.take_move(caller, Move::ThrowRoll { pay_fine }, sales)?
            }
            AddGear { properties_for_sale: sales } => {
                self.take_move(caller, Move::AddGear, sales)?
            }
            Upgrade { properties_for_sale: sales } => {
                self.take_move(caller, Move::Upgrade, sales)?
            }
            BuyCell { properties_for_sale: sales } => {
                self.take_move(caller, Move::BuyCell, sales)?
            }
            PayRent { properties_for_sale: sales } => {
                self.take_move(caller, Move::PayRent, sales)?
            }
            ChangeAdmin(admin) => {
                check_recipient(admin, &[])?;
                self.admin.set(admin);
                GameEvent::AdminChanged
            }
            SetSeed(seed) => self.set_seed(seed)?,
            Continue => return self.play_on(),
            Query(query) => GameEvent::Answer(self.answer(query)),
            RegisterFor { player, game } => {
                same(game, self.number)?;
                self.register(player)?
            }
            GameAction::Handover(step) => GameEvent::Handover(self.admin.hand_over(caller, step)?),
            Return { asset, to } => {
                send_back(asset, to, 0)?;
                GameEvent::Returned { asset, to }
            }
        }))
    }

    /// Seated players and reserved gas do not wait for ever for an admin who has gone.
    fn is_for_anyone(&self, action: &GameAction) -> bool {
        let has_no_admin = self.admin.get().is_zero();
        let is_neglected = || exec::block_timestamp() >= self.changed_at + ADMIN_TIMEOUT;
        match action {
            GameAction::Play => has_no_admin || is_neglected(),
            GameAction::StartRegistration => {
                (has_no_admin && self.status == GameStatus::Finished) || is_neglected()
            }
            GameAction::ChangeAdmin(_) | GameAction::SetSeed(_) | GameAction::Return { .. } => {
                false
            }
            _ => true,
        }
    }

    pub fn set_status(&mut self, status: GameStatus) {
        (self.status, self.changed_at) = (status, exec::block_timestamp());
    }

    fn is_running(&self) -> bool {
        self.status == GameStatus::Playing && !self.driver.has_stalled()
    }

    fn start_registration(&mut self) -> Result<GameEvent, Error> {
        if self.is_running() {
            return Err(Error::AlreadyPlaying);
        }
        self.set_status(GameStatus::Registration);
        (self.number, self.game, self.winner) = (self.number + 1, Game::default(), None);
        (self.steps, self.cup.seeded) = (0, None);
        self.driver.stop();
        Ok(GameEvent::StartRegistration)
    }

    fn register(&mut self, player: ActorId) -> Result<GameEvent, Error> {
        let board = &mut self.game.board;
        if self.status != GameStatus::Registration {
            return Err(Error::RegistrationClosed);
        }
        if player.is_zero() || player == exec::program_id() {
            return Err(Error::InvalidPlayer);
        }
        if board.seat_of(player).is_some() {
            return Err(Error::AlreadyRegistered);
        }
        board.seats.push(Seat { account: player, balance: STARTING_BALANCE, ..Seat::default() });
        let is_full = board.seats.len() == PLAYERS;
        self.set_status(if is_full { GameStatus::Ready } else { GameStatus::Registration });
        Ok(GameEvent::Registered)
    }

    fn set_seed(&mut self, seed: Option<u64>) -> Result<GameEvent, Error> {
        match self.status {
            GameStatus::Playing | GameStatus::OutOfGas => Err(Error::AlreadyPlaying),
            GameStatus::Finished => Err(Error::GameOver),
            GameStatus::Registration | GameStatus::Ready => {
                self.cup.seeded = seed.map(|seed| (seed, Draws::new(&seed.to_le_bytes())));
                Ok(GameEvent::SeedSet)
            }
        }
    }

    fn play(&mut self) -> Result<GameEvent, Error> {
        match self.status {
            GameStatus::Registration => Err(Error::NotEnoughPlayers),
            GameStatus::Finished => Err(Error::GameOver),
            _ if self.is_running() => Err(Error::AlreadyPlaying),
            _ => {
                self.driver.hand_over()?;
                self.set_status(GameStatus::Playing);
                Ok(GameEvent::NextRoundFromReservation)
            }
        }
    }

    fn take_move(
        &mut self,
        caller: ActorId,
        choice: Move,
        sales: Option<Vec<u8>>,
    ) -> Result<GameEvent, Error> {
        let Self { game, cup, driver, .. } = self;
        let seat =
            game.board.seat_of(caller).filter(|seat| !game.board.seats[usize::from(*seat)].lost);
        let seat = seat.ok_or(Error::NotAPlayer)?;
        if self.status != GameStatus::Playing {
            return Err(Error::NotPlaying);
        }
        let made = match seat == game.seat && driver.is_asking() {
            true => game.make(choice, &sales.unwrap_or_default(), &mut || cup.throw()),
            false => Err(Mistake::NotYourTurn),
        };
        Ok(made.unwrap_or_else(|mistake| {
            game.penalise(seat, mistake);
            GameEvent::StrategicError
        }))
    }

    pub fn state(&self) -> State {
        State {
            admin: self.admin.get(),
            game_status: self.status,
            players: self.game.board.players(),
            properties: self.game.board.properties(),
            round: self.game.round,
            current_step: self.steps,
            winner: self.winner,
            reservations: self.driver.reservations(),
            seed: self.cup.seeded.as_ref().map(|(seed, _)| *seed),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Turns { after, limit } => {
                let steps = (after.unwrap_or(0)..self.steps).take(page(limit));
                StateReply::Turns(steps.filter_map(|before| self.turn(before + 1)).collect())
            }
            StateQuery::Game => StateReply::Game(self.number),
            StateQuery::Offers => StateReply::Offers(self.admin.offers()),
        }
    }

    fn turn(&self, step: u64) -> Option<Turn> {
        let (seat, deeds, board) = self.history.get(step)?;
        let player = board.seats[usize::from(seat)].account;
        Some(Turn { step, player, deeds, players: board.players(), properties: board.properties() })
    }
}
