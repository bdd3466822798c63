//! All the solvers, of which one runs at a time.

use super::optimiser::Optimiser;
use super::robust::RobustSolver;
use super::sync::Synchroniser;
use crate::studio::document::{Document, SolvedPlan};

pub struct Solvers {
    pub seed: u64,
    pub optimiser: Optimiser,
    pub robust: RobustSolver,
    pub sync: Synchroniser,
}

impl Solvers {
    pub fn new(seed: u64) -> Self {
        let mut this = Self {
            seed,
            optimiser: Optimiser::default(),
            robust: RobustSolver::default(),
            sync: Synchroniser::default(),
        };
        (this.optimiser.request.seed, this.robust.request.seed, this.sync.request.seed) = (seed, seed, seed);
        this
    }

    pub fn is_busy(&self) -> bool {
        self.optimiser.run.is_running()
            || self.optimiser.curve_run.is_running()
            || self.robust.run.is_running()
            || self.sync.run.is_running()
    }

    pub fn stop(&mut self) {
        self.optimiser.stop();
        self.robust.run.stop();
        self.sync.run.stop();
    }

    /// Takes in what the threads have sent.
    pub fn poll(&mut self, document: &Document) -> Option<SolvedPlan> {
        let now = &document.scenario();
        let found = [
            self.optimiser.poll(document, now),
            self.robust.poll(document, now),
            self.sync.poll(document, now),
        ];
        found.into_iter().flatten().next()
    }
}
