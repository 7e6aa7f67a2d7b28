//! The streaming program's rules.

use gearkit_program::Call;
use gearkit_roles::Owner;
use gearkit_storage::{BlobMap, PagedMap};
use gearkit_terms::send_back;
use gstd::{String, ToString, Vec};
use streaming_io::*;

pub struct Studio {
    /// Its one power is to send back what arrived unasked.
    pub custodian: Owner,
    last_id: u64,
    pub streams: BlobMap<u64, Stream>,
    pub cards: BlobMap<ActorId, Card>,
    pub streams_of: PagedMap<(ActorId, u64), (), 96>,
    /// Subscriber and account, with the date.
    pub subscriptions: PagedMap<(ActorId, ActorId), u64, 96>,
    /// Account and subscriber.
    pub subscribers: PagedMap<(ActorId, ActorId), (), 96>,
}

/// An id has one spelling, so that the signaling server cannot take one stream for two.
pub fn number(id: &str) -> Option<u64> {
    id.parse().ok().filter(|_| !id.starts_with(['0', '+']))
}

fn require_short(field: &'static str, text: Option<&String>, max: u32) -> Result<(), Error> {
    text.is_none_or(|text| text.len() <= max as usize)
        .then_some(())
        .ok_or(Error::TooLong { field, max })
}

fn check(stream: &Stream) -> Result<(), Error> {
    require_short("title", Some(&stream.title), MAX_TITLE)?;
    require_short("img_link", Some(&stream.img_link), MAX_LINK)?;
    require_short("description", stream.description.as_ref(), MAX_DESCRIPTION)?;
    if stream.title.is_empty() {
        return Err(Error::EmptyTitle);
    }
    (stream.start_time < stream.end_time).then_some(()).ok_or(Error::EndsBeforeStart)
}

impl Studio {
    pub fn new(deployer: ActorId) -> Self {
        Self {
            custodian: Owner::new(deployer),
            last_id: 0,
            streams: BlobMap::default(),
            cards: BlobMap::default(),
            streams_of: PagedMap::new(),
            subscriptions: PagedMap::new(),
            subscribers: PagedMap::new(),
        }
    }

    pub fn run(&mut self, call: &Call, action: Action) -> Result<Event, Error> {
        let caller = call.caller;
        match action {
            Action::NewStream { title, description, start_time, end_time, img_link } => {
                let watchers = Vec::new();
                self.schedule(&Stream {
                    broadcaster: caller,
                    start_time,
                    end_time,
                    title,
                    img_link,
                    description,
                    watchers,
                })
            }
            Action::DeleteStream { stream_id } => {
                let (id, _) = self.own_stream(caller, &stream_id)?;
                self.streams.remove(id);
                self.streams_of.remove(&(caller, id));
                Ok(Event::StreamDeleted { id: stream_id })
            }
            Action::EditStream {
                stream_id,
                start_time,
                end_time,
                title,
                img_link,
                description,
            } => {
                let (id, old) = self.own_stream(caller, &stream_id)?;
                let stream = Stream {
                    start_time: start_time.unwrap_or(old.start_time),
                    end_time: end_time.unwrap_or(old.end_time),
                    title: title.unwrap_or(old.title),
                    img_link: img_link.unwrap_or(old.img_link),
                    description: description.or(old.description),
                    ..old
                };
                check(&stream)?;
                self.streams.insert(id, &stream);
                Ok(Event::StreamEdited)
            }
            Action::Subscribe { account_id } => self.subscribe(caller, account_id, call.now),
            Action::EditProfile { name, surname, img_link } => {
                self.edit_profile(Card { account_id: caller, name, surname, img_link })
            }
            Action::Unsubscribe { account_id } => {
                self.subscribers.remove(&(account_id, caller));
                self.subscriptions
                    .remove(&(caller, account_id))
                    .then_some(Event::Unsubscribed)
                    .ok_or(Error::NotSubscribed)
            }
            Action::Query(query) => Ok(Event::Answer(self.answer(query))),
            Action::Return { asset, to } => {
                if !self.custodian.is(caller) {
                    return Err(Error::NotCustodian);
                }
                send_back(asset, to, 0)?;
                Ok(Event::Returned { asset, to })
            }
            Action::Handover(step) => Ok(Event::Handover(self.custodian.hand_over(caller, step)?)),
        }
    }

    fn schedule(&mut self, stream: &Stream) -> Result<Event, Error> {
        let broadcaster = stream.broadcaster;
        self.cards.get(broadcaster).ok_or(Error::NotRegistered)?;
        check(stream)?;
        if self.streams_of.count((broadcaster, 0)..=(broadcaster, u64::MAX)) >= MAX_LISTED as usize
        {
            return Err(Error::TooManyStreams { max: MAX_LISTED });
        }
        self.last_id += 1;
        self.streams.insert(self.last_id, stream);
        self.streams_of.insert((broadcaster, self.last_id), ());
        Ok(Event::StreamIsScheduled { id: self.last_id.to_string() })
    }

    fn own_stream(&self, caller: ActorId, id: &str) -> Result<(u64, Stream), Error> {
        let id = number(id).ok_or(Error::NoSuchStream)?;
        let stream = self.streams.get(id).ok_or(Error::NoSuchStream)?;
        (stream.broadcaster == caller).then_some((id, stream)).ok_or(Error::NotBroadcaster)
    }

    fn subscribe(
        &mut self,
        subscriber: ActorId,
        account: ActorId,
        now: u64,
    ) -> Result<Event, Error> {
        self.cards.get(subscriber).ok_or(Error::NotRegistered)?;
        self.cards.get(account).ok_or(Error::NoSuchUser)?;
        if subscriber == account {
            return Err(Error::SelfSubscription);
        }
        if self.subscriptions.get(&(subscriber, account)).is_some() {
            return Err(Error::AlreadySubscribed);
        }
        let all = (subscriber, ActorId::zero())..=(subscriber, [u8::MAX; 32].into());
        if self.subscriptions.count(all) >= MAX_LISTED as usize {
            return Err(Error::TooManySubscriptions { max: MAX_LISTED });
        }
        self.subscriptions.insert((subscriber, account), now);
        self.subscribers.insert((account, subscriber), ());
        Ok(Event::Subscribed)
    }

    fn edit_profile(&mut self, mut card: Card) -> Result<Event, Error> {
        require_short("name", card.name.as_ref(), MAX_TITLE)?;
        require_short("surname", card.surname.as_ref(), MAX_TITLE)?;
        require_short("img_link", card.img_link.as_ref(), MAX_LINK)?;
        if let Some(old) = self.cards.get(card.account_id) {
            (card.name, card.surname) = (card.name.or(old.name), card.surname.or(old.surname));
            card.img_link = card.img_link.or(old.img_link);
        }
        self.cards.insert(card.account_id, &card);
        Ok(Event::ProfileEdited)
    }
}
