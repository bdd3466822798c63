//! Works out in the background what each Fix on show would do.

use std::sync::atomic::Ordering;

use super::task::Task;
use crate::model::KeptConnection;
use crate::planner::{NoAnswer, Scenario, Unsolvable};
use crate::studio::document::{Document, FixOffer};

#[derive(Default)]
pub struct FixFinder {
    task: Option<Task<(), (KeptConnection, FixOffer)>>,
    /// Of the running or last task.
    asked: Option<(Scenario, Vec<KeptConnection>)>,
}

impl FixFinder {
    /// After drawing. Work for a plan or for rows that are no longer on show is stopped.
    pub fn follow(&mut self, ctx: &egui::Context, document: &mut Document) {
        let (is_dragging, fixes) = (document.history.is_open(), &mut document.fixes);
        let asked = self.asked.as_ref().filter(|asked| Some(&asked.0) == fixes.scenario());
        let listed = asked.map_or(&[][..], |asked| &asked.1);
        for (connection, offer) in self.task.iter().flat_map(Task::updates) {
            if listed.contains(&connection) {
                fixes.add(connection, offer);
                ctx.request_repaint();
            }
        }
        if let Some(Err(fault)) = Task::take_result(&mut self.task) {
            if let Some(&connection) = listed.iter().find(|&&connection| fixes.of(connection).is_none()) {
                fixes.add(connection, Err(fault));
            }
            ctx.request_repaint();
        }
        let wanted = fixes.take_wanted();
        match (&self.task, fixes.scenario()) {
            (Some(task), _) if wanted.is_empty() || !wanted.iter().all(|own| listed.contains(own)) => {
                task.stop()
            }
            (None, Some(scenario)) if !wanted.is_empty() && !is_dragging => {
                self.start(ctx, scenario.clone(), wanted)
            }
            _ => {}
        }
    }

    fn start(&mut self, ctx: &egui::Context, scenario: Scenario, connections: Vec<KeptConnection>) {
        self.asked = Some((scenario.clone(), connections.clone()));
        self.task = Some(Task::spawn(ctx, move |watch| {
            for connection in connections.into_iter().take_while(|_| !watch.cancel.load(Ordering::Relaxed)) {
                let explain = |why| in_one_line(why, &connection.describe(scenario.network()));
                (watch.report)((connection, scenario.fix(connection).map_err(explain)));
            }
        }));
    }
}

/// What stands in the way comes first, as a row has room for only the start.
fn in_one_line(why: NoAnswer, connection: &str) -> String {
    let NoAnswer::Unsolvable(Unsolvable::Conflict(mut rules)) = why else { return why.to_string() };
    rules.sort_by_key(|rule| rule.contains(connection));
    format!("{}. These cannot all hold.", rules.join("; "))
}
