//! The kiosk's messages. The tests include this file too.

use parity_scale_codec::{Decode, Encode};
use settlement_io::{Cause, OperationId};

#[derive(Encode, Decode)]
pub enum Action {
    /// Pays this many tokens, while holding the kiosk's one lock. Replies how many sales there have been.
    Buy(u128),
    Resume(OperationId),
}

#[derive(Debug, PartialEq, Encode, Decode)]
pub enum Error {
    Busy { operation: OperationId },
    Unfinished { operation: OperationId, cause: Cause },
    NoSuchOperation,
    TokenRefused(Cause),
    NothingToWithdraw,
}

settlement_io::convert_settlement_errors!(Error);
