use crate::{arena::Arena, record::Record};
use battle_io::*;
use gearkit_program::query::{Budget, page};

impl Arena {
    fn with_profiles(&self, battle: Battle) -> BattleState {
        let profile = |player: &Player| self.profiles.get((battle.admin, player.owner));
        BattleState { profiles: battle.participants.iter().filter_map(profile).collect(), battle }
    }

    pub fn state(&self) -> State {
        let mut budget = Budget::new("the Battles and GetBattle queries");
        budget.blobs(&self.battles);
        budget.blobs(&self.profiles);
        State {
            battles: self
                .battles
                .values_after(None)
                .map(|record: Record| self.with_profiles(record.battle))
                .collect(),
            players_to_battle_id: self.players_to_battle_id.iter().collect(),
            admins: self.admins.list(),
            config: self.config,
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        let view = |record: Record| self.with_profiles(record.battle);
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::GetBattle { game_id } => {
                StateReply::GetBattle(self.battle(game_id).ok().map(view))
            }
            StateQuery::GetMyBattle { player_id } => {
                StateReply::GetMyBattle(self.battle_of(player_id).ok().map(view))
            }
            StateQuery::Admins => StateReply::Admins(self.admins.list()),
            StateQuery::Config => StateReply::Config(self.config),
            StateQuery::Session(owner) => StateReply::Session(self.sessions.get(owner)),
            StateQuery::Battles { after, limit } => StateReply::Battles(
                self.battles
                    .values_after(after)
                    .take(page(limit))
                    .map(|record| record.battle)
                    .collect(),
            ),
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.admins.offers()),
            StateQuery::Chance { game_id } => {
                StateReply::Chance(self.battle(game_id).ok().map(|record| record.dice.chance))
            }
        }
    }
}
