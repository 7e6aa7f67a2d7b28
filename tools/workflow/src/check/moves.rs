//! What a branch is made of. It names steps by their place, so any thread can play it.

use gearkit_chain::ActorId;

/// A day, which outlasts most timeouts and deadlines.
pub const MUCH_LATER: u32 = 28_800;

/// A message of the file, or one that is made from it.
#[derive(Clone, Debug, PartialEq)]
pub struct Shot {
    pub step: usize,
    pub from: ActorId,
    pub payload: Vec<u8>,
    pub value: u128,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Move {
    /// A step of the file that is no message to a program: an upload, a transfer, an `advance`.
    Step(usize),
    /// Messages that share a block.
    Send(Vec<Shot>),
    /// A message with this much gas, and then again with enough.
    Starve(Shot, u64),
    Wait(u32),
}

impl Move {
    pub fn one(shot: Shot) -> Self {
        Self::Send(vec![shot])
    }

    /// The steps of the file that it comes from.
    pub fn steps(&self) -> Vec<usize> {
        match self {
            Self::Step(index) => vec![*index],
            _ => self.shots().iter().map(|shot| shot.step).collect(),
        }
    }

    pub fn shots(&self) -> &[Shot] {
        match self {
            Self::Send(shots) => shots,
            Self::Starve(shot, _) => std::slice::from_ref(shot),
            _ => &[],
        }
    }
}
