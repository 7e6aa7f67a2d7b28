//! What each call weighs, and so costs.

use crate::{
    call::{Call, Letter, OnError, Prepaid, VoucherCall},
    runtime::types::pallet_gear_voucher::pallet::Call as PalletCall,
};
use gearkit_chain::engine::{
    Item, State,
    fees::{Fee, Weight},
};

/// With 18 decimals.
pub static FEE_MULTIPLIER: Item<(), u128> = Item::new("TransactionPayment", "NextFeeMultiplier");
pub const ONE: u128 = 1_000_000_000_000_000_000;

pub fn multiplier(state: &State) -> u128 {
    FEE_MULTIPLIER.get(state.storage(), ()).map_or(1, |stored| stored / ONE)
}

impl Letter {
    fn weight(&self) -> Weight {
        Weight::message(&self.to, self.payload.len())
    }
}

impl OnError {
    /// That of a batch of so many calls, without theirs.
    pub fn weight(self, calls: usize) -> Weight {
        match self {
            Self::Stop => Weight::batch(calls),
            Self::UndoAll => Weight::batch_all(calls),
            Self::GoOn => Weight::force_batch(calls),
        }
    }
}

impl Call {
    pub fn weight(&self) -> Weight {
        match self {
            Self::Send(letter) => letter.weight(),
            Self::UploadCode(code) => Weight::upload_code(code.len()),
            Self::ClaimValue(_) => Weight::CLAIM_VALUE,
            Self::Transfer { value: None, .. } => Weight::TRANSFER_ALL,
            Self::Transfer { keep_alive: true, .. } => Weight::TRANSFER_KEEP_ALIVE,
            Self::Transfer { .. } => Weight::TRANSFER_ALLOW_DEATH,
            Self::Batch(on_error, calls) => {
                on_error.weight(calls.len()) + calls.iter().map(Self::weight).sum()
            }
            Self::Voucher(VoucherCall::Use(_, prepaid)) => {
                Weight::USE_VOUCHER
                    + match prepaid {
                        Prepaid::Send(letter) => letter.weight(),
                        Prepaid::UploadCode(code) => Weight::upload_code(code.len()),
                        Prepaid::Decline => Weight::DECLINE_VOUCHER,
                    }
            }
            Self::Voucher(VoucherCall::Manage(call)) => match call {
                PalletCall::issue { .. } => Weight::ISSUE_VOUCHER,
                PalletCall::revoke { .. } => Weight::REVOKE_VOUCHER,
                PalletCall::update { .. } => Weight::UPDATE_VOUCHER,
                _ => Weight::DECLINE_VOUCHER,
            },
        }
    }

    /// The fee of an extrinsic of this call. Only a message costs more while the queue is long.
    pub fn fee(&self, weight: Weight, bytes: usize, state: &State) -> Fee {
        Fee::new(weight, bytes, if matches!(self, Self::Send(_)) { multiplier(state) } else { 1 })
    }
}
