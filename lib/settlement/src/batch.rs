//! A message that serves many parties, one operation after another.

use crate::{Settles, contract::Driver, notes::Waiter, record::Record};
use settlement_io::SettlementError;

impl<C: Settles> Driver<'_, C> {
    /// Stores an operation that no message will reply for, or finishes it if it is settled.
    pub fn put_away(&mut self, record: &mut Record) {
        if let Waiter { share: Some(_), in_flight: 0, .. } = *self.waiter()
            && record.purse.is_some_and(|purse| purse.for_batch)
        {
            let mut earlier = core::mem::replace(&mut self.purse, record.purse.take());
            self.empty_purse(&mut earlier);
        }
        if !record.is_settled() {
            return self.save(record);
        }
        self.close(record);
        self.announce(record);
        let (now, book) = (self.now, self.book());
        book.pay(record.owner, record.take_change());
        book.repeats.remember(record, now);
    }

    /// For a batch that waits for nothing, starts on its next party. One at a time, so that any
    /// amount of gas gets something done and running out of it stops a single operation.
    pub fn serve_parties(&mut self) {
        while let Waiter { share: Some(share @ 1..), in_flight: 0, .. } = *self.waiter() {
            let Some(mut record) = self.next_record() else { break };
            self.waiter().share = Some(share.saturating_sub(record.weight.into()));
            self.waiter().operation = record.id;
            let purse = self.purse.take();
            self.fill_purse(&mut record, purse);
            self.put_away(&mut record);
        }
        let mut rest = self.purse.take();
        self.empty_purse(&mut rest);
    }

    /// A new party's operation, or else an open one's, with its calls sent.
    fn next_record(&mut self) -> Option<Record> {
        if let Some(plan) = self.contract.next_party() {
            return Some(self.begin(plan, None, 0));
        }
        let book = self.book();
        let mut record = book.records.get(book.records.key_after(book.retried_to)?)?;
        book.retried_to = Some(record.id);
        // One that was tried in this block has just failed, or is another message's work.
        if record.attempted_at < self.now {
            self.expire_if_abandoned(&mut record);
            self.resend(&mut record, 0);
        }
        Some(record)
    }

    /// Serves parties, and gives the batch's reply unless it waits for one of them.
    pub fn go_on_with_batch(&mut self) -> Option<Result<C::Event, C::Error>> {
        self.serve_parties();
        let Waiter { in_flight: 0, share, .. } = *self.waiter() else { return None };
        if share == Some(0) {
            return Some(self.contract.batch_reply(false));
        }
        let book = self.book();
        book.retried_to = None;
        // A stranger's token that never answers a `Return` must not hold a batch up.
        let stuck = book.records.values_after(None).find(|record| !record.is_return);
        Some(match stuck {
            Some(Record { id: operation, cause, .. }) => {
                Err(SettlementError::Unfinished { operation, cause }.into())
            }
            None => self.contract.batch_reply(true),
        })
    }
}
