//! The entries of Vara's storage that clients read. Any other key has no value.

use crate::{
    history::Block,
    runtime::types::{
        frame_system::AccountInfo,
        gear_common::storage::primitives::Interval,
        pallet_balances::types::{AccountData, ExtraFlags},
        pallet_gear_voucher::internal::VoucherInfo,
    },
};
use gearkit_chain::{ActorId, CodeId, MessageId, engine::UserMessage};
use gsdk::{ext::subxt::utils::AccountId32, gear::storage};
use parity_scale_codec::{Compact, Decode, Encode};
use rpds::RedBlackTreeMapSync;
use std::ops::Bound;

pub type Voucher = VoucherInfo<AccountId32, u32>;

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
    } else if key == storage().system().number().to_root_bytes() {
        Some(block.header.number.encode())
    } else if key == storage().gear().block_number().to_root_bytes() {
        Some(block.gear_height.encode())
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

/// The program that `key` asks for, if it is a key of `GearProgram.ProgramStorage`.
pub fn program_in(key: &[u8]) -> Option<ActorId> {
    let root = storage().gear_program().program_storage_iter().to_root_bytes();
    <[u8; 32]>::try_from(key.strip_prefix(&root[..])?).ok().map(Into::into)
}

/// Codes, programs, mailboxes and vouchers, under their keys. Gear's maps do not hash their keys.
#[derive(Clone)]
pub struct Storage(RedBlackTreeMapSync<Vec<u8>, Vec<u8>>);

impl Default for Storage {
    fn default() -> Self {
        Self(RedBlackTreeMapSync::new_sync())
    }
}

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
        self.0.insert_mut(key, value.encode());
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

    pub fn set_code(&mut self, id: CodeId, code: &[u8], metadata: impl Encode) {
        self.0.insert_mut(code_key(id), code.encode());
        let root = storage().gear_program().code_metadata_storage_iter().to_root_bytes();
        self.0.insert_mut(key(root, id), metadata.encode());
    }

    /// Makes a program show among the keys. Its value changes with no event, so the engine has that.
    pub fn list_program(&mut self, id: ActorId) {
        self.set(program_key(id), ());
    }

    pub fn voucher(&self, spender: ActorId, id: ActorId) -> Option<Voucher> {
        self.decoded(&voucher_key(spender, id))
    }

    pub fn set_voucher(&mut self, spender: ActorId, id: ActorId, voucher: &Voucher) {
        self.0.insert_mut(voucher_key(spender, id), voucher.encode());
    }

    pub fn vouchers_issued(&self) -> u64 {
        self.decoded(&issued_key()).unwrap_or(0)
    }

    pub fn set_vouchers_issued(&mut self, count: u64) {
        self.0.insert_mut(issued_key(), count.encode());
    }

    pub fn add_mail(&mut self, message: &UserMessage, kept: Interval<u32>) {
        let (id, user) = (message.id(), message.destination());
        let stored =
            (id, message.source(), user, message.payload_bytes(), Compact(message.value()));
        self.set(mail_key(user, id), (stored, kept));
    }

    pub fn remove_mail(&mut self, user: ActorId, id: MessageId) {
        self.0.remove_mut(&mail_key(user, id));
    }
}
