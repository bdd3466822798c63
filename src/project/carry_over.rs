//! Carries demand, rules and plans over to an edited network, and says what no longer fits.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::project::{FeedEdits, Project};
use super::renumbering::Renumbering;
use crate::model::{
    Demand, DemandRow, Gravity, Group, IdVec, KeptConnection, LineId, Rules, Steps, TripId, TurnRound,
    count_of,
};

impl Project {
    /// Takes over the demand, rules and plans of the same feed on another date. Returns what does not fit.
    pub fn take_over(&mut self, old: &Self) -> Vec<String> {
        let (carried, mut dropped) = Renumbering::new(&old.network, &self.network, None).carry(old, self);
        if old.feed_edits != FeedEdits::None {
            dropped.push("edits to stations, walks and lines".to_string());
        }
        if !old.zones.is_empty() {
            dropped.push(count_of(old.zones.len(), "zone"));
        }
        self.notes.clone_from(&old.notes);
        self.schematic.clone_from(&old.schematic);
        let Self { demand, demand_problems, rules, plan, plan_name, other_plans, .. } = carried;
        // The stand-in for demand follows the closing hours, unless the planner has chosen others.
        if *old.demand != Demand::EveryPair(Steps::closing_hours(&old.network)) {
            self.demand = demand;
        }
        (self.demand_problems, self.rules) = (demand_problems, rules);
        (self.plan, self.plan_name, self.other_plans) = (plan, plan_name, other_plans);
        (self.costs, self.disturbances) = (old.costs.clone(), old.disturbances);
        dropped
    }
}

impl Renumbering<'_> {
    /// A line whose last trains are other ones now gets the suggested groups, in its old window and with its locks.
    fn groups(&self, old: &Rules, suggested: &Rules) -> Vec<Group> {
        let kept: BTreeSet<_> =
            self.old.last_trains.iter().flatten().filter_map(|&trip| self.trips[trip]).collect();
        let is_new = |trip: &&TripId| !kept.contains(trip);
        let changed: BTreeSet<LineId> = self
            .new
            .last_trains
            .iter()
            .flatten()
            .filter(is_new)
            .map(|&trip| self.new.line_of(trip))
            .collect();
        let is_changed = |trip: TripId| changed.contains(&self.new.line_of(trip));
        let carried = old.groups.iter().map(|group| Group {
            trips: group
                .trips
                .iter()
                .filter_map(|&trip| self.trips[trip])
                .filter(|&trip| !is_changed(trip))
                .collect(),
            ..group.clone()
        });
        let fresh = suggested.groups.iter().filter(|group| is_changed(group.trips[0])).map(|group| {
            let line = Some(self.new.line_of(group.trips[0]));
            let earlier = old.groups.iter().find(|old| self.line(self.old.line_of(old.trips[0])) == line);
            Group {
                locked: old
                    .locked_trips()
                    .any(|trip| self.trips[trip].is_some_and(|trip| group.trips.contains(&trip))),
                window: earlier.or(old.groups.first()).map_or(group.window, |old| old.window),
                ..group.clone()
            }
        });
        carried.filter(|group| !group.trips.is_empty()).chain(fresh).collect()
    }

    fn rules(&self, old: &Rules, suggested: &Rules) -> Rules {
        let turn = |turn: &TurnRound| {
            Some(TurnRound { from: self.trips[turn.from]?, to: self.trips[turn.to]?, ..*turn })
        };
        let kept = |kept: &KeptConnection| {
            let kept = KeptConnection { from: self.call(kept.from)?, to: self.call(kept.to)? };
            kept.is_possible(self.new).then_some(kept)
        };
        let mut groups = self.groups(old, suggested).into();
        Rules::take_in_copies(&mut groups, self.new);
        Rules {
            groups,
            turn_rounds: old.turn_rounds.iter().filter_map(turn).collect(),
            finish_by: old
                .finish_by
                .iter()
                .filter_map(|(&line, &time)| Some((self.line(line)?, time)))
                .collect(),
            turning_stations: old
                .turning_stations
                .iter()
                .filter_map(|&station| self.stations[station])
                .collect(),
            kept_connections: old.kept_connections.iter().filter_map(kept).collect(),
            ..old.clone()
        }
    }

    /// `fresh` is a new project on the new network. Returns what had to be dropped, in words.
    pub(super) fn carry(&self, old: &Project, fresh: &Project) -> (Project, Vec<String>) {
        let mut changes = 0;
        let plan = self.plan(&old.plan, &mut changes);
        let other_plans: BTreeMap<_, _> = old
            .other_plans
            .iter()
            .map(|(name, plan)| (name.clone(), self.plan(plan, &mut changes)))
            .collect();
        let rules = self.rules(&old.rules, &fresh.rules);
        let particular = |rules: &Rules| rules.turn_rounds.len() + rules.kept_connections.len();
        let (demand, journeys) =
            self.demand(&old.demand).unwrap_or_else(|dropped| (Arc::clone(&fresh.demand), dropped));
        let dropped = [
            (changes, "planned change"),
            (particular(&old.rules) - particular(&rules), "kept connection or turn-round"),
            (journeys, "demand row"),
        ];
        let project = Project {
            network: Arc::clone(&fresh.network),
            demand,
            daytime_demand: old.daytime_demand.iter().map(|model| self.model(model)).collect(),
            rules,
            plan,
            other_plans,
            start_at: old.start_at.and_then(|(station, time)| Some((self.stations[station]?, time))),
            ..old.clone()
        };
        (
            project,
            dropped
                .into_iter()
                .filter(|kind| kind.0 > 0)
                .map(|(count, noun)| count_of(count, noun))
                .chain(self.lost_fares())
                .collect(),
        )
    }

    /// A line that is written out becomes one route, so the fares of its other routes no longer apply.
    fn lost_fares(&self) -> Vec<String> {
        let routes = self.trips.entries().filter_map(|(old, &new)| {
            let (old, new) = (self.old.trips[old].route, self.new.trips[new?].route);
            Some([self.old.routes[old].id.as_str(), self.new.routes[new].id.as_str()])
        });
        let moved: BTreeSet<_> = routes.filter(|[old, new]| old != new).collect();
        let lost = moved.into_iter().filter(|&routes| self.new.fares.tell_apart(routes));
        lost.map(|[old, new]| format!("the fares of route {old}, whose trains now have those of route {new}"))
            .collect()
    }

    fn model(&self, old: &Gravity) -> Gravity {
        let mut weights = IdVec::filled(self.new.stations.len(), (1.0, 1.0));
        for (new, &own) in self.stations.iter().zip(old.weights.iter()) {
            if let Some(new) = *new {
                weights[new] = own;
            }
        }
        Gravity { weights, ..*old }
    }

    /// With the number of rows dropped, which is the error if no row is left.
    fn demand(&self, old: &Arc<Demand>) -> Result<(Arc<Demand>, usize), usize> {
        let Demand::Rows { rows: old_rows, source } = &**old else { return Ok((Arc::clone(old), 0)) };
        // The undo history shares the rows for as long as they stay the same.
        if self.stations.entries().all(|(old, &new)| Some(old) == new) {
            return Ok((Arc::clone(old), 0));
        }
        let carry = |row: &DemandRow| {
            Some(DemandRow {
                origin: self.stations[row.origin]?,
                destination: self.stations[row.destination]?,
                ..*row
            })
        };
        let rows: Vec<_> =
            old_rows.iter().filter_map(carry).filter(|row| row.origin != row.destination).collect();
        let dropped = old_rows.len() - rows.len();
        if rows.is_empty() {
            Err(dropped)
        } else {
            Ok((Arc::new(Demand::Rows { rows, source: source.clone() }), dropped))
        }
    }
}
