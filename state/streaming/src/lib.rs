//! Metawasm views of the streaming schedule.

#![no_std]

use gstd::{String, Vec, exec};
use streaming_io::{ActorId, Profile, Stream};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = streaming_io::State;

    pub fn profile(state: State, account: ActorId) -> Option<Profile> {
        state.users.into_iter().find(|user| user.0 == account).map(|user| user.1)
    }

    pub fn streams_of(state: State, broadcaster: ActorId) -> Vec<(String, Stream)> {
        state.streams.into_iter().filter(|entry| entry.1.broadcaster == broadcaster).collect()
    }

    /// The streams that have not ended in this block.
    pub fn upcoming(state: State) -> Vec<(String, Stream)> {
        let now = exec::block_timestamp();
        state.streams.into_iter().filter(|entry| entry.1.end_time > now).collect()
    }
}
