//! The calls that an operation makes.

use gearkit_io::ActorId;
use parity_scale_codec::{Decode, Encode};
use settlement_io::TokenCall;

/// A call to a token program. The clients make them.
#[derive(Clone, Encode, Decode)]
pub struct Order {
    pub(crate) token: ActorId,
    pub(crate) call: TokenCall,
}

impl Order {
    /// A step that `undo` reverses.
    pub fn undone_by(self, undo: Self) -> Step {
        Step { order: self, undo: Some(undo) }
    }
}

/// A call that must succeed before an operation commits. Without an undo it must be the last step,
/// unless it only reads, and the commit after it must not fail.
#[derive(Encode, Decode)]
pub struct Step {
    pub(crate) order: Order,
    pub(crate) undo: Option<Order>,
}

impl From<Order> for Step {
    fn from(order: Order) -> Self {
        Self { order, undo: None }
    }
}
