//! What both sweeps do on the chain.

use crate::{ActorId, Request, World};
use gearkit_chain::MessageId;

/// Under half of the cheapest execution, so that each is stopped at least once.
pub const GAS_STEP: u64 = 200_000_000;
/// Long enough for any message that ran out of gas to leave the waitlist.
const DRAIN_BLOCKS: u32 = 22;

/// The open operations: each one's owner, and a `Resume` for it from the given account.
pub type Open<'w> = Box<dyn Fn(ActorId) -> Vec<(ActorId, Request<'w, ()>)> + 'w>;

/// One case, and the gas that it has burnt.
pub struct Run<'w> {
    pub world: &'w World,
    pub burnt: u128,
}

impl Run<'_> {
    /// Runs a block. Returns whether `message` ran to its end, and how many messages did.
    pub fn block(&mut self, message: MessageId) -> (bool, usize) {
        let block = self.world.chain().system().run_next_block();
        self.burnt += u128::from(block.gas_burned.values().sum::<u64>());
        let panicked = |payload: &[u8]| {
            payload.starts_with(b"panicked with")
                && !payload.windows(12).any(|word| word == b"NotEnoughGas")
        };
        let refused =
            block.log.iter().any(|log| log.reply_to() == Some(message) && panicked(log.payload()));
        (refused || block.succeed.contains(&message), block.succeed.len())
    }

    pub fn drain(&mut self) {
        self.burnt += u128::from(self.world.advance(DRAIN_BLOCKS).gas);
    }

    pub fn resume_all(&mut self, open: &Open, stranger: ActorId) {
        for (_, resume) in open(stranger) {
            self.block(resume.queue());
        }
    }
}

/// Names the case when one of its assertions fails.
pub struct Place<'a>(pub &'a str);

impl Drop for Place<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in the sweep of {}", self.0);
        }
    }
}

/// Writes directly, because the test runner hides what a passing test prints.
pub fn report(coverage: String) {
    let _ = std::io::Write::write_all(&mut std::io::stdout(), (coverage + "\n").as_bytes());
}
