//! A contract's open operations, and the native value that it owes.

use crate::{heap, notes::Notes, record::Record, repeats::Repeats};
use gearkit_io::{ActorId, transactions::TxId};
use gearkit_program::{Call, query::page};
use gearkit_storage::{BlobMap, PagedMap};
use gstd::{Box, Vec, exec, msg};
use settlement_io::{Operation, OperationId, SettlementError};

/// The most open operations that a whole state lists. The paged query has the rest.
const LISTED: u32 = 100;
/// Enough to note a payment that bounces.
const BOUNCE_GAS: u64 = 2_000_000_000;

/// The library's part of a contract's state. The roots are sized so that a few operations at a time
/// stay on the page of statics.
pub struct Settlement {
    pub(crate) next_id: OperationId,
    /// The operation after which a batch goes on retrying open ones.
    pub(crate) retried_to: Option<OperationId>,
    pub(crate) records: BlobMap<OperationId, Record, 160>,
    pub(crate) repeats: Repeats,
    pub(crate) locks: PagedMap<u128, OperationId, 24>,
    pub(crate) notes: Notes,
    /// A counter for each token, so that its log can keep our spent ids as one range.
    tx_ids: PagedMap<ActorId, TxId, 24>,
    credits: Box<PagedMap<ActorId, u128, 24>>,
    /// The sum of the credits.
    credited: u128,
}

impl Default for Settlement {
    /// Call it once, in `init`: it also lays the heap out.
    fn default() -> Self {
        let (finished, credits) = heap::fence(|| (Box::default(), Box::default()));
        Self {
            next_id: 0,
            retried_to: None,
            records: BlobMap::default(),
            repeats: Repeats::new(finished),
            locks: PagedMap::new(),
            notes: Notes::default(),
            tx_ids: PagedMap::new(),
            credits,
            credited: 0,
        }
    }
}

impl Settlement {
    /// The id that the next operation will get.
    pub fn next_id(&self) -> OperationId {
        self.next_id
    }

    /// Whether an operation holds `lock`.
    pub fn is_locked(&self, lock: u128) -> bool {
        self.locks.get(&lock).is_some()
    }

    /// Whether no operation is open and no native value is kept for anyone.
    pub fn owes_nothing(&self) -> bool {
        self.records.is_empty() && self.credited == 0
    }

    /// The native value in open operations and in credits. It reads every open operation.
    pub fn native_owed(&self) -> u128 {
        self.records.values_after(None).fold(self.credited, |sum, record| sum + record.value())
    }

    /// When an operation last sent a call, if it is open.
    pub fn attempted_at(&self, id: OperationId) -> Option<u64> {
        self.records.get(id).map(|record| record.attempted_at)
    }

    /// An operation, if it is open.
    pub fn operation(&self, id: OperationId) -> Option<Operation> {
        self.records.get(id).map(Record::into_view)
    }

    /// When a payout of an open operation first failed, if one has.
    pub fn refused_since(&self, id: OperationId) -> Option<u64> {
        self.records.get(id)?.refused_since
    }

    /// How many entries it keeps about messages and finished operations. It reads them all.
    pub fn bookkeeping(&self) -> usize {
        self.notes.len() + self.repeats.len()
    }

    /// A page of the open operations.
    pub fn operations(&self, after: Option<OperationId>, limit: u32) -> Vec<Operation> {
        self.records.values_after(after).take(page(limit)).map(Record::into_view).collect()
    }

    /// The first hundred open operations, for a whole state.
    pub fn first_operations(&self) -> Vec<Operation> {
        self.operations(None, LISTED)
    }

    /// Sends native value. A program cannot take value without gas, so what bounces is kept for it
    /// to [`withdraw`](Self::withdraw).
    pub fn pay(&mut self, to: ActorId, value: u128) {
        if value > 0 {
            // With any gas, a user's payment would wait in the mailbox.
            let sent = msg::send_bytes_with_gas(to, [], 0, value).ok();
            let noted = sent.and_then(|id| exec::reply_deposit(id, BOUNCE_GAS).ok());
            assert!(noted.is_some(), "NotEnoughGas: a payment cannot be sent");
        }
    }

    /// Sends native value with the reply if it is for the caller, and otherwise by itself.
    pub fn pay_in(&mut self, call: &mut Call, to: ActorId, value: u128) {
        if to == call.caller {
            call.value += value;
        } else {
            self.pay(to, value);
        }
    }

    /// The native value that is kept for `account`.
    pub fn credit(&self, account: ActorId) -> u128 {
        self.credits.get(&account).unwrap_or(0)
    }

    /// Adds the caller's credit to the reply, and returns how much that is.
    pub fn withdraw(&mut self, call: &mut Call) -> Result<u128, SettlementError> {
        let amount = self.credits.get(&call.caller).ok_or(SettlementError::NothingToWithdraw)?;
        self.credits.remove(&call.caller);
        self.credited -= amount;
        call.value += amount;
        Ok(amount)
    }

    pub(crate) fn add_credit(&mut self, account: ActorId, value: u128) {
        if value > 0 {
            self.credits.insert(account, self.credit(account) + value);
            self.credited += value;
        }
    }

    pub(crate) fn take_tx_id(&mut self, token: ActorId) -> TxId {
        let tx_id = self.tx_ids.get(&token).unwrap_or(0);
        self.tx_ids.insert(token, tx_id + 1);
        tx_id
    }
}
