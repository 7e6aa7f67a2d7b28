use crate::game::VaraMan;
use gearkit_program::query::{Budget, collect, page};
use gstd::Vec;
use vara_man_io::*;

impl VaraMan {
    fn all_games(&self) -> Vec<(ActorId, Tournament)> {
        Budget::new("the Games query").blobs(&self.tournaments);
        self.tournaments
            .values_after(None)
            .map(|tournament| (tournament.admin, tournament))
            .collect()
    }

    fn player(&self, account: ActorId) -> Option<Player> {
        let mut players = self.tournament_of(account).ok()?.participants.into_iter();
        players.find(|(other, _)| *other == account).map(|(_, player)| player)
    }

    pub fn state(&self) -> State {
        State {
            tournaments: self.all_games(),
            players_to_game_id: self.players_to_game_id.iter().collect(),
            status: self.status,
            config: self.config,
            admins: self.admins.list(),
            dns_info: self.dns_info.clone(),
            limits: self.limits,
            pool: self.pool,
            bids: self.bids,
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::AllGames => StateReply::AllGames(self.all_games()),
            StateQuery::AllPlayers => {
                let still_in = |(admin, tournament): (ActorId, Tournament)| {
                    let players = tournament.participants.into_iter();
                    players.filter(move |(player, _)| {
                        self.players_to_game_id.get(player) == Some(admin)
                    })
                };
                StateReply::AllPlayers(self.all_games().into_iter().flat_map(still_in).collect())
            }
            StateQuery::Game { player_address } => {
                StateReply::Game(self.tournament_of(player_address).ok())
            }
            StateQuery::Player { player_address } => {
                StateReply::Player(self.player(player_address))
            }
            StateQuery::Config => StateReply::Config(self.config),
            StateQuery::Admins => StateReply::Admins(self.admins.list()),
            StateQuery::Status => StateReply::Status(self.status),
            StateQuery::Limits => StateReply::Limits(self.limits),
            StateQuery::Pool => StateReply::Pool(self.pool),
            StateQuery::Rewards(player) => StateReply::Rewards(self.rewards(player, now)),
            StateQuery::Session(owner) => StateReply::Session(self.sessions.get(owner)),
            StateQuery::Games { after, limit } => {
                StateReply::Games(collect(self.tournaments.values_after(after), page(limit)))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.admins.offers()),
        }
    }
}
