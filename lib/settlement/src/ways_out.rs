//! How a contract words what the library does for `Cancel`, `Return` and an expiry.

use gearkit_io::{ActorId, terms::Asset};
use settlement_io::{OperationId, WayOutError};

/// A contract's events and errors for the ways out. [`ways_out!`](crate::ways_out!) fills it in.
pub struct WaysOut<Event, Error> {
    /// The reply to a `Cancel`.
    pub cancelled: fn(OperationId) -> Event,
    /// The reply to a `Return`.
    pub returned: fn(Asset, ActorId) -> Event,
    /// The contract's error for each refusal.
    pub error: fn(WayOutError) -> Error,
}

/// Sets [`Settles::WAYS_OUT`](crate::Settles::WAYS_OUT), inside the `impl`. The contract's event
/// needs `OperationCancelled { operation }` and `Returned { asset, to }`, and its error the variants
/// of [`WayOutError`].
#[macro_export]
macro_rules! ways_out {
    () => {
        const WAYS_OUT: Option<$crate::WaysOut<Self::Event, Self::Error>> = Some($crate::WaysOut {
            cancelled: |operation| Self::Event::OperationCancelled { operation },
            returned: |asset, to| Self::Event::Returned { asset, to },
            error: |error| match error {
                $crate::WayOutError::OperationExpired => Self::Error::OperationExpired,
                $crate::WayOutError::OperationCancelled => Self::Error::OperationCancelled,
                $crate::WayOutError::NotYourOperation => Self::Error::NotYourOperation,
                $crate::WayOutError::TooLateToCancel => Self::Error::TooLateToCancel,
                $crate::WayOutError::NotSurplus => Self::Error::NotSurplus,
                $crate::WayOutError::InvalidRecipient => Self::Error::InvalidRecipient,
            },
        });
    };
}
