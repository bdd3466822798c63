//! Following a solver, and stopping it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration as WallTime, Instant};

/// How the caller follows a run, and stops it.
#[derive(Clone, Copy)]
pub struct Watch<'a, T> {
    pub report: &'a (dyn Fn(T) + Sync),
    pub cancel: &'a AtomicBool,
}

pub(in crate::solve) fn should_stop(
    cancel: &AtomicBool,
    started: Instant,
    time_limit: Option<WallTime>,
) -> bool {
    cancel.load(Ordering::Relaxed) || time_limit.is_some_and(|limit| started.elapsed() >= limit)
}
