//! What is noted about the messages that work on operations, and clearing it when they have died.

use gearkit_io::ActorId;
use gearkit_storage::{Fixed, PagedMap};
use gstd::MessageId;
use settlement_io::{OperationId, TIMEOUT_BLOCKS};

/// A message is back in the queue [`TIMEOUT_BLOCKS`] after it waited, or somewhat later on a busy
/// chain. So a call that was sent this many blocks after that is behind it in the queue.
const LONG_GONE: u32 = 10 * TIMEOUT_BLOCKS;

/// A message's id, in a form that the maps can hold.
pub type MessageKey = ActorId;

pub fn key(id: MessageId) -> MessageKey {
    id.into_bytes().into()
}

#[derive(Default)]
pub struct Notes {
    pub attempts: PagedMap<MessageKey, Attempt, 52>,
    pub waiters: PagedMap<MessageKey, Waiter, 40>,
}

impl Notes {
    pub fn len(&self) -> usize {
        self.attempts.iter().count() + self.waiters.iter().count()
    }

    /// Forgets a waiter that ran out of gas, and names an attempt whose reply probably did. `message`
    /// was sent in `block` and has just been answered; its id picks where to look.
    ///
    /// Time alone would prove nothing, as the queue may be long. And a waiter that was forgotten
    /// and then woke would be taken for a new message.
    pub fn sweep(&mut self, message: MessageKey, block: u32) -> Option<(MessageKey, Attempt)> {
        let before = block.checked_sub(LONG_GONE)?;
        if let Some((dead, _)) = near(&self.waiters, message, |waiter| waiter.block <= before) {
            self.waiters.remove(&dead);
        }
        near(&self.attempts, message, |attempt| attempt.block <= before)
    }
}

/// A match among the few entries from `start` on, going round.
fn near<V: Fixed, const ROOT: usize>(
    map: &PagedMap<MessageKey, V, ROOT>,
    start: MessageKey,
    matches: impl Fn(&V) -> bool,
) -> Option<(MessageKey, V)> {
    if map.is_empty() {
        return None;
    }
    [start, MessageKey::zero()]
        .iter()
        .find_map(|from| map.iter_from(from).take(2).find(|(_, value)| matches(value)))
}

/// What a message to a token is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Call,
    /// It asks whether the call has run.
    Probe,
    /// The call with a `tx_payment`. Its reply only brings back what the token did not keep.
    Payment,
    /// The call again, just behind its payment, to learn what became of it.
    AfterPayment,
}

/// One sending of an open call, stored under the id of the message that carries it.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub operation: OperationId,
    pub serial: u64,
    pub number: u64,
    pub had_own_gas: bool,
    pub purpose: Purpose,
    /// The incoming message whose gas it uses, or for a payment the account whose value it is.
    pub sponsor: MessageKey,
    /// That message's wait.
    pub round: u32,
    pub block: u32,
}

impl Fixed for Attempt {
    const WORDS: usize = 8;

    fn store(&self, words: &mut [u64]) {
        let number =
            (self.number << 3) | ((self.purpose as u64) << 1) | u64::from(self.had_own_gas);
        (((self.operation, self.serial), (number, join(self.round, self.block))), self.sponsor)
            .store(words);
    }

    fn load(words: &[u64]) -> Self {
        use Purpose::*;
        let (((operation, serial), (number, time)), sponsor): ((_, (u64, _)), _) =
            Fixed::load(words);
        let (round, block) = split(time);
        Self {
            operation,
            serial,
            number: number >> 3,
            had_own_gas: number & 1 == 1,
            purpose: [Call, Probe, Payment, AfterPayment][(number >> 1) as usize & 3],
            sponsor,
            round,
            block,
        }
    }
}

/// What an incoming message has to do with its operation.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// It is the action, or a repeat of it.
    Author,
    Helper,
    Canceller,
}

/// An incoming message that waits to reply.
#[derive(Clone, Copy)]
pub struct Waiter {
    pub message: MessageKey,
    /// How often it has waited. A reply to an earlier round came too late to count.
    pub round: u32,
    /// When it last began to wait.
    pub block: u32,
    /// How many replies it waits for.
    pub in_flight: u32,
    pub part: Part,
    pub operation: OperationId,
    /// For a batch, the weight that it may still serve.
    pub share: Option<u64>,
}

impl Waiter {
    pub fn new(message: MessageKey) -> Self {
        let part = Part::Helper;
        Self { message, round: 0, block: 0, in_flight: 0, part, operation: 0, share: None }
    }
}

impl Fixed for Waiter {
    const WORDS: usize = 8;

    fn store(&self, words: &mut [u64]) {
        let halves = (join(self.round, self.block), join(self.in_flight, self.part as u32));
        ((halves, (self.operation, self.share.unwrap_or(u64::MAX))), self.message).store(words);
    }

    fn load(words: &[u64]) -> Self {
        let (((time, state), (operation, share)), message) = Fixed::load(words);
        let ((round, block), (in_flight, part)) = (split(time), split(state));
        let part = [Part::Author, Part::Helper, Part::Canceller][part as usize];
        let share = (share != u64::MAX).then_some(share);
        Self { message, round, block, in_flight, part, operation, share }
    }
}

fn join(high: u32, low: u32) -> u64 {
    (u64::from(high) << 32) | u64::from(low)
}

fn split(word: u64) -> (u32, u32) {
    ((word >> 32) as u32, word as u32)
}
