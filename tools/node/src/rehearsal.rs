//! Runs something on a copy of the chain.
//!
//! gtest keeps its state in thread-locals and cannot undo a block, so the copy is a forked process.

use anyhow::{Context, Result, ensure};
use serde::{Serialize, de::DeserializeOwned};
use std::{
    io::{self, Read, Write},
    panic::{AssertUnwindSafe, catch_unwind},
    ptr,
};

const TIMEOUT_SECONDS: u32 = 120;

/// Returns what `action` returns, and keeps none of its effects. Call it on the engine's thread.
pub fn rehearse<T: Serialize + DeserializeOwned>(action: impl FnOnce() -> T) -> Result<T> {
    let (mut reader, mut writer) = io::pipe()?;
    // SAFETY: the child has this thread alone. It uses the allocator, which is safe across a fork,
    // and the executor, whose locks only this thread takes. The alarm ends it if that proves wrong.
    let child = unsafe { libc::fork() };
    ensure!(child >= 0, "cannot copy the chain: {}", io::Error::last_os_error());
    if child == 0 {
        // SAFETY: it only sets a timer.
        unsafe { libc::alarm(TIMEOUT_SECONDS) };
        let answer = || anyhow::Ok(writer.write_all(&serde_json::to_vec(&action())?)?);
        let answered = matches!(catch_unwind(AssertUnwindSafe(answer)), Ok(Ok(())));
        // SAFETY: it ends the child without running the parent's destructors.
        unsafe { libc::_exit(i32::from(!answered)) };
    }
    drop(writer);
    let mut answer = Vec::new();
    let read = reader.read_to_end(&mut answer);
    // SAFETY: `child` is this process's own child, and no status is asked for.
    unsafe { libc::waitpid(child, ptr::null_mut(), 0) };
    read?;
    serde_json::from_slice(&answer).ok().context("the trial run stopped the executor")
}
