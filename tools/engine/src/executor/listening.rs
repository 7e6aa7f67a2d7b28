//! Gear's host functions, unchanged, except that `debug!` lines are kept. Gear only logs them.

use core_processor::{
    AllocExtError, ExtInfo, FallibleExtError, ProcessorContext, ProcessorExternalities,
    UnrecoverableExtError, configs::SyscallName,
};
use gear_core::{
    buffer::PayloadSlice,
    costs::{CostToken, LazyPagesCosts},
    env::Externalities,
    env_vars::EnvVars,
    gas::{ChargeError, CounterType, CountersOwner, GasAmount, GasLeft},
    memory::{Memory, MemoryError, MemoryInterval},
    message::{HandlePacket, InitPacket, MessageContext, ReplyPacket},
    pages::WasmPage,
    program::MemoryInfix,
};
use gear_core_backend::BackendExternalities;
use gear_core_errors::{ReplyCode, SignalCode};
use gear_lazy_pages_common::{GlobalsAccessConfig, ProcessAccessError, Status};
use gear_lazy_pages_native_interface::LazyPagesNative;
use gprimitives::{ActorId, MessageId, ReservationId};
use std::{cell::RefCell, collections::BTreeSet};

/// A program that prints in a loop would otherwise fill the memory.
const MAX_LINES: usize = 1_000;
const MAX_LINE_BYTES: usize = 4_096;

type Gear = core_processor::Ext<LazyPagesNative>;
type Fallible<T> = Result<T, FallibleExtError>;
type Fatal<T> = Result<T, UnrecoverableExtError>;

pub struct Listening(Gear);

thread_local! {
    static LINES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// What has been printed on this thread since the last call.
pub fn take_lines() -> Vec<String> {
    LINES.take()
}

fn keep(line: &str) {
    LINES.with_borrow_mut(|lines| match lines.len() {
        ..MAX_LINES => lines.push(line[..line.floor_char_boundary(MAX_LINE_BYTES)].into()),
        MAX_LINES => lines.push(format!("(only the first {MAX_LINES} lines are kept)")),
        _ => {}
    });
}

/// Implements each method by calling Gear's.
macro_rules! pass_on {
    (&self; $($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        $(fn $name(&self, $($argument: $type),*) -> $result { self.0.$name($($argument),*) })*
    };
    (&mut self; $($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        $(fn $name(&mut self, $($argument: $type),*) -> $result { self.0.$name($($argument),*) })*
    };
}

impl Externalities for Listening {
    type UnrecoverableError = UnrecoverableExtError;
    type FallibleError = FallibleExtError;
    type AllocError = AllocExtError;

    fn debug(&self, line: &str) -> Fatal<()> {
        keep(line);
        self.0.debug(line)
    }

    fn alloc<Store>(
        &mut self,
        store: &mut Store,
        memory: &mut impl Memory<Store>,
        pages: u32,
    ) -> Result<WasmPage, AllocExtError> {
        self.0.alloc(store, memory, pages)
    }

    pass_on! {
        &self;
        block_height() -> Fatal<u32>;
        block_timestamp() -> Fatal<u64>;
        env_vars(version: u32) -> Fatal<EnvVars>;
        forbidden_funcs() -> &BTreeSet<SyscallName>;
        gas_available() -> Fatal<u64>;
        message_id() -> Fatal<MessageId>;
        msg_ctx() -> &MessageContext;
        program_id() -> Fatal<ActorId>;
        random() -> Fatal<(&[u8], u32)>;
        reply_code() -> Fallible<ReplyCode>;
        reply_to() -> Fallible<MessageId>;
        signal_code() -> Fallible<SignalCode>;
        signal_from() -> Fallible<MessageId>;
        size() -> Fatal<usize>;
        source() -> Fatal<ActorId>;
        value() -> Fatal<u128>;
        value_available() -> Fatal<u128>;
    }

    pass_on! {
        &mut self;
        create_program(packet: InitPacket, delay: u32) -> Fallible<(MessageId, ActorId)>;
        free(page: WasmPage) -> Result<(), AllocExtError>;
        free_range(first: WasmPage, last: WasmPage) -> Result<(), AllocExtError>;
        payload_slice(at: u32, length: u32) -> Fallible<PayloadSlice>;
        reply_commit(packet: ReplyPacket) -> Fallible<MessageId>;
        reply_deposit(message: MessageId, gas: u64) -> Fallible<()>;
        reply_push(bytes: &[u8]) -> Fallible<()>;
        reply_push_input(at: u32, length: u32) -> Fallible<()>;
        reservation_reply_commit(id: ReservationId, packet: ReplyPacket) -> Fallible<MessageId>;
        reservation_send_commit(id: ReservationId, handle: u32, packet: HandlePacket, delay: u32)
            -> Fallible<MessageId>;
        reserve_gas(gas: u64, blocks: u32) -> Fallible<ReservationId>;
        send_commit(handle: u32, packet: HandlePacket, delay: u32) -> Fallible<MessageId>;
        send_init() -> Fallible<u32>;
        send_push(handle: u32, bytes: &[u8]) -> Fallible<()>;
        send_push_input(handle: u32, at: u32, length: u32) -> Fallible<()>;
        system_reserve_gas(gas: u64) -> Fallible<()>;
        unreserve_gas(id: ReservationId) -> Fallible<u64>;
        wait() -> Fatal<()>;
        wait_for(blocks: u32) -> Fatal<()>;
        wait_up_to(blocks: u32) -> Fatal<bool>;
        wake(message: MessageId, delay: u32) -> Fallible<()>;
    }
}

impl CountersOwner for Listening {
    pass_on! {
        &self;
        current_counter_type() -> CounterType;
        gas_left() -> GasLeft;
    }

    pass_on! {
        &mut self;
        charge_gas_for_token(token: CostToken) -> Result<(), ChargeError>;
        charge_gas_if_enough(gas: u64) -> Result<(), ChargeError>;
        decrease_current_counter_to(gas: u64) -> ();
        define_current_counter() -> u64;
    }
}

impl BackendExternalities for Listening {
    pass_on! {
        &self;
        gas_amount() -> GasAmount;
    }

    pass_on! {
        &mut self;
        pre_process_memory_accesses(reads: &[MemoryInterval], writes: &[MemoryInterval], gas: &mut u64)
            -> Result<(), ProcessAccessError>;
    }
}

impl ProcessorExternalities for Listening {
    fn new(context: ProcessorContext) -> Self {
        Self(Gear::new(context))
    }

    fn into_ext_info<Store>(
        self,
        store: &mut Store,
        memory: &impl Memory<Store>,
    ) -> Result<ExtInfo, MemoryError> {
        self.0.into_ext_info(store, memory)
    }

    fn lazy_pages_init_for_program<Store>(
        store: &mut Store,
        memory: &mut impl Memory<Store>,
        program: ActorId,
        infix: MemoryInfix,
        stack_end: Option<WasmPage>,
        globals: GlobalsAccessConfig,
        costs: LazyPagesCosts,
    ) {
        Gear::lazy_pages_init_for_program(store, memory, program, infix, stack_end, globals, costs);
    }

    fn lazy_pages_post_execution_actions<Store>(
        store: &mut Store,
        memory: &mut impl Memory<Store>,
    ) {
        Gear::lazy_pages_post_execution_actions(store, memory);
    }

    fn lazy_pages_status() -> Status {
        Gear::lazy_pages_status()
    }
}
