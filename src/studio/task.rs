//! Work on a background thread, which streams what it finds over a channel.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crossbeam_channel::{Receiver, TryRecvError};

use crate::solve::Watch;

/// Updates wake the window no more often than this.
const REPAINT_EVERY: Duration = Duration::from_millis(60);

/// Dropping it cancels the work, so a result can never reach a state that has moved on.
pub struct Task<T, Update = ()> {
    updates: Receiver<Update>,
    result: Receiver<T>,
    cancel: Arc<AtomicBool>,
}

impl<T: Send + 'static, Update: Send + 'static> Task<T, Update> {
    pub fn spawn(ctx: &egui::Context, work: impl FnOnce(Watch<'_, Update>) -> T + Send + 'static) -> Self {
        let ((send_update, updates), (send_result, result)) =
            (crossbeam_channel::unbounded(), crossbeam_channel::bounded(1));
        let cancel = Arc::new(AtomicBool::new(false));
        let (ctx, flag) = (ctx.clone(), Arc::clone(&cancel));
        std::thread::spawn(move || {
            let report = |update: Update| {
                if send_update.send(update).is_ok() {
                    ctx.request_repaint_after(REPAINT_EVERY);
                }
            };
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                work(Watch { report: &report, cancel: &flag })
            }));
            // After a panic, or if nobody is listening, the channel simply closes.
            let _ = outcome.map(|value| send_result.send(value));
            drop(send_result);
            ctx.request_repaint();
        });
        Self { updates, result, cancel }
    }

    pub fn updates(&self) -> impl Iterator<Item = Update> {
        self.updates.try_iter()
    }

    /// Asks the work to finish early with what it has.
    pub fn stop(&self) {
        self.cancel.store(true, Ordering::Relaxed);
    }

    /// Empties the slot once its task has ended, and returns the result or why there is none.
    pub fn take_result(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let result = match slot.as_ref()?.result.try_recv() {
            Ok(value) => Ok(value),
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => {
                Err("The work stopped on a fault in this program. Your plan is unchanged.".to_string())
            }
        };
        *slot = None;
        Some(result)
    }
}

impl<T, Update> Drop for Task<T, Update> {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}

/// A value worked out in the background, again whenever its key changes.
pub struct Derived<Key, T> {
    key: Option<Key>,
    task: Option<Task<T>>,
    value: Option<T>,
}

impl<Key, T> Default for Derived<Key, T> {
    fn default() -> Self {
        Self { key: None, task: None, value: None }
    }
}

impl<Key: PartialEq, T: Send + 'static> Derived<Key, T> {
    /// `None` until the value for this very key is ready. One task runs at a time.
    pub fn get<Work>(&mut self, ctx: &egui::Context, key: Key, prepare: impl FnOnce() -> Work) -> Option<&T>
    where
        Work: FnOnce() -> T + Send + 'static,
    {
        if let Some(result) = Task::take_result(&mut self.task) {
            self.value = result.ok();
        }
        if self.key.as_ref() == Some(&key) {
            return self.value.as_ref();
        }
        if self.task.is_none() {
            let work = prepare();
            *self = Self { key: Some(key), task: Some(Task::spawn(ctx, |_| work())), value: None };
        }
        None
    }
}
