//! Joining a battle, on the terms that the player saw.

use crate::{
    application::{Application, Destination},
    arena::Arena,
    clock::schedule_cancel,
    dice::Dice,
    record::Record,
    stage::{is_over, is_standing, require_registration},
};
use battle_io::*;
use gearkit_program::{Call, random_seed};
use gearkit_settlement::{Plan, Response, ask, check_bid};
use gearkit_terms::same;
use gstd::{Vec, exec};
use parity_scale_codec::Encode;
use settlement_io::PATIENCE;

fn require_name(name: &str) -> Result<(), Error> {
    let fits = (1..=MAX_NAME as usize).contains(&name.len());
    fits.then_some(()).ok_or(Error::InvalidName { max: MAX_NAME })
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
        mut application: Application,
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
        let Record { battle, .. } = self.seat(&application, call.now)?;
        // The rules that it finds here are the ones that it is seated under, however late that is.
        if let Destination::Existing { terms, .. } = &mut application.destination {
            *terms = Some((battle.time_creation, battle.hidden_moves));
        }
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
            Destination::Existing { game_id, .. }
                if self.battle(game_id)?.battle.time_creation > sent_at =>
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
    fn seat(&self, application: &Application, now: u64) -> Result<Record, Error> {
        let Application { player, bid, .. } = *application;
        require_name(&application.user_name)?;
        if self.battle_of(player).is_ok_and(|record| is_standing(&record.battle, player)) {
            return Err(Error::SeveralRegistrations);
        }
        let mut record = match application.destination {
            Destination::New { ref battle_name, is_secret } => {
                let battle = Battle {
                    hidden_moves: is_secret,
                    ..self.draft(player, battle_name, bid, now)?
                };
                Record::new(battle, Dice::new(random_seed(self.seeds), is_secret))
            }
            Destination::Existing { game_id, .. } => self.battle(game_id)?,
        };
        let battle = &mut record.battle;
        require_registration(battle)?;
        if battle.participants.len() >= battle.config.max_participants.into() {
            return Err(Error::BattleFull);
        }
        if bid != battle.bid {
            return Err(Error::WrongBid { bid: battle.bid });
        }
        match application.destination {
            Destination::Existing { terms: Some(terms), .. } => {
                same(terms, (battle.time_creation, battle.hidden_moves))?;
            }
            Destination::Existing { terms: None, .. } if bid > 0 => record.notice.check(now)?,
            _ => {}
        }
        battle.participants.push(fighter(player, application.stats, &battle.config)?);
        // Later entries do not count, or one that comes and goes could take the notice from the rest.
        if battle.participants.len() == 2 {
            record.joined_at = now;
        }
        Ok(record)
    }

    fn draft(&self, admin: ActorId, name: &str, bid: u128, now: u64) -> Result<Battle, Error> {
        require_name(name)?;
        if self.battle(admin).is_ok_and(|last| !is_over(&last.battle)) {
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
        let mut record = self.seat(application, now)?;
        let WarriorInfo { owner, appearance } =
            application.looks.clone().ok_or(Error::IdAndAppearanceIsNone)?;
        if owner != player {
            return Err(Error::NotOwnerOfWarrior);
        }
        if !appearance.is_valid() {
            return Err(Error::InvalidAppearance);
        }

        self.unlink(player);
        let (game_id, user_name) = (record.battle.admin, application.user_name.clone());
        let event = if player == game_id {
            if let Ok(last) = self.battle(game_id) {
                self.remove(&last.battle);
            }
            self.seeds += 1;
            self.put_on_offer(&mut record, now);
            schedule_cancel(&record.battle);
            Event::NewBattleCreated { battle_id: game_id, bid }
        } else {
            record.clock.reserve(player, &record.battle.config);
            Event::PlayerRegistered { admin_id: game_id, user_name: user_name.clone(), bid }
        };
        self.profiles.insert((game_id, player), &Profile { user_name, warrior_id, appearance });
        self.players_to_battle_id.insert(player, game_id);
        self.save(&record);
        Ok(event)
    }
}
