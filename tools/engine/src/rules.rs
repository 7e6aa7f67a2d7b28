//! The constants of Vara's runtime.

use core_processor::configs::{BlockConfig, BlockInfo};
use gear_core::{code::MAX_WASM_PAGES_AMOUNT, gas_metering::Schedule};
use gprimitives::ActorId;
use std::sync::LazyLock;

/// One VARA in the native token's smallest unit. It is also the existential deposit.
pub const VARA: u128 = 1_000_000_000_000;
/// The native value that one unit of gas costs.
pub const GAS_PRICE: u128 = 100;
/// The most gas that one message may be given.
pub const MAX_GAS: u64 = 750_000_000_000;
/// The gas that a block has for its timers and messages.
pub const BLOCK_GAS: u64 = 1_000_000_000_000;
/// The gas that a node spends on one estimate or state read.
pub const QUERY_GAS: u64 = 6 * MAX_GAS;
/// The time between blocks, in milliseconds.
pub const BLOCK_MS: u64 = 3_000;
/// The blocks in an epoch, during which the chain's randomness stays the same.
pub const EPOCH_BLOCKS: u32 = 2_400;
/// The version of Vara's runtime that has these rules and this gas schedule.
pub const SPEC_VERSION: u32 = 20_000;

/// The account that holds the value and the gas of messages on their way.
pub const BANK: ActorId = pallet_account(b"py/gbank");
/// The account that gets the price of burnt gas, and fees.
pub const TREASURY: ActorId = pallet_account(b"py/trsry");
/// The account that gets what is left in one that is wiped.
pub const DUST_POOL: ActorId = pallet_account(b"py/strwd");
/// The account that gets the rent of what waits, is delayed or is reserved, and of mail.
pub const RENT_POOL: ActorId = ActorId::new([
    0xe6, 0x83, 0x25, 0xa2, 0x6f, 0x5e, 0x8e, 0xa5, 0xc6, 0xc9, 0x3b, 0xbd, 0xcf, 0xa5, 0x96, 0xac,
    0x3e, 0xc8, 0xb6, 0x93, 0x01, 0xc0, 0xcc, 0x54, 0x02, 0x9d, 0xc7, 0xbc, 0x89, 0x1b, 0xc5, 0x15,
]);

/// Whatever is stored for a time pays for this many blocks more, in case its removal is late.
pub(crate) const SPARE_BLOCKS: u32 = 1;

/// What each instruction and system call costs, and the limits on code.
pub static SCHEDULE: LazyLock<Schedule> = LazyLock::new(Schedule::default);

const fn pallet_account(pallet: &[u8; 8]) -> ActorId {
    let mut address = [0; 32];
    let (kind, rest) = address.split_at_mut(4);
    kind.copy_from_slice(b"modl");
    rest.split_at_mut(8).0.copy_from_slice(pallet);
    ActorId::new(address)
}

/// The least gas with which a message to a user goes into their mailbox.
pub(crate) fn mailbox_threshold() -> u64 {
    SCHEDULE.rent_weights.mailbox_threshold.ref_time
}

pub(crate) fn price(gas: u64) -> u128 {
    u128::from(gas) * GAS_PRICE
}

pub(crate) fn block_config(block_info: BlockInfo) -> BlockConfig {
    BlockConfig {
        block_info,
        performance_multiplier: gsys::Percent::new(100),
        forbidden_funcs: Default::default(),
        reserve_for: SPARE_BLOCKS,
        gas_multiplier: gsys::GasMultiplier::from_value_per_gas(GAS_PRICE),
        costs: SCHEDULE.process_costs(),
        existential_deposit: VARA,
        mailbox_threshold: mailbox_threshold(),
        max_reservations: 256,
        max_pages: MAX_WASM_PAGES_AMOUNT.into(),
        outgoing_limit: 1_024,
        outgoing_bytes_limit: 64 << 20,
    }
}
