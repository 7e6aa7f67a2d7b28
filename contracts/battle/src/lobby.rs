//! Leaving and cancelling battles, and their bids.

use crate::{
    arena::Arena,
    record::Record,
    stage::{is_over, is_standing, require_registration},
};
use battle_io::*;
use gearkit_program::{Call, emit};
use gstd::exec;

impl Arena {
    fn is_in(&self, player: ActorId, battle: &Battle) -> bool {
        self.players_to_battle_id.get(&player) == Some(battle.admin)
    }

    /// Lets a player out of a battle that is over for it. A finished one goes with its last player.
    pub fn unlink(&mut self, player: ActorId) {
        let Ok(Record { battle, .. }) = self.battle_of(player) else { return };
        self.players_to_battle_id.remove(&player);
        if is_over(&battle)
            && !battle.participants.iter().any(|other| self.is_in(other.owner, &battle))
        {
            self.remove(&battle);
        }
    }

    pub fn remove(&mut self, battle: &Battle) {
        for Player { owner, .. } in &battle.participants {
            self.profiles.remove((battle.admin, *owner));
            if self.is_in(*owner, battle) {
                self.players_to_battle_id.remove(owner);
            }
        }
        self.battles.remove(battle.admin);
    }

    /// The player's battle. A roll call binds nobody, so leaving calls that start off.
    pub fn battle_to_leave(&self, player: ActorId) -> Result<Record, Error> {
        let mut record = self.battle_of(player)?;
        if record.dice.is_calling_roll() {
            record.dice.call_off_start(&mut record.battle);
        }
        Ok(record)
    }

    pub fn unregister(
        &mut self,
        call: &mut Call,
        mut record: Record,
        player_id: ActorId,
    ) -> Result<Event, Error> {
        let Record { battle, clock, .. } = &mut record;
        require_registration(battle)?;
        if player_id == battle.admin {
            return Err(Error::AccessDenied);
        }
        if !self.is_in(player_id, battle) {
            return Err(Error::NoSuchPlayer);
        }
        battle.participants.retain(|player| player.owner != player_id);
        clock.release(|player| player == player_id);
        self.profiles.remove((battle.admin, player_id));
        self.players_to_battle_id.remove(&player_id);
        self.settlement.pay_in(call, player_id, battle.bid);
        self.save(&record);
        Ok(Event::RegisterCanceled { player_id })
    }

    pub fn cancel(
        &mut self,
        call: &mut Call,
        Record { battle, mut clock, .. }: Record,
    ) -> Result<Event, Error> {
        let event = Event::BattleCanceled { game_id: battle.admin };
        if !is_over(&battle) {
            require_registration(&battle)?;
            clock.release(|_| true);
            self.lobbies.close(battle.admin, call.now);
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
        let record = self.battle(game_id)?;
        let battle = &record.battle;
        if battle.time_creation != time_creation {
            return Err(Error::NoSuchGame);
        }
        require_registration(battle)?;
        if exec::block_height() < battle.cancel_at {
            return Err(Error::TooEarly { block: battle.cancel_at });
        }
        self.cancel(call, record)
    }

    pub fn exit(&mut self, call: &mut Call, player: ActorId) -> Result<Event, Error> {
        let record = self.battle_to_leave(player)?;
        match record.battle.state {
            Stage::Registration if player == record.battle.admin => {
                drop(self.cancel(call, record)?)
            }
            Stage::Registration => drop(self.unregister(call, record, player)?),
            _ if is_standing(&record.battle, player) => {
                record.require_meant_exit(player, call.now)?;
                self.resign(call, record, player)?;
            }
            _ => self.unlink(player),
        }
        Ok(Event::GameLeft)
    }

    pub fn resign(
        &mut self,
        call: &mut Call,
        record: Record,
        player: ActorId,
    ) -> Result<Event, Error> {
        self.play(call, record, |bracket, _| {
            is_standing(bracket.battle, player)
                .then(|| bracket.resign(player))
                .ok_or(Error::NoSuchPlayer)?
        })?;
        self.unlink(player);
        Ok(Event::GameLeft)
    }

    pub fn hide_moves(&mut self, admin: ActorId, hidden: bool, now: u64) -> Result<Event, Error> {
        let mut record = self.battle(admin)?;
        if record.battle.participants.len() > 1 {
            return Err(Error::WrongState);
        }
        if record.dice.is_secret() && !hidden {
            return Err(Error::WrongMode);
        }
        record.battle.hidden_moves = hidden;
        self.put_on_offer(&mut record, now);
        self.save(&record);
        Ok(Event::HiddenMovesSet { hidden })
    }

    pub fn put_on_offer(&mut self, record: &mut Record, now: u64) {
        let notice = self.lobbies.open(record.battle.admin, &record.rules(), now);
        record.notice = notice;
    }
}
