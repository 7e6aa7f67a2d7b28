//! The rounds that are wanted, by whom, and the messages that wait for them.

use gearkit_storage::PagedMap;
use gstd::{Vec, exec, msg};
use randomness_oracle_io::*;

/// How many of its fulfilled wishes an account's new one clears away.
const PRUNED: usize = 4;
/// A message that has not come back this many blocks after its wait ended has run out of gas.
const GRACE_BLOCKS: u64 = 100;

#[derive(Default)]
pub struct Wishes {
    rounds: PagedMap<u128, (), 32>,
    /// A wish stays here after its round is stored, because a round can have any number of them.
    by_account: PagedMap<(ActorId, u128), (), 64>,
    /// A message's id is held as an address. Each has the block in which its wait ends.
    waiters: PagedMap<(u128, ActorId), u64, 64>,
}

fn this_message() -> ActorId {
    msg::id().into_bytes().into()
}

impl Wishes {
    pub fn add(&mut self, account: ActorId, round: u128) {
        let oldest: Vec<_> = self.by_account.iter_under(account, None).take(PRUNED).collect();
        for (old, ()) in oldest.into_iter().filter(|(old, ())| self.rounds.get(old).is_none()) {
            self.by_account.remove(&(account, old));
        }
        self.rounds.insert(round, ());
        self.by_account.insert((account, round), ());
    }

    pub fn list(&self, by: Option<ActorId>, after: Option<u128>, limit: usize) -> Vec<u128> {
        let Some(account) = by else {
            return self
                .rounds
                .iter_after(after.as_ref())
                .take(limit)
                .map(|(round, ())| round)
                .collect();
        };
        let own = self.by_account.iter_under(account, after).map(|(round, ())| round);
        own.filter(|round| self.rounds.get(round).is_some()).take(limit).collect()
    }

    pub fn start_waiting(&mut self, round: u128, blocks: u32) -> Result<(), Error> {
        let now = u64::from(exec::block_height());
        if self.waiters.iter_under(round, None).count() >= MAX_WAITERS as usize {
            let dead =
                self.waiters.iter_under(round, None).find(|(_, end)| end + GRACE_BLOCKS < now);
            let (message, _) = dead.ok_or(Error::TooManyWaiters { max: MAX_WAITERS })?;
            self.waiters.remove(&(round, message));
        }
        self.waiters.insert((round, this_message()), now + u64::from(blocks));
        Ok(())
    }

    /// Whether this message has been waiting, and so has now timed out.
    pub fn stop_waiting(&mut self, round: u128) -> bool {
        self.waiters.remove(&(round, this_message()))
    }

    pub fn fulfil(&mut self, round: u128) {
        self.rounds.remove(&round);
        for (message, _) in self.waiters.iter_under(round, None).collect::<Vec<_>>() {
            self.waiters.remove(&(round, message));
            assert!(exec::wake(message.into_bytes().into()).is_ok(), "NotEnoughGas: cannot wake");
        }
    }
}
