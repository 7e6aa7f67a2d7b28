use gstd::{ActorId, exec, msg};
use parity_scale_codec::{Decode, DecodeAll};

/// The largest message that a program reads, in bytes.
pub const MAX_PAYLOAD: usize = 1024 * 1024;

/// What a contract's rules know about the message that they handle.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    /// Who sent the message.
    pub caller: ActorId,
    /// The native value that the reply will carry. It starts as all that was attached: the rules
    /// subtract what they keep and add what they refund.
    pub value: u128,
    /// The block's timestamp, in milliseconds.
    pub now: u64,
    /// The message's bytes.
    pub payload: &'a [u8],
}

impl Call<'_> {
    /// Runs `handler` on the current message. One above [`MAX_PAYLOAD`] is refused unread.
    pub fn with<R>(handler: impl FnOnce(&mut Call) -> R) -> R {
        assert!(msg::size() <= MAX_PAYLOAD, "PayloadTooLarge: the limit is 1 MiB");
        msg::with_read_on_stack_or_heap(|payload| {
            let Ok(payload) = payload else {
                panic!("InvalidPayload: it cannot be read");
            };
            handler(&mut Call {
                caller: msg::source(),
                value: msg::value(),
                now: exec::block_timestamp(),
                payload,
            })
        })
    }

    /// The deployer of a program whose init takes nothing.
    pub fn deployer(&self) -> ActorId {
        // Tools that cannot send an empty payload send one zero byte.
        assert!(matches!(self.payload, [] | [0]), "InvalidPayload: this program takes no init");
        self.caller
    }
}

/// Decodes all of `payload`, and refuses the message if it is short or has bytes left over.
pub fn decode<T: Decode>(mut payload: &[u8]) -> T {
    match T::decode_all(&mut payload) {
        Ok(value) => value,
        Err(_) => panic!("InvalidPayload: it is not a message of this program"),
    }
}
