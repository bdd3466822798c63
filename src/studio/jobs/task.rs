//! Work on a background thread, which streams what it finds over a channel.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crossbeam_channel::{Receiver, TryRecvError};

use crate::solve::Watch;

/// Updates wake the window no more often than this.
const REPAINT_EVERY: Duration = Duration::from_millis(60);

/// Lets the window's thread go first whenever the cores are all busy.
pub fn give_way_to_frames() {
    // Elsewhere this would slow the whole process, and not the one thread.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(None, 19);
}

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
            give_way_to_frames();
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

fn fault_id() -> egui::Id {
    egui::Id::unique("fault")
}

/// Why a `Derived` value will never come.
pub fn take_fault(ctx: &egui::Context) -> Option<String> {
    ctx.data_mut(|data| data.remove_temp(fault_id()))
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
    /// The last value that was ready, even for an older key. With no key, no work is started.
    pub fn newest<Work>(
        &mut self,
        ctx: &egui::Context,
        key: Option<Key>,
        prepare: impl FnOnce(&Key) -> Work,
    ) -> Option<&T>
    where
        Work: FnOnce() -> T + Send + 'static,
    {
        self.take_result(ctx);
        if let Some(key) = key.filter(|key| self.task.is_none() && self.key.as_ref() != Some(key)) {
            let work = prepare(&key);
            (self.key, self.task) = (Some(key), Some(Task::spawn(ctx, |_| work())));
        }
        self.value.as_ref()
    }

    /// `None` until the value for this very key is ready. One task runs at a time.
    pub fn get<Work>(&mut self, ctx: &egui::Context, key: Key, prepare: impl FnOnce() -> Work) -> Option<&T>
    where
        Work: FnOnce() -> T + Send + 'static,
    {
        self.get_stoppable(ctx, key, || {
            let work = prepare();
            move |_: &AtomicBool| work()
        })
    }

    /// The same, where work for an older key is asked to stop and its result is never shown.
    pub fn get_stoppable<Work>(
        &mut self,
        ctx: &egui::Context,
        key: Key,
        prepare: impl FnOnce() -> Work,
    ) -> Option<&T>
    where
        Work: FnOnce(&AtomicBool) -> T + Send + 'static,
    {
        self.take_result(ctx);
        if self.key.as_ref() == Some(&key) {
            return self.value.as_ref();
        }
        match &self.task {
            Some(outdated) => {
                outdated.stop();
                self.key = None;
            }
            None => {
                let work = prepare();
                *self = Self {
                    key: Some(key),
                    task: Some(Task::spawn(ctx, |watch| work(watch.cancel))),
                    value: None,
                };
            }
        }
        None
    }

    fn take_result(&mut self, ctx: &egui::Context) {
        if let Some(result) = Task::take_result(&mut self.task) {
            self.value =
                result.map_err(|fault| ctx.data_mut(|data| data.insert_temp(fault_id(), fault))).ok();
        }
    }
}
