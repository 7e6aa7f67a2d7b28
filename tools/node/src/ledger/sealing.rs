//! A whole block: the time, the extrinsics, Gear's work and the payouts, in Vara's order.

use super::Ledger;
use crate::{
    events::{self, Events},
    runtime::types::frame_system::{EventRecord, Phase},
    transaction::Transaction,
    weight::{self, FEE_MULTIPLIER, ONE},
};
use gearkit_chain::engine::{self, Event, Refusal, fees};

pub struct Contents {
    pub events: Events,
    /// For each transaction, whether it is in the block.
    pub included: Vec<bool>,
    pub work: engine::Block,
}

impl Ledger<'_> {
    pub fn seal<'t>(
        mut self,
        transactions: impl Iterator<Item = &'t Transaction>,
    ) -> Result<Contents, Refusal> {
        let (mut events, mut included, mut index) = (Events::new(), Vec::new(), 1);
        self.record(&mut events, &Phase::Initialization);
        self.events.push(events::time_set());
        self.record(&mut events, &Phase::ApplyExtrinsic(0));
        for transaction in transactions {
            let is_in = self.include(transaction)?;
            included.push(is_in);
            if is_in {
                self.record(&mut events, &Phase::ApplyExtrinsic(index));
                // Clients drop a block's events if they equal the last block's, as two equal
                // transfers' would with no empty block between them.
                events.last_mut().expect("it has its end").topics.push(transaction.hash());
                index += 1;
            }
        }
        let work = self.chain.run_block()?;
        self.report_work(&work.events);
        self.events.push(events::queue_run(work.executions.iter().map(|run| run.gas).sum()));
        self.record(&mut events, &Phase::ApplyExtrinsic(index));

        self.report(&work.payouts);
        if work.events.iter().any(|event| matches!(event, Event::BridgeQueued { .. })) {
            self.report_bridge_root();
        }
        self.record(&mut events, &Phase::Finalization);
        let multiplier = fees::multiplier(self.chain.state().queue_len());
        if multiplier != weight::multiplier(self.chain.state()) {
            FEE_MULTIPLIER.set(self.chain.storage_mut(), (), &(multiplier * ONE));
        }
        Ok(Contents { events, included, work })
    }

    fn record(&mut self, records: &mut Events, phase: &Phase) {
        let record = |event| EventRecord { phase: phase.clone(), event, topics: Vec::new() };
        records.extend(self.events.drain(..).map(record));
    }
}
