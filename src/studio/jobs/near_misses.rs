//! How many passengers each missed connection strands, worked out in the background.

use std::cmp::Reverse;

use super::derived::Derived;
use crate::model::{Connection, Duration, Passengers, Rules};
use crate::planner::Scenario;
use crate::studio::document::Document;

/// A connection, and for a missed one how many it strands, once that is known.
pub type Counted = (Connection, Option<Passengers>);

#[derive(Default)]
pub struct NearMisses {
    /// The planner's own limit for a near miss.
    pub own_limit: Option<Duration>,
    /// In the order of the assessment's connections.
    stranded: Derived<Scenario, Vec<Option<Passengers>>>,
}

impl NearMisses {
    /// The most that a near miss is missed by: at first what the rules leave room to mend, up to ten minutes.
    pub fn within(&self, rules: &Rules) -> Duration {
        let room = rules
            .groups
            .iter()
            .map(|group| group.window.latest - group.window.earliest)
            .max()
            .unwrap_or_default();
        self.own_limit.unwrap_or((room + rules.max_hold).clamp(Duration::minutes(1), Duration::minutes(10)))
    }

    /// Every connection: those that strand the most first, and then the closest calls. While the counts
    /// lag, as in a drag, they are left out, and the order is that from before.
    pub fn ranked(&mut self, ctx: &egui::Context, document: &Document) -> Vec<Counted> {
        let connections = &document.figures().connections;
        let key = (!document.history.is_open()).then(|| document.scenario());
        let stranded = self.stranded.newest(ctx, key, |asked| {
            let (asked, latest, connections) =
                (asked.clone(), document.figures().latest.clone(), connections.clone());
            move || asked.stranded_by(&connections, &latest)
        });
        let count = |(at, connection): (usize, &Option<Connection>)| {
            let connection = (*connection)?;
            Some((connection, stranded.and_then(|counts| *counts.get(at)?).filter(|_| !connection.is_made())))
        };
        let mut ranked: Vec<Counted> = connections.iter().enumerate().filter_map(count).collect();
        ranked.sort_by_key(|&(connection, stranded)| {
            (Reverse(stranded), connection.is_made(), connection.slack().abs())
        });
        if self.do_counts_lag(document) {
            for row in &mut ranked {
                row.1 = None;
            }
        }
        ranked
    }

    pub fn do_counts_lag(&self, document: &Document) -> bool {
        !self.stranded.is_for(&document.scenario())
    }
}
