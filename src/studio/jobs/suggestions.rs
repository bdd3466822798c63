//! The trains most worth adding or least missed, ranked in the background.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::derived::Derived;
use crate::access::Latest;
use crate::planner::{NoAnswer, Scenario, Suggestion};
use crate::studio::document::Document;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ranking {
    #[default]
    WorthAdding,
    LeastMissed,
}

pub struct Ranked {
    /// Each suggestion is one change to its plan.
    pub scenario: Scenario,
    /// Under that plan.
    pub latest: Latest,
    pub suggestions: Result<Vec<Suggestion>, NoAnswer>,
}

#[derive(Default)]
pub struct Suggester {
    work: Derived<Scenario, Arc<Ranked>>,
    newest: Option<Arc<Ranked>>,
}

impl Suggester {
    /// The newest list that was finished, which may be for an earlier plan. The work waits for the end of a drag.
    pub fn newest(
        &mut self,
        ctx: &egui::Context,
        document: &Document,
        ranking: Ranking,
    ) -> Option<Arc<Ranked>> {
        let scenario = document.resting_scenario();
        if self.newest.as_ref().is_some_and(|newest| newest.scenario == scenario) {
            self.stop();
        } else if !document.history.is_open() {
            let ready = self.work.get_stoppable(ctx, scenario.clone(), || {
                move |cancel: &AtomicBool| {
                    let suggestions = match ranking {
                        Ranking::WorthAdding => scenario.trains_worth_adding(cancel),
                        Ranking::LeastMissed => Ok(scenario.trains_least_missed(cancel)),
                    };
                    Arc::new(Ranked { latest: scenario.latest(&scenario.plan), scenario, suggestions })
                }
            });
            self.newest = ready.cloned().or(self.newest.take());
        }
        self.newest.clone()
    }

    /// Frees the cores of work that nobody waits for.
    pub fn stop(&mut self) {
        self.work = Derived::default();
    }
}
