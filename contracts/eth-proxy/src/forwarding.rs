//! Handing a receipt to a client, and its reply to whoever relayed it.

use eth_proxy_io::{ActorId, Error, Event, MAX_CLIENT_REPLY};
use gearkit_ethereum::Proof;
use gearkit_program::{Call, Raw, reply};
use gearkit_storage::{BlobMap, PagedMap};
use gstd::{MessageId, Vec, exec, msg};
use parity_scale_codec::{Decode, Encode};

/// A note of this age, in milliseconds, is taken to be of a message that ran out of gas.
const ABANDONED: u64 = 60 * 60 * 1_000;
/// More than the one note that a message adds, so that they cannot pile up.
const NOTES_CHECKED: usize = 2;

/// A message's id, in a form that the maps can hold.
type MessageKey = ActorId;

fn key(id: MessageId) -> MessageKey {
    id.into_bytes().into()
}

/// What is kept about a `Redirect` while it waits.
#[derive(Encode, Decode)]
struct Note {
    relayer: ActorId,
    sent: MessageKey,
    sent_at: u64,
    slot: u64,
    block_number: u64,
    transaction_index: u64,
    reply: Result<Vec<u8>, Error>,
    /// What the client attached to its reply.
    value: u128,
}

#[derive(Default)]
pub struct Forwarding {
    notes: BlobMap<MessageKey, Note, 192>,
    /// For each message to a client, the `Redirect` that sent it.
    senders: PagedMap<MessageKey, MessageKey>,
    /// The sum of the notes' values.
    value_held: u128,
}

impl Forwarding {
    pub fn send(&mut self, client: ActorId, route: &[u8], proof: &Proof, call: &Call) {
        let (slot, transaction_index) = (proof.block.slot, proof.transaction_index);
        let payload = (Raw(route), slot, transaction_index, &proof.receipt_rlp).encode();
        let Ok(sent) = msg::send_bytes(client, payload, 0).map(key) else {
            panic!("NotEnoughGas: the receipt cannot be sent");
        };
        let note = Note {
            relayer: call.caller,
            sent,
            sent_at: call.now,
            slot,
            block_number: proof.block.body.execution_payload.block_number,
            transaction_index,
            reply: Err(Error::ClientTimeout),
            value: 0,
        };
        let waiter = key(msg::id());
        self.drop_abandoned(waiter, call.now);
        self.notes.insert(waiter, &note);
        self.senders.insert(sent, waiter);
    }

    /// The body of `handle_reply`.
    pub fn hear(&mut self) {
        let Some(waiter) = msg::reply_to().ok().and_then(|sent| self.senders.get(&key(sent)))
        else {
            return;
        };
        let mut note = self.notes.get(waiter).expect("a sender has its note");
        note.value = msg::value();
        self.value_held += note.value;
        note.reply = if !msg::reply_code().is_ok_and(|code| code.is_success()) {
            Err(Error::ClientFailed)
        } else if msg::size() > MAX_CLIENT_REPLY as usize {
            Err(Error::ClientReplyTooLarge { max: MAX_CLIENT_REPLY })
        } else {
            msg::load_bytes().map_err(|_| Error::ClientFailed)
        };
        self.notes.insert(waiter, &note);
        assert!(exec::wake(waiter.into_bytes().into()).is_ok(), "NotEnoughGas: cannot wake");
    }

    /// Replies if the current message is a `Redirect` that has waited, and tells whether it is.
    pub fn reply_if_woken(&mut self) -> bool {
        let waiter = key(msg::id());
        let Some(note) = self.notes.get(waiter) else { return false };
        self.forget(waiter, &note);
        let Note { slot, block_number, transaction_index, .. } = note;
        let relayed = |reply| Event::Relayed { slot, block_number, transaction_index, reply };
        reply(&note.reply.map(relayed), note.value);
        true
    }

    /// What clients have attached to their replies, and the relayers have yet to get.
    pub fn value_held(&self) -> u128 {
        self.value_held
    }

    pub fn count(&self) -> u32 {
        self.senders.iter().count() as u32
    }

    /// Looks at the notes after `cursor`, which is a hash and so a random place.
    fn drop_abandoned(&mut self, mut cursor: MessageKey, now: u64) {
        for _ in 0..NOTES_CHECKED {
            let next = self.notes.key_after(Some(cursor)).or_else(|| self.notes.key_after(None));
            let Some(waiter) = next else { return };
            if let Some(note) =
                self.notes.get(waiter).filter(|note| now - note.sent_at >= ABANDONED)
            {
                self.forget(waiter, &note);
                if note.value > 0 {
                    // With no gas it skips the mailbox.
                    let sent = msg::send_bytes_with_gas(note.relayer, [], 0, note.value);
                    assert!(sent.is_ok(), "NotEnoughGas: a relayer cannot be paid");
                }
            }
            cursor = waiter;
        }
    }

    fn forget(&mut self, waiter: MessageKey, note: &Note) {
        self.notes.remove(waiter);
        self.senders.remove(&note.sent);
        self.value_held -= note.value;
    }
}
