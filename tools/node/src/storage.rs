//! The entries of Vara's storage that clients read. Any other key has no value.

use crate::{
    history::Block,
    runtime::{
        same_id,
        types::{
            frame_system::AccountInfo,
            gear_common::storage::primitives::Interval,
            gear_core::program::{ActiveProgram, Program},
            pallet_balances::types::{AccountData, ExtraFlags},
            pallet_gear_voucher::internal::VoucherInfo,
        },
    },
};
use gearkit_chain::{ActorId, CodeId, MessageId};
use gsdk::{
    ext::{
        gear_core::{message::UserStoredMessage, program::ProgramState},
        subxt::utils::AccountId32,
    },
    gear::storage,
};
use parity_scale_codec::{Decode, Encode};
use std::{collections::BTreeMap, ops::Bound};

pub type Voucher = VoucherInfo<AccountId32, u32>;

/// Programs pay no rent.
pub const NEVER: u32 = u32::MAX;
/// An account's key holds a hash of its address, and then the address.
const ACCOUNT_HASH_BYTES: usize = 16;

pub fn is_events(key: &[u8]) -> bool {
    key == storage().system().events().to_root_bytes()
}

/// The entries that each block has of its own.
pub fn of_block(block: &Block, key: &[u8]) -> Option<Vec<u8>> {
    if is_events(key) {
        Some(block.events.clone())
    } else if key == storage().timestamp().now().to_root_bytes() {
        Some(block.timestamp.encode())
    } else if key == storage().system().number().to_root_bytes()
        || key == storage().gear().block_number().to_root_bytes()
    {
        Some(block.header.number.encode())
    } else {
        None
    }
}

/// The account that `key` asks for, if it is a key of `System.Account`.
pub fn account_in(key: &[u8]) -> Option<ActorId> {
    let rest = key.strip_prefix(&storage().system().account_iter().to_root_bytes()[..])?;
    <[u8; 32]>::try_from(rest.get(ACCOUNT_HASH_BYTES..)?).ok().map(Into::into)
}

pub fn account(nonce: u32, free: u128) -> Vec<u8> {
    let data = AccountData { free, reserved: 0, frozen: 0, flags: ExtraFlags(1 << 127) };
    AccountInfo { nonce, consumers: 0, providers: 1, sufficients: 0, data }.encode()
}

pub fn active(code_id: CodeId, state: ProgramState) -> Program<u32> {
    Program::Active(ActiveProgram {
        allocations_tree_len: 0,
        memory_infix: Default::default(),
        gas_reservation_map: Default::default(),
        code_id: same_id(code_id),
        state,
        expiration_block: NEVER,
    })
}

/// Codes, programs, mailboxes and vouchers, under their keys. Gear's maps do not hash their keys.
#[derive(Default)]
pub struct Storage(BTreeMap<Vec<u8>, Vec<u8>>);

fn key(mut root: Vec<u8>, id: impl Encode) -> Vec<u8> {
    id.encode_to(&mut root);
    root
}

fn code_key(id: CodeId) -> Vec<u8> {
    key(storage().gear_program().original_code_storage_iter().to_root_bytes(), id)
}

fn program_key(id: ActorId) -> Vec<u8> {
    key(storage().gear_program().program_storage_iter().to_root_bytes(), id)
}

fn mail_key(user: ActorId, id: MessageId) -> Vec<u8> {
    key(storage().gear_messenger().mailbox_iter().to_root_bytes(), (user, id))
}

fn voucher_key(spender: ActorId, id: ActorId) -> Vec<u8> {
    key(storage().gear_voucher().vouchers_iter().to_root_bytes(), (spender, id))
}

fn issued_key() -> Vec<u8> {
    storage().gear_voucher().issued().to_root_bytes()
}

impl Storage {
    pub fn get(&self, key: &[u8]) -> Option<Vec<u8>> {
        self.0.get(key).cloned()
    }

    pub fn set(&mut self, key: Vec<u8>, value: impl Encode) {
        self.0.insert(key, value.encode());
    }

    /// Up to `count` keys that start with `prefix` and come after `start`.
    pub fn keys(&self, prefix: &[u8], start: Option<&[u8]>, count: usize) -> Vec<Vec<u8>> {
        let from =
            start.filter(|start| *start >= prefix).map_or(Bound::Included(prefix), Bound::Excluded);
        let keys = self.0.range::<[u8], _>((from, Bound::Unbounded)).map(|(key, _)| key);
        keys.take_while(|key| key.starts_with(prefix)).take(count).cloned().collect()
    }

    fn decoded<T: Decode>(&self, key: &[u8]) -> Option<T> {
        T::decode(&mut &self.0.get(key)?[..]).ok()
    }

    pub fn code(&self, id: CodeId) -> Option<Vec<u8>> {
        self.decoded(&code_key(id))
    }

    pub fn set_code(&mut self, id: CodeId, code: &[u8], metadata: impl Encode) {
        self.0.insert(code_key(id), code.encode());
        let root = storage().gear_program().code_metadata_storage_iter().to_root_bytes();
        self.0.insert(key(root, id), metadata.encode());
    }

    pub fn program(&self, id: ActorId) -> Option<Program<u32>> {
        self.decoded(&program_key(id))
    }

    pub fn set_program(&mut self, id: ActorId, program: &Program<u32>) {
        self.0.insert(program_key(id), program.encode());
    }

    pub fn voucher(&self, spender: ActorId, id: ActorId) -> Option<Voucher> {
        self.decoded(&voucher_key(spender, id))
    }

    pub fn set_voucher(&mut self, spender: ActorId, id: ActorId, voucher: &Voucher) {
        self.0.insert(voucher_key(spender, id), voucher.encode());
    }

    pub fn vouchers_issued(&self) -> u64 {
        self.decoded(&issued_key()).unwrap_or(0)
    }

    pub fn set_vouchers_issued(&mut self, count: u64) {
        self.0.insert(issued_key(), count.encode());
    }

    pub fn mail(&self, user: ActorId, id: MessageId) -> Option<(UserStoredMessage, Interval<u32>)> {
        self.decoded(&mail_key(user, id))
    }

    pub fn add_mail(&mut self, message: &UserStoredMessage, kept: Interval<u32>) {
        let key = mail_key(same_id(message.destination()), same_id(message.id()));
        self.0.insert(key, (message, kept).encode());
    }

    pub fn remove_mail(&mut self, user: ActorId, id: MessageId) {
        self.0.remove(&mail_key(user, id));
    }
}
