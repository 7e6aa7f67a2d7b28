//! What can be read from the supply chain.

use crate::chain::Chain;
use gearkit_program::query::{Budget, collect, page};
use supply_chain_io::{ItemId, ItemInfo, Participants, State, StateQuery, StateReply};

impl Chain {
    pub fn state(&self) -> State {
        let mut budget = Budget::new("the Items query");
        budget.blobs(&self.items);
        State {
            items: self.list(None).collect(),
            participants: self.participants(),
            ft_program: self.money.0,
            nft_program: self.nft.0,
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::ItemInfo(item_id) => {
                StateReply::ItemInfo(self.item(item_id).unwrap_or_default().info)
            }
            StateQuery::Participants => StateReply::Participants(self.participants()),
            StateQuery::FTProgram => StateReply::FTProgram(self.money.0),
            StateQuery::NFTProgram => StateReply::NFTProgram(self.nft.0),
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Items { after, limit } => {
                let after = after.map(|id| id.try_into().unwrap_or(u128::MAX));
                StateReply::Items(collect(self.list(after), page(limit)))
            }
            StateQuery::WayOutFrom(item_id) => {
                StateReply::WayOutFrom(self.item(item_id).ok().and_then(|item| item.way_out_from()))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Owner => StateReply::Owner(self.owner.get()),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
        }
    }

    fn list(&self, after: Option<u128>) -> impl Iterator<Item = (ItemId, ItemInfo)> {
        self.items.values_after(after).map(|item| (item.id.into(), item.info))
    }

    fn participants(&self) -> Participants {
        let [producers, distributors, retailers] = [0, 1, 2]
            .map(|leg| self.members.iter_under(leg, None).map(|(account, ())| account).collect());
        Participants { producers, distributors, retailers }
    }
}
