use crate::{Call, reply};
use core::{
    cell::UnsafeCell,
    sync::atomic::{AtomicBool, Ordering},
};

/// The `static` that holds a program's state between messages.
///
/// It does the job of a `RefCell`, whose borrow flag would make every call pay for writing the
/// page of statics.
pub struct StateCell<T>(UnsafeCell<Option<T>>);

// SAFETY: `access` lets one borrower in at a time, on any thread.
unsafe impl<T: Send> Sync for StateCell<T> {}

impl<T> StateCell<T> {
    /// A cell for `init` to fill.
    pub const fn empty() -> Self {
        Self(UnsafeCell::new(None))
    }

    /// Stores the program's first state.
    pub fn init(&self, state: T) {
        self.access(|slot| {
            assert!(slot.is_none(), "the program is already initialised");
            *slot = Some(state);
        });
    }

    /// The body of an `init`: stores the state that `first` makes, and returns the attached value.
    pub fn start(&self, first: impl FnOnce(&Call) -> T) {
        Call::with(|call| {
            self.init(first(call));
            reply(&(), call.value);
        });
    }

    /// Runs `action` on the state. It panics if `action` opens a cell again.
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        self.access(|slot| action(slot.as_mut().expect("the program is not initialised")))
    }

    fn access<R>(&self, action: impl FnOnce(&mut Option<T>) -> R) -> R {
        assert!(try_lock(), "the state is already borrowed");
        // SAFETY: the lock is held, and the borrow cannot outlive `action`.
        let result = action(unsafe { &mut *self.0.get() });
        lock().store(false, Ordering::Release);
        result
    }
}

/// A program has one thread, so it needs no atomic swap, which not every compiler offers for it.
#[cfg(target_arch = "wasm32")]
fn try_lock() -> bool {
    let free = !lock().load(Ordering::Relaxed);
    lock().store(true, Ordering::Relaxed);
    free
}

/// A byte at the far end of the stack, which Gear zeroes for each execution and never charges for.
#[cfg(target_arch = "wasm32")]
fn lock() -> &'static AtomicBool {
    // SAFETY: the linker puts the stack first, growing down from 1 MiB towards address 0. Frames
    // are 16-byte aligned, so only one that uses up the very last of the stack overlaps this byte.
    unsafe { AtomicBool::from_ptr(core::ptr::with_exposed_provenance_mut(1)) }
}

#[cfg(not(target_arch = "wasm32"))]
fn try_lock() -> bool {
    !lock().swap(true, Ordering::Acquire)
}

#[cfg(not(target_arch = "wasm32"))]
fn lock() -> &'static AtomicBool {
    static LOCK: AtomicBool = AtomicBool::new(false);
    &LOCK
}
