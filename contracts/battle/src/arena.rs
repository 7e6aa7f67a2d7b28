//! The game's state, and which rule answers which action.

use crate::{
    application::{Application, Destination},
    bracket::Bracket,
    clock::Clock,
    record::Record,
    stage::{is_over, is_standing, pot, require_registration},
};
use battle_io::*;
use gearkit_io::U256;
use gearkit_lobbies::Lobbies;
use gearkit_program::{Call, emit};
use gearkit_roles::Admins;
use gearkit_sessions::Sessions;
use gearkit_settlement::{ReadAnswer, Response, Settlement, Settles, Then, share_out};
use gearkit_storage::{BlobMap, PagedMap};
use gearkit_terms::check_recipient;
use gstd::{Vec, exec};
use parity_scale_codec::DecodeAll;

pub struct Arena {
    pub config: Config,
    pub admins: Admins,
    pub battles: BlobMap<ActorId, Record, 80>,
    /// By battle and player. They are kept apart, so that a move does not rewrite them.
    pub profiles: BlobMap<(ActorId, ActorId), Profile, 96>,
    pub players_to_battle_id: PagedMap<ActorId, ActorId, 64>,
    /// How often the chain has been asked for randomness.
    pub seeds: u64,
    pub lobbies: Lobbies,
    pub sessions: Sessions<ActionsForSession>,
    pub settlement: Settlement,
}

impl Arena {
    pub fn new(admin: ActorId, config: Config) -> Result<Self, Error> {
        config.check().map_err(Error::InvalidConfig)?;
        Ok(Self {
            config,
            admins: Admins::new(admin),
            battles: BlobMap::default(),
            profiles: BlobMap::default(),
            players_to_battle_id: PagedMap::new(),
            seeds: 0,
            lobbies: Lobbies::default(),
            sessions: Sessions::default(),
            settlement: Settlement::default(),
        })
    }

    pub fn battle(&self, game_id: ActorId) -> Result<Record, Error> {
        self.battles.get(game_id).ok_or(Error::NoSuchGame)
    }

    pub fn battle_of(&self, player: ActorId) -> Result<Record, Error> {
        self.battle(self.players_to_battle_id.get(&player).ok_or(Error::NoSuchPlayer)?)
    }

    pub fn save(&mut self, record: &Record) {
        self.battles.insert(record.battle.admin, record);
    }

    /// Applies `change` to a battle under way, and pays the pot if that ends it. A refusal saves nothing.
    pub fn play<T>(
        &mut self,
        call: &mut Call,
        mut record: Record,
        change: impl FnOnce(&mut Bracket, &mut Clock) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Record { battle, clock, dice, .. } = &mut record;
        if battle.state != Stage::Started {
            return Err(Error::WrongState);
        }
        let (block, now) = (exec::block_height(), call.now);
        let mut bracket = Bracket { battle, block, now, dice, events: Vec::new() };
        let result = change(&mut bracket, clock)?;
        bracket.events.iter().for_each(emit);
        let has_fought =
            bracket.events.iter().any(|event| matches!(event, Event::RoundAction { .. }));
        let fought_out = has_fought && matches!(battle.state, Stage::GameIsOver { .. });
        let creator = battle.admin;
        self.conclude(call, record);
        if fought_out {
            self.lobbies.forget(creator);
        }
        Ok(result)
    }

    fn conclude(&mut self, call: &mut Call, mut record: Record) {
        let Record { battle, clock, dice, .. } = &mut record;
        if let Stage::GameIsOver { winners } = &battle.state {
            for (winner, prize) in share_out(pot(battle), winners) {
                self.settlement.pay_in(call, winner, prize);
                emit(&Event::BattleFinished { winner });
            }
            clock.release(|_| true);
            battle.next_tick = None;
            if dice.is_secret() {
                self.lobbies.close(battle.admin, call.now);
            }
        }
        self.save(&record);
    }

    /// Applies what a survivor does in its battle.
    fn fight(
        &mut self,
        call: &mut Call,
        player: ActorId,
        change: &mut dyn FnMut(&mut Bracket) -> Result<Event, Error>,
    ) -> Result<Event, Error> {
        self.play(call, self.battle_of(player)?, |bracket, _| {
            match is_standing(bracket.battle, player) {
                true => change(bracket),
                false => Err(Error::NoSuchPlayer),
            }
        })
    }

    fn start(&mut self, call: &mut Call, admin: ActorId) -> Result<Event, Error> {
        let mut record = self.battle(admin)?;
        require_registration(&record.battle)?;
        if record.battle.participants.len() < 2 {
            return Err(Error::NotEnoughPlayers);
        }
        record.start(call.now);
        // A secret battle's start can be called off, so that stays on offer until it is over.
        if !record.dice.is_secret() {
            self.lobbies.close(admin, call.now);
        }
        self.play(call, record, |bracket, clock| {
            bracket.begin();
            clock.start(bracket.battle);
            Ok(Event::BattleStarted)
        })
    }

    fn tick(&mut self, call: &mut Call, game_id: ActorId) -> Result<Event, Error> {
        self.play(call, self.battle(game_id)?, |bracket, clock| {
            bracket.tick();
            if let (Stage::Started, Some(due)) = (&bracket.battle.state, bracket.next_deadline()) {
                // Before the clock looks at its gas, which these use up.
                bracket.events.drain(..).for_each(|event| emit(&event));
                clock.wind(bracket.battle, due);
            }
            Ok(Event::AutomaticMoveMade)
        })
    }

    /// `player` is the caller, or the account whose key the caller is.
    fn act(
        &mut self,
        call: &mut Call,
        player: ActorId,
        action: Action,
    ) -> Result<Response<Self>, Error> {
        let application = |destination, user_name, warrior_id, appearance, stats| {
            Application::new(call, player, destination, user_name, warrior_id, appearance, stats)
        };
        let is_secret = matches!(action, Action::CreateSecretBattle { .. });
        let terms = match action {
            Action::RegisterOnTerms { time_creation, hidden_moves, .. } => {
                Some((time_creation, hidden_moves))
            }
            _ => None,
        };
        Ok(Response::Reply(match action {
            Action::CreateNewBattle {
                battle_name,
                user_name,
                warrior_id,
                appearance,
                attack,
                defence,
                dodge,
            }
            | Action::CreateSecretBattle {
                battle_name,
                user_name,
                warrior_id,
                appearance,
                attack,
                defence,
                dodge,
            } => {
                let (new, stats) =
                    (Destination::New { battle_name, is_secret }, [attack, defence, dodge]);
                let application = application(new, user_name, warrior_id, appearance, stats);
                return self.apply(call, application);
            }
            Action::Register {
                game_id,
                warrior_id,
                appearance,
                user_name,
                attack,
                defence,
                dodge,
            }
            | Action::RegisterOnTerms {
                game_id,
                warrior_id,
                appearance,
                user_name,
                attack,
                defence,
                dodge,
                ..
            } => {
                let (existing, stats) =
                    (Destination::Existing { game_id, terms }, [attack, defence, dodge]);
                let application = application(existing, user_name, warrior_id, appearance, stats);
                return self.apply(call, application);
            }
            Action::CancelRegister => {
                self.unregister(call, self.battle_to_leave(player)?, player)?
            }
            Action::DeletePlayer { player_id } => {
                self.unregister(call, self.battle(player)?, player_id)?
            }
            Action::CancelTournament => self.cancel(call, self.battle(player)?)?,
            Action::DelayedCancelTournament { game_id, time_creation } => {
                self.cancel_overdue(call, game_id, time_creation)?
            }
            Action::ExitGame => self.exit(call, player)?,
            Action::Resign => self.resign(call, self.battle_of(player)?, player)?,
            Action::SetHiddenMoves { hidden } => self.hide_moves(player, hidden, call.now)?,

            Action::StartBattle => self.start(call, player)?,
            Action::MakeMove { warrior_move } => {
                self.fight(call, player, &mut |bracket| bracket.make_move(player, warrior_move))?
            }
            Action::CommitMove { commitment } => {
                self.fight(call, player, &mut |bracket| bracket.commit(player, commitment))?
            }
            Action::RevealMove { warrior_move, salt } => {
                self.fight(call, player, &mut |bracket| bracket.reveal(player, warrior_move, salt))?
            }
            Action::CommitSecret { commitment } => {
                self.fight(call, player, &mut |bracket| bracket.commit_secret(player, commitment))?
            }
            Action::RevealSecret { secret } => {
                self.fight(call, player, &mut |bracket| bracket.reveal_secret(player, secret))?
            }
            Action::StartNextFight => {
                self.fight(call, player, &mut |bracket| bracket.next_fight(player))?
            }
            Action::AutomaticMove { player_id, number_of_victories, round } => {
                self.fight(call, player_id, &mut |bracket| {
                    bracket
                        .force(player_id, number_of_victories, round)
                        .map(|()| Event::AutomaticMoveMade)
                })?
            }
            Action::Tick { game_id } => self.tick(call, game_id)?,

            Action::AddAdmin { new_admin } => {
                self.admins.require(player)?;
                check_recipient(new_admin, &[])?;
                self.admins.add(player, new_admin)?;
                Event::AdminAdded { new_admin }
            }
            Action::RemoveAdmin { admin } => {
                self.admins.remove(player, admin)?;
                Event::AdminRemoved { admin }
            }
            Action::Handover(step) => Event::Handover(self.admins.hand_over(player, step)?),
            Action::ChangeConfig { config } => {
                self.admins.require(player)?;
                config.check().map_err(Error::InvalidConfig)?;
                self.config = config;
                Event::ConfigChanged { config }
            }

            Action::CreateSession(terms) => {
                let key = terms.key;
                let expires = self.sessions.create(player, terms, call.now)?;
                Event::SessionCreated { account: player, key, expires }
            }
            Action::CreateSignedSession(signed) => {
                let account = signed.owner;
                let expires =
                    self.sessions.create_signed(exec::program_id(), player, signed, call.now)?;
                Event::SessionCreated { account, key: player, expires }
            }
            Action::DeleteSession => {
                self.sessions.delete(player);
                Event::SessionDeleted
            }
            Action::ForAccount { account, action } => {
                let (permission, action) = action.split();
                self.sessions.authorise(account, player, permission, call.now)?;
                return self.act(call, account, action);
            }

            Action::Resume(id) => return Ok(Response::Resume(id)),
            Action::Cancel(id) => return Ok(Response::Cancel(id)),
            Action::Return { asset, to } => {
                self.admins.require(player)?;
                check_recipient(to, asset.token().as_slice())?;
                return Ok(Response::Return(asset, to));
            }
            Action::Withdraw => Event::Withdrawn { amount: self.settlement.withdraw(call)? },
            Action::Query(query) => Event::Answer(self.answer(query)),
        }))
    }
}

impl Settles for Arena {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Application;

    const READ_ANSWER: Option<ReadAnswer<Application>> = Some(|application, mut reply| {
        application.looks = Some(WarriorInfo::decode_all(&mut reply).ok()?);
        Some(())
    });

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        self.act(call, call.caller, action)
    }

    fn commit(
        &mut self,
        application: &mut Application,
        _: U256,
        now: u64,
    ) -> Result<Then<Event>, Error> {
        self.require_current(application, now)?;
        Ok(Then::Done(self.admit(application, now)?, Vec::new()))
    }

    /// The pots are added up here, because a running total would cost every entry a page.
    fn owes(&self, asset: &Asset) -> U256 {
        let Asset::Native { .. } = asset else { return U256::zero() };
        let battles = self.battles.values_after(None).map(|record| record.battle);
        battles.filter(|battle| !is_over(battle)).map(|battle| pot(&battle)).sum::<u128>().into()
    }

    fn undone_reply(_: &Application, error: Error) -> Result<Event, Error> {
        Err(match error {
            Error::TokenRefused(_) => Error::BadWarrior,
            Error::OperationExpired => Error::TimeExpired,
            other => other,
        })
    }
}
