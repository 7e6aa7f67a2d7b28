//! Replies at once, or with a fault after a wait.

use crate::{
    cell::has,
    io::{Fault, Reply},
};
use gstd::exec;

pub async fn pause(blocks: u8) -> Reply {
    if has(Fault::WaitsForEver) && blocks == 0 {
        exec::wait();
    }
    if has(Fault::NeedsMoreThanItsEstimate) {
        for _ in 0..blocks {
            exec::sleep_for(1).await;
        }
    }
    Ok(())
}
