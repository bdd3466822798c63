//! Keeps a copy of unsaved work on a thread of its own.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use crate::files::{Error as FileError, Recovery};
use crate::project::Project;
use crate::studio::document::Document;
use crate::studio::jobs::task;

/// Edits within this time are written together.
const GATHERING: Duration = Duration::from_secs(1);

enum Order {
    Keep(Box<Project>, Option<PathBuf>),
    Clear,
    /// The work in it has been restored, so it becomes this run's copy.
    Adopt(Arc<Recovery>),
}

pub struct Autosave {
    orders: Option<Sender<Order>>,
    failures: Receiver<FileError>,
    thread: Option<JoinHandle<()>>,
    /// What the copy holds, or is about to.
    kept: Option<Project>,
}

impl Autosave {
    pub fn start(root: &Path) -> Self {
        let ((orders, inbox), (complain, failures)) =
            (crossbeam_channel::unbounded(), crossbeam_channel::bounded(1));
        let root = root.to_path_buf();
        let thread = std::thread::spawn(move || {
            task::give_way_to_frames();
            let mut recovery: Option<Arc<Recovery>> = None;
            while let Ok(first) = inbox.recv() {
                let deadline = Instant::now() + GATHERING;
                let mut newest = None;
                let more = std::iter::from_fn(|| inbox.recv_deadline(deadline).ok());
                for order in std::iter::once(first).chain(more) {
                    newest = match order {
                        Order::Keep(project, origin) => Some((project, origin)),
                        Order::Clear | Order::Adopt(_) => {
                            if let Some(old) = recovery.take() {
                                old.clear();
                            }
                            recovery = if let Order::Adopt(new) = order { Some(new) } else { None };
                            None
                        }
                    };
                }
                let Some((project, origin)) = newest else { continue };
                let own = recovery.clone().map_or_else(|| Recovery::claim(&root).map(Arc::new), Ok);
                if let Err(error) = own.and_then(|own| recovery.insert(own).keep(&project, origin.as_deref()))
                {
                    let _ = complain.try_send(error);
                }
            }
        });
        Self { orders: Some(orders), failures, thread: Some(thread), kept: None }
    }

    fn order(&self, order: Order) {
        if let Some(orders) = &self.orders {
            // The thread ends only after a panic, which has been reported.
            let _ = orders.send(order);
        }
    }

    /// With no document, the planner has chosen to leave it. Returns why a copy could not be written.
    pub fn follow(&mut self, document: Option<&Document>) -> Option<FileError> {
        match document.filter(|document| document.is_unsaved()) {
            Some(document) if document.history.is_open() => {}
            Some(document) => {
                let work = document.work();
                if self.kept.as_ref().is_none_or(|kept| !kept.is_same_work(&work)) {
                    self.order(Order::Keep(Box::new(work.clone()), document.path.clone()));
                    self.kept = Some(work);
                }
            }
            None if self.kept.take().is_some() => self.order(Order::Clear),
            None => {}
        }
        self.failures.try_recv().ok()
    }

    pub fn adopt(&mut self, recovery: Arc<Recovery>, project: Project) {
        self.order(Order::Adopt(recovery));
        self.kept = Some(project);
    }
}

/// The last order is carried out, even after a panic.
impl Drop for Autosave {
    fn drop(&mut self) {
        self.orders = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
