//! Paying for storage. The rent of the longest stay is locked first, and the real stay paid after.

use super::Transition;
use crate::{
    error::Fault,
    layout::NodeId,
    rules::{RENT_POOL, SCHEDULE, SPARE_BLOCKS},
};
use gear_core::gas::LockId;

fn per_block(place: LockId) -> u64 {
    let rent = &SCHEDULE.rent_weights;
    match place {
        LockId::Mailbox => rent.mailbox.ref_time,
        LockId::Waitlist => rent.waitlist.ref_time,
        LockId::Reservation => rent.reservation.ref_time,
        LockId::DispatchStash => rent.dispatch_stash.ref_time,
    }
}

impl Transition {
    pub(super) fn block_after(&self, blocks: u32) -> u32 {
        self.height().saturating_add(blocks)
    }

    /// The last block up to which `gas` pays for a stay.
    pub(super) fn affordable_until(&self, place: LockId, gas: u64) -> u32 {
        let blocks = (gas / per_block(place)).try_into().unwrap_or(u32::MAX);
        self.block_after(blocks).saturating_sub(SPARE_BLOCKS)
    }

    /// The gas to lock for a stay from now.
    pub(super) fn rent_until(&self, place: LockId, until: u32) -> u64 {
        let blocks = until.saturating_add(SPARE_BLOCKS).saturating_sub(self.height());
        u64::from(blocks) * per_block(place)
    }

    /// Ends a stay that began in block `since`.
    pub(super) fn pay_rent(
        &mut self,
        node: NodeId,
        place: LockId,
        since: u32,
    ) -> Result<(), Fault> {
        let locked = self.state.unlock_gas(node, place)?;
        let due = u64::from(self.height().saturating_sub(since)) * per_block(place);
        self.spend(node, due.min(locked), RENT_POOL)
    }
}
