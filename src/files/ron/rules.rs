//! Rules as they are saved: by the feed's own ids.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::model::{
    Group, KeptConnection, Network, Rules, StationFinder, TripCall, TripId, TurnRound, Window,
};
use crate::project::{Clock, Fault, Locate, Seconds, is_default};

/// Whatever is left out keeps its suggested value.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct SavedRules {
    /// For the groups that state none.
    #[serde(skip_serializing_if = "is_default")]
    window: Option<SavedWindow>,
    groups: Option<Vec<SavedGroup>>,
    max_hold: Option<Seconds>,
    min_headway: Option<Seconds>,
    #[serde(skip_serializing_if = "is_default")]
    max_gap_increase: Option<Seconds>,
    /// Lifts the gap rule.
    #[serde(skip_serializing_if = "is_default")]
    any_gap: bool,
    min_turn_round: Option<Seconds>,
    #[serde(skip_serializing_if = "is_default")]
    turn_rounds: Vec<SavedTurnRound>,
    #[serde(skip_serializing_if = "is_default")]
    finish_by: BTreeMap<String, Clock>,
    #[serde(skip_serializing_if = "is_default")]
    budget_seconds: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    keep: Vec<SavedConnection>,
    #[serde(skip_serializing_if = "is_default")]
    lose_no_journey: bool,
    #[serde(skip_serializing_if = "is_default")]
    delay_worth_seconds: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    extra_running_seconds: u32,
    #[serde(skip_serializing_if = "is_default")]
    add_within: Option<Seconds>,
    #[serde(skip_serializing_if = "is_default")]
    align_added: Option<Seconds>,
    #[serde(skip_serializing_if = "is_default")]
    turning_stations: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedWindow {
    earliest: Seconds<true>,
    latest: Seconds<true>,
    step: Seconds,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedGroup {
    name: Option<String>,
    trips: Vec<String>,
    window: Option<SavedWindow>,
    #[serde(skip_serializing_if = "is_default")]
    locked: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedTurnRound {
    from: String,
    to: String,
    #[serde(default, skip_serializing_if = "is_default")]
    seconds: Option<Seconds>,
}

/// Each end is a trip and a `stop_sequence`.
#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedConnection {
    from: (String, u32),
    to: (String, u32),
}

impl SavedRules {
    pub(super) fn of(network: &Network, rules: &Rules) -> Self {
        let id = |trip: TripId| network.trips[trip].id.clone();
        let end = |TripCall { trip, call }: TripCall| (id(trip), network.trips[trip].calls[call].sequence);
        let group = |group: &Group| {
            let Window { earliest, latest, step } = group.window;
            SavedGroup {
                name: Some(group.name.clone()),
                trips: group.trips.iter().copied().map(id).collect(),
                window: Some(SavedWindow {
                    earliest: Seconds(earliest),
                    latest: Seconds(latest),
                    step: Seconds(step),
                }),
                locked: group.locked,
            }
        };
        let turn_round = |turn: &TurnRound| SavedTurnRound {
            from: id(turn.from),
            to: id(turn.to),
            seconds: turn.time.map(Seconds),
        };
        Self {
            window: None,
            groups: Some(rules.groups.iter().map(group).collect()),
            max_hold: Some(Seconds(rules.max_hold)),
            min_headway: Some(Seconds(rules.min_headway)),
            max_gap_increase: rules.max_gap_increase.map(Seconds),
            any_gap: rules.max_gap_increase.is_none(),
            min_turn_round: Some(Seconds(rules.min_turn_round)),
            turn_rounds: rules.turn_rounds.iter().map(turn_round).collect(),
            finish_by: (rules.finish_by.iter())
                .map(|(&line, &time)| (network.routes[network.lines[line].routes[0]].id.clone(), Clock(time)))
                .collect(),
            budget_seconds: rules.budget.map(|budget| budget.seconds().unsigned_abs()),
            keep: rules
                .kept_connections
                .iter()
                .map(|kept| SavedConnection { from: end(kept.from), to: end(kept.to) })
                .collect(),
            lose_no_journey: rules.lose_no_journey,
            delay_worth_seconds: rules.delay_worth.map(|worth| worth.seconds().unsigned_abs()),
            extra_running_seconds: rules.extra_running.seconds().unsigned_abs(),
            add_within: (rules.add_within != Rules::USUAL_ADD_WITHIN).then_some(Seconds(rules.add_within)),
            align_added: (rules.align_added != Rules::USUAL_ALIGNMENT).then_some(Seconds(rules.align_added)),
            turning_stations: rules
                .turning_stations
                .iter()
                .map(|&station| network.stations[station].id.clone())
                .collect(),
        }
    }

    pub(super) fn apply(&self, network: &Network, rules: &mut Rules) -> Result<(), Fault> {
        let window = |saved: Option<SavedWindow>| match saved.or(self.window) {
            Some(SavedWindow { earliest, latest, step }) => Window::checked(earliest.0, latest.0, step.0),
            None => Ok(Window::default()),
        };
        let common = window(None).within("rules, window")?;
        for group in rules.groups.iter_mut() {
            group.window = common;
        }
        let mut grouped = BTreeSet::new();
        let mut read_group = |saved: &SavedGroup| {
            let trips = saved.trips.iter().map(|id| match network.find_trip(id)? {
                trip if grouped.insert(trip) => Ok(trip),
                _ => Err(format!("trip {id} is listed twice")),
            });
            let trips = trips.collect::<Result<_, String>>()?;
            let first = saved.trips.first().ok_or("a group needs a trip")?;
            Ok(Group {
                name: saved.name.as_ref().unwrap_or(first).clone(),
                trips,
                window: window(saved.window)?,
                locked: saved.locked,
            })
        };
        if let Some(groups) = &self.groups {
            rules.groups =
                groups.iter().map(&mut read_group).collect::<Result<_, String>>().within("rules, groups")?;
            Rules::take_in_copies(&mut rules.groups, network);
        }
        rules.max_hold = self.max_hold.map_or(rules.max_hold, |seconds| seconds.0);
        rules.min_headway = self.min_headway.map_or(rules.min_headway, |seconds| seconds.0);
        rules.min_turn_round = self.min_turn_round.map_or(rules.min_turn_round, |seconds| seconds.0);
        rules.budget = self
            .budget_seconds
            .map(|seconds| Rules::budget_of(f64::from(seconds) / 60.0))
            .transpose()
            .within("rules")?;
        rules.lose_no_journey = self.lose_no_journey;
        rules.max_gap_increase = match (self.max_gap_increase, self.any_gap) {
            (Some(_), true) => {
                Err("give max_gap_increase or any_gap, but not both".to_string()).within("rules")?
            }
            (None, true) => None,
            (stated, false) => stated.map(|seconds| seconds.0).or(rules.max_gap_increase),
        };
        let worth = self.delay_worth_seconds.map(|seconds| Rules::delay_worth_of(f64::from(seconds) / 60.0));
        rules.delay_worth = worth.transpose().within("rules")?;
        rules.extra_running =
            Rules::extra_running_of(f64::from(self.extra_running_seconds) / 60.0).within("rules")?;
        rules.add_within = self.add_within.map_or(rules.add_within, |seconds| seconds.0);
        rules.align_added = self.align_added.map_or(rules.align_added, |seconds| seconds.0);
        let finder = StationFinder::new(network);
        for station in &self.turning_stations {
            rules.turning_stations.insert(finder.find(station).within("rules, turning_stations")?);
        }
        for turn in &self.turn_rounds {
            let trip = |id: &str| network.find_trip(id).within("rules, turn_rounds");
            rules.turn_rounds.push(TurnRound {
                from: trip(&turn.from)?,
                to: trip(&turn.to)?,
                time: turn.seconds.map(|s| s.0),
            });
        }
        for (line, time) in &self.finish_by {
            rules.finish_by.insert(network.find_line(line).within("rules, finish_by")?, time.0);
        }
        for saved in &self.keep {
            rules.kept_connections.push(saved.read(network).within("rules, keep")?);
        }
        Ok(())
    }
}

impl SavedConnection {
    fn read(&self, network: &Network) -> Result<KeptConnection, String> {
        let end = |(id, sequence): &(String, u32)| {
            let trip = network.find_trip(id)?;
            Ok::<_, String>(TripCall { trip, call: network.trips[trip].call_at(*sequence)? })
        };
        let kept = KeptConnection { from: end(&self.from)?, to: end(&self.to)? };
        match kept.is_possible(network) {
            true => Ok(kept),
            false => Err(format!("nobody can change from {}", kept.describe(network))),
        }
    }
}
