//! The game's state, and which rule answers which action.

use crate::{
    bracket::Bracket,
    clock::Clock,
    lobby::{Application, Destination, is_standing, require_registration},
};
use battle_io::*;
use gearkit_io::U256;
use gearkit_program::{Call, emit, random_seed};
use gearkit_random::Draws;
use gearkit_roles::Admins;
use gearkit_sessions::Sessions;
use gearkit_settlement::{ReadAnswer, Response, Settlement, Settles, Then, share_out};
use gearkit_storage::{BlobMap, PagedMap};
use gstd::{Vec, exec};
use parity_scale_codec::DecodeAll;

pub struct Arena {
    pub config: Config,
    pub admins: Admins,
    pub battles: BlobMap<ActorId, (Battle, Clock), 80>,
    /// By battle and player. They are kept apart, so that a move does not rewrite them.
    pub profiles: BlobMap<(ActorId, ActorId), Profile, 96>,
    pub players_to_battle_id: PagedMap<ActorId, ActorId, 64>,
    /// How often the chain has been asked for randomness.
    seeds: u64,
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
            sessions: Sessions::default(),
            settlement: Settlement::default(),
        })
    }

    pub fn battle(&self, game_id: ActorId) -> Result<(Battle, Clock), Error> {
        self.battles.get(game_id).ok_or(Error::NoSuchGame)
    }

    pub fn battle_of(&self, player: ActorId) -> Result<(Battle, Clock), Error> {
        self.battle(self.players_to_battle_id.get(&player).ok_or(Error::NoSuchPlayer)?)
    }

    /// Applies `change` to a battle under way, and pays the pot if that ends it. A refusal saves nothing.
    pub fn play<T>(
        &mut self,
        call: &mut Call,
        (mut battle, mut clock): (Battle, Clock),
        change: impl FnOnce(&mut Bracket, &mut Clock) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if battle.state != Stage::Started {
            return Err(Error::WrongState);
        }
        let draws = Draws::new(&random_seed(self.seeds));
        let mut bracket = Bracket {
            battle: &mut battle,
            block: exec::block_height(),
            now: call.now,
            draws,
            rounds: Vec::new(),
        };
        let result = change(&mut bracket, &mut clock)?;
        self.seeds += 1;
        bracket.rounds.iter().for_each(emit);
        self.conclude(call, battle, clock);
        Ok(result)
    }

    fn conclude(&mut self, call: &mut Call, mut battle: Battle, mut clock: Clock) {
        if let Stage::GameIsOver { winners } = &battle.state {
            for (winner, prize) in
                share_out(battle.bid * battle.participants.len() as u128, winners)
            {
                self.settlement.pay_in(call, winner, prize);
                emit(&Event::BattleFinished { winner });
            }
            clock.release(|_| true);
            battle.next_tick = None;
        }
        self.battles.insert(battle.admin, &(battle, clock));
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
        let (mut battle, clock) = self.battle(admin)?;
        require_registration(&battle)?;
        if battle.participants.len() < 2 {
            return Err(Error::NotEnoughPlayers);
        }
        battle.state = Stage::Started;
        self.play(call, (battle, clock), |bracket, clock| {
            bracket.pair_up();
            clock.start(bracket.battle);
            Ok(Event::BattleStarted)
        })
    }

    fn tick(&mut self, call: &mut Call, game_id: ActorId) -> Result<Event, Error> {
        self.play(call, self.battle(game_id)?, |bracket, clock| {
            bracket.tick();
            if let (Stage::Started, Some(due)) = (&bracket.battle.state, bracket.next_deadline()) {
                // Before the clock looks at its gas, which these use up.
                bracket.rounds.drain(..).for_each(|round| emit(&round));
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
        let (bid, sender, sent_at) = (call.value, call.caller, call.now);
        let application =
            |destination, user_name, warrior_id, appearance: Option<Appearance>, stats| {
                let looks = appearance.map(|appearance| WarriorInfo { owner: player, appearance });
                Application {
                    player,
                    sender,
                    sent_at,
                    destination,
                    bid,
                    user_name,
                    warrior_id,
                    looks,
                    stats,
                }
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
            } => {
                let new = Destination::New { battle_name };
                return self.apply(
                    call,
                    application(new, user_name, warrior_id, appearance, [attack, defence, dodge]),
                );
            }
            Action::Register {
                game_id,
                warrior_id,
                appearance,
                user_name,
                attack,
                defence,
                dodge,
            } => {
                let existing = Destination::Existing { game_id };
                return self.apply(
                    call,
                    application(
                        existing,
                        user_name,
                        warrior_id,
                        appearance,
                        [attack, defence, dodge],
                    ),
                );
            }
            Action::CancelRegister => self.unregister(call, self.battle_of(player)?, player)?,
            Action::DeletePlayer { player_id } => {
                self.unregister(call, self.battle(player)?, player_id)?
            }
            Action::CancelTournament => self.cancel(call, self.battle(player)?)?,
            Action::DelayedCancelTournament { game_id, time_creation } => {
                self.cancel_overdue(call, game_id, time_creation)?
            }
            Action::ExitGame => self.exit(call, player)?,
            Action::SetHiddenMoves { hidden } => self.hide_moves(player, hidden)?,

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
                self.admins.add(player, new_admin)?;
                Event::AdminAdded { new_admin }
            }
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

    fn undone_reply(_: &Application, error: Error) -> Result<Event, Error> {
        Err(if matches!(error, Error::TokenRefused(_)) { Error::BadWarrior } else { error })
    }
}
