//! Running wasm.
//!
//! Gear's executor finds a program's pages through a setting of the thread that it runs on, which
//! gtest sets too. So each calling thread gets a companion that runs nothing else, and an engine
//! can live beside a `gtest::System`. A thread that is known to have no gtest needs none.

mod listening;
mod memory;

use crate::{error::Fault, rules::QUERY_GAS, state::State, storage::Storage};
use core_processor::{
    ProcessExecutionContext,
    common::JournalNote,
    configs::{BlockConfig, BlockInfo},
    informational::execute_for_reply,
};
use gear_core::{
    code::{CodeMetadata, InstrumentedCode, SyscallKind},
    program::MemoryInfix,
};
use gprimitives::ActorId;
use listening::Listening;
use memory::PageCounts;
use std::{
    cell::{Cell, OnceCell},
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{Arc, mpsc},
    thread,
};

const STACK_BYTES: usize = 16 << 20;

type Job = Box<dyn FnOnce() + Send>;

thread_local! {
    static COMPANION: OnceCell<Result<mpsc::Sender<Job>, Fault>> = const { OnceCell::new() };
    static IS_DEDICATED: Cell<bool> = const { Cell::new(false) };
}

/// Does `work` on a new thread on which engines run programs themselves. That spares each execution
/// two changes of thread, and is faster. `work` must not use gtest.
pub fn on_dedicated_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let dedicated =
            thread::Builder::new().stack_size(2 * STACK_BYTES).spawn_scoped(scope, || {
                IS_DEDICATED.set(true);
                work()
            });
        dedicated.expect("a new thread").join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

/// What an execution did that its journal does not tell.
#[derive(Default)]
pub struct Observed {
    pub pages: PageCounts,
    pub debug: Vec<String>,
}

/// Runs a message's entry point.
pub fn process(
    config: Arc<BlockConfig>,
    context: ProcessExecutionContext,
    (seed, known_since): ([u8; 32], u32),
    pages: Storage,
) -> Result<(Vec<JournalNote>, Observed), Fault> {
    let (journal, observed) = on_companion(pages, move || {
        core_processor::process::<Listening>(&config, context, (seed.into(), known_since))
            .map_err(|error| Fault(error.to_string()))
    })?;
    Ok((journal?, observed))
}

/// The reply of one export of a program, whose changes are dropped.
pub fn query(
    state: &State,
    (id, infix): (ActorId, MemoryInfix),
    (wasm, metadata): (InstrumentedCode, CodeMetadata),
    export: &str,
    payload: Vec<u8>,
) -> Result<Vec<u8>, String> {
    let (export, block, allocations) = (export.to_owned(), state.block, state.allocations(id));
    reply_of(state.storage.clone(), move || {
        let (allocations, program) = (Some(allocations), Some((id, infix)));
        execute_for_reply::<Listening, _>(
            export,
            wasm,
            metadata,
            allocations,
            program,
            payload,
            QUERY_GAS,
            block,
            SyscallKind::Vara,
        )
    })
}

/// The reply of one export that runs on fresh memory, as a metawasm function does.
pub fn call_export(
    wasm: InstrumentedCode,
    metadata: CodeMetadata,
    export: &str,
    payload: Vec<u8>,
    gas_limit: u64,
    block: BlockInfo,
) -> Result<Vec<u8>, String> {
    let export = export.to_owned();
    reply_of(Storage::default(), move || {
        execute_for_reply::<Listening, _>(
            export,
            wasm,
            metadata,
            None,
            None,
            payload,
            gas_limit,
            block,
            SyscallKind::Vara,
        )
    })
}

fn reply_of(
    pages: Storage,
    run: impl FnOnce() -> Result<Vec<u8>, String> + Send + 'static,
) -> Result<Vec<u8>, String> {
    on_companion(pages, run).map_err(|fault| fault.to_string())?.0
}

fn on_companion<T: Send + 'static>(
    pages: Storage,
    run: impl FnOnce() -> T + Send + 'static,
) -> Result<(T, Observed), Fault> {
    if IS_DEDICATED.get() {
        return observe(pages, run);
    }
    let (answer, answered) = mpsc::sync_channel(1);
    // The caller waits for it, unless it has panicked itself.
    let job = move || drop(answer.send(observe(pages, run)));
    let gone = || Fault::missing("the executor's thread");
    COMPANION.with(|companion| {
        let jobs = companion.get_or_init(start_companion).as_ref().map_err(Fault::clone)?;
        jobs.send(Box::new(job)).map_err(|_| gone())
    })?;
    answered.recv().map_err(|_| gone())?
}

fn observe<T>(pages: Storage, run: impl FnOnce() -> T) -> Result<(T, Observed), Fault> {
    memory::lend(pages)?;
    let result = catch_unwind(AssertUnwindSafe(run));
    let observed = Observed { pages: memory::take_back(), debug: listening::take_lines() };
    let result = result.map_err(|panic| {
        let words = panic.downcast_ref::<String>().map_or("a panic", String::as_str);
        Fault(format!("the executor stopped: {words}"))
    })?;
    Ok((result, observed))
}

/// It ends when the calling thread does.
fn start_companion() -> Result<mpsc::Sender<Job>, Fault> {
    let (jobs, inbox) = mpsc::channel::<Job>();
    thread::Builder::new()
        .name("executor".into())
        .stack_size(STACK_BYTES)
        .spawn(move || inbox.into_iter().for_each(|job| job()))
        .map_err(|error| Fault(format!("cannot start the executor's thread: {error}")))?;
    Ok(jobs)
}
