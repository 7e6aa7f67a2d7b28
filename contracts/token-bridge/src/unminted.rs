//! The deposits that are listed for a refund.

use crate::receipt::ReceiptKey;
use gearkit_storage::PagedMap;
use gstd::Vec;
use token_bridge_io::{ActorId, U256, Unminted};

/// The depositor and the ERC-20, each in a form that the map can hold; the amount and the time.
type Packed = ((ActorId, ActorId), (U256, u64));

/// By receipt, and by the position of the log in it.
#[derive(Default)]
pub struct Listed(PagedMap<(ReceiptKey, u64), Packed, 34>);

impl Listed {
    pub fn get(&self, log: (ReceiptKey, u64)) -> Option<Unminted> {
        self.0.get(&log).map(|packed| unpack((log.1, packed)))
    }

    pub fn of(&self, receipt: ReceiptKey) -> Vec<Unminted> {
        self.0.iter_under(receipt, None).map(unpack).collect()
    }

    pub fn insert(&mut self, receipt: ReceiptKey, deposit: &Unminted) {
        let Unminted { position, from, erc20, amount, refundable_at } = *deposit;
        let packed = ((from.into(), erc20.into()), (amount, refundable_at));
        self.0.insert((receipt, position.into()), packed);
    }

    pub fn remove(&mut self, log: (ReceiptKey, u64)) {
        self.0.remove(&log);
    }
}

fn unpack((position, ((from, erc20), (amount, refundable_at))): (u64, Packed)) -> Unminted {
    let (from, erc20) = (from.to_address_lossy(), erc20.to_address_lossy());
    Unminted { position: position as u32, from, erc20, amount, refundable_at }
}
