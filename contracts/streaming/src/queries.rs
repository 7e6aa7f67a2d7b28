use crate::studio::{Studio, number};
use gearkit_program::{
    query::{Budget, page},
    refuse,
};
use gstd::{String, ToString, Vec};
use streaming_io::*;

const PAGED_QUERIES: &str = "the Streams, Users and Subscribers queries, or a smaller limit";

impl Studio {
    fn profile(&self, card: Card, max_subscribers: usize) -> Profile {
        let Card { account_id: account, name, surname, img_link } = card;
        let subscriptions = self.subscriptions.iter_under(account, None);
        Profile {
            name,
            surname,
            img_link,
            stream_ids: self
                .streams_of
                .iter_under(account, None)
                .map(|(id, ())| id.to_string())
                .collect(),
            subscribers: self.subscribers_of(account, None, max_subscribers),
            subscriptions: subscriptions
                .map(|(account_id, sub_date)| Subscription { account_id, sub_date })
                .collect(),
        }
    }

    fn subscribers_of(
        &self,
        account: ActorId,
        after: Option<ActorId>,
        limit: usize,
    ) -> Vec<ActorId> {
        self.subscribers
            .iter_under(account, after)
            .take(limit)
            .map(|(subscriber, ())| subscriber)
            .collect()
    }

    fn streams_after(
        &self,
        after: Option<u64>,
        limit: usize,
        budget: &mut Budget,
    ) -> Vec<(String, Stream)> {
        let ids = core::iter::successors(self.streams.key_after(after), |id| {
            self.streams.key_after(Some(*id))
        });
        let entry = |id: u64| {
            let stream = self.streams.get(id)?;
            budget.blob(
                stream.title.len()
                    + stream.img_link.len()
                    + stream.description.as_ref().map_or(0, String::len)
                    + 64,
            );
            Some((id.to_string(), stream))
        };
        ids.take(limit).filter_map(entry).collect()
    }

    pub fn state(&self) -> State {
        let mut budget = Budget::new(PAGED_QUERIES);
        budget.blobs(&self.cards);
        budget.entries(&self.subscriptions, 2 * 32 + 8);
        let user = |card: Card| (card.account_id, self.profile(card, usize::MAX));
        State {
            streams: self.streams_after(None, usize::MAX, &mut budget),
            users: self.cards.values_after(None).map(user).collect(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Custodian => StateReply::Custodian(self.custodian.get()),
            StateQuery::Offers => StateReply::Offers(self.custodian.offers()),
            StateQuery::Stream(id) => {
                StateReply::Stream(number(&id).and_then(|id| self.streams.get(id)))
            }
            StateQuery::Profile(account) => StateReply::Profile(
                self.cards.get(account).map(|card| self.profile(card, MAX_LISTED as usize)),
            ),
            StateQuery::IsSubscribed { subscriber, account_id } => StateReply::IsSubscribed(
                self.subscriptions.get(&(subscriber, account_id)).is_some(),
            ),
            StateQuery::Streams { after, limit } => {
                let after =
                    after.map(|id| number(&id).unwrap_or_else(|| refuse(&Error::NoSuchStream)));
                StateReply::Streams(self.streams_after(
                    after,
                    page(limit),
                    &mut Budget::new(PAGED_QUERIES),
                ))
            }
            StateQuery::Users { after, limit } => {
                StateReply::Users(self.cards.values_after(after).take(page(limit)).collect())
            }
            StateQuery::Subscribers { account_id, after, limit } => {
                StateReply::Subscribers(self.subscribers_of(account_id, after, page(limit)))
            }
        }
    }
}
