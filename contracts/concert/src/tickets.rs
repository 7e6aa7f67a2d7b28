//! The tickets that have been sold and have not become NFTs.

use concert_io::{ActorId, Ticket, TokenMetadata, U256};
use gearkit_program::query::Budget;
use gearkit_storage::{BlobMap, PagedMap};
use gstd::{Vec, exec};

/// Counts up through all concerts.
pub type Serial = u64;

/// Under whom a ticket is listed once its buyer has passed it on.
pub const UNCLAIMED: ActorId = ActorId::zero();

#[derive(Default)]
pub struct Tickets {
    next: Serial,
    by_buyer: PagedMap<(u128, (ActorId, Serial)), (), 128>,
    metadata: BlobMap<Serial, TokenMetadata, 48>,
}

/// Above every ticket id, which is a `u128`, and apart from those of other concert programs that
/// share the multi-token.
pub fn nft_id(serial: Serial) -> U256 {
    let program = U256::from_big_endian(&exec::program_id().as_ref()[..16]);
    ((program | (U256::one() << 127)) << 128) | U256::from(serial)
}

impl Tickets {
    pub fn issue(&mut self, concert_id: u128, buyer: ActorId, metadata: &TokenMetadata) {
        self.by_buyer.insert((concert_id, (buyer, self.next)), ());
        self.metadata.insert(self.next, metadata);
        self.next += 1;
    }

    /// How many are on a buyer's list.
    pub fn count(&self, concert_id: u128, buyer: ActorId) -> u128 {
        self.by_buyer.count((concert_id, (buyer, 0))..=(concert_id, (buyer, Serial::MAX))) as u128
    }

    /// The first ticket of a real buyer that comes after `cursor`.
    pub fn next_buyer(
        &self,
        concert_id: u128,
        cursor: Option<(ActorId, Serial)>,
    ) -> Option<(ActorId, Serial)> {
        let after = cursor.unwrap_or((UNCLAIMED, Serial::MAX));
        self.by_buyer.iter_under(concert_id, Some(after)).next().map(|(key, ())| key)
    }

    /// Takes up to `count` tickets off a buyer's list, from `first` on, for one operation to hold.
    pub fn take(
        &mut self,
        concert_id: u128,
        buyer: ActorId,
        first: Serial,
        count: usize,
    ) -> Vec<Serial> {
        let listed = self.by_buyer.iter_from(&(concert_id, (buyer, first)));
        let theirs = listed.map_while(|((id, (holder, serial)), ())| {
            ((id, holder) == (concert_id, buyer)).then_some(serial)
        });
        let serials: Vec<_> = theirs.take(count).collect();
        for serial in &serials {
            self.by_buyer.remove(&(concert_id, (buyer, *serial)));
        }
        serials
    }

    pub fn put_back(&mut self, concert_id: u128, buyer: ActorId, serials: &[Serial]) {
        for serial in serials {
            self.by_buyer.insert((concert_id, (buyer, *serial)), ());
        }
    }

    /// Forgets a ticket that has been taken, and returns the NFT that it becomes.
    pub fn convert(&mut self, serial: Serial) -> (U256, TokenMetadata) {
        let metadata = self.metadata.get(serial).unwrap_or_default();
        self.metadata.remove(serial);
        (nft_id(serial), metadata)
    }

    pub fn list(
        &self,
        concert_id: u128,
        after: Option<(ActorId, U256)>,
        count: usize,
    ) -> Vec<Ticket> {
        let mut budget = Budget::new("the Concert and Tickets queries");
        let cursor = after.map(|(buyer, nft_id)| (buyer, nft_id.low_u64()));
        let ticket = |((buyer, serial), ())| {
            let metadata = self.metadata.get(serial).unwrap_or_default();
            budget.spend(32 + 32);
            budget.blob(4 + metadata.text_len());
            Ticket { buyer, nft_id: nft_id(serial), metadata }
        };
        self.by_buyer.iter_under(concert_id, cursor).take(count).map(ticket).collect()
    }
}
