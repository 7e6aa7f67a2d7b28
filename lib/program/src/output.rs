use crate::Call;
use core::fmt::Debug;
use gearkit_io::U256;
use gstd::{ActorId, Vec, msg};
use parity_scale_codec::{Encode, Output};

/// Replies with `payload` and attaches `value`.
pub fn reply(payload: &impl Encode, value: u128) {
    let mut buffer = Buffer::new(|bytes, _| sent(msg::reply_push(bytes)));
    payload.encode_to(&mut buffer as &mut dyn Output);
    buffer.finish_reply(value);
}

/// Replies in the style `Result<Event, Error>`. A refusal returns all the attached value.
pub fn reply_result<T: Encode, E: Encode>(result: Result<T, E>, call: &Call) {
    let value = match result {
        Ok(_) => call.value,
        Err(_) => msg::value(),
    };
    reply(&result, value);
}

/// Replies in the style of a bare `Event`, where a refusal is a panic. Not for use after an await.
pub fn reply_event<T: Encode, E: Debug>(result: Result<T, E>, call: &Call) {
    reply(&or_refuse(result), call.value);
}

/// Panics with the error's name. The runtime undoes this execution and returns the value.
pub fn refuse(error: &dyn Debug) -> ! {
    panic!("{error:?}")
}

/// The success in `result`, or else [`refuse`].
pub fn or_refuse<T, E: Debug>(result: Result<T, E>) -> T {
    result.unwrap_or_else(|error| refuse(&error))
}

/// Sends `event` to the zero address, where indexers and wallets listen.
pub fn emit(event: &impl Encode) {
    let mut buffer = Buffer::gathering();
    event.encode_to(&mut buffer as &mut dyn Output);
    buffer.finish_event();
}

/// The encoding of `value`, in a vector of just its length. `Encode::encode` would add a second
/// copy of the type's encoder to the program, and code to guess the length.
pub fn encode(value: &impl Encode) -> Vec<u8> {
    let mut buffer = Buffer::gathering();
    value.encode_to(&mut buffer as &mut dyn Output);
    buffer.take_vec()
}

/// Bytes that are already encoded.
pub struct Raw<'a>(pub &'a [u8]);

impl Encode for Raw<'_> {
    fn encode_to<T: Output + ?Sized>(&self, out: &mut T) {
        out.write(self.0);
    }
}

fn sent<T, E>(result: Result<T, E>) {
    assert!(result.is_ok(), "the runtime refused an outgoing message");
}

/// Gathers an encoding on the stack, which is free, and spills only what is too long for it.
///
/// Replies spill straight to the runtime, so a large state is never held twice.
struct Buffer {
    bytes: [u8; Self::SIZE],
    len: usize,
    spill: fn(&[u8], &mut Vec<u8>),
    spilled: Vec<u8>,
}

impl Buffer {
    const SIZE: usize = 256;

    fn new(spill: fn(&[u8], &mut Vec<u8>)) -> Self {
        Self { bytes: [0; Self::SIZE], len: 0, spill, spilled: Vec::new() }
    }

    #[inline(never)]
    fn gathering() -> Self {
        Self::new(|bytes, spilled| spilled.extend_from_slice(bytes))
    }

    #[inline(never)]
    fn take_vec(&mut self) -> Vec<u8> {
        self.spilled.reserve_exact(self.len);
        self.spilled.extend_from_slice(&self.bytes[..self.len]);
        core::mem::take(&mut self.spilled)
    }

    /// The runtime appends these last bytes to any that were pushed.
    fn finish_reply(&self, value: u128) {
        sent(msg::reply_bytes(&self.bytes[..self.len], value));
    }

    fn finish_event(mut self) {
        let mut bytes = &self.bytes[..self.len];
        if !self.spilled.is_empty() {
            self.spilled.extend_from_slice(bytes);
            bytes = &self.spilled;
        }
        // With no gas it skips the mailbox, where nobody would ever read it.
        sent(msg::send_bytes_with_gas(ActorId::zero(), bytes, 0, 0));
    }
}

impl Output for Buffer {
    fn write(&mut self, bytes: &[u8]) {
        if let Some(room) = self.bytes[self.len..].get_mut(..bytes.len()) {
            room.copy_from_slice(bytes);
            self.len += bytes.len();
        } else {
            (self.spill)(&self.bytes[..self.len], &mut self.spilled);
            (self.spill)(bytes, &mut self.spilled);
            self.len = 0;
        }
    }

    /// A call to `memcpy` would cost many times as much.
    fn push_byte(&mut self, byte: u8) {
        match self.bytes.get_mut(self.len) {
            Some(room) => (*room, self.len) = (byte, self.len + 1),
            None => self.write(&[byte]),
        }
    }
}

/// What encodes as `number` does, but on the stack. `U256`'s own encoder allocates, and so makes a
/// call pay for writing two more pages.
pub fn limbs(number: U256) -> [u64; 4] {
    number.0
}
