//! Tournaments. Every bid that comes in goes out through `pay_bids`.

use crate::game::VaraMan;
use gearkit_program::{Call, emit, encode};
use gearkit_settlement::{check_bid, share_out};
use gearkit_terms::same;
use gstd::{String, Vec, exec, msg, vec};
use vara_man_io::{VaraManError as Error, VaraManEvent as Event, *};

/// The frozen index of that action. The whole enum's encoder would add 5 KB of code to every call.
const FINISH_TOURNAMENT: u8 = 7;
const BLOCK_MS: u32 = 3_000;
/// More than a start burns itself, with the rent of the longest delay.
const START_GAS: u64 = 3_000_000_000;

fn newcomer(name: &str) -> Result<Player, Error> {
    require_name(name)?;
    Ok(Player { name: name.into(), time: 0, points: 0, rounds: 0 })
}

fn require_name(name: &str) -> Result<(), Error> {
    let fits = (1..=MAX_NAME as usize).contains(&name.len());
    fits.then_some(()).ok_or(Error::InvalidName { max: MAX_NAME })
}

fn require_registration(tournament: &Tournament) -> Result<(), Error> {
    (tournament.stage == Stage::Registration).then_some(()).ok_or(Error::WrongStage)
}

fn accounts(tournament: &Tournament) -> Vec<ActorId> {
    tournament.participants.iter().map(|(account, _)| *account).collect()
}

impl VaraMan {
    pub fn tournament(&self, admin: ActorId) -> Result<Tournament, Error> {
        self.tournaments.get(admin).ok_or(Error::NoSuchGame)
    }

    pub fn tournament_of(&self, player: ActorId) -> Result<Tournament, Error> {
        self.tournament(self.players_to_game_id.get(&player).ok_or(Error::NoSuchPlayer)?)
    }

    /// A finished tournament keeps nobody from the next.
    fn require_unengaged(&self, player: ActorId) -> Result<(), Error> {
        match self.tournament_of(player).map(|tournament| tournament.stage) {
            Ok(Stage::Registration | Stage::Started(_)) => Err(Error::SeveralRegistrations),
            _ => Ok(()),
        }
    }

    fn enter(&mut self, call: &mut Call, player: ActorId, tournament: &Tournament) {
        self.bids += core::mem::take(&mut call.value);
        self.tournaments.insert(tournament.admin, tournament);
        self.players_to_game_id.insert(player, tournament.admin);
    }

    fn pay_bids(&mut self, call: &mut Call, to: ActorId, value: u128) {
        self.bids -= value;
        self.pay(call, to, value);
    }

    fn is_in(&self, player: ActorId, tournament: &Tournament) -> bool {
        self.players_to_game_id.get(&player) == Some(tournament.admin)
    }

    /// Lets a player out of a finished tournament, which goes when its last player has.
    fn unlink(&mut self, player: ActorId) {
        let Ok(tournament) = self.tournament_of(player) else { return };
        self.players_to_game_id.remove(&player);
        if !accounts(&tournament).into_iter().any(|other| self.is_in(other, &tournament)) {
            self.tournaments.remove(tournament.admin);
        }
    }

    fn remove(&mut self, tournament: &Tournament) {
        for player in accounts(tournament) {
            if self.is_in(player, tournament) {
                self.players_to_game_id.remove(&player);
            }
        }
        self.tournaments.remove(tournament.admin);
    }

    pub fn create(
        &mut self,
        call: &mut Call,
        admin: ActorId,
        tournament_name: String,
        name: String,
        level: Level,
        duration_ms: u32,
    ) -> Result<Event, Error> {
        self.require_open()?;
        self.require_unengaged(admin)?;
        require_name(&tournament_name)?;
        let participants = vec![(admin, newcomer(&name)?)];
        let bid = call.value;
        let shortest = if bid > 0 { MIN_DURATION_WITH_BID_MS } else { 1 };
        if !(shortest..=MAX_DURATION_MS).contains(&duration_ms) {
            return Err(Error::InvalidDuration { max: MAX_DURATION_MS });
        }
        check_bid(bid).map_err(|min| Error::BidTooSmall { min })?;
        self.unlink(admin);
        // A creator cannot leave before the finish, so this one is finished.
        if let Ok(last) = self.tournament(admin) {
            self.remove(&last);
        }
        let (stage, round_ms) = (Stage::Registration, self.config.time_for_single_round);
        let tournament = Tournament {
            tournament_name,
            admin,
            level,
            participants,
            bid,
            stage,
            duration_ms,
            round_ms,
            coin_points: self.config.coin_points(level),
            limits: self.limits,
        };
        self.put_on_offer(&tournament, call.now);
        self.enter(call, admin, &tournament);
        Ok(Event::NewTournamentCreated {
            tournament_name: tournament.tournament_name,
            name,
            level,
            bid,
        })
    }

    fn put_on_offer(&mut self, tournament: &Tournament, now: u64) {
        let Tournament { admin, level, duration_ms, round_ms, limits, .. } = *tournament;
        // The points of every level, so that another level is not taken for other settings.
        let points =
            [Level::Easy, Level::Medium, Level::Hard].map(|any| self.config.coin_points(any));
        let settings =
            (round_ms, points, limits.max_number_gold_coins, limits.max_number_silver_coins);
        self.settings_on_offer.open(admin, &settings, now);
        self.rules_on_offer.open(admin, &(settings, level, duration_ms), now);
    }

    fn take_off_offer(&mut self, admin: ActorId, now: u64) {
        self.settings_on_offer.close(admin, now);
        self.rules_on_offer.close(admin, now);
    }

    /// `named` is the level and the duration, if the message has them.
    pub fn register(
        &mut self,
        call: &mut Call,
        player: ActorId,
        admin_id: ActorId,
        name: String,
        named: Option<(Level, u32)>,
    ) -> Result<Event, Error> {
        self.require_open()?;
        self.require_unengaged(player)?;
        let (newcomer, mut tournament) = (newcomer(&name)?, self.tournament(admin_id)?);
        require_registration(&tournament)?;
        if tournament.participants.len() >= MAX_PARTICIPANTS as usize {
            return Err(Error::SessionFull);
        }
        let bid = tournament.bid;
        if call.value != bid {
            return Err(Error::WrongBid { bid });
        }
        if let Some(named) = named {
            same(named, (tournament.level, tournament.duration_ms))?;
        }
        if bid > 0 {
            let unnamed =
                if named.is_some() { &self.settings_on_offer } else { &self.rules_on_offer };
            unnamed.notice(admin_id).check(call.now)?;
        }
        self.unlink(player);
        tournament.participants.push((player, newcomer));
        self.enter(call, player, &tournament);
        Ok(Event::PlayerRegistered { admin_id, name, bid })
    }

    pub fn unregister(
        &mut self,
        call: &mut Call,
        mut tournament: Tournament,
        player: ActorId,
    ) -> Result<(), Error> {
        require_registration(&tournament)?;
        if player == tournament.admin {
            return Err(Error::AccessDenied);
        }
        if !self.is_in(player, &tournament) {
            return Err(Error::NoSuchPlayer);
        }
        tournament.participants.retain(|(account, _)| *account != player);
        self.tournaments.insert(tournament.admin, &tournament);
        self.players_to_game_id.remove(&player);
        self.pay_bids(call, player, tournament.bid);
        Ok(())
    }

    pub fn cancel(&mut self, call: &mut Call, tournament: Tournament) -> Result<Event, Error> {
        match tournament.stage {
            Stage::Started(_) => Err(Error::WrongStage),
            Stage::Registration => Ok(self.refund(call, &tournament)),
            Stage::Finished(_) => {
                self.remove(&tournament);
                Ok(Event::TournamentCanceled { admin_id: tournament.admin })
            }
        }
    }

    fn refund(&mut self, call: &mut Call, tournament: &Tournament) -> Event {
        self.remove(tournament);
        self.take_off_offer(tournament.admin, call.now);
        accounts(tournament)
            .into_iter()
            .for_each(|player| self.pay_bids(call, player, tournament.bid));
        let event = Event::TournamentCanceled { admin_id: tournament.admin };
        emit(&event);
        event
    }

    pub fn leave(&mut self, call: &mut Call, player: ActorId) -> Result<Event, Error> {
        let tournament = self.tournament_of(player)?;
        match tournament.stage {
            Stage::Finished(_) => self.unlink(player),
            _ if player == tournament.admin => drop(self.cancel(call, tournament)?),
            _ => self.unregister(call, tournament, player)?,
        }
        Ok(Event::LeftGame)
    }

    pub fn start(&mut self, admin_id: ActorId, now: u64) -> Result<Event, Error> {
        self.require_open()?;
        let mut tournament = self.tournament(admin_id)?;
        require_registration(&tournament)?;
        let finish = encode(&(FINISH_TOURNAMENT, admin_id, now));
        let (gas, blocks) =
            (self.config.gas_for_finish_tournament, tournament.duration_ms / BLOCK_MS + 1);
        msg::send_bytes_with_gas_delayed(exec::program_id(), finish, gas, 0, blocks)
            .or(Err(Error::NotEnoughGas { required: gas + START_GAS }))?;
        tournament.stage = Stage::Started(now);
        self.take_off_offer(admin_id, now);
        self.tournaments.insert(admin_id, &tournament);
        Ok(Event::GameStarted)
    }

    /// It also works while the game is paused, so that a pause cannot decide who wins.
    pub fn record(
        &mut self,
        account: ActorId,
        time: u128,
        (gold, silver): (u128, u128),
        now: u64,
    ) -> Result<Event, Error> {
        let mut tournament = self.tournament_of(account)?;
        tournament.limits.coins(gold, silver)?;
        let Stage::Started(start) = tournament.stage else { return Err(Error::WrongStage) };
        let elapsed = now - start;
        if elapsed > tournament.duration_ms.into() {
            return Err(Error::WrongStage);
        }
        let mut players = tournament.participants.iter_mut();
        let (_, player) =
            players.find(|(other, _)| *other == account).ok_or(Error::NoSuchPlayer)?;
        let at = start + u64::from(player.rounds) * u64::from(tournament.round_ms);
        if now < at {
            return Err(Error::TooEarly { at });
        }
        // The block's timestamp is up to a block older than the player's clock.
        let total = player
            .time
            .checked_add(time)
            .filter(|total| *total <= u128::from(elapsed + u64::from(BLOCK_MS)));
        player.time = total.ok_or(Error::ImpossibleTime { elapsed })?;
        player.points += gold * tournament.coin_points.0 + silver * tournament.coin_points.1;
        player.rounds += 1;
        let event = Event::ResultTournamentRecorded { time: player.time, points: player.points };
        self.tournaments.insert(tournament.admin, &tournament);
        Ok(event)
    }

    pub fn finish(
        &mut self,
        call: &mut Call,
        admin_id: ActorId,
        time_start: u64,
    ) -> Result<Event, Error> {
        let mut tournament = self.tournament(admin_id)?;
        if tournament.stage != Stage::Started(time_start) {
            return Err(Error::WrongStage);
        }
        let at = time_start + u64::from(tournament.duration_ms) + 1;
        if call.now < at {
            return Err(Error::TooEarly { at });
        }
        // A paused game pays no prize, and cannot keep the bids for ever either.
        if self.status == Status::Paused && call.now >= at + PAUSE_GRACE {
            return Ok(self.refund(call, &tournament));
        }
        self.require_open()?;

        let (winners, participants) = (tournament.leaders(), accounts(&tournament));
        let pot = tournament.bid * participants.len() as u128;
        share_out(pot, &winners).for_each(|(winner, prize)| self.pay_bids(call, winner, prize));
        let prize = pot / winners.len() as u128;
        tournament.stage = Stage::Finished(winners.clone());
        self.tournaments.insert(admin_id, &tournament);
        let event = Event::GameFinished { winners, participants, prize };
        emit(&event);
        Ok(event)
    }
}
