//! Joining and leaving battles, and their bids.

use crate::{arena::Arena, clock::Clock};
use battle_io::*;
use gearkit_program::{Call, emit};
use gearkit_settlement::{Plan, Response, ask, check_bid};
use gstd::{String, Vec, exec, msg};
use parity_scale_codec::{Decode, Encode};
use settlement_io::PATIENCE;

#[derive(Encode, Decode)]
pub enum Destination {
    New { battle_name: String },
    Existing { game_id: ActorId },
}

/// A player's wish to join. It waits in an operation while the warrior is asked.
#[derive(Encode, Decode)]
pub struct Application {
    pub player: ActorId,
    /// The player, or its key.
    pub sender: ActorId,
    pub sent_at: u64,
    pub destination: Destination,
    pub bid: u128,
    pub user_name: String,
    pub warrior_id: Option<ActorId>,
    /// From the player, or else from the warrior with its owner.
    pub looks: Option<WarriorInfo>,
    /// Attack, defence and dodge.
    pub stats: [u16; 3],
}

fn require_name(name: &str) -> Result<(), Error> {
    let fits = (1..=MAX_NAME as usize).contains(&name.len());
    fits.then_some(()).ok_or(Error::InvalidName { max: MAX_NAME })
}

pub fn require_registration(battle: &Battle) -> Result<(), Error> {
    (battle.state == Stage::Registration).then_some(()).ok_or(Error::WrongState)
}

fn is_over(battle: &Battle) -> bool {
    matches!(battle.state, Stage::GameIsOver { .. })
}

/// Whether `account` has anything left to do in the battle.
pub fn is_standing(battle: &Battle, account: ActorId) -> bool {
    let stands = |player: &Player| player.owner == account && player.standing != Standing::Defeated;
    !is_over(battle) && battle.participants.iter().any(stands)
}

fn fighter(owner: ActorId, stats: [u16; 3], config: &Config) -> Result<Player, Error> {
    let ranges = [config.attack_range, config.defence_range, config.dodge_range];
    let above_minimum = |(stat, (min, max)): (u16, (u16, u16))| {
        (min..=max).contains(&stat).then(|| u32::from(stat - min))
    };
    let points: Option<u32> = stats.into_iter().zip(ranges).map(above_minimum).sum();
    if points != Some(config.available_points.into()) {
        return Err(Error::InvalidStats);
    }
    let [attack, defence, dodge] = stats;
    Ok(Player {
        owner,
        player_settings: PlayerSettings {
            health: config.health,
            attack,
            defence: defence * 10,
            dodge: dodge * 4,
        },
        number_of_victories: 0,
        ultimate_reload: 0,
        reflect_reload: 0,
        draws: 0,
        standing: Standing::Waiting,
    })
}

impl Arena {
    pub fn apply(
        &mut self,
        call: &mut Call,
        application: Application,
    ) -> Result<Response<Self>, Error> {
        let Some(warrior) = application.warrior_id else {
            let event = self.admit(&application, call.now)?;
            call.value = 0;
            return Ok(Response::Reply(event));
        };
        if warrior.is_zero() || warrior == exec::program_id() {
            return Err(Error::BadWarrior);
        }
        // No seat is held for a program that may never answer. The commit checks all this again.
        self.seat(&application, call.now)?;
        let question = ask(warrior, WarriorAction::Describe.encode());
        Ok(Plan::new(call.caller, Application { looks: None, ..application }, [question])
            .charging(call.value)
            .into())
    }

    /// Anyone can resume an application, and must not seat a player who has long given it up, or in
    /// a later battle of the same creator, or by a key that has been revoked since.
    pub fn require_current(&self, application: &Application, now: u64) -> Result<(), Error> {
        let Application { player, sender, sent_at, .. } = *application;
        if now - sent_at >= PATIENCE {
            return Err(Error::TimeExpired);
        }
        let permission = match application.destination {
            Destination::New { .. } => ActionsForSession::CreateNewBattle,
            Destination::Existing { game_id }
                if self.battle(game_id)?.0.time_creation > sent_at =>
            {
                return Err(Error::NoSuchGame);
            }
            Destination::Existing { .. } => ActionsForSession::Register,
        };
        if sender != player {
            self.sessions.authorise(player, sender, permission, now)?;
        }
        Ok(())
    }

    /// The battle as it would be with the player in it.
    fn seat(&self, application: &Application, now: u64) -> Result<(Battle, Clock), Error> {
        let Application { player, bid, .. } = *application;
        require_name(&application.user_name)?;
        if self.battle_of(player).is_ok_and(|(battle, _)| is_standing(&battle, player)) {
            return Err(Error::SeveralRegistrations);
        }
        let (mut battle, clock) = match &application.destination {
            Destination::New { battle_name } => {
                (self.draft(player, battle_name, bid, now)?, Clock::default())
            }
            Destination::Existing { game_id } => self.battle(*game_id)?,
        };
        require_registration(&battle)?;
        if battle.participants.len() >= battle.config.max_participants.into() {
            return Err(Error::BattleFull);
        }
        if bid != battle.bid {
            return Err(Error::WrongBid { bid: battle.bid });
        }
        battle.participants.push(fighter(player, application.stats, &battle.config)?);
        Ok((battle, clock))
    }

    fn draft(&self, admin: ActorId, name: &str, bid: u128, now: u64) -> Result<Battle, Error> {
        require_name(name)?;
        if self.battle(admin).is_ok_and(|(last, _)| !is_over(&last)) {
            return Err(Error::AlreadyHaveBattle);
        }
        check_bid(bid).map_err(|min| Error::BidTooSmall { min })?;
        Ok(Battle {
            admin,
            battle_name: name.into(),
            time_creation: now,
            bid,
            state: Stage::Registration,
            participants: Vec::new(),
            pairs: Vec::new(),
            hidden_moves: false,
            cancel_at: exec::block_height() + self.config.time_to_cancel_the_battle,
            next_tick: None,
            config: self.config,
        })
    }

    pub fn admit(&mut self, application: &Application, now: u64) -> Result<Event, Error> {
        let Application { player, bid, warrior_id, .. } = *application;
        let (battle, mut clock) = self.seat(application, now)?;
        let WarriorInfo { owner, appearance } =
            application.looks.clone().ok_or(Error::IdAndAppearanceIsNone)?;
        if owner != player {
            return Err(Error::NotOwnerOfWarrior);
        }
        if !appearance.is_valid() {
            return Err(Error::InvalidAppearance);
        }

        self.unlink(player);
        let (game_id, user_name) = (battle.admin, application.user_name.clone());
        let event = if player == game_id {
            if let Ok((last, _)) = self.battle(game_id) {
                self.remove(&last);
            }
            schedule_cancel(&battle);
            Event::NewBattleCreated { battle_id: game_id, bid }
        } else {
            clock.reserve(player, &battle.config);
            Event::PlayerRegistered { admin_id: game_id, user_name: user_name.clone(), bid }
        };
        self.profiles.insert((game_id, player), &Profile { user_name, warrior_id, appearance });
        self.players_to_battle_id.insert(player, game_id);
        self.battles.insert(game_id, &(battle, clock));
        Ok(event)
    }

    fn is_in(&self, player: ActorId, battle: &Battle) -> bool {
        self.players_to_battle_id.get(&player) == Some(battle.admin)
    }

    /// Lets a player out of a battle that is over for it. A finished one goes with its last player.
    fn unlink(&mut self, player: ActorId) {
        let Ok((battle, _)) = self.battle_of(player) else { return };
        self.players_to_battle_id.remove(&player);
        if is_over(&battle)
            && !battle.participants.iter().any(|other| self.is_in(other.owner, &battle))
        {
            self.remove(&battle);
        }
    }

    fn remove(&mut self, battle: &Battle) {
        for Player { owner, .. } in &battle.participants {
            self.profiles.remove((battle.admin, *owner));
            if self.is_in(*owner, battle) {
                self.players_to_battle_id.remove(owner);
            }
        }
        self.battles.remove(battle.admin);
    }

    pub fn unregister(
        &mut self,
        call: &mut Call,
        (mut battle, mut clock): (Battle, Clock),
        player_id: ActorId,
    ) -> Result<Event, Error> {
        require_registration(&battle)?;
        if player_id == battle.admin {
            return Err(Error::AccessDenied);
        }
        if !self.is_in(player_id, &battle) {
            return Err(Error::NoSuchPlayer);
        }
        battle.participants.retain(|player| player.owner != player_id);
        clock.release(|player| player == player_id);
        self.profiles.remove((battle.admin, player_id));
        self.players_to_battle_id.remove(&player_id);
        self.settlement.pay_in(call, player_id, battle.bid);
        self.battles.insert(battle.admin, &(battle, clock));
        Ok(Event::RegisterCanceled { player_id })
    }

    pub fn cancel(
        &mut self,
        call: &mut Call,
        (battle, mut clock): (Battle, Clock),
    ) -> Result<Event, Error> {
        let event = Event::BattleCanceled { game_id: battle.admin };
        if !is_over(&battle) {
            require_registration(&battle)?;
            clock.release(|_| true);
            battle
                .participants
                .iter()
                .for_each(|player| self.settlement.pay_in(call, player.owner, battle.bid));
            emit(&event);
        }
        self.remove(&battle);
        Ok(event)
    }

    pub fn cancel_overdue(
        &mut self,
        call: &mut Call,
        game_id: ActorId,
        time_creation: u64,
    ) -> Result<Event, Error> {
        let (battle, clock) = self.battle(game_id)?;
        if battle.time_creation != time_creation {
            return Err(Error::NoSuchGame);
        }
        require_registration(&battle)?;
        if exec::block_height() < battle.cancel_at {
            return Err(Error::TooEarly { block: battle.cancel_at });
        }
        self.cancel(call, (battle, clock))
    }

    pub fn exit(&mut self, call: &mut Call, player: ActorId) -> Result<Event, Error> {
        let (battle, clock) = self.battle_of(player)?;
        match battle.state {
            Stage::Registration if player == battle.admin => {
                drop(self.cancel(call, (battle, clock))?)
            }
            Stage::Registration => drop(self.unregister(call, (battle, clock), player)?),
            _ if is_standing(&battle, player) => {
                self.play(call, (battle, clock), |bracket, _| {
                    bracket.resign(player);
                    Ok(())
                })?;
                self.unlink(player);
            }
            _ => self.unlink(player),
        }
        Ok(Event::GameLeft)
    }

    pub fn hide_moves(&mut self, admin: ActorId, hidden: bool) -> Result<Event, Error> {
        let (mut battle, clock) = self.battle(admin)?;
        if battle.participants.len() > 1 {
            return Err(Error::WrongState);
        }
        battle.hidden_moves = hidden;
        self.battles.insert(admin, &(battle, clock));
        Ok(Event::HiddenMovesSet { hidden })
    }
}

/// It panics rather than refuse, so that an operation that lacks the gas can be resumed with more.
fn schedule_cancel(battle: &Battle) {
    let cancel = Action::DelayedCancelTournament {
        game_id: battle.admin,
        time_creation: battle.time_creation,
    };
    let (gas, delay) = (battle.config.cancel_gas(), battle.config.time_to_cancel_the_battle);
    let sent = msg::send_with_gas_delayed(exec::program_id(), cancel, gas, 0, delay);
    assert!(sent.is_ok(), "NotEnoughGas: a new battle sets {gas} aside");
}
