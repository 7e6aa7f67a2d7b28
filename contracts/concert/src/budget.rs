//! The room for long metadata. Tickets are free, so without it one buyer could make the whole state
//! too large to read.

use concert_io::*;
use gearkit_storage::PagedMap;
use gstd::Box;

#[derive(Default)]
pub struct MetadataBudget {
    /// By the latest concert.
    used: u32,
    /// Most purchases never read it, so it is kept off the page of statics.
    by_account: Box<PagedMap<(u128, ActorId), u64, 512>>,
}

fn long_bytes(metadata: &[TokenMetadata]) -> u32 {
    let lengths = metadata.iter().map(|metadata| metadata.text_len() as u32);
    lengths.filter(|length| *length > SHORT_METADATA).sum()
}

impl MetadataBudget {
    pub fn renew(&mut self) {
        self.used = 0;
    }

    pub fn take(
        &mut self,
        concert_id: u128,
        buyer: ActorId,
        metadata: &[TokenMetadata],
    ) -> Result<(), ConcertError> {
        let bytes @ 1.. = long_bytes(metadata) else { return Ok(()) };
        let own = self.by_account.get(&(concert_id, buyer)).unwrap_or(0) as u32;
        let max = (CONCERT_METADATA - self.used).min(ACCOUNT_METADATA - own);
        if bytes > max {
            return Err(ConcertError::TextTooLong { max });
        }
        self.used += bytes;
        self.by_account.insert((concert_id, buyer), (own + bytes).into());
        Ok(())
    }

    pub fn give_back(&mut self, concert_id: u128, buyer: ActorId, metadata: &[TokenMetadata]) {
        let bytes @ 1.. = long_bytes(metadata) else { return };
        self.used -= bytes;
        self.by_account.update((concert_id, buyer), |own| own.checked_sub(bytes.into()));
    }
}
