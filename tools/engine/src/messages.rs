//! Where messages stay: the queue, the wait list, the stash of delayed ones and the mailboxes, with
//! the tasks that take them out.

use crate::{
    layout::{
        AGENDA, DELAYED, HEAD, Held, LINEAGES, Lineage, Link, MAILBOXES, QUEUE, QUEUE_LEN, TAIL,
        TASKS, Task, WAITING,
    },
    state::State,
};
use gear_core::message::{
    StoredDelayedDispatch, StoredDispatch, StoredMessage, UserMessage, UserStoredMessage,
};
use gprimitives::{ActorId, MessageId};

/// A message on its way.
pub(crate) struct Parcel {
    pub dispatch: StoredDispatch,
    pub lineage: Lineage,
}

/// A message in a mailbox.
#[derive(Clone, Debug)]
pub struct Mail {
    /// What the program sent.
    pub message: UserMessage,
    pub(crate) lineage: Lineage,
}

impl State {
    fn keep_lineage(&mut self, id: MessageId, lineage: Lineage) {
        LINEAGES.set(&mut self.storage, id, &lineage);
    }

    fn parcel(&mut self, dispatch: StoredDispatch) -> Parcel {
        let lineage = LINEAGES.take(&mut self.storage, dispatch.id()).unwrap_or_default();
        Parcel { dispatch, lineage }
    }

    /// How many messages are in the queue.
    pub fn queue_len(&self) -> usize {
        QUEUE_LEN.get(&self.storage, ()).unwrap_or(0) as usize
    }

    fn set_queue_len(&mut self, len: usize) {
        QUEUE_LEN.set(&mut self.storage, (), &(len as u32));
    }

    fn link(&mut self, Parcel { dispatch, lineage }: Parcel, next: Option<MessageId>) {
        self.keep_lineage(dispatch.id(), lineage);
        self.set_queue_len(self.queue_len() + 1);
        QUEUE.set(&mut self.storage, dispatch.id(), &Link { next, dispatch });
    }

    pub(crate) fn push_back(&mut self, parcel: Parcel) {
        let (id, storage) = (parcel.dispatch.id(), &mut self.storage);
        match TAIL.get(storage, ()).and_then(|last| QUEUE.get(storage, last)) {
            Some(last) => QUEUE.set(storage, last.dispatch.id(), &Link { next: Some(id), ..last }),
            None => HEAD.set(storage, (), &id),
        }
        TAIL.set(storage, (), &id);
        self.link(parcel, None);
    }

    pub(crate) fn push_front(&mut self, parcel: Parcel) {
        let (id, next) = (parcel.dispatch.id(), HEAD.get(&self.storage, ()));
        if next.is_none() {
            TAIL.set(&mut self.storage, (), &id);
        }
        HEAD.set(&mut self.storage, (), &id);
        self.link(parcel, next);
    }

    pub(crate) fn pop_front(&mut self) -> Option<Parcel> {
        let first = HEAD.get(&self.storage, ())?;
        let Link { next, dispatch } = QUEUE.take(&mut self.storage, first)?;
        match next {
            Some(next) => {
                HEAD.set(&mut self.storage, (), &next);
                self.set_queue_len(self.queue_len().saturating_sub(1));
            }
            None => self.cut_off_queue(),
        }
        Some(self.parcel(dispatch))
    }

    /// Leaves the queue empty. Any messages in it stay stored, and are never reached.
    pub(crate) fn cut_off_queue(&mut self) {
        HEAD.remove(&mut self.storage, ());
        TAIL.remove(&mut self.storage, ());
        self.set_queue_len(0);
    }

    /// Whether `message` is in the wait list of `program`.
    pub fn is_waiting(&self, program: ActorId, message: MessageId) -> bool {
        WAITING.contains(&self.storage, (program, message))
    }

    pub(crate) fn put_waiting(&mut self, Parcel { dispatch, lineage }: Parcel, until: u32) {
        let (key, since) = ((dispatch.destination(), dispatch.id()), self.height());
        self.keep_lineage(key.1, lineage);
        WAITING.set(&mut self.storage, key, &Held { item: dispatch, since, until });
    }

    pub(crate) fn take_waiting(&mut self, program: ActorId, id: MessageId) -> Option<Held<Parcel>> {
        let Held { item, since, until } = WAITING.take(&mut self.storage, (program, id))?;
        Some(Held { item: self.parcel(item), since, until })
    }

    pub(crate) fn put_delayed(&mut self, Parcel { dispatch, lineage }: Parcel, until: u32) {
        let (id, since, (kind, message, _)) = (dispatch.id(), self.height(), dispatch.into_parts());
        let item = StoredDelayedDispatch::new(kind, message);
        self.keep_lineage(id, lineage);
        DELAYED.set(&mut self.storage, id, &Held { item, since, until });
    }

    pub(crate) fn take_delayed(&mut self, id: MessageId) -> Option<Held<Parcel>> {
        let Held { item, since, until } = DELAYED.take(&mut self.storage, id)?;
        Some(Held { item: self.parcel(item.into()), since, until })
    }

    /// One message in a user's mailbox.
    pub fn mail(&self, user: ActorId, id: MessageId) -> Option<Held<Mail>> {
        let Held { item, since, until } = MAILBOXES.get(&self.storage, (user, id))?;
        let message = StoredMessage::from(item).try_into().ok()?;
        let lineage = LINEAGES.get(&self.storage, id).unwrap_or_default();
        Some(Held { item: Mail { message, lineage }, since, until })
    }

    /// A user's mailbox, in the order of the ids.
    pub fn mailbox(&self, user: ActorId) -> impl Iterator<Item = Held<Mail>> {
        let keys = MAILBOXES.keys(&self.storage, user, usize::MAX);
        keys.into_iter().filter_map(|(user, id)| self.mail(user, id))
    }

    pub(crate) fn put_mail(&mut self, item: UserStoredMessage, lineage: Lineage, until: u32) {
        let (key, since) = ((item.destination(), item.id()), self.height());
        self.keep_lineage(key.1, lineage);
        MAILBOXES.set(&mut self.storage, key, &Held { item, since, until });
    }

    pub(crate) fn take_mail(&mut self, user: ActorId, id: MessageId) -> Option<Held<Mail>> {
        let mail = self.mail(user, id)?;
        MAILBOXES.remove(&mut self.storage, (user, id));
        LINEAGES.remove(&mut self.storage, id);
        Some(mail)
    }

    pub(crate) fn schedule(&mut self, block: u32, task: Task) {
        TASKS.set(&mut self.storage, (block, task), &());
        AGENDA.set(&mut self.storage, (block.to_be_bytes(), task), &());
    }

    pub(crate) fn unschedule(&mut self, block: u32, task: Task) {
        TASKS.remove(&mut self.storage, (block, task));
        AGENDA.remove(&mut self.storage, (block.to_be_bytes(), task));
    }

    /// The first task, and the block that it was set for.
    pub(crate) fn first_task(&self) -> Option<(u32, Task)> {
        let (block, task) = AGENDA.keys(&self.storage, (), 1).pop()?;
        Some((u32::from_be_bytes(block), task))
    }

    /// The same, if it is due.
    pub(crate) fn due_task(&self) -> Option<(u32, Task)> {
        self.first_task().filter(|(block, _)| *block <= self.height())
    }
}
