//! Carries demand, rules and plans over to an edited network, and says what no longer fits.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::project::{FeedEdits, Project};
use crate::model::{
    CallId, Demand, DemandRow, Gravity, Group, Id, IdVec, KeptConnection, LineId, Network, Plan, Rules,
    StationId, Steps, TripCall, TripId, TurnRound, count_of,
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

/// The ids of a station that is gone, and of the one that took its place.
#[derive(Clone, Copy)]
pub struct Merger<'a> {
    pub gone: &'a str,
    pub kept: &'a str,
}

/// What the stations, trips and lines of one network have become in another.
pub struct Renumbering<'a> {
    old: &'a Network,
    new: &'a Network,
    pub stations: IdVec<StationId, Option<StationId>>,
    pub trips: IdVec<TripId, Option<TripId>>,
}

impl<'a> Renumbering<'a> {
    pub fn new(old: &'a Network, new: &'a Network, merged: Option<Merger<'_>>) -> Self {
        let by_id: FxHashMap<&str, StationId> =
            new.stations.entries().map(|(id, s)| (s.id.as_str(), id)).collect();
        let station = |id: &str| {
            by_id.get(merged.filter(|merger| merger.gone == id).map_or(id, |merger| merger.kept)).copied()
        };
        let mut this = Self {
            old,
            new,
            stations: old.stations.iter().map(|s| station(&s.id)).collect(),
            trips: IdVec::default(),
        };

        // A trip that was renamed is known by its line, its ends and its start.
        let ends = |network: &Network, trip: TripId| {
            [CallId::FIRST, network.trips[trip].last_call()].map(|call| network.call(trip, call).station)
        };
        let key = |id: TripId| {
            (Some(new.line_of(id)), ends(new, id).map(Some), new.direction_side(id), new.trips[id].start())
        };
        let renamed = new.trips.entries().filter(|(_, trip)| old.trip_with_id(&trip.id).is_none());
        let mut by_run: FxHashMap<_, TripId> = renamed.map(|(id, _)| (key(id), id)).collect();
        let lines: IdVec<LineId, _> = old.lines.ids().map(|line| this.line(line)).collect();
        let trips = old.trips.entries().map(|(id, trip)| {
            let run = || {
                (
                    lines[old.line_of(id)],
                    ends(old, id).map(|end| this.stations[end]),
                    old.direction_side(id),
                    trip.start(),
                )
            };
            new.trip_with_id(&trip.id).or_else(|| by_run.remove(&run()))
        });
        this.trips = trips.collect();
        this
    }

    pub fn line(&self, line: LineId) -> Option<LineId> {
        let route = |&route| self.new.routes.find(|other| other.id == self.old.routes[route].id);
        self.old.lines[line].routes.iter().find_map(route).map(|route| self.new.line_of_route[route])
    }

    /// The call at the same station; of a loop's two, the nearer.
    fn call(&self, TripCall { trip, call }: TripCall) -> Option<TripCall> {
        let (new, station) = (self.trips[trip]?, self.stations[self.old.call(trip, call).station]?);
        let calls = self.new.pattern_of(new).calls.entries().filter(|(_, call)| call.station == station);
        let call = calls.map(|(id, _)| id).min_by_key(|id| id.index().abs_diff(call.index()))?;
        Some(TripCall { trip: new, call })
    }

    /// Also counts the changes that were dropped.
    fn plan(&self, old: &Plan, dropped: &mut usize) -> Plan {
        let mut plan = Plan::default();
        for (trip, retiming) in old.iter() {
            let Some(new) = self.trips[trip] else {
                *dropped += 1;
                continue;
            };
            plan.set_shift(new, retiming.shift);
            for (call, wait) in retiming.holds() {
                let is_on_the_way = |&TripCall { call, .. }: &_| {
                    call != CallId::FIRST && call != self.new.trips[new].last_call()
                };
                match self.call(TripCall { trip, call }).filter(is_on_the_way) {
                    Some(TripCall { call, .. }) => plan.set_hold(new, call, wait),
                    None => *dropped += 1,
                }
            }
        }
        plan
    }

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
