//! Runs another crate's parser so that its panic on a damaged file becomes an ordinary failure.

use std::cell::Cell;
use std::panic::{self, UnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// `None` if `parse` panics, and then nothing is printed. Panics elsewhere are reported as usual.
pub fn contained<T>(parse: impl FnOnce() -> T + UnwindSafe) -> Option<T> {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panicked| {
            if !IS_CONTAINED.get() {
                usual(panicked);
            }
        }));
    });
    IS_CONTAINED.set(true);
    let parsed = panic::catch_unwind(parse).ok();
    IS_CONTAINED.set(false);
    parsed
}
