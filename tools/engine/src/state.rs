//! Everything that a chain remembers.

use crate::{
    account::Account,
    builtins,
    code::Code,
    layout::{
        ACCOUNTS, ALLOCATIONS, BRIDGE_QUEUE, CODE_METADATA, INSTRUMENTED_CODES, ISSUANCE,
        ORIGINAL_CODES, PAGES, PROGRAMS, Program, UNUSED_VALUE,
    },
    rules::{BANK, SCHEDULE, VARA},
    storage::Storage,
};
use core_processor::configs::BlockInfo;
use gear_core::{
    code::{CodeMetadata, InstrumentationStatus, InstrumentedCode},
    pages::{WasmPage, numerated::tree::IntervalsTree},
    program::ActiveProgram,
};
use gprimitives::{ActorId, CodeId, H256};
use parity_scale_codec::{Compact, Decode, DecodeAll};

/// A chain's state. A clone shares all of it, and takes the same time whatever its size.
#[derive(Clone, Default)]
pub struct State {
    pub(crate) block: BlockInfo,
    pub(crate) storage: Storage,
}

impl State {
    /// The number of the last block.
    pub fn height(&self) -> u32 {
        self.block.height
    }

    /// The time of the last block, in milliseconds since 1970.
    pub fn timestamp(&self) -> u64 {
        self.block.timestamp
    }

    /// All the rest, as Vara would store it.
    pub fn storage(&self) -> &Storage {
        &self.storage
    }

    /// An account's entry, or an empty one.
    pub fn account(&self, id: ActorId) -> Account {
        ACCOUNTS.get(&self.storage, id.into()).unwrap_or_default()
    }

    /// The native value that an account or a program holds.
    pub fn balance(&self, account: ActorId) -> u128 {
        self.account(account).free
    }

    /// The value that messages carry, and that pays for gas which is not yet paid out or refunded.
    pub fn escrow(&self) -> u128 {
        let unused = UNUSED_VALUE.get(&self.storage, ()).unwrap_or(0);
        self.balance(BANK).saturating_sub(VARA + unused)
    }

    /// All balances together, the bank's among them.
    pub fn total_value(&self) -> u128 {
        ISSUANCE.get(&self.storage, ()).unwrap_or(0)
    }

    /// The bytes that were uploaded with this hash.
    pub fn original_code(&self, id: CodeId) -> Option<Vec<u8>> {
        ORIGINAL_CODES.get(&self.storage, id)
    }

    /// The program at `id`, which may have ended.
    pub fn program(&self, id: ActorId) -> Option<Program> {
        PROGRAMS.get(&self.storage, id)
    }

    /// The addresses of all programs, in order.
    pub fn programs(&self) -> Vec<ActorId> {
        PROGRAMS.keys(&self.storage, (), usize::MAX)
    }

    /// How many pages of 16 KiB are stored for a program.
    pub fn page_count(&self, program: ActorId) -> usize {
        PAGES.keys(&self.storage, program, usize::MAX).len()
    }

    /// Whether `id` is a program, even one that has ended, or a builtin.
    pub fn is_actor(&self, id: ActorId) -> bool {
        builtins::at(id).is_some() || PROGRAMS.contains(&self.storage, id)
    }

    /// Whether `id` is a program that has not ended, or a builtin.
    pub fn is_active(&self, id: ActorId) -> bool {
        builtins::at(id).is_some() || self.active(id).is_some()
    }

    /// The hashes of the messages that are queued for Ethereum.
    pub fn bridge_queue(&self) -> Vec<H256> {
        BRIDGE_QUEUE.get(&self.storage, ()).unwrap_or_default()
    }

    pub(crate) fn active(&self, id: ActorId) -> Option<ActiveProgram<u32>> {
        match self.program(id)? {
            Program::Active(program) => Some(program),
            _ => None,
        }
    }

    pub(crate) fn allocations(&self, program: ActorId) -> IntervalsTree<WasmPage> {
        ALLOCATIONS.get(&self.storage, program).unwrap_or_default()
    }

    pub(crate) fn has_code(&self, id: CodeId) -> bool {
        ORIGINAL_CODES.contains(&self.storage, id)
    }

    pub(crate) fn store_code(&mut self, code: &Code) {
        ORIGINAL_CODES.set(&mut self.storage, code.id, &code.original);
        INSTRUMENTED_CODES.set(&mut self.storage, code.id, &code.instrumented);
        CODE_METADATA.set(&mut self.storage, code.id, &code.metadata);
    }

    /// The code with gas metering added, if that was done under today's schedule.
    pub(crate) fn metered(&self, id: CodeId, metadata: &CodeMetadata) -> Option<InstrumentedCode> {
        match metadata.instrumentation_status() {
            InstrumentationStatus::Instrumented { version, .. }
                if version == SCHEDULE.instruction_weights.version =>
            {
                decode_code(&self.storage.get(&INSTRUMENTED_CODES.key(id))?)
            }
            _ => None,
        }
    }

    /// Adds today's gas metering to a code that a fork or a saved chain has from an older runtime.
    pub(crate) fn meter_again(&mut self, id: CodeId) -> Option<(InstrumentedCode, CodeMetadata)> {
        let code = Code::new(&self.original_code(id)?).ok()?;
        self.store_code(&code);
        Some((code.instrumented, code.metadata))
    }
}

/// Every message needs this, and the codec would copy the bytes again for each 16 KiB of them.
fn decode_code(mut stored: &[u8]) -> Option<InstrumentedCode> {
    let Compact(length) = Compact::<u32>::decode(&mut stored).ok()?;
    let (bytes, mut sizes) = stored.split_at_checked(length as usize)?;
    Some(InstrumentedCode::new(bytes.into(), DecodeAll::decode_all(&mut sizes).ok()?))
}
